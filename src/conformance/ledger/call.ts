// The input of the ledger: one exchange, parsed into a request, an outcome and a result.
import {
  isWrite,
  type OperationName,
  operations,
  type RequestOf,
  type ResultOf,
} from '../../../contract/operations/index.js';
import type { Exchange } from '../../transcript/exchange.js';
import type { ValidationError } from '../../transcript/validation-error.js';
import type { Defect, DefectKind } from './defects.js';
import type { Tag } from './tags.js';

export interface Recorded extends Exchange {
  tag?: Tag;
  /** It comes from a file, in which values may have been blanked. */
  captured?: true;
  /** Start and end in epoch milliseconds, if they are known more precisely than `startedAt`. */
  span?: [started: number, ended: number];
}

export function spanOf({ span, startedAt, milliseconds }: Recorded): [started: number, ended: number] {
  if (span) return span;
  // `startedAt` is truncated to whole milliseconds. That must not make a request seem to overlap the next one.
  const started = Date.parse(startedAt);
  return [started, started + Math.max(milliseconds - 1.1, 0)];
}

/** A write is ordered by its start, and a read by its end. So a read comes after every write that it could show. */
export const orderingTimeOf = (exchange: Recorded): number =>
  spanOf(exchange)[exchange.operation && isWrite(operations[exchange.operation]) ? 0 : 1];

/** unknown: the PMS may or may not have applied the request. not-delivered: the request never reached the operation. */
export type Outcome = 'done' | 'refused' | 'unknown' | 'not-delivered';

interface CallTo<N extends OperationName> {
  name: N;
  request: RequestOf<N>;
  outcome: Outcome;
  /** The parsed result. Format errors are repaired if the meaning is clear. Set only if the outcome is 'done'. */
  result: ResultOf<N> | undefined;
  returnCode: number | undefined;
  description: string;
  /** The envelope's texts, by their names. */
  messages: Record<string, string>;
  /** Set if the reply contains a web framework's validation error. */
  validation?: ValidationError;
  /** Another request was running at the same time. */
  raced: boolean;
  /** The reply in a few words, for a finding or a reason. */
  summary: string;
  /** Equal for two replies that say the same thing. */
  answer: string;
  /** Why the outcome is 'unknown' or 'not-delivered', or why a wrong key counts as refused without an envelope. */
  trouble?: 'silence' | 'crash' | 'unreadable' | 'missing' | 'throttled' | 'network';
  key: Exchange['key'];
  tag: Tag | undefined;
  started: number;
  ended: number;
  /** Where the format of the reply differs from the guide. */
  defects: readonly Defect[];
  /** The kinds of defect that the reader could look for in this reply. */
  inspected: ReadonlySet<DefectKind>;
  /** Fields of this request or reply that are malformed, ambiguous, missing or blanked. Do not compare them. */
  unreadable: ReadonlySet<string>;
  /** Kept as evidence for findings. */
  exchange: Recorded;
}

export type Call<N extends OperationName = OperationName> = { [K in N]: CallTo<K> }[N];

/** Marks a list that was missing or unreadable. That is different from an empty list. */
export const UNREADABLE: readonly unknown[] = Object.freeze([]);

/** A request that a kiosk might really send. */
export const isValidRequest = ({ key, tag }: Call): boolean => key === 'right' && (!tag || tag.kind === 'unusual');

/** In these operations the kiosk sends its own data, and the guide says which values are valid. */
const WITH_KIOSK_DATA: OperationName[] = [
  'newGuest',
  'addPayment',
  'selectedCultureName',
  'walkInCheckIn',
  'upselling',
  'extraChargeToFolio',
];

/** A validation error names a field. An error about the booking or the room does not count: it may be a hotel policy. */
export const rejectsKioskData = ({ name, validation }: Call): boolean =>
  WITH_KIOSK_DATA.includes(name) &&
  !!validation?.fields.some((field) => !/(reservation|booking|room)_?(id|code)?$/i.test(field));

/** The fields that cannot be compared between these calls. */
export const unreadableIn = (...calls: (Call | undefined)[]): ReadonlySet<string> =>
  new Set(calls.flatMap((call) => [...(call?.unreadable ?? [])]));

export const isLost = ({ trouble }: Call): boolean => trouble === 'silence' || trouble === 'network';

export const mayHaveActed = ({ outcome }: Call): boolean => outcome === 'done' || outcome === 'unknown';

export const overlap = (one: Call, other: Call): boolean => one.started < other.ended && other.started < one.ended;
