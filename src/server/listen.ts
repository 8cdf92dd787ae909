import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Middleware } from 'koa';
import { refused } from '../../contract/envelope.js';
import { limits } from '../../contract/limits.js';
import { Refusal } from '../../contract/refusal.js';
import { returnCodes } from '../../contract/return-codes.js';
import { codeOf, messageOf, SetupError } from '../setup/errors.js';
import { urlHost } from '../setup/hosts.js';
import { createApp } from './app.js';
import { IDLE_MS, IdleConnections, MAX_IDLE_CONNECTIONS } from './idle-connections.js';
import type { Log } from './logging.js';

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
  /** Stops listening. Resolves when all running requests are answered, or after `graceMs`. */
  close(graceMs?: number): Promise<void>;
}

/** Answers invalid HTTP with an envelope. Node's default reply has no body. */
function answerInvalidHttp(error: Error, socket: Duplex): void {
  const code = codeOf(error);
  let refusal = new Refusal('malformedRequest', `The request is not valid HTTP (${code})`);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    refusal = new Refusal('tooSlow', `A request must arrive completely within ${limits.requestSeconds} seconds`);
  if (code === 'HPE_HEADER_OVERFLOW')
    refusal = new Refusal('tooLarge', `The URL and headers exceed the limit of ${http.maxHeaderSize} bytes`);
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
    keepAliveTimeout: IDLE_MS,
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
 * Opens the port first, and then calls `prepare` for the request handler. So a port in use is
 * reported before a database is changed. Requests that arrive in between wait.
 */
export async function listenBare(
  { port = 8080, host = '127.0.0.1', tls }: ListenOptions,
  prepare: () => Promise<http.RequestListener>,
  {
    requestMs = limits.requestSeconds * 1000,
    relays = false,
    maxIdle = MAX_IDLE_CONNECTIONS,
    configure = (_server: http.Server): void => undefined,
  } = {},
): Promise<Listening> {
  const server = createServer(tls, requestMs);
  const sockets = new Set<Socket>();
  const idle = new IdleConnections(maxIdle);
  server.on(tls ? 'secureConnection' : 'connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    idle.opened(socket);
  });
  const waiting: Parameters<http.RequestListener>[] = [];
  let handle: http.RequestListener = (...request) => waiting.push(request);
  // A relay lets the PMS send 100 Continue, and sends no envelope of its own.
  for (const event of ['request', 'checkExpectation', ...(relays ? ['checkContinue'] : [])])
    server.on(event, (request, response) => {
      idle.requested(request, response);
      handle(request, response);
    });
  if (!relays) server.on('clientError', answerInvalidHttp);
  configure(server);

  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw cannotListen(error, host, port);
  });
  try {
    handle = await prepare();
  } catch (error) {
    server.close().closeAllConnections();
    throw error;
  }
  for (const request of waiting.splice(0)) handle(...request);

  return {
    origin: `${tls ? 'https' : 'http'}://${urlHost(host)}:${(server.address() as AddressInfo).port}`,
    async close(graceMs = requestMs) {
      const closed = new Promise((resolve) => server.close(resolve));
      const closeIdle = setInterval(() => {
        server.closeIdleConnections();
        // Node counts a connection that has never sent a byte as busy.
        for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      }, 10);
      const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
      await closed;
      clearInterval(closeIdle);
      clearTimeout(deadline);
    },
  };
}

/** Like `listenBare`, for a Koa application with the routes that `prepare` returns. */
export function listen(
  options: ListenOptions,
  prepare: () => Promise<Middleware[]>,
  requestMs?: number,
): Promise<Listening> {
  return listenBare(options, async () => createApp(await prepare(), options.log).callback(), { requestMs });
}
