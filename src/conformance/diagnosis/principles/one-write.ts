// If several reads or fields are wrong in the same way after one write, that write has one fault.
import {
  type Assessment,
  explain,
  groupBy,
  isMissing,
  isSideEffect,
  isUnexplained,
  type Principle,
  shareTopic,
  type Violation,
} from '../assessment.js';

const belongTogether = (one: Violation, other: Violation): boolean =>
  shareTopic(one, other) || (isMissing(one) && isMissing(other)) || (isSideEffect(one) && isSideEffect(other));

/** A change in the wrong place says more than its absence from the right place. A failure says more than a warning. */
function rank({ violation }: Assessment): number {
  return (violation.rule.level === 'must' ? 0 : 2) + (isSideEffect(violation) ? 0 : 1);
}

export const oneWrite: Principle = (assessments) => {
  const aboutRooms = assessments.filter((each) => isUnexplained(each) && each.violation.room && !each.violation.isLate);
  for (const group of groupBy(aboutRooms, ({ violation }) => violation.call).values()) {
    const ranked = group.toSorted((one, other) => rank(one) - rank(other));
    for (const [index, assessment] of ranked.entries()) {
      const cause = ranked.slice(0, index).find((other) => belongTogether(assessment.violation, other.violation));
      explain(assessment, cause);
      // What is missing from the named room has appeared in another room. That proves which write moved it.
      if (cause && isSideEffect(cause.violation) && isMissing(assessment.violation))
        cause.suspects = [assessment.violation.call.name];
    }
  }
};
