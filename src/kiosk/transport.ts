// Sends one request through an undici pool and reads the whole reply.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Client, type Dispatcher, Pool } from 'undici';
import { TooLarge } from '../text/unzip.js';
import type { Exchange, ReceivedReply, SentRequest } from '../transcript/exchange.js';
import { connectorFor, type OpenSocket } from './connector.js';
import { failureCodeOf, ProxyFailure, proxyFailureIn } from './failures.js';
import { MAX_HEADER_BYTES, mergeHeaders } from './headers.js';
import type { ProxyServer } from './proxy.js';
import { decodeBody, MAX_REPLY_BYTES } from './reply-body.js';
import type { TlsSettings } from './trust.js';
import {
  type SocketUse,
  type TrackedRequest,
  TrackingClient,
  translateError,
  withoutReservedHeaders,
} from './undici-workarounds.js';

export type Outcome =
  Required<Pick<Exchange, 'reply' | 'framingFaults'>> | ({ error: unknown } & Pick<Exchange, 'unsent' | 'reused'>);

type RawReply = Pick<ReceivedReply, 'status' | 'headers'> & { bytes: Buffer };

const POOL_OPTIONS: Pool.Options = {
  factory: (origin, options) => new TrackingClient(origin, options as Client.Options),
  maxHeaderSize: MAX_HEADER_BYTES,
  // Close idle connections early. A write is lost if the PMS closes the connection at the same moment.
  keepAliveTimeout: 500,
  keepAliveMaxTimeout: 500,
  // The caller's signal is the only time limit.
  headersTimeout: 0,
  bodyTimeout: 0,
};

/** Calls `onSend` just before the first byte of the request is written. */
function dispatch(pool: Pool, request: TrackedRequest, signal: AbortSignal, onSend: () => void): Promise<RawReply> {
  return new Promise((resolve, reject) => {
    let head: Omit<RawReply, 'bytes'> | undefined;
    const chunks: Buffer[] = [];
    let size = 0;
    signal.addEventListener('abort', () => reject(signal.reason));
    pool.dispatch(request, {
      onRequestStart(controller) {
        if (signal.aborted) return controller.abort(signal.reason);
        signal.addEventListener('abort', () => controller.abort(signal.reason));
        onSend();
      },
      onResponseStart(_controller, status, headers) {
        const joined = Object.entries(headers).map(([name, values]) => [name, String(values)]);
        head = { status, headers: Object.fromEntries(joined) };
      },
      onResponseData(controller, chunk) {
        size += chunk.length;
        if (size > MAX_REPLY_BYTES) controller.abort(new TooLarge('the reply', MAX_REPLY_BYTES));
        else chunks.push(chunk);
      },
      onResponseEnd: () => head && resolve({ ...head, bytes: Buffer.concat(chunks) }),
      onResponseError: (_controller, error) => reject(translateError(error, head !== undefined)),
    });
  });
}

export class Transport {
  private pool: Pool;
  private readonly openSocket: OpenSocket;
  /** The proxy, if it reads and forwards the requests. For https:// it only provides a tunnel. */
  private readonly forwarder: ProxyServer | undefined;

  constructor(url: URL, proxy: ProxyServer | undefined, tls: TlsSettings) {
    this.openSocket = connectorFor(url, proxy, tls);
    this.forwarder = url.protocol === 'http:' ? proxy : undefined;
    const reusing = new Pool(url.origin, POOL_OPTIONS);
    this.pool = reusing;
    // After the PMS has closed a connection without warning, each request gets a new one.
    reusing.on('disconnect', (_origin, _targets, error) => {
      if (reusing.closed || reusing.destroyed || failureCodeOf(translateError(error)) !== 'reset') return;
      this.pool = new Pool(url.origin, { ...POOL_OPTIONS, pipelining: 0 });
      void reusing.close();
    });
  }

  /** Never rejects. */
  async send(sent: SentRequest, signal: AbortSignal): Promise<Outcome> {
    // Two turns of the event loop let the pool see which connections are free, and which the PMS has closed.
    await nextTurn();
    await nextTurn();
    let socket: SocketUse | undefined;
    try {
      signal.throwIfAborted();
      const request = this.requestFor(sent, signal);
      const { bytes, ...head } = await dispatch(this.pool, request, signal, () => {
        socket = request.beforeSend?.();
      });
      const reply = { ...head, ...(await decodeBody(bytes, head.headers)) };
      const proxyFailure = proxyFailureIn(reply, this.forwarder !== undefined);
      if (proxyFailure) throw proxyFailure;
      return { reply, framingFaults: [...(socket?.framingFaults ?? [])] };
    } catch (error) {
      const unsent = !socket || (error instanceof ProxyFailure && error.unsent);
      return { error, ...(unsent && { unsent }), ...(socket?.reused && { reused: true }) };
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private requestFor({ method, url: address, headers: given, body }: SentRequest, signal: AbortSignal): TrackedRequest {
    const url = new URL(address);
    const headers = mergeHeaders({ Host: url.host, ...this.forwarder?.headers }, withoutReservedHeaders(given));
    return {
      method: method as Dispatcher.HttpMethod,
      path: (this.forwarder ? url.origin : '') + url.pathname + url.search,
      headers,
      body,
      openSocket: () => this.openSocket(headers.Host ?? url.host, signal),
    };
  }
}
