// The line to the PMS for one run: it keeps the transcript and respects rate limits.
import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '../../contract/json.js';
import { isWrite, type Operation, operations } from '../../contract/operations/index.js';
import type { Connection } from '../kiosk/connection.js';
import type { Exchange, ReceivedReply } from '../transcript/exchange.js';

/** Ends a step. What the step had not judged yet is marked not-run, with this as the reason. */
export class Halt extends Error {}

/** For what a step can go on without. */
export async function unlessHalted<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Halt) return undefined;
    throw error;
  }
}

export const INTERRUPTED = 'The run was interrupted.';

const LONGEST_WAIT_MS = 60_000;
const TRIES_FOR_A_READ = 5;

function waitAskedFor({ headers }: ReceivedReply): number {
  const asked = headers['retry-after'] ?? '1';
  const milliseconds = /^[\d.]+$/.test(asked)
    ? Number(asked) * 1000
    : Date.parse(asked) - Date.parse(headers.date ?? new Date().toUTCString());
  return Number.isNaN(milliseconds) ? 1000 : Math.max(milliseconds, 0);
}

export class Line {
  readonly transcript: Exchange[] = [];
  /** Set while bookings are handed back, which neither Ctrl-C nor earlier silence may stop. */
  private finishing = false;
  private readonly silences = new Map<string, number>();
  private silencesInARow = 0;
  private sinceThrottle: number | undefined;
  private allowance = Number.POSITIVE_INFINITY;
  private throttlesInARow = 0;

  constructor(
    private readonly connection: Connection,
    private readonly options: { readOnly?: boolean; signal?: AbortSignal },
  ) {}

  get interrupted(): boolean {
    return !this.finishing && (this.options.signal?.aborted ?? false);
  }

  finish(): void {
    this.finishing = true;
  }

  /** Throws a Halt if this operation would not be sent now. */
  clearToSend(operation: Operation): void {
    if (this.options.readOnly && operation.method !== 'GET')
      throw new Halt('It needs a write. Run without --read-only.');
    if (this.finishing) return;
    if (this.interrupted) throw new Halt(INTERRUPTED);
    if (this.silencesInARow >= 4) throw new Halt('The PMS stopped answering.');
    if (this.throttlesInARow >= 2 * TRIES_FOR_A_READ) throw new Halt('The PMS answers every request with 429.');
    if ((this.silences.get(operation.path + operation.method) ?? 0) >= 2)
      throw new Halt(`${operation.title} does not answer.`);
  }

  /** A read that is throttled is sent again after the wait. A write is never sent twice. */
  async send(operation: Operation, fields: JsonObject, apiKey?: string | null): Promise<Exchange> {
    this.clearToSend(operation);
    const repeatable = operation.method === 'GET';
    // So when the limit is due, a read goes first and takes the 429 in the write's place.
    if (!repeatable && (this.sinceThrottle ?? 0) >= this.allowance) await this.send(operations.dateTime, {});
    for (let tries = repeatable ? TRIES_FOR_A_READ : 1; tries > 0; tries--) {
      const exchange = await this.sendOnce(operation, fields, apiKey);
      if (exchange.reply?.status !== 429) return exchange;
      const wait = waitAskedFor(exchange.reply);
      if (wait > LONGEST_WAIT_MS) {
        this.throttlesInARow = Number.POSITIVE_INFINITY;
        throw new Halt(`The PMS answered 429 and asks for a wait of ${Math.round(wait / 1000)} s.`);
      }
      await sleep(wait, undefined, { signal: this.finishing ? undefined : this.options.signal }).catch(() => undefined);
      this.clearToSend(operation);
    }
    throw new Halt(
      `${operation.title} was answered with 429${repeatable ? '' : ', and a write is never sent again'}. Raise the rate limit for this key.`,
    );
  }

  private async sendOnce(operation: Operation, fields: JsonObject, apiKey?: string | null): Promise<Exchange> {
    // A write in flight is waited for, or the hand-back could overtake it.
    const signal = isWrite(operation) || this.finishing ? undefined : this.options.signal;
    const exchange = await this.connection.send(operation, fields, { apiKey, signal });
    this.transcript.push(exchange);
    const { reply } = exchange;
    if (!reply && signal?.aborted) throw new Halt(INTERRUPTED);
    this.silencesInARow = reply ? 0 : this.silencesInARow + 1;
    if (exchange.failure?.startsWith('Timeout')) {
      const route = operation.path + operation.method;
      this.silences.set(route, (this.silences.get(route) ?? 0) + 1);
    }
    this.learnLimit(reply);
    return exchange;
  }

  private learnLimit(reply: ReceivedReply | undefined): void {
    const throttled = reply?.status === 429;
    this.throttlesInARow = throttled ? this.throttlesInARow + 1 : 0;
    if (throttled && this.sinceThrottle) this.allowance = Math.min(this.allowance, this.sinceThrottle);
    this.sinceThrottle = throttled ? 0 : (this.sinceThrottle ?? 0) + 1;
    if (reply?.headers['x-ratelimit-remaining'] === '0')
      this.allowance = Math.min(this.allowance, this.sinceThrottle || this.allowance);
  }
}
