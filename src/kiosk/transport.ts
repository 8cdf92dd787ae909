// One request and its reply over node:http, which, unlike undici, reads past an unasked 100 Continue.
import { type ClientRequest, type IncomingMessage, request } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseJson } from '../../contract/json.js';
import { codeOf } from '../setup/errors.js';
import type { Exchange, ReceivedReply, SentRequest } from '../transcript/exchange.js';
import { Dialer } from './dialer.js';
import { failureCodeOf, ProxyFailure, proxyRefusal } from './failures.js';
import { mergeHeaders } from './headers.js';
import { type Dialling, Pool } from './pool.js';
import type { ProxyServer } from './proxy.js';
import { collectBody, decodeBody } from './reply-body.js';
import type { TlsOptions } from './trust.js';

export type Outcome = { reply: ReceivedReply } | ({ error: unknown } & Pick<Exchange, 'unsent' | 'reused'>);

// Gateways' cookies and policies can outgrow Node's 16 KiB.
export const MAX_HEADER_BYTES = 128 * 1024;

function receive(outgoing: ClientRequest, signal: AbortSignal): Promise<[IncomingMessage, Buffer]> {
  return new Promise((resolve, reject) => {
    let incoming: IncomingMessage | undefined;
    signal.addEventListener('abort', () => reject(signal.reason));
    outgoing.on('response', (response) => {
      incoming = response;
      collectBody(response).then((bytes) => resolve([response, bytes]), reject);
    });
    outgoing.on('error', (error) => {
      // What follows a whole reply does not spoil it, and a reply of no stated length may end in a reset.
      if (!incoming || !(incoming.complete || codeOf(error) === 'ECONNRESET')) reject(error);
    });
    outgoing.on('close', () => incoming ?? reject(new Error('the server switched to another protocol')));
  });
}

/** Outside a tunnel a proxy's errors come as replies, and must not be judged as the PMS's. */
function rejectProxyReply({ status, headers, body }: ReceivedReply): void {
  if (status === 407) throw proxyRefusal(status);
  const signed = 'x-squid-error' in headers || /\berror=/.test(headers['proxy-status'] ?? '');
  if (signed || (status >= 502 && status <= 504 && parseJson(body) === undefined))
    throw new ProxyFailure(`or a gateway behind it answers HTTP ${status} in place of the PMS`);
}

export class Transport {
  private readonly pool = new Pool();
  private readonly dialer: Dialer;
  /** The proxy, if it reads the requests. For https:// it only carries a tunnel. */
  private readonly forwarder: ProxyServer | undefined;

  constructor(url: URL, proxy: ProxyServer | undefined, tls: TlsOptions) {
    this.dialer = new Dialer(url, proxy, tls);
    this.forwarder = url.protocol === 'http:' ? proxy : undefined;
  }

  /** Never rejects. */
  async carry(sent: SentRequest, signal: AbortSignal): Promise<Outcome> {
    // Two turns hold one poll of the sockets, so a connection that the PMS has already closed is not picked.
    await nextTurn();
    await nextTurn();
    let outgoing: ClientRequest | undefined;
    try {
      signal.throwIfAborted();
      outgoing = request(this.optionsFor(sent, signal));
      const [incoming, bytes] = await receive(outgoing.end(sent.body), signal);
      const headers = Object.fromEntries(
        Object.entries(incoming.headersDistinct).map(([name, values]) => [name, String(values)]),
      );
      const reply = { status: incoming.statusCode ?? 0, headers, ...(await decodeBody(bytes, headers)) };
      if (this.forwarder) rejectProxyReply(reply);
      return { reply };
    } catch (error) {
      const unsent = !outgoing?.socket || (error instanceof ProxyFailure && error.status === 407);
      const reused = outgoing?.reusedSocket;
      if (reused && failureCodeOf(error) === 'reset') this.pool.stopReusing();
      outgoing?.destroy();
      return { error, ...(unsent && { unsent }), ...(reused && { reused }) };
    }
  }

  close(): void {
    this.pool.destroy();
  }

  private optionsFor({ method, url: address, headers: given, body }: SentRequest, signal: AbortSignal): Dialling {
    const url = new URL(address);
    const headers = mergeHeaders(
      { Host: url.host, ...this.forwarder?.headers },
      given,
      body === undefined ? {} : { 'Content-Length': String(Buffer.byteLength(body)) },
    );
    return {
      agent: this.pool,
      dial: () => this.dialer.dial(headers.Host, signal),
      method,
      path: (this.forwarder ? url.origin : '') + url.pathname + url.search,
      headers,
      maxHeaderSize: MAX_HEADER_BYTES,
    };
  }
}
