// Sends the requests of one run, so that network problems do not change the verdict.
// It repeats a lost or throttled read,
// and a throttled Cancel CheckIn. It never repeats another write. It returns cookies, as a load balancer expects.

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
  /** A key to send instead of the correct one. null sends no key. */
  apiKey?: string | null;
}

const LONGEST_WAIT_MS = 60_000;
const TRIES_WHEN_THROTTLED = 5;
const TRIES_IN_CLEAN_UP = 20;
/** The limit for the sum of all waits during the clean-up. */
const CLEAN_UP_WAIT_MS = 90_000;
/** After Ctrl-C, how long the checker waits for a running write, and for each request of the clean-up. */
const GRACE_MS = 4000;

function waitAskedFor({ headers }: ReceivedReply): number {
  const milliseconds = retryAfterMs(headers['retry-after'], Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(milliseconds) ? 1000 : milliseconds;
}

const isLost = ({ reply }: Recorded): boolean => !reply || isGatewayStatus(reply.status);

export class RequestSender {
  readonly transcript: Recorded[] = [];
  readonly cookies = new Map<string, string>();
  /** While this is set, no request is sent beyond this total number or after this time. */
  budget: { requests: number; until: number } | undefined;
  /** True during the clean-up. Ctrl-C and earlier timeouts must not stop the clean-up. */
  private cleaningUp = false;
  private readonly timeouts = new Map<string, number>();
  budgetSpent = false;
  private cleanUpWaitLeft = CLEAN_UP_WAIT_MS;
  private begun = 0;
  private lostInARow = 0;
  /** Set if a proxy caused the failure of the latest request. */
  private proxyFailure: string | undefined;
  private sinceThrottle = 0;
  private allowance = Number.POSITIVE_INFINITY;
  private throttlesInARow = 0;

  constructor(
    private readonly connection: Connection,
    private readonly options: { readOnly?: boolean; signal?: AbortSignal },
  ) {}

  startCleanUp(): void {
    this.cleaningUp = true;
    this.lostInARow = 0;
  }

  /** Builds an exchange without sending it, so that the report can print the request. */
  unsent(operation: Operation, fields: JsonObject): Recorded {
    const request = this.connection.requestFor(operation, fields, null);
    return { number: 0, operation: operation.name, key: 'right', startedAt: '', milliseconds: 0, request };
  }

  /** Returns the last attempt. Throws VisitBlocked if the request cannot be sent now. */
  async send(planned: PlannedRequest): Promise<Recorded> {
    const { operation } = planned;
    const repeatable = operation.method === 'GET' || operation.name === 'cancelCheckIn';
    this.assertCanSend(operation);
    // Near the rate limit, send a read first. Then the read gets the 429 instead of the write.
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
      const isLastTry = !repeatable || tries >= (this.cleaningUp ? TRIES_IN_CLEAN_UP : TRIES_WHEN_THROTTLED);
      await this.waitOut(reply);
      // A write that got 503 may have been applied, so the caller must read the booking.
      if (isLastTry && reply.status === 503) return exchange;
      if (isLastTry)
        throw new VisitBlocked(
          `${operation.title} was answered with 429${repeatable ? '' : ', and the checker does not repeat a write'}. Raise the rate limit for this key.`,
        );
      this.assertCanSend(operation);
    }
  }

  private asksToWait({ status, headers }: ReceivedReply): boolean {
    return status === 429 || (status === 503 && (this.cleaningUp || 'retry-after' in headers));
  }

  private assertCanSend({ title, method }: PlannedRequest['operation']): void {
    if (this.options.readOnly && method !== 'GET') throw new VisitBlocked('It needs a write. Run without --read-only.');
    if (this.lostInARow >= (this.cleaningUp ? 6 : 8))
      throw new VisitBlocked(this.proxyFailure ?? 'The PMS stopped answering.');
    if (this.cleaningUp) return;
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
    if (wait > (this.cleaningUp ? this.cleanUpWaitLeft : LONGEST_WAIT_MS)) {
      this.throttlesInARow = Number.POSITIVE_INFINITY;
      throw new VisitBlocked(`The PMS answered ${reply.status} and asks for a wait of ${Math.round(wait / 1000)} s.`);
    }
    if (this.cleaningUp) this.cleanUpWaitLeft -= wait;
    await sleep(wait, undefined, { signal: this.cleaningUp ? undefined : this.options.signal }).catch(() => undefined);
  }

  private async sendOnce({ operation, fields, tag, apiKey }: PlannedRequest): Promise<Recorded> {
    this.begun++;
    // A session cookie could make the PMS accept a wrong key.
    const withCookies = this.cookies.size > 0 && apiKey === undefined && tag?.kind !== 'no-cookie';
    const headers = withCookies ? { Cookie: [...this.cookies].map((pair) => pair.join('=')).join('; ') } : undefined;
    const { signal, release } = this.abortSignalFor(this.cleaningUp || operation.method !== 'GET');
    const started = performance.timeOrigin + performance.now();
    const sent = await this.connection.send(operation, fields, { apiKey, signal, headers });
    release();
    const exchange: Recorded = {
      ...sent,
      ...(tag && { tag }),
      span: [started, performance.timeOrigin + performance.now()],
    };
    this.transcript.push(exchange);
    if (!exchange.reply && !this.cleaningUp && operation.method === 'GET' && signal.aborted)
      throw new VisitBlocked(INTERRUPTED);
    const timedOut = exchange.failureCode === 'timeout' || signal.aborted;
    // A dropped connection takes no time, and does not mean that the next operation will fail.
    this.lostInARow = timedOut ? this.lostInARow + 2 : exchange.unsent ? this.lostInARow + 1 : 0;
    this.proxyFailure = exchange.failureCode === 'proxy' ? exchange.failure : undefined;
    if (timedOut) this.timeouts.set(operation.title, (this.timeouts.get(operation.title) ?? 0) + 1);
    if (exchange.reply) this.learnFrom(exchange.reply, apiKey === undefined && tag?.kind !== 'no-cookie');
    return exchange;
  }

  /**
   * After Ctrl-C, a running write gets a short time to finish. Otherwise the clean-up could reach the PMS before it.
   */
  private abortSignalFor(hasGracePeriod: boolean): { signal: AbortSignal; release(): void } {
    const { signal } = this.options;
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const onAbort = (): void => {
      timer = setTimeout(() => stop.abort(), hasGracePeriod ? GRACE_MS : 0);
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
    // Several cookies are joined by commas. The comma in an Expires date is not followed by name=.
    const cookies = keepsCookies
      ? (headers['set-cookie'] ?? '').matchAll(/(?:^|,)\s*([\w.!#$%&'*+^`|~-]{1,100})=([!-+\--:<-~]{0,2000})/g)
      : [];
    for (const [, name = '', value = ''] of cookies)
      if (this.cookies.size < 8 || this.cookies.has(name)) this.cookies.set(name, value);
  }
}
