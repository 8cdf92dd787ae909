// What the diagnosis works on: a violation, and its current opinion about that violation.
import { type OperationName, operations } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Room, ViewName } from '../ledger/room.js';
import type { Evidence } from '../rules/outcome.js';
import type { Rule } from '../rules/rule.js';

export interface Violation extends Evidence {
  rule: Rule;
  call: Call;
  /** The rooms of the call that showed it. */
  rooms: Room[];
  /** More than 1 if it stands for equal violations that were not kept. */
  count: number;
}

export interface Assessment {
  violation: Violation;
  /** The operations that may need the fix. */
  suspects: OperationName[];
  family: string;
  /** Set if this is a consequence of another violation. */
  explainedBy?: Assessment;
  /** Set if the fault is that a read shows old or wrong data. It replaces the rule's texts. */
  staleRead?: { problem: string; fix: string; delayMs?: number };
}

/** One principle of diagnosis. It changes the assessments that it applies to. They are in the order of the run. */
export type Principle = (assessments: Assessment[], ruledOut: ReadonlySet<string>) => void;

export const familyOf = ({ family, rule, variant }: Violation): string =>
  family ?? (variant ? `${rule.id} ${variant}` : rule.id);

export const assess = (violation: Violation): Assessment => ({
  violation,
  suspects: violation.suspects ?? [violation.call.name],
  family: familyOf(violation),
});

export function rootOf(assessment: Assessment): Assessment {
  return assessment.explainedBy ? rootOf(assessment.explainedBy) : assessment;
}

/** Does nothing if the consequence is already explained, or if it explains the cause. */
export function explain(consequence: Assessment, cause: Assessment | undefined): void {
  if (cause && !consequence.explainedBy && rootOf(cause) !== consequence) consequence.explainedBy = cause;
}

export const isUnexplained = ({ explainedBy }: Assessment): boolean => !explainedBy;

export const titleOf = (name: OperationName): string => operations[name].title;

export const readOf = ({ readBack, call }: Violation): Call => readBack ?? call;

export const viewOf = (violation: Violation): ViewName => (readOf(violation).name === 'stay' ? 'stay' : 'reservation');

export const otherView = (view: ViewName): ViewName => (view === 'stay' ? 'reservation' : 'stay');

/** The read showed no trace of the write. */
export const isMissing = (violation: Violation): boolean =>
  !violation.isLate && violation.write?.visibility[viewOf(violation)]?.missedBy === readOf(violation);

/** Something changed that no write had to change. */
export const isSideEffect = ({ comparison }: Violation): boolean => comparison?.expectedFrom.length === 0;

export const shareTopic = (one: Violation, other: Violation): boolean =>
  !!one.topics?.some((topic) => topic !== 'refusal' && other.topics?.includes(topic));

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K | undefined): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
