// What happens before the check: --wait and --setup. Their requests are not judged, and are not in the report.
import { setTimeout as sleep } from 'node:timers/promises';
import { isMoment, type Moment } from '../../contract/dates.js';
import { operations } from '../../contract/operations/index.js';
import { Connection } from '../kiosk/connection.js';
import { SetupError } from '../setup/errors.js';
import type { Exchange } from '../transcript/exchange.js';
import { Redactor, secretsOf } from '../transcript/redact.js';
import type { CheckOptions, TestBookingCodes } from './options.js';
import { redactOwnText } from './reports/own-text.js';

const PAUSE_MS = 250;
const UNAVAILABLE = [502, 503, 504];

/** Waiting does not repair a certificate. */
const isUnavailable = ({ reply, failureCode }: Exchange): boolean =>
  reply ? UNAVAILABLE.includes(reply.status) : failureCode !== 'tls';

function outcomeOf({ reply, failure = '' }: Exchange, options: CheckOptions): string {
  return reply ? `HTTP ${reply.status}.` : redactOwnText(failure, new Redactor(secretsOf(options), []), 'keysOut');
}

function requireNotInterrupted({ signal }: CheckOptions): void {
  if (signal?.aborted) throw new SetupError('The run was interrupted before the check started.');
}

async function waitForPms(connection: Connection, options: CheckOptions, waitMs: number): Promise<void> {
  const deadline = AbortSignal.timeout(Math.ceil(waitMs));
  const signal = options.signal ? AbortSignal.any([deadline, options.signal]) : deadline;
  let last: Exchange | undefined;
  while (!signal.aborted) {
    const exchange = await connection.send(operations.dateTime, {}, { signal });
    // A PMS often answers 500 until its database is ready.
    if (!isUnavailable(exchange) && exchange.reply?.status !== 500) return;
    if (exchange.failureCode !== 'aborted') last = exchange;
    await sleep(PAUSE_MS, undefined, { signal }).catch(() => undefined);
  }
  requireNotInterrupted(options);
  // A 500 that stays is a fault in DateTime, which the check reports.
  if (last && !isUnavailable(last)) return;
  throw new SetupError(
    `The PMS was not ready after ${waitMs / 1000} s (--wait). The last attempt: ${last ? outcomeOf(last, options) : 'no reply.'}`,
  );
}

/** Also reads an ISO date and a name in the wrong case. The check reports those mistakes later. */
function momentIn({ reply }: Exchange): Moment | undefined {
  const [, day = '', time = ''] = /"pms_?datetime"\s*:\s*"([\d-]{8,10})[T ](\d\d:?\d\d)/i.exec(reply?.body ?? '') ?? [];
  const moment = `${day}T${time}`.replace(/[-:]/g, '');
  return isMoment(moment) ? moment : undefined;
}

async function readPmsClock(connection: Connection, options: CheckOptions): Promise<Moment> {
  const exchange = await connection.send(operations.dateTime, {}, { signal: options.signal });
  requireNotInterrupted(options);
  const moment = momentIn(exchange);
  if (moment) return moment;
  const advice = isUnavailable(exchange)
    ? 'If the PMS is still starting, add --wait SECONDS.'
    : 'Check the URL and --api-key, or run without --setup to see the fault.';
  throw new SetupError(
    `--setup did not run, because DateTime gave no date. The attempt: ${outcomeOf(exchange, options)} ${advice}`,
  );
}

/** The codes that are already in the options win. */
export const withCodes = (options: CheckOptions, codes: TestBookingCodes = {}): CheckOptions => ({
  ...options,
  bookingCode: options.bookingCode || codes.bookingCode,
  multiRoomCode: options.multiRoomCode || codes.multiRoomCode,
  disposableCode: options.disposableCode || codes.disposableCode,
  departingCode: options.departingCode || codes.departingCode,
});

/** Returns the options, with the codes that `setup` gave. */
export async function beforeCheck(options: CheckOptions): Promise<CheckOptions> {
  const { waitMs, setup, readOnly, signal } = options;
  if (!waitMs && !setup) return options;
  const connection = new Connection(options);
  let now: Moment | undefined;
  try {
    if (waitMs) await waitForPms(connection, options, waitMs);
    if (setup && !readOnly) now = await readPmsClock(connection, options);
  } finally {
    await connection.close();
  }
  return now ? withCodes(options, await setup?.(now, signal)) : options;
}
