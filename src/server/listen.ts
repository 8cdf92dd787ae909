import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import Koa, { type Middleware } from 'koa';
import { refused } from '../../contract/envelope.js';
import { limits } from '../../contract/limits.js';
import { Refusal } from '../../contract/refusal.js';
import { returnCodes } from '../../contract/return-codes.js';
import { codeOf, messageOf, SetupError } from '../setup/errors.js';
import { urlHost } from '../setup/hosts.js';
import { envelopes, type Log } from './envelopes.js';

export interface ListenOptions {
  /** Default 8080. With 0 the system picks a free one. */
  port?: number;
  /** Default 127.0.0.1. */
  host?: string;
  /** PEM text. */
  tls?: { cert: string | Buffer; key: string | Buffer };
  log?: Log;
}

export interface Listening {
  /** Scheme, host and port. */
  origin: string;
  /** Stops listening, and resolves when the requests in flight are answered, or have had this long. */
  close(graceMs?: number): Promise<void>;
}

/** Node answers a broken request itself, with no body, unless somebody else does. */
function answerBrokenRequest(error: Error, socket: Duplex): void {
  const code = codeOf(error);
  let refusal = new Refusal('malformedRequest', `The request is not valid HTTP (${code})`);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    refusal = new Refusal('tooSlow', `A request must arrive whole within ${limits.requestSeconds} seconds`);
  if (code === 'HPE_HEADER_OVERFLOW')
    refusal = new Refusal('tooLarge', `The URL and headers pass the limit of ${http.maxHeaderSize} bytes`);
  const { status } = returnCodes[refusal.reason];
  const body = JSON.stringify(refused(refusal));
  const head = `HTTP/1.1 ${status} ${http.STATUS_CODES[status]}\r\nContent-Type: application/json; charset=utf-8\r\n`;
  if (socket.writable)
    socket.end(`${head}Content-Length: ${body.length}\r\nConnection: close\r\n\r\n${body}`, () => socket.destroy());
  else socket.destroy();
}

function createServer(tls: ListenOptions['tls'], requestMs: number): http.Server {
  const options = {
    requestTimeout: requestMs,
    headersTimeout: requestMs,
    connectionsCheckingInterval: requestMs / 10,
    requireHostHeader: false,
  };
  try {
    return tls ? https.createServer({ ...options, ...tls, handshakeTimeout: requestMs }) : http.createServer(options);
  } catch (error) {
    throw new SetupError(`The TLS certificate and key are not a matching pair in PEM form: ${messageOf(error)}`);
  }
}

function cannotListen(error: unknown, host: string, port: number): SetupError {
  if (codeOf(error) === 'EADDRINUSE')
    return new SetupError(`Port ${port} on ${host} is already in use. Choose another with --port.`);
  return new SetupError(`Cannot listen on ${host} port ${port}: ${messageOf(error)}`);
}

/**
 * Takes the port first and only then calls `prepare` for the handlers, so that a port in use
 * is found before a database is touched. Requests that come in between wait.
 */
export async function listenBare(
  { port = 8080, host = '127.0.0.1', tls }: ListenOptions,
  prepare: () => Promise<http.RequestListener>,
  { requestMs = limits.requestSeconds * 1000, relays = false } = {},
): Promise<Listening> {
  const server = createServer(tls, requestMs);
  const sockets = new Set<Socket>();
  server.on(tls ? 'secureConnection' : 'connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  const early: Parameters<http.RequestListener>[] = [];
  let handle: http.RequestListener = (...request) => early.push(request);
  // A relay leaves 100 Continue to the PMS, and puts no envelope in its mouth.
  for (const event of ['request', 'checkExpectation', ...(relays ? ['checkContinue'] : [])])
    server.on(event, (request, response) => handle(request, response));
  if (!relays) server.on('clientError', answerBrokenRequest);

  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw cannotListen(error, host, port);
  });
  try {
    handle = await prepare();
  } catch (error) {
    server.close().closeAllConnections();
    throw error;
  }
  for (const request of early.splice(0)) handle(...request);

  return {
    origin: `${tls ? 'https' : 'http'}://${urlHost(host)}:${(server.address() as AddressInfo).port}`,
    async close(graceMs = requestMs) {
      const closed = new Promise((resolve) => server.close(resolve));
      const sweep = setInterval(() => {
        server.closeIdleConnections();
        // Node counts a connection that has never sent a byte as busy.
        for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      }, 10);
      const giveUp = setTimeout(() => server.closeAllConnections(), graceMs);
      await closed;
      clearInterval(sweep);
      clearTimeout(giveUp);
    },
  };
}

/** Koa would do this too. But the request log keeps replies, and one string costs the collector less than a tree. */
const asText: Middleware = async (ctx, next) => {
  await next();
  if (ctx.body?.constructor === Object) ctx.body = JSON.stringify(ctx.body);
};

/** Likewise, for Koa's handlers, with every error in an envelope. */
export function listen(
  options: ListenOptions,
  prepare: () => Promise<Middleware[]>,
  requestMs?: number,
): Promise<Listening> {
  const callback = async (): Promise<http.RequestListener> => {
    const app = new Koa().use(asText).use(envelopes(options.log));
    // All that is left for Koa to report is clients that hang up.
    app.silent = true;
    for (const middleware of await prepare()) app.use(middleware);
    return app.callback();
  };
  return listenBare(options, callback, { requestMs });
}
