// What the ledger is told: one exchange, with its HTTP read away.
import {
  isWrite,
  type OperationName,
  operations,
  type RequestOf,
  type ResultOf,
} from '../../../contract/operations/index.js';
import type { Exchange } from '../../transcript/exchange.js';
import type { Defect, DefectKind } from './defects.js';
import type { Tag } from './tags.js';

export interface Recorded extends Exchange {
  tag?: Tag;
  /** It comes from a file, in which values may have been blanked. */
  captured?: true;
  /** Start and end in epoch milliseconds, where they are known more finely than `startedAt` can say. */
  span?: [started: number, ended: number];
}

export function spanOf({ span, startedAt, milliseconds }: Recorded): [started: number, ended: number] {
  if (span) return span;
  // A start is cut to whole milliseconds, which must not make one request seem to overlap the next.
  const started = Date.parse(startedAt);
  return [started, started + Math.max(milliseconds - 1.1, 0)];
}

/** A write counts from when it began, and a read from when it ended: so a read meets every write that it could show. */
export const turnOf = (exchange: Recorded): number =>
  spanOf(exchange)[exchange.operation && isWrite(operations[exchange.operation]) ? 0 : 1];

/** unknown: it may or may not have been carried out. unheard: it never got to the operation. */
export type Outcome = 'done' | 'refused' | 'unknown' | 'not-delivered';

interface CallTo<N extends OperationName> {
  name: N;
  request: RequestOf<N>;
  outcome: Outcome;
  /** Parsed, and repaired where a fault left it clear. Set only when done. */
  result: ResultOf<N> | undefined;
  returnCode: number | undefined;
  description: string;
  /** The envelope's texts, by their names. */
  messages: Record<string, string>;
  /** Another request was under way at the same time. */
  raced: boolean;
  /** The reply in a few words, for a finding or a reason. */
  summary: string;
  /** Equal for two replies that say the same thing. */
  answer: string;
  /** Why it is unknown or unheard. */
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
  /** For evidence. The ledger never looks inside. */
  exchange: Recorded;
}

export type Call<N extends OperationName = OperationName> = { [K in N]: CallTo<K> }[N];

/** Stands for a list that was missing or unreadable, which is not the same as an empty one. */
export const UNREADABLE: readonly unknown[] = Object.freeze([]);

/** A request that a kiosk might really send. */
export const isValidRequest = ({ key, tag }: Call): boolean => key === 'right' && (!tag || tag.kind === 'unusual');

/** The fields that cannot be compared between these calls. */
export const unreadableIn = (...calls: (Call | undefined)[]): ReadonlySet<string> =>
  new Set(calls.flatMap((call) => [...(call?.unreadable ?? [])]));

export const mayHaveActed = ({ outcome }: Call): boolean => outcome === 'done' || outcome === 'unknown';

export const overlap = (one: Call, other: Call): boolean => one.started < other.ended && other.started < one.ended;
