// The client that visits use.
// It has a method for each of the 24 operations, which returns the call as the ledger recorded it.
import type { Moment } from '../../../contract/dates.js';
import type { JsonObject } from '../../../contract/json.js';
import {
  type Operation,
  type OperationName,
  operationList,
  operations,
  type RequestOf,
} from '../../../contract/operations/index.js';
import { writeRequest } from '../../kiosk/client.js';
import { type Call, isLost, isValidRequest, mayHaveActed, type Recorded } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { PROBE, type Tag } from '../ledger/tags.js';
import { VisitBlocked } from './blocked.js';
import { LateReads } from './late-reads.js';
import type { PlannedRequest, RequestSender } from './sender.js';

type Operations = {
  [N in OperationName]: (
    ...sent: object extends RequestOf<N> ? [request?: RequestOf<N>, tag?: Tag] : [request: RequestOf<N>, tag?: Tag]
  ) => Promise<Call<N>>;
};

export interface Kiosk extends Operations {
  readonly ledger: Ledger;
  readonly readOnly: boolean;
  readonly lateReads: LateReads;
  /** Is this operation under test? */
  tests(name: OperationName): boolean;
  /** The names of the cookies that the PMS has set. */
  cookies(): string[];
  /** The number of requests sent so far. */
  sent(): number;
  /** The current time on the PMS's clock. */
  now(): Moment;
  withKey(apiKey: string | null): Operations;
  /** Tries this key on the operation's next valid request. Use it when a request with unknown ids proved nothing. */
  tryKeyLater(name: OperationName, apiKey: string | null): void;
  askForNoSuchPath(): Promise<void>;
}

/** Analyzes exchanges, and returns the call for each one. */
export type Analyze = (exchanges: Recorded[]) => Map<Recorded, Call>;

interface KioskOptions {
  readOnly?: boolean;
  /** The operations under test. */
  scope?: readonly Operation[];
  lateReadMs?: number;
}

export function kioskOn(
  sender: RequestSender,
  ledger: Ledger,
  analyze: Analyze,
  { readOnly = false, scope = operationList, lateReadMs }: KioskOptions = {},
): Kiosk {
  const laterKeys = new Map<OperationName, (string | null)[]>();
  const calls = new WeakMap<Recorded, Call>();
  let analysis = 0;
  let inFlight = 0;
  const waiting: (() => void)[] = [];

  /** Concurrent requests are analyzed together, after the last one has ended. */
  async function dispatch(planned: PlannedRequest): Promise<Call | undefined> {
    inFlight++;
    const exchange = await sender.send(planned).finally(() => {
      const allEnded = new Promise<void>((resume) => waiting.push(resume));
      if (--inFlight > 0) return allEnded;
      for (const [each, call] of analyze(sender.transcript.slice(analysis))) calls.set(each, call);
      analysis = sender.transcript.length;
      for (const resume of waiting.splice(0)) resume();
      return allEnded;
    });
    const call = calls.get(exchange);
    if (!call && exchange.operation)
      throw new VisitBlocked('The checker had an internal error while it read the reply.');
    return call;
  }

  async function call(
    operation: Operation,
    request: JsonObject,
    tag?: Tag,
    apiKey?: string | null,
  ): Promise<Call | undefined> {
    const { missing, answered } = ledger.capabilities.of(operation.name);
    if (missing && !answered && isValidRequest(missing) && !tag && apiKey === undefined) return missing;
    const fields = writeRequest(operation, request, ledger.currency);
    const keys = (!tag && apiKey === undefined && laterKeys.get(operation.name)) || [];
    // If the PMS accepts a wrong key, that request replaces the real one. So no write is applied twice.
    while (keys.length > 0) {
      const trial = await dispatch({ operation, fields, apiKey: keys.shift() });
      if (trial && (mayHaveActed(trial) || (trial.outcome === 'refused' && isLost(trial)))) return trial;
    }
    return dispatch({ operation, fields, tag, apiKey });
  }

  const withKey = (apiKey?: string | null): Operations =>
    Object.fromEntries(
      operationList.map((operation) => [
        operation.name,
        (request = {}, tag?: Tag) => call(operation, request, tag, apiKey),
      ]),
    ) as unknown as Operations;

  return {
    ...withKey(),
    ledger,
    readOnly,
    lateReads: new LateReads(lateReadMs),
    withKey,
    tests: (name) => scope.includes(operations[name]),
    cookies: () => [...sender.cookies.keys()],
    sent: () => sender.transcript.length,
    now() {
      // If the PMS's clock is unknown, use the arrival time of the first booking.
      const now = ledger.timeAt(Date.now()) ?? ledger.bookings.rooms()[0]?.first?.arrivalDateTime;
      if (!now) throw new VisitBlocked("Today's date could not be read from the PMS.");
      return now;
    },
    tryKeyLater: (name, apiKey) => void laterKeys.set(name, [...(laterKeys.get(name) ?? []), apiKey]),
    async askForNoSuchPath() {
      await dispatch({
        operation: { ...operations.dateTime, name: undefined, path: '/v2/NoSuchOperation' },
        fields: {},
        tag: PROBE,
      });
    },
  };
}
