// Passes each request to one PMS and its reply back, unchanged. It only shows what passed to an onlooker.
import { type IncomingMessage, type RequestListener, request as send } from 'node:http';
import { Dialer } from '../kiosk/dialer.js';
import { failureCodeOf } from '../kiosk/failures.js';
import { type Dialling, Pool } from '../kiosk/pool.js';
import type { ProxyServer } from '../kiosk/proxy.js';
import { MAX_HEADER_BYTES } from '../kiosk/transport.js';
import type { TlsOptions } from '../kiosk/trust.js';

export interface Onlooker {
  replied(reply: IncomingMessage): void;
  /** Called once, after the reply's last byte or with the reason why there is none. */
  ended(trouble?: { error: unknown; unsent: boolean; reused: boolean }): void;
}

export interface Route {
  url: URL;
  proxy: ProxyServer | undefined;
  tls: TlsOptions;
  /** Each replaces the kiosk's of that name. */
  headers: Record<string, string>;
}

const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-(connection|authenticate|authorization)|te|trailer|transfer-encoding|upgrade)$/i;
/** A server may resolve these, and so leave the base path. */
const CLIMBS = /(^|[/\\]|%2f|%5c)(\.|%2e){2}($|[/\\;]|%2f|%5c)/i;

function endToEnd({ rawHeaders, headers: { connection = '' } }: IncomingMessage, replaced: string[] = []): string[] {
  // Without its length a body would be read as the next request.
  const named = connection
    .toLowerCase()
    .split(/\s*,\s*/)
    .filter((name) => name !== 'content-length');
  return rawHeaders.filter((_text, index) => {
    const name = rawHeaders[index - (index % 2)]?.toLowerCase() ?? '';
    return !HOP_BY_HOP.test(name) && !named.includes(name) && !replaced.includes(name);
  });
}

function framingOf({ method, headers }: IncomingMessage): string[] {
  if (headers['transfer-encoding']) return ['Transfer-Encoding', headers['transfer-encoding']];
  // Node would take a POST of no stated length for a chunked one.
  return !headers['content-length'] && /^(POST|PUT|PATCH)$/.test(method ?? '') ? ['Content-Length', '0'] : [];
}

export function relayTo(
  { url, proxy, tls, headers }: Route,
  look: (incoming: IncomingMessage, path: string) => Onlooker | undefined,
): { handle: RequestListener; close(): void } {
  const [pool, dialer] = [new Pool(), new Dialer(url, proxy, tls)];
  const forwarder = url.protocol === 'http:' ? proxy : undefined;
  const basePath = url.pathname.replace(/\/+$/, '');
  const host = Object.entries(headers).find(([name]) => /^host$/i.test(name))?.[1] ?? url.host;
  const own = Object.entries({ ...forwarder?.headers, ...headers }).filter(([name]) => !/^host$/i.test(name));
  const replaced = ['host', ...own.map(([name]) => name.toLowerCase())];

  const handle: RequestListener = (incoming, outgoing) => {
    // A client that takes us for its proxy names a host. It gets the PMS all the same.
    const path = (incoming.url ?? '').replace(/^https?:\/\/[^/?]*\/?/i, '/');
    if (!path.startsWith('/') || (basePath && CLIMBS.test(path.split('?')[0] ?? '')))
      return void outgoing.writeHead(400).end();
    const onlooker = look(incoming, path);
    let dialling: AbortController | undefined;
    let isOver = false;
    const end = (): void => {
      isOver = true;
      onlooker?.ended();
    };
    const fail = (error: unknown): void => {
      if (isOver) return;
      isOver = true;
      const trouble = { error, unsent: !onward.socket, reused: onward.reusedSocket };
      if (trouble.reused && failureCodeOf(error) === 'reset') pool.stopReusing();
      dialling?.abort();
      onward.destroy();
      // No reply is made up: to the kiosk, a PMS that is down is a connection that closes.
      outgoing.destroy();
      onlooker?.ended(trouble);
    };
    const onward = send({
      agent: pool,
      dial: () => {
        dialling = new AbortController();
        return dialer.dial(host, dialling.signal);
      },
      method: incoming.method,
      path: (forwarder ? url.origin : '') + basePath + path,
      headers: ['Host', host, ...endToEnd(incoming, replaced), ...own.flat(), ...framingOf(incoming)],
      maxHeaderSize: MAX_HEADER_BYTES,
    } as Dialling);
    onward.on('error', fail);
    onward.on('continue', () => incoming.headers.expect && outgoing.writeContinue());
    onward.on('response', (reply) => {
      outgoing.sendDate = false;
      try {
        outgoing.writeHead(reply.statusCode ?? 0, reply.statusMessage, endToEnd(reply));
      } catch (error) {
        return fail(error);
      }
      reply.on('error', fail).on('end', end).pipe(outgoing);
      onlooker?.replied(reply);
    });
    outgoing.on('close', () => isOver || fail(new DOMException('the call was aborted before its reply', 'AbortError')));
    if (incoming.headers.expect) onward.flushHeaders();
    if (incoming.headers['content-length'] || incoming.headers['transfer-encoding']) incoming.pipe(onward);
    else onward.end();
  };
  return { handle, close: () => pool.destroy() };
}
