// Records relayed calls as exchanges, and sends them to the analysis in the order that the ledger needs.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isWrite, operationAt } from '../../contract/operations/index.js';
import { orderingTimeOf, type Recorded } from '../conformance/ledger/call.js';
import { baseUrlOf } from '../kiosk/connection.js';
import { describeFailure, proxyFailureIn } from '../kiosk/failures.js';
import { decodeBody, MAX_REPLY_BYTES } from '../kiosk/reply-body.js';
import { sizeOf } from '../transcript/exchange.js';
import { requestHeaders } from '../transcript/headers.js';
import { type RejectedRequest, RepairedConnection } from './invalid-requests.js';
import type { Observer, Route } from './relay.js';

/** If more exchanges than this wait for a write that hangs, the write counts as unanswered. */
const MAX_WAITING = 5000;
/** In characters. If more than this waits for analysis, new calls are relayed but not analyzed. */
const MAX_BACKLOG = 64 * 1024 * 1024;
/** In characters. Like MAX_WAITING, for large bodies. */
const MAX_WAITING_SIZE = 32 * 1024 * 1024;
const BATCH_MS = 100;

export interface RelayedCall {
  exchange: Recorded;
  raced: boolean;
  /** The IP address of the kiosk. */
  client: string;
}

interface PendingCall extends RelayedCall {
  /** Exchanges that are later than this time must wait for this one. */
  blocksFrom: number;
  giveUp(): void;
}

const now = (): number => performance.timeOrigin + performance.now();

/** The returned function gives the bytes so far, or undefined if they exceed the limit. */
function copyOf(stream: Readable): () => Buffer | undefined {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_REPLY_BYTES) chunks.push(chunk);
    else chunks.length = 0;
  });
  return () => (size > MAX_REPLY_BYTES ? undefined : Buffer.concat(chunks));
}

async function textOf(bytes: Buffer | undefined, { headers }: IncomingMessage): Promise<{ body: string } | undefined> {
  return bytes && decodeBody(bytes, headers).catch(() => undefined);
}

const isConditional = ({ headers }: IncomingMessage): boolean =>
  'if-none-match' in headers || 'if-modified-since' in headers;

export class Recorder {
  private readonly open = new Set<PendingCall>();
  private readonly waiting: PendingCall[] = [];
  private backlog = 0;
  private missed = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly baseUrl: string;
  /** The PMS gets these in place of the kiosk's headers. */
  private readonly ownHeaders: Record<string, string>;

  /** A call with no reply after `timeoutMs` is recorded as unanswered. The kiosk may still wait for it. */
  constructor(
    private readonly route: Route,
    private readonly timeoutMs: number,
    private readonly analyze: (batch: RelayedCall[], missed: number) => Promise<unknown>,
  ) {
    this.baseUrl = baseUrlOf(route.url);
    this.ownHeaders = requestHeaders(['host', route.url.host, ...Object.entries(route.headers).flat()]);
  }

