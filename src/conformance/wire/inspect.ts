// The rules that one exchange is enough to judge.
import { plain } from '../../../contract/fields.js';
import type { Operation, OperationName, ResultOf } from '../../../contract/operations/index.js';
import { isEmptyReservation } from '../../kiosk/client.js';
import type { Exchange } from '../../transcript/exchange.js';
import { Findings } from '../findings.js';
import { rules } from '../rules/index.js';
import { type Opened, openEnvelope } from './envelope.js';
import { Place } from './place.js';
import { readShape } from './shape.js';

/** What the sender meant: a request that must succeed, one that may, or one that is wrong on purpose. */
export type Intent = 'valid' | 'refusable' | 'unknown-id' | 'malformed';

export interface Reply<N extends OperationName = OperationName> extends Omit<Opened, 'result'> {
  exchange: Exchange;
  /** Parsed and repaired. Set only on success. */
  result: ResultOf<N> | undefined;
}

export interface Inspection {
  findings: Findings;
  /** For amounts that name none. */
  currency: string;
  slowMs: number;
}

export const DEFAULT_SLOW_MS = 2000;

/** For an exchange with nothing in it to judge. */
export const unread = (exchange: Exchange): Reply => ({
  exchange,
  returnCode: undefined,
  description: '',
  result: undefined,
  outcome: 'unreadable',
});

const saysSomething = (result: unknown): boolean => Object.values(result ?? {}).some(Boolean);

function readResult(place: Place, operation: Operation, result: unknown): unknown {
  const schema = plain(operation.result);
  const kind = schema['x-kind'];
  if (kind === 'true' || kind === 'null') {
    // A missing key has been reported with the envelope.
    const holds = result === undefined || result === (kind === 'true' ? true : null);
    place.judge(rules.result, holds, () => ({ expected: kind, actual: place.show(result), fault: operation.name }));
  }
  if (kind) return undefined;
  if (operation.emptyResult && isEmptyReservation(result)) return null;
  return readShape(place, schema, result);
}

export function inspect(
  { findings, currency, slowMs }: Inspection,
  operation: Operation,
  exchange: Exchange,
  intent: Intent,
): Reply {
  const place = new Place(findings, exchange, currency);
  const { reply, failure, milliseconds } = exchange;
  place.judge(rules.answers, reply !== undefined, () => ({
    expected: 'a reply',
    actual: failure ?? '',
    fault: failure?.split(':')[0],
  }));
  if (!reply) return unread(exchange);
  place.judge(rules.speed, milliseconds <= slowMs, () => ({
    expected: `at most ${slowMs} ms`,
    actual: `${Math.round(milliseconds)} ms`,
  }));

  const opened = openEnvelope(place, reply);
  const wrongOnPurpose = intent === 'unknown-id' || intent === 'malformed';
  if (wrongOnPurpose && opened.returnCode === undefined) opened.outcome = 'unreadable';
  // The refusal of a valid request is a finding already, and a wrong key or a malformed request may get a 4xx.
  const statusIsFree =
    exchange.key !== 'right' ||
    (opened.outcome === 'refusal' && (intent === 'valid' || (intent === 'malformed' && reply.status < 500)));
  if (opened.returnCode !== undefined && !statusIsFree) {
    place.judge(rules.status, reply.status < 300, () => ({
      expected: 'HTTP 200',
      actual: `HTTP ${reply.status} with returnCode ${opened.returnCode}`,
      cause: reply.status === 404 ? 'REST habit: 404 for a record that is not there.' : undefined,
    }));
  }
  let result: unknown;
  if (opened.outcome === 'success' && (!wrongOnPurpose || operation.emptyResult)) {
    result = readResult(place.field('result'), operation, opened.result);
  } else if (opened.outcome === 'success' && saysSomething(opened.result)) {
    // The guide gives the answer to a wrong request no shape, so it is read and not judged.
    result = readResult(new Place(new Findings(), exchange, currency), operation, opened.result);
  }
  return { ...opened, exchange, result: result as Reply['result'] };
}

/** A reply in a few words, for a finding or a reason. */
export function summary({ exchange: { reply, failure }, returnCode, description }: Reply): string {
  if (!reply) return failure ?? 'no reply';
  const status = reply.status === 200 ? '' : `HTTP ${reply.status}, `;
  return returnCode === undefined
    ? `HTTP ${reply.status} with no envelope`
    : `${status}returnCode ${returnCode}: ${description.slice(0, 2000)}`;
}

/** A refusal that the PMS meant, as against a crash. */
export const isTurnedDown = ({ outcome, exchange }: Reply): boolean =>
  outcome === 'refusal' && (exchange.reply?.status ?? 0) < 500;
