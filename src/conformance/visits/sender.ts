// The line to the PMS for one run. It keeps the network out of the verdict: a read that is lost or throttled
// is sent again, and so is a throttled Cancel CheckIn. No other write is, and cookies go back as a load balancer expects.

import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '../../../contract/json.js';
import { isWrite, type Operation, operations } from '../../../contract/operations/index.js';
import type { Connection } from '../../kiosk/connection.js';
import { retryAfterMs } from '../../text/retry-after.js';
import { isGatewayStatus, type ReceivedReply } from '../../transcript/exchange.js';
import type { Recorded } from '../ledger/call.js';
import type { Tag } from '../ledger/tags.js';
import { BUDGET_SPENT, INTERRUPTED, VisitBlocked } from './blocked.js';

export interface PlannedRequest {
  operation: Omit<Operation, 'name'> & Partial<Pick<Operation, 'name'>>;
  fields: JsonObject;
  tag?: Tag;
  /** Another key than the right one; null for none. */
  apiKey?: string | null;
}

const LONGEST_WAIT_MS = 60_000;
const TRIES_WHEN_THROTTLED = 5;
const TRIES_IN_CLEAN_UP = 20;
/** For all the waits of the clean-up together. */
const CLEAN_UP_WAIT_MS = 90_000;
/** After Ctrl-C, how long a write in flight, and each request of the hand-back, is waited for. */
const GRACE_MS = 4000;

