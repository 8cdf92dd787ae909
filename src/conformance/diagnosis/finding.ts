// A finding is one fault of the PMS: one cause, with all its symptoms.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Recorded } from '../ledger/call.js';
import type { Room } from '../ledger/room.js';
import type { Level, Rule } from '../rules/rule.js';

/** likely: only one read missed the write, so it may only be late. undecided: any of the operations may be wrong. */
export type Certainty = 'confirmed' | 'likely' | 'undecided';

/** The violations of one rule that a finding has. */
export interface Symptom {
  rule: Rule;
  /** The operations of the requests that broke the rule. They need not be at fault. */
  seenIn: OperationName[];
  count: number;
  /** This and the fields below describe the first violation. */
  exchange: Recorded;
  /** The read that shows the fault, if that is another request. */
  readBack?: Recorded;
  /** A JSON path into the reply of `readBack`, or else of `exchange`. */
  path?: string;
  expected: string;
  actual: string;
}

export interface Finding extends Symptom {
  /** The same for one fault in each diagnosis of a run. */
  key: string;
  /** What went wrong, in one sentence that names the operation. */
  problem: string;
  /** The highest level among its rule and its consequences. */
  level: Level;
  /** The operations that need the fix. The first is the most likely one. */
  operations: OperationName[];
  certainty: Certainty;
  /** Sending each of these alone, between two reads, would show which one is wrong. */
  experiments: OperationName[];
  /** Set only if the evidence rules out the other causes. */
  cause?: string;
  fix: string;
  /** For a late read: the time from the write's reply to the first read that showed it. */
  delayMs?: number;
  /** Violations that this fault explains, the earliest first. */
  consequences: Symptom[];
  /** The rooms of the call that showed it. */
  rooms: Room[];
  /** Its request overlapped another. */
  raced: boolean;
  /** A write to one booking changed another booking. */
  reachedOtherBooking: boolean;
}

/** One call's share in a finding, for showing it while traffic flows. */
export interface Occurrence {
  finding: Finding;
  isFirst: boolean;
}

/** What the latest calls added. */
export interface Progress {
  occurrences: Occurrence[];
  /** Changes that the front desk may have made. */
  notes: string[];
}
