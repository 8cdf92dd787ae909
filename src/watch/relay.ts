// Passes each request to one PMS and its reply back. Only invalid framing is changed. An observer sees both.
// It uses node:http, because it must pass on what undici rejects, such as `Expect: 100-continue`.
import { type IncomingMessage, type RequestListener, request as send } from 'node:http';
import { connectorFor } from '../kiosk/connector.js';
import { failureCodeOf } from '../kiosk/failures.js';
import { MAX_HEADER_BYTES } from '../kiosk/headers.js';
import type { ProxyServer } from '../kiosk/proxy.js';
import { repairNextReply } from '../kiosk/reply-repair.js';
import { type TlsOptions, tlsSettingsFor } from '../kiosk/trust.js';
import type { FramingFault } from '../transcript/exchange.js';
import { basePathOf, CallAddress } from './base-path.js';
import { type RejectedRequest, RepairedConnection } from './invalid-requests.js';
import { Pool, type PooledRequest } from './pool.js';

export interface Observer {
  /** `framingFaults` grows while the reply arrives. */
  replied(reply: IncomingMessage, framingFaults: FramingFault[]): void;
  /** Called once, after the reply's last byte or with the reason why there is none. */
  ended(failure?: { error: unknown; unsent: boolean; reused: boolean }): void;
}

export interface Route {
  url: URL;
  proxy: ProxyServer | undefined;
  tls: TlsOptions;
  /** Each replaces the kiosk's header of the same name. */
  headers: Record<string, string>;
}

const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-(connection|authenticate|authorization)|te|trailer|transfer-encoding|upgrade)$/i;
/** A server may resolve a `..` segment to a path outside the base path. */
const PARENT_SEGMENT = /(^|[/\\]|%2f|%5c)(\.|%2e){2}($|[/\\;]|%2f|%5c)/i;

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
  // Node would send a POST without a length as chunked.
  return !headers['content-length'] && /^(POST|PUT|PATCH)$/.test(method ?? '') ? ['Content-Length', '0'] : [];
}

export function relayTo(
  { url, proxy, tls, headers }: Route,
  observe: (incoming: IncomingMessage, path: string) => Observer | undefined,
  reject: (request: RejectedRequest) => void,
): { handle: RequestListener; close(): void } {
  const pool = new Pool();
  const openSocket = connectorFor(url, proxy, tlsSettingsFor(tls, proxy));
  const forwarder = url.protocol === 'http:' ? proxy : undefined;
  const basePath = basePathOf(url);
  const host = Object.entries(headers).find(([name]) => /^host$/i.test(name))?.[1] ?? url.host;
  const addedHeaders = Object.entries({ ...forwarder?.headers, ...headers }).filter(([name]) => !/^host$/i.test(name));
  const replaced = ['host', ...addedHeaders.map(([name]) => name.toLowerCase())];

  const handle: RequestListener = (incoming, outgoing) => {
    const address = new CallAddress(url, host, incoming);
    const { path } = address;
    const [pathname = ''] = path.split('?', 1);
    if (!address.isPath || (basePath && PARENT_SEGMENT.test(pathname))) {
      const { method = '', socket } = incoming;
      const reason = 'a path outside the URL of the PMS';
      reject({ method, pathname: address.isPath ? pathname : '/', reason, client: socket.remoteAddress ?? '' });
      return void outgoing.writeHead(400).end();
    }
    const observer = observe(incoming, path);
    let connecting: AbortController | undefined;
    let isOver = false;
    const end = (): void => {
      isOver = true;
      observer?.ended();
    };
    const fail = (error: unknown): void => {
      if (isOver) return;
      isOver = true;
      const failure = { error, unsent: !pmsRequest.socket, reused: pmsRequest.reusedSocket };
      if (failure.reused && failureCodeOf(error) === 'reset') pool.stopReusing();
      connecting?.abort();
      pmsRequest.destroy();
      // The relay never sends a reply of its own here. If the PMS is down, the kiosk sees the connection close.
      outgoing.destroy();
      observer?.ended(failure);
    };
    const pmsRequest = send({
      agent: pool,
      openSocket: () => {
        connecting = new AbortController();
        return openSocket(host, connecting.signal);
      },
      method: incoming.method,
      path: (forwarder ? url.origin : '') + basePath + path,
      headers: ['Host', host, ...endToEnd(incoming, replaced), ...addedHeaders.flat(), ...framingOf(incoming)],
      maxHeaderSize: MAX_HEADER_BYTES,
    } as PooledRequest);
    pmsRequest.on('error', fail);
    let framingFaults: FramingFault[] = [];
    pmsRequest.on('socket', (socket) => {
      framingFaults = repairNextReply(
        socket,
        pmsRequest.method,
        () => incoming.headers.expect && outgoing.writeContinue(),
      );
    });
    pmsRequest.on('response', (reply) => {
      outgoing.sendDate = false;
      if (incoming.socket instanceof RepairedConnection) outgoing.shouldKeepAlive = false;
      try {
        outgoing.writeHead(reply.statusCode ?? 0, reply.statusMessage, address.headersForKiosk(endToEnd(reply)));
      } catch (error) {
        return fail(error);
      }
      reply.on('error', fail).on('end', end).pipe(outgoing);
      observer?.replied(reply, framingFaults);
    });
    outgoing.on('close', () => isOver || fail(new DOMException('the call was aborted before its reply', 'AbortError')));
    if (incoming.headers.expect) pmsRequest.flushHeaders();
    if (incoming.headers['content-length'] || incoming.headers['transfer-encoding']) incoming.pipe(pmsRequest);
    else pmsRequest.end();
  };
  return { handle, close: () => pool.destroy() };
}
