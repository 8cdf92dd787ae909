// Makes exchanges of what the relay passes, and hands them on in the order in which the ledger needs them.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isWrite, operationAt } from '../../contract/operations/index.js';
import { type Recorded, turnOf } from '../conformance/ledger/call.js';
import { baseUrlOf } from '../kiosk/connection.js';
import { describeFailure } from '../kiosk/failures.js';
import { decodeBody, MAX_REPLY_BYTES } from '../kiosk/reply-body.js';
import { sizeOf } from '../transcript/exchange.js';
import { requestHeaders } from '../transcript/headers.js';
import type { Observer, Route } from './relay.js';

/** Past this many exchanges behind a write that hangs, it counts as unanswered. */
const MOST_WAITING = 5000;
/** In characters. Past this much that is still to be judged, calls pass unjudged. */
const MOST_BEHIND = 64 * 1024 * 1024;
const BATCH_MS = 50;

export interface Passed {
  exchange: Recorded;
  raced: boolean;
  /** The address that it came from. */
  client: string;
}

interface Passing extends Passed {
  /** No exchange whose turn is later may be judged before this one. */
  holdsFrom: number;
  giveUp(): void;
}

const now = (): number => performance.timeOrigin + performance.now();

/** Gives the bytes that have passed, or nothing once they are past the limit. */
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

export class Recorder {
  private readonly open = new Set<Passing>();
  private readonly waiting: Passing[] = [];
  private behind = 0;
  private missed = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly baseUrl: string;

  /** A call with no reply after `timeoutMs` is recorded so. The kiosk may go on waiting for it. */
  constructor(
    private readonly route: Route,
    private readonly timeoutMs: number,
    private readonly analyze: (batch: Passed[], missed: number) => Promise<unknown>,
  ) {
    this.baseUrl = baseUrlOf(route.url);
  }

  look(incoming: IncomingMessage, path: string): Observer | undefined {
    const { method = '', rawHeaders, socket } = incoming;
    const [pathname = ''] = path.split('?', 1);
    if (!/\/v2\//i.test(pathname) || method === 'OPTIONS' || method === 'HEAD') return undefined;
    const operation = operationAt(method, pathname);
    const [started, headers] = [now(), requestHeaders(rawHeaders)];
    const sent = method === 'GET' ? undefined : copyOf(incoming);
    const exchange: Recorded = {
      number: 0,
      operation: operation?.name,
      key: headers['API-Key'] ? 'right' : 'none',
      startedAt: new Date(started).toISOString(),
      milliseconds: 0,
      request: { method, url: this.baseUrl + path, headers },
    };
    let reply: [message: IncomingMessage, bytes: () => Buffer | undefined] | undefined;
    const finish = async (trouble: Parameters<Observer['ended']>[0]): Promise<void> => {
      if (exchange.span) return;
      clearTimeout(timer);
      const ended = now();
      [exchange.span, exchange.milliseconds] = [[started, ended], Math.round((ended - started) * 10) / 10];
      passing.holdsFrom = turnOf(exchange);
      const request = sent ? await textOf(incoming.complete ? sent() : undefined, incoming) : { body: undefined };
      const answer = reply && !trouble ? await textOf(reply[1](), reply[0]) : { body: '' };
      exchange.request.body = request?.body;
      if (trouble) {
        const failure = describeFailure(trouble.error, this.route.url, this.timeoutMs, this.route.proxy?.name);
        Object.assign(exchange, failure, trouble.unsent && { unsent: true }, trouble.reused && { reused: true });
      } else if (reply)
        exchange.reply = {
          status: reply[0].statusCode ?? 0,
          headers: requestHeaders(reply[0].rawHeaders),
          body: '',
          ...answer,
        };
      if (!request || !answer)
        exchange.tag = {
          kind: 'unjudged',
          what: 'incomplete-body',
        };
      this.open.delete(passing);
      this.waiting.push(passing);
      this.timer ??= setTimeout(() => this.release(), BATCH_MS);
    };
    const giveUp = (): void =>
      void finish({ error: new DOMException('', 'TimeoutError'), unsent: false, reused: false });
    const timer = setTimeout(giveUp, this.timeoutMs);
    const holdsFrom = operation && isWrite(operation) ? started : Number.POSITIVE_INFINITY;
    const passing = { exchange, raced: this.open.size > 0, client: socket.remoteAddress ?? '', holdsFrom, giveUp };
    // Any others are marked already.
    if (this.open.size === 1) for (const other of this.open) other.raced = true;
    this.open.add(passing);
    return {
      replied(message) {
        reply = [message, copyOf(message)];
      },
      ended: (trouble) => void finish(trouble),
    };
  }

  /** Resolves when all that has passed is handed on. */
  async settle(): Promise<void> {
    while (this.open.size > 0 || this.waiting.length > 0) await sleep(5);
    this.behind = 0;
    this.handOn([]);
  }

  private handOn(batch: Passed[]): void {
    if (this.behind > MOST_BEHIND) {
      this.missed += batch.length;
      return;
    }
    const weight = batch.reduce((total, { exchange }) => total + sizeOf(exchange) + 1000, 0);
    this.behind += weight;
    const passed = batch.map(({ exchange, raced, client }) => ({ exchange, raced, client }));
    void this.analyze(passed, this.missed).finally(() => {
      this.behind -= weight;
    });
    this.missed = 0;
  }

  private release(): void {
    this.timer = undefined;
    let until = Number.POSITIVE_INFINITY;
    for (const { holdsFrom } of this.open) until = Math.min(until, holdsFrom);
    const held = this.waiting
      .sort((one, other) => one.holdsFrom - other.holdsFrom)
      .findIndex(({ holdsFrom }) => holdsFrom >= until);
    this.handOn(this.waiting.splice(0, held < 0 ? this.waiting.length : held));
    if (this.waiting.length > MOST_WAITING) for (const each of this.open) if (each.holdsFrom === until) each.giveUp();
  }
}
