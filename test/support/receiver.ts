import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { serve } from './proxy.js';

/** Waits for something that happens in the background. The limit is for hangs only. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

/** A webhook receiver. Set `status` to change its answer; with none it never answers. */
export async function receiver(status = 200) {
  const state = { status, posts: [], url: '' };
  const server = await serve(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    state.posts.push({ path: request.url, headers: request.headers, body, event: JSON.parse(body) });
    if (state.status) response.writeHead(state.status, { location: '/elsewhere' }).end();
  });
  return Object.assign(state, { url: server.url });
}
