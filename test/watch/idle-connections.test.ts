import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listenBare } from '../../src/server/listen.js';
import { openHotel } from '../support/hotel.js';
import { watching } from '../support/watch.js';

function connection(url) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  const get = async (path = '/') => {
    socket.write(`GET ${path} HTTP/1.1\r\nHost: pms\r\n\r\n`);
    return String(await once(socket, 'data'));
  };
  return { socket, get };
}

test('serve and watch keep an idle connection for 130 seconds', async () => {
  const hotel = await openHotel();
  for (const { url } of [hotel, await watching(hotel.url)])
    expect(await connection(url).get('/v2/Rates')).toContain('Keep-Alive: timeout=130\r\n');
});

test('above the limit, the longest idle connection is closed, and a busy one is not', async () => {
  const held = [];
  const server = await listenBare(
    { port: 0 },
    async () => (request, response) => (request.url === '/held' ? held.push(response) : response.end()),
    { maxIdle: 2 },
  );
  onTestFinished(() => server.close(0));
  const busy = connection(server.origin);
  const reply = busy.get('/held');
  await expect.poll(() => held.length).toBe(1);
  const first = connection(server.origin);
  await first.get();
  const second = connection(server.origin);
  await second.get();
  await first.get();
  await Promise.all([once(second.socket, 'close'), connection(server.origin).get()]);
  expect(await first.get()).toContain('200 OK');
  held[0].end();
  expect(await reply).toContain('200 OK');
});