function waitAskedFor({ headers }: ReceivedReply): number {
  const milliseconds = retryAfterMs(headers['retry-after'], Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(milliseconds) ? 1000 : milliseconds;
}

const isLost = ({ reply }: Recorded): boolean => !reply || isGatewayStatus(reply.status);

export class RequestSender {
  readonly transcript: Recorded[] = [];
  readonly cookies = new Map<string, string>();
  /** While it is set, nothing is sent past this many requests in all, or after this instant. */
  budget: { requests: number; until: number } | undefined;
  /** Set while bookings are handed back, which neither Ctrl-C nor earlier silence may stop. */
  private finishing = false;
  private readonly timeouts = new Map<string, number>();
  budgetSpent = false;
  private cleanUpWaitLeft = CLEAN_UP_WAIT_MS;
  private begun = 0;
  private lostInARow = 0;
  private sinceThrottle = 0;
  private allowance = Number.POSITIVE_INFINITY;
  private throttlesInARow = 0;

  constructor(
    private readonly connection: Connection,
    private readonly options: { readOnly?: boolean; signal?: AbortSignal },
  ) {}

  finish(): void {
    this.finishing = true;
    this.lostInARow = 0;
  }

  /** An exchange for a request that is not sent, to print it. */
  unsent(operation: Operation, fields: JsonObject): Recorded {
    const request = this.connection.requestFor(operation, fields, null);
    return { number: 0, operation: operation.name, key: 'right', startedAt: '', milliseconds: 0, request };
  }

  /** Resolves to the last try. Throws a Halt if the request cannot be sent now. */
  async send(planned: PlannedRequest): Promise<Recorded> {
    const { operation } = planned;
    const repeatable = operation.method === 'GET' || operation.name === 'cancelCheckIn';
    this.clearToSend(operation);
    // When the rate limit is near, a read goes first and takes the 429 in the write's place.
    if (operation.method !== 'GET' && this.sinceThrottle >= this.allowance)
      await this.send({ operation: operations.dateTime, fields: {} });
    let mayResend = !isWrite(operation as Operation);
    for (let tries = 1; ; tries++) {
      const exchange = await this.sendOnce(planned);
      const { reply } = exchange;
      if (!reply || !this.asksToWait(reply)) {
        if (!isLost(exchange) || !mayResend || this.options.signal?.aborted) return exchange;
        mayResend = false;
        continue;
      }
      const isLastTry = !repeatable || tries >= (this.finishing ? TRIES_IN_CLEAN_UP : TRIES_WHEN_THROTTLED);
      await this.waitOut(reply);
      // A write that got 503 may have been applied, so its sender must read the booking.
      if (isLastTry && reply.status === 503) return exchange;
      if (isLastTry)
        throw new VisitBlocked(
          `${operation.title} was answered with 429${repeatable ? '' : ', and a write is never sent again'}. Raise the rate limit for this key.`,
        );
      this.clearToSend(operation);
    }
  }

  private asksToWait({ status, headers }: ReceivedReply): boolean {
    return status === 429 || (status === 503 && (this.finishing || 'retry-after' in headers));
  }

  private clearToSend({ title, method }: PlannedRequest['operation']): void {
    if (this.options.readOnly && method !== 'GET') throw new VisitBlocked('It needs a write. Run without --read-only.');
    if (this.lostInARow >= (this.finishing ? 6 : 8)) throw new VisitBlocked('The PMS stopped answering.');
    if (this.finishing) return;
    if (this.options.signal?.aborted) throw new VisitBlocked(INTERRUPTED);
    if (this.budget && (this.begun >= this.budget.requests || Date.now() > this.budget.until)) {
      this.budgetSpent = true;
      throw new VisitBlocked(BUDGET_SPENT);
    }
    if (this.throttlesInARow >= 2 * TRIES_WHEN_THROTTLED)
      throw new VisitBlocked('The PMS answers every request with 429.');
    if ((this.timeouts.get(title) ?? 0) >= 3) throw new VisitBlocked(`${title} does not answer.`);
  }

  private async waitOut(reply: ReceivedReply): Promise<void> {
    const wait = waitAskedFor(reply);
    if (wait > (this.finishing ? this.cleanUpWaitLeft : LONGEST_WAIT_MS)) {
      this.throttlesInARow = Number.POSITIVE_INFINITY;
      throw new VisitBlocked(`The PMS answered ${reply.status} and asks for a wait of ${Math.round(wait / 1000)} s.`);
    }
    if (this.finishing) this.cleanUpWaitLeft -= wait;
    await sleep(wait, undefined, { signal: this.finishing ? undefined : this.options.signal }).catch(() => undefined);
  }

  private async sendOnce({ operation, fields, tag, apiKey }: PlannedRequest): Promise<Recorded> {
    this.begun++;
    // A session's cookie could let a wrong key in.
    const withCookies = this.cookies.size > 0 && apiKey === undefined && tag?.kind !== 'no-cookie';
    const headers = withCookies ? { Cookie: [...this.cookies].map((pair) => pair.join('=')).join('; ') } : undefined;
    const { signal, release } = this.stopper(this.finishing || operation.method !== 'GET');
    const started = performance.timeOrigin + performance.now();
    const sent = await this.connection.send(operation, fields, { apiKey, signal, headers });
    release();
    const exchange: Recorded = {
      ...sent,
      ...(tag && { tag }),
      span: [started, performance.timeOrigin + performance.now()],
    };
    this.transcript.push(exchange);
    if (!exchange.reply && !this.finishing && operation.method === 'GET' && signal.aborted)
      throw new VisitBlocked(INTERRUPTED);
    const timedOut = exchange.failureCode === 'timeout' || signal.aborted;
    // A dropped connection costs no time, and says nothing of the next operation.
    this.lostInARow = timedOut ? this.lostInARow + 2 : exchange.unsent ? this.lostInARow + 1 : 0;
    if (timedOut) this.timeouts.set(operation.title, (this.timeouts.get(operation.title) ?? 0) + 1);
    if (exchange.reply) this.learnFrom(exchange.reply, apiKey === undefined && tag?.kind !== 'no-cookie');
    return exchange;
  }

  /** A write in flight is given a moment after Ctrl-C, or the hand-back could overtake it. */
  private stopper(patient: boolean): { signal: AbortSignal; release(): void } {
    const { signal } = this.options;
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const onAbort = (): void => {
      timer = setTimeout(() => stop.abort(), patient ? GRACE_MS : 0);
    };
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    const release = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    };
    return { signal: stop.signal, release };
  }

  private learnFrom({ status, headers }: ReceivedReply, keepsCookies: boolean): void {
    const throttled = status === 429;
    this.throttlesInARow = throttled ? this.throttlesInARow + 1 : 0;
    if (throttled && this.sinceThrottle) this.allowance = Math.min(this.allowance, this.sinceThrottle);
    this.sinceThrottle = throttled ? 0 : this.sinceThrottle + 1;
    if (headers['x-ratelimit-remaining'] === '0')
      this.allowance = Math.min(this.allowance, this.sinceThrottle || this.allowance);
    // Several come joined by commas. The comma in an Expires is followed by no name=.
    const cookies = keepsCookies
      ? (headers['set-cookie'] ?? '').matchAll(/(?:^|,)\s*([\w.!#$%&'*+^`|~-]{1,100})=([!-+\--:<-~]{0,2000})/g)
      : [];
    for (const [, name = '', value = ''] of cookies)
      if (this.cookies.size < 8 || this.cookies.has(name)) this.cookies.set(name, value);
  }
}
