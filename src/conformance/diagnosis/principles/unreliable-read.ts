// A read that is stale after several kinds of write proves nothing, unless the other read agrees with it.
import type { ViewName } from '../../ledger/room.js';
import {
  explain,
  isMissing,
  isUnexplained,
  otherView,
  type Principle,
  readOf,
  type Violation,
  viewOf,
} from '../assessment.js';

function dependsOnlyOn(view: ViewName, violation: Violation): boolean {
  const { rule, write, isDisagreement, isLate } = violation;
  const isConfirmed =
    !!write?.visibility[otherView(view)]?.missedBy ||
    !!write?.comparisons.some(({ read, fits }) => read.name === otherView(view) && !fits);
  return !!rule.comparesState && !isLate && !isConfirmed && (readOf(violation).name === view || !!isDisagreement);
}

export const unreliableRead: Principle = (assessments) => {
  for (const view of ['reservation', 'stay'] as const) {
    const late = assessments.filter(({ violation, suspects }) => violation.isLate && suspects.join() === view);
    const missing = assessments.filter(
      ({ violation, staleRead, suspects }) =>
        staleRead && isMissing(violation) && viewOf(violation) === view && suspects.join() === view,
    );
    // A read that never shows one kind of data is wrong, but it is not stale.
    const [cause] = late;
    const writes = new Set([...late, ...missing].map(({ violation }) => violation.call.name));
    if (!cause || writes.size < 2) continue;
    for (const assessment of assessments.filter(isUnexplained))
      if (dependsOnlyOn(view, assessment.violation)) explain(assessment, cause);
  }
};