  observe(incoming: IncomingMessage, path: string): Observer | undefined {
    const { method = '', rawHeaders, socket } = incoming;
    const [pathname = ''] = path.split('?', 1);
    if (!/\/v2\//i.test(pathname) || method === 'OPTIONS' || method === 'HEAD') return undefined;
    const operation = operationAt(method, pathname);
    const [started, headers] = [now(), { ...requestHeaders(rawHeaders), ...this.ownHeaders }];
    const sent = method === 'GET' ? undefined : copyOf(incoming);
    const exchange: Recorded = {
      number: 0,
      operation: operation?.name,
      key: headers['API-Key'] ? 'right' : 'none',
      startedAt: new Date(started).toISOString(),
      milliseconds: 0,
      request: { method, url: this.baseUrl + path, headers },
    };
    if (socket instanceof RepairedConnection)
      exchange.invalidHttp = { action: 'repaired', reason: 'a space in the URL' };
    let reply: [message: IncomingMessage, bytes: () => Buffer | undefined] | undefined;
    const finish = async (failure: Parameters<Observer['ended']>[0]): Promise<void> => {
      if (exchange.span) return;
      clearTimeout(timer);
      const ended = now();
      [exchange.span, exchange.milliseconds] = [[started, ended], Math.round((ended - started) * 10) / 10];
      pending.blocksFrom = orderingTimeOf(exchange);
      const request = sent ? await textOf(incoming.complete ? sent() : undefined, incoming) : { body: undefined };
      const answer = reply && !failure ? await textOf(reply[1](), reply[0]) : { body: '' };
      exchange.request.body = request?.body;
      if (failure) {
        const description = describeFailure(failure.error, this.route.url, this.timeoutMs, this.route.proxy?.name);
        Object.assign(exchange, description, failure.unsent && { unsent: true }, failure.reused && { reused: true });
      } else if (reply)
        exchange.reply = {
          status: reply[0].statusCode ?? 0,
          headers: requestHeaders(reply[0].rawHeaders),
          body: '',
          ...answer,
        };
      this.separateProxyReply(exchange);
      if (!request || !answer)
        exchange.tag = {
          kind: 'unjudged',
          what: 'incomplete-body',
        };
      if (exchange.reply?.status === 304 && isConditional(incoming))
        exchange.tag = { kind: 'unjudged', what: 'not-modified' };
      this.open.delete(pending);
      this.waiting.push(pending);
      this.timer ??= setTimeout(() => this.release(), BATCH_MS);
    };
    const giveUp = (): void =>
      void finish({ error: new DOMException('', 'TimeoutError'), unsent: false, reused: false });
    const timer = setTimeout(giveUp, this.timeoutMs);
    const blocksFrom = operation && isWrite(operation) ? started : Number.POSITIVE_INFINITY;
    const pending = { exchange, raced: this.open.size > 0, client: socket.remoteAddress ?? '', blocksFrom, giveUp };
    // If several calls are open, they are already marked.
    if (this.open.size === 1) for (const other of this.open) other.raced = true;
    this.open.add(pending);
    return {
      replied(message, framingFaults) {
        if (!exchange.span) exchange.framingFaults = framingFaults;
        reply = [message, copyOf(message)];
      },
      ended: (failure) => void finish(failure),
    };
  }

  /** Records a request that was not forwarded. It has no operation, so the PMS is not judged by it. */
  rejected({ method, pathname, reason, client }: RejectedRequest): void {
    const at = now();
    const exchange: Recorded = {
      number: 0,
      key: 'none',
      startedAt: new Date(at).toISOString(),
      milliseconds: 0,
      span: [at, at],
      request: { method, url: this.baseUrl + pathname, headers: {} },
      failure: `HTTP: watch rejected the request (${reason}).`,
      failureCode: 'bad-http',
      unsent: true,
      invalidHttp: { action: 'rejected', reason },
    };
    this.waiting.push({ exchange, raced: false, client, blocksFrom: at, giveUp: () => undefined });
    this.timer ??= setTimeout(() => this.release(), BATCH_MS);
  }

  /** Resolves when every relayed call has been sent to the analysis. */
  async flush(): Promise<void> {
    while (this.open.size > 0 || this.waiting.length > 0) await sleep(5);
    this.backlog = 0;
    this.sendBatch([]);
  }

  /** The kiosk still gets a proxy's error, but the analysis must not read it as a reply of the PMS. */
  private separateProxyReply(exchange: Recorded): void {
    const { url, proxy } = this.route;
    const error = exchange.reply && proxyFailureIn(exchange.reply, !!proxy && url.protocol === 'http:');
    if (!error) return;
    exchange.reply = undefined;
    Object.assign(exchange, describeFailure(error, url, this.timeoutMs, proxy?.name), error.unsent && { unsent: true });
  }

  private sendBatch(batch: RelayedCall[]): void {
    if (this.backlog > MAX_BACKLOG) {
      this.missed += batch.length;
      return;
    }
    const weight = batch.reduce((total, { exchange }) => total + sizeOf(exchange) + 1000, 0);
    this.backlog += weight;
    const calls = batch.map(({ exchange, raced, client }) => ({ exchange, raced, client }));
    void this.analyze(calls, this.missed).finally(() => {
      this.backlog -= weight;
    });
    this.missed = 0;
  }

  private release(): void {
    this.timer = undefined;
    let until = Number.POSITIVE_INFINITY;
    for (const { blocksFrom } of this.open) until = Math.min(until, blocksFrom);
    const held = this.waiting
      .sort((one, other) => one.blocksFrom - other.blocksFrom)
      .findIndex(({ blocksFrom }) => blocksFrom >= until);
    this.sendBatch(this.waiting.splice(0, held < 0 ? this.waiting.length : held));
    const size = this.waiting.reduce((total, { exchange }) => total + sizeOf(exchange), 0);
    if (this.waiting.length > MAX_WAITING || size > MAX_WAITING_SIZE)
      for (const each of this.open) if (each.blocksFrom === until) each.giveUp();
  }
}
