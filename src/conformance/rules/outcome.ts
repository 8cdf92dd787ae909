// What a rule returns. All of it is plain data, from which the diagnosis makes findings.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Topic } from '../ledger/facts.js';
import type { Change, Comparison, Room } from '../ledger/room.js';
import type { State } from '../ledger/status.js';

/** A mistake in a PMS that can explain a violation. Violations that share one are one fault. */
export interface Cause {
  id: string;
  text: string;
  /** Replaces the rule's own fix. */
  fix?: string;
  /** The operation that has this mistake, where a violation has several suspects. */
  operation?: OperationName;
}

export interface Evidence {
  /** A value, as it would stand in the reply. */
  expected: string;
  actual: string;
  /** The request that broke the rule. Default: the call that is being checked. `checkRun` must set it. */
  call?: Call;
  /** The read that shows the fault, if that is another request. */
  readBack?: Call;
  /** A JSON path into the reply of `readBack`, or else of `call`. */
  path?: string;
  /** These two replace the rule's own. */
  problem?: string;
  fix?: string;
  /** Set it only if this one reply proves the cause. Otherwise use `possibleCauses`. */
  cause?: string;
  /** Every known mistake that would give this result. The diagnosis names one only if the run rules out the others. */
  possibleCauses?: Cause[];
  /** Tells different faults against one rule apart. Each variant is a finding of its own. */
  variant?: string;
  /** Violations of one family are one fault, also across rules, unless their possible causes differ. */
  family?: string;
  /** The operations that may need the fix, the most likely first. Default: the operation of `call`. */
  suspects?: OperationName[];
  /** Other operations that were called in between. A side effect of one of them would explain the violation. */
  between?: OperationName[];
  /** What the violation is about. Violations are related only if they share a topic. */
  topics?: Topic[];
  room?: Room;
  /** The write that the read does not show as it should. */
  write?: Change;
  /** The read shows `write`, which an earlier read missed. */
  isLate?: true;
  /** The ledger's comparison that did not fit. */
  comparison?: Comparison;
  /** From now on, `room` has a state that the ledger cannot know, or two bookings share the whole room. */
  corrupts?: 'state' | 'room';
  /** The request did not name the booking that changed. */
  isOtherBooking?: boolean;
  /** The rule compared replies with each other, so a fault in any of them would show here too. */
  isDisagreement?: true;
  /** It counts only if the checker sent every request, and nobody else changed the hotel. */
  assumesControl?: boolean;
  /** It counts only if, somewhere in the run, this rule passed (or never passed) with this `scope`. */
  onlyIf?: { scope: string; passed: boolean };
}

export interface Pass {
  kind: 'pass';
  /** What passed, for the `onlyIf` of other violations of this rule. */
  scope?: string;
  /** Mistakes that would have given another result here. */
  rulesOut?: Cause[];
}

export type Outcome =
  | Pass
  | (Evidence & { kind: 'violation' })
  /** The PMS has no such feature. It counts only if the rule was never checked. */
  | { kind: 'not-applicable'; reason: string }
  /** Something that is no fault, and is worth knowing. */
  | { kind: 'note'; text: string };

export type Outcomes = Iterable<Outcome>;

/** The cause "this read changes the room". A pass rules it out if the read stood alone between two equal replies. */
export const sideEffectOf = (read: OperationName, state: State | undefined): Cause => ({
  id: `side effect of ${read} on a room that is ${state}`,
  text: 'A read changes the room.',
});

export const PASS: Pass = { kind: 'pass' };

export const violation = (evidence: Evidence): Outcome => ({ kind: 'violation', ...evidence });

export const notApplicable = (reason: string): Outcome => ({ kind: 'not-applicable', reason });

/** Pass a function if the evidence is slow to build. It is called only for a violation. */
export function verify(holds: boolean, evidence: Evidence | (() => Evidence)): Outcome {
  return holds ? PASS : violation(typeof evidence === 'function' ? evidence() : evidence);
}

/** For a behaviour that a PMS does not need to have. If it shows the behaviour once, it must always show it. */
export function verifyConsistent(scope: string, holds: boolean, evidence: Evidence): Outcome {
  return holds ? { kind: 'pass', scope } : violation({ ...evidence, onlyIf: { scope, passed: true } });
}

/** For a fault that one good example rules out, earlier or later in the run. */
export function verifyAtLeastOnce(scope: string, holds: boolean, evidence: Evidence): Outcome {
  return holds ? { kind: 'pass', scope } : violation({ ...evidence, onlyIf: { scope, passed: false } });
}

/** Evidence for a call whose returnCode is the fault. */
export const wrongAnswer = (call: Call, expected = 'returnCode 0'): Evidence => ({
  call,
  expected,
  actual: call.summary,
  path: '$.returnCode',
});

/** Evidence for a write whose fault a later read shows. */
export function shownBy(
  write: Call | undefined,
  read: Call,
  path: string,
): Pick<Evidence, 'call' | 'readBack' | 'path'> {
  return write && write !== read ? { call: write, readBack: read, path } : { call: read, path };
}
