// If a violation has several suspects, and one of them is proven wrong about the same topic, that one explains it.
// If none is proven wrong, the finding names them all.
import type { OperationName } from '../../../../contract/operations/index.js';
import { sideEffectOf } from '../../rules/outcome.js';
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
  if (isChangeByRead(proven) && !proven.violation.isDisagreement && violation.comparison) return true;
  if (suspects.length > 1 && suspects.includes(culprit)) return true;
  if (suspects[0] === culprit) {
    const hasOwnCause = !isSideEffect(violation) && !!violation.possibleCauses?.length;
    if (isSideEffect(proven.violation) && violation.comparison && !hasOwnCause) return true;
    return !!violation.isDisagreement && !proven.violation.isDisagreement;
  }
  // Between two reads, only an operation with a side effect can have changed the value.
  return !!violation.between?.includes(culprit) && (!violation.comparison || isSideEffect(proven.violation));
}

/** Removes the suspects in `ruledOut`. An experiment has called each of them alone, and the booking did not change. */
function narrow(assessment: Assessment, ruledOut: ReadonlySet<string>): void {
  const { comparison, topics } = assessment.violation;
  const isCleared = (name: OperationName): boolean => {
    const calls = comparison?.changes.filter(({ call }) => call.name === name) ?? [];
    return calls.length > 0 && calls.every(({ from }) => ruledOut.has(sideEffectOf(name, from).id));
  };
  const remaining = assessment.suspects.filter((name) => !isCleared(name));
  if (remaining.length > 0) assessment.suspects = remaining;
  if (!assessment.violation.family)
    assessment.family = `${assessment.suspects.length > 1 ? 'something' : assessment.suspects[0]} changes ${topics?.[0]}`;
}

/** If one operation disagrees with two others about the same topic, it is the wrong one. */
function findCommonSuspects(open: Assessment[]): void {
  const pairs = open.filter(({ suspects, violation }) => suspects.length === 2 && !violation.comparison);
  const kinds = [...groupBy(pairs, ({ family, suspects }) => `${family} ${suspects}`).values()].map(([first]) => first);
  for (const one of kinds) {
    const commonWith = (other: Assessment): OperationName[] =>
      one.suspects.filter((name) => other.suspects.includes(name));
    const other = kinds.find(
      (each) =>
        shareTopic(one.violation, each.violation) && each.suspects.length === 2 && commonWith(each).length === 1,
    );
    if (!other || one.suspects.length < 2) continue;
    const [common, { family, suspects }] = [commonWith(other), one];
    for (const each of pairs)
      if (each.family === family && each.suspects.join() === suspects.join()) each.suspects = common;
  }
}

export const provenSuspect: Principle = (assessments, ruledOut) => {
  for (const assessment of assessments) if (isSideEffect(assessment.violation)) narrow(assessment, ruledOut);
  const open = assessments.filter(isUnexplained);
  findCommonSuspects(open);
  const isProven = (each: Assessment): boolean => each.suspects.length === 1 || isChangeByRead(each);
  // If a cause has one suspect, its consequences also prove that suspect wrong, for their own topics.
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
