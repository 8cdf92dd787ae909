// If a violation has several suspects, and one of them is proven wrong about the same topic, that one explains it.
// If none is proven wrong, the finding names them all.
import {
  type Assessment,
  explain,
  groupBy,
  isSideEffect,
  isUnexplained,
  type Principle,
  shareTopic,
} from '../assessment.js';

/** Reservation and Stay are called between any two reads. If they change the booking, no comparison is reliable. */
const isChangeByRead = ({ violation, suspects }: Assessment): boolean =>
  isSideEffect(violation) && suspects.every((name) => name === 'reservation' || name === 'stay');

function explains(proven: Assessment, { violation, suspects, family }: Assessment): boolean {
  const [culprit] = proven.suspects;
  if (!culprit || family === proven.family || !shareTopic(violation, proven.violation)) return false;
  if (isChangeByRead(proven) && !proven.violation.isDisagreement) return !!violation.comparison;
  if (suspects.length > 1 && suspects.includes(culprit)) return true;
  if (suspects[0] === culprit) {
    const hasOwnCause = !isSideEffect(violation) && !!violation.possibleCauses?.length;
    if (isSideEffect(proven.violation) && violation.comparison && !hasOwnCause) return true;
    return !!violation.isDisagreement && !proven.violation.isDisagreement;
  }
  // Between two reads, only an operation with a side effect can have changed the value.
  return !!violation.between?.includes(culprit) && (!violation.comparison || isSideEffect(proven.violation));
}

export const provenSuspect: Principle = (assessments) => {
  const open = assessments.filter(isUnexplained);
  const isProven = (each: Assessment): boolean => each.suspects.length === 1 || isChangeByRead(each);
  // A consequence with one suspect is as much proof as its cause, and it may have another topic.
  const proofs = assessments.filter((each) => each.violation.topics && isProven(each.explainedBy ?? each));
  const kinds = groupBy(proofs, ({ family, suspects, violation }) => `${family} ${suspects} ${violation.topics}`);
  const proven = [...kinds.values()].map(([first]) => first);
  for (const assessment of open)
    if (!assessment.violation.isLate)
      explain(
        assessment,
        proven.find((each) => {
          const blamed = { ...each, suspects: (each.explainedBy ?? each).suspects };
          return each !== assessment && explains(blamed, assessment);
        }),
      );
};
