// The places where undici does not do what the checker needs. Each comment says why the workaround exists.
import type { Socket } from 'node:net';
import { type buildConnector, Client, type Dispatcher, errors } from 'undici';
import type { FramingFault } from '../transcript/exchange.js';
import { BadHttp } from './failures.js';
import { repairNextReply } from './reply-repair.js';

/** undici's connector takes no signal, so a stalled connect or handshake would ignore --timeout and Ctrl-C. */
export const abortable =
  (connect: buildConnector.connector) =>
  (address: buildConnector.Options, signal: AbortSignal): Promise<Socket> =>
    new Promise((resolve, reject) => {
      // The connector returns its socket, although its type does not say so.
      const socket = connect(address, (error, connected) => {
        signal.removeEventListener('abort', abort);
        if (error) reject(error);
        else resolve(connected);
      }) as unknown as Socket;
      const abort = (): void => void socket.destroy(signal.reason);
      if (signal.aborted) abort();
      else signal.addEventListener('abort', abort);
    });

const connectionReset = (): Error => Object.assign(new Error('the connection closed'), { code: 'ECONNRESET' });

/** undici has three errors for a connection that closed too early, and uses two of them for invalid HTTP too. */
export function translateError(error: unknown, hasReplyHeaders = false): unknown {
  if (error instanceof errors.SocketError) return connectionReset();
  if (error instanceof errors.ResponseContentLengthMismatchError)
    return hasReplyHeaders ? connectionReset() : new BadHttp('the reply has invalid headers');
  if (!(error instanceof errors.HTTPParserError)) return error;
  // `data` holds the bytes that the parser rejected. It is empty if the input ended too early.
  return hasReplyHeaders && 'data' in error && !error.data ? connectionReset() : new BadHttp(error.message);
}

/** undici manages the connection and the body length itself, and rejects a request that has these headers. */
export const withoutReservedHeaders = (headers: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    Object.entries(headers).filter(([name]) => !/^(content-length|expect|keep-alive|upgrade)$/i.test(name)),
  );

export interface SocketUse {
  reused: boolean;
  /** Grows while the reply arrives. */
  framingFaults: FramingFault[];
}

/** Dispatch options that a `TrackingClient` understands. */
export interface TrackedRequest extends Dispatcher.DispatchOptions {
  /** Opens a socket under this request's signal. */
  openSocket(): Promise<Socket>;
  /** Set by the client. Call it in `onRequestStart`. It tells whether the socket has carried a request before. */
  beforeSend?(): SocketUse;
}

/**
 * undici does not tell a connector which request needs the socket, or a request whether its socket is new.
 * A pool gives each client one request at a time, so the client can connect the two.
 */
export class TrackingClient extends Client {
  private current: TrackedRequest | undefined;
  private socketIsNew = false;
  private socket: Socket | undefined;

  constructor(origin: URL, options: Client.Options) {
    super(origin, {
      ...options,
      connect: (_address, done) =>
        void this.openSocket().then(
          (socket) => done(null, socket),
          (error) => done(error, null),
        ),
    });
  }

  override dispatch(request: TrackedRequest, handler: Dispatcher.DispatchHandler): boolean {
    this.current = request;
    this.socketIsNew = false;
    request.beforeSend = () => ({
      reused: !this.socketIsNew,
      framingFaults: this.socket ? repairNextReply(this.socket, request.method) : [],
    });
    return super.dispatch(request, handler);
  }

  private async openSocket(): Promise<Socket> {
    // undici would reconnect without end to a server that closes each new connection before the request is sent.
    if (!this.current || this.socketIsNew) throw connectionReset();
    this.socketIsNew = true;
    this.socket = await this.current.openSocket();
    return this.socket;
  }
}
