// A cause is named only if the evidence rules out the others.
import type { Cause } from '../rules/outcome.js';
import type { Assessment } from './assessment.js';

export interface Fault {
  /** Violations that no other violation explains. */
  members: [Assessment, ...Assessment[]];
  /** The known mistakes that explain every member. */
  causes: Cause[];
}

const hasFailure = ({ members }: Fault): boolean => members.some(({ violation }) => violation.rule.level === 'must');

/** Beside a known mistake, an unexplained violation in the same family is more likely its odd result than a second fault. */
function mergeUnknown(faults: Fault[]): Fault[] {
  const unknown = faults.find(({ causes }) => causes.length === 0);
  const known = unknown && faults.find((fault) => fault !== unknown && (hasFailure(fault) || !hasFailure(unknown)));
  if (!unknown || !known) return faults;
  known.members.push(...unknown.members);
  return faults.filter((fault) => fault !== unknown);
}

/**
 * Splits one family into faults. Violations that no single mistake explains together are different faults.
 * `ruledOut` has the ids of the mistakes that would have broken a check that passed.
 */
export function splitByCause(family: Assessment[], ruledOut: ReadonlySet<string>): Fault[] {
  const causesOf = ({ violation, staleRead }: Assessment): Cause[] =>
    staleRead ? [] : (violation.possibleCauses ?? []).filter(({ id }) => !ruledOut.has(id));
  // An unknown mistake can match a known one by chance. So one unexplained violation takes its whole rule with it.
  const withUnknownCause = new Set(
    family.filter((each) => causesOf(each).length === 0).map(({ violation }) => violation.rule),
  );
  const faults: Fault[] = [];
  for (const assessment of family) {
    const causes = withUnknownCause.has(assessment.violation.rule) ? [] : causesOf(assessment);
    const sharedWith = (fault: Fault): Cause[] =>
      fault.causes.filter(({ id }) => causes.some((cause) => cause.id === id));
    const fault = faults.find((each) => (causes.length === 0 ? each.causes.length === 0 : sharedWith(each).length > 0));
    if (!fault) faults.push({ members: [assessment], causes });
    else {
      fault.causes = sharedWith(fault);
      fault.members.push(assessment);
    }
  }
  return mergeUnknown(faults);
}

/** `first` is the violation that the finding shows. */
export function provenCause({ members, causes }: Fault, first: Assessment): Pick<Cause, 'text' | 'fix'> | undefined {
  if (causes.length === 1) return causes[0];
  const { cause, rule } = first.violation;
  const isContradicted = members.some(
    ({ violation }) => violation.rule === rule && violation.cause && violation.cause !== cause,
  );
  return cause && !first.staleRead && !isContradicted ? { text: cause } : undefined;
}
