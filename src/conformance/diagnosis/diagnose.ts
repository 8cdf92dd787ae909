// Turns violations into findings: one for each fault, on the operations that need the fix.
import type { OperationName } from '../../../contract/operations/index.js';
import { topicsOfWrite } from '../ledger/effects.js';
import {
  type Assessment,
  assess,
  groupBy,
  isMissing,
  isSideEffect,
  isUnexplained,
  type Principle,
  rootOf,
  titleOf,
  type Violation,
} from './assessment.js';
import { type Fault, provenCause, splitByCause } from './causes.js';
import type { Certainty, Finding, Symptom } from './finding.js';
import { lateChange } from './principles/late-change.js';
import { oneWrite } from './principles/one-write.js';
import { provenSuspect } from './principles/proven-suspect.js';
import { unreliableRead } from './principles/unreliable-read.js';
import { wrongRead } from './principles/wrong-read.js';
import { hiddenState, wrongValue } from './principles/wrong-state.js';

/** Each one sees what those before it have decided. */
const allPrinciples: Principle[] = [
  lateChange,
  wrongValue,
  wrongRead,
  unreliableRead,
  oneWrite,
  hiddenState,
  provenSuspect,
];

/** The fewest operations that explain every violation. Where several would do, it has them all, and is undecided. */
function operationsFor({ members, causes }: Fault): { operations: OperationName[]; isUndecided: boolean } {
  const owner = causes[0]?.operation;
  if (owner && causes.every(({ operation }) => operation === owner)) return { operations: [owner], isUndecided: false };
  const proven = members.flatMap(({ suspects }) => (suspects.length === 1 ? suspects : []));
  const open = members
    .map(({ suspects }) => suspects)
    .filter((suspects) => !suspects.some((name) => proven.includes(name)));
  const inAll = open[0]?.filter((name) => open.every((suspects) => suspects.includes(name))) ?? [];
  const more = inAll.length > 0 ? inAll : open.flat();
  return { operations: [...new Set([...proven, ...more])], isUndecided: more.length > 1 };
}

export const evidenceIn = ({
  call,
  readBack,
  path,
  expected,
  actual,
}: Violation): Omit<Symptom, 'rule' | 'seenIn' | 'count'> => ({
  exchange: call.exchange,
  readBack: readBack?.exchange,
  path,
  expected,
  actual,
});

const symptomOf = (first: Violation, all: Violation[]): Symptom => ({
  rule: first.rule,
  seenIn: [...new Set(all.map(({ call }) => call.name))],
  count: all.reduce((total, { count }) => total + count, 0),
  ...evidenceIn(first),
});

function certaintyOf({ members }: Fault, isUndecided: boolean): Certainty {
  if (isUndecided) return 'undecided';
  // One read that misses a write cannot tell a lost write from a late one.
  const isMissedOnce = ({ violation }: Assessment): boolean =>
    isMissing(violation) &&
    Object.values(violation.write?.visibility ?? {}).every(({ missedAgainBy }) => !missedAgainBy);
  return members.every(isMissedOnce) ? 'likely' : 'confirmed';
}

/** Any suspect may have a side effect. If a write had a wrong effect, only a read before it may have one. */
function experimentsFor(violation: Violation, suspects: OperationName[]): OperationName[] {
  if (!violation.comparison) return [];
  return isSideEffect(violation)
    ? suspects
    : suspects.filter((name) => !topicsOfWrite[name] && violation.between?.includes(name));
}

function findingOf(key: string, fault: Fault, violations: Violation[]): Finding {
  const { members } = fault;
  const { operations, isUndecided } = operationsFor(fault);
  const failures = members.filter(({ violation }) => violation.rule.level === 'must');
  const candidates = failures.length > 0 ? failures : members;
  // Show a violation whose own request is to blame, if there is one.
  const first = candidates.find(({ suspects }) => suspects[0] === operations[0]) ?? candidates[0] ?? members[0];
  const { violation, staleRead } = first;
  const byRule = groupBy(violations, ({ rule }) => rule);
  const cause = provenCause(fault, first);
  const problem = staleRead?.problem ?? violation.problem ?? violation.rule.problem;
  return {
    ...symptomOf(violation, byRule.get(violation.rule) ?? []),
    key,
    problem: problem.replaceAll('{operation}', titleOf(violation.call.name)),
    level: violations.some(({ rule }) => rule.level === 'must') ? 'must' : 'should',
    operations,
    certainty: certaintyOf(fault, isUndecided),
    cause: cause?.text,
    fix: staleRead?.fix ?? cause?.fix ?? violation.fix ?? violation.rule.fix,
    delayMs: staleRead?.delayMs,
    consequences: [...byRule].flatMap(([rule, all]) => (rule === violation.rule ? [] : symptomOf(all[0], all))),
    experiments: isUndecided ? experimentsFor(violation, operations) : [],
    rooms: violation.rooms,
    raced: violation.call.raced,
    reachedOtherBooking: violation.isOtherBooking ?? false,
  };
}

export interface Diagnosis {
  findings: Finding[];
  /** The finding that each violation is a part of. */
  findingFor: Map<Violation, Finding>;
}

/** `violations` are in the order of the run. `ruledOut` has the ids of the causes that a passed check rules out. */
export function diagnose(
  violations: readonly Violation[],
  ruledOut: ReadonlySet<string>,
  principles = allPrinciples,
): Diagnosis {
  const assessments = violations.map(assess);
  for (const apply of principles) apply(assessments, ruledOut);

  const faultOf = new Map<Assessment, [key: string, fault: Fault]>();
  for (const [family, members] of groupBy(assessments.filter(isUnexplained), (each) => each.family))
    for (const [index, fault] of splitByCause(members, ruledOut).entries()) {
      const keyed: [string, Fault] = [`${family} ${index}`, fault];
      for (const member of fault.members) faultOf.set(member, keyed);
    }

  const diagnosis: Diagnosis = { findings: [], findingFor: new Map() };
  for (const [[key, fault], group] of groupBy(assessments, (each) => faultOf.get(rootOf(each)))) {
    const own = group.map(({ violation }) => violation);
    const finding = findingOf(key, fault, own);
    diagnosis.findings.push(finding);
    for (const violation of own) diagnosis.findingFor.set(violation, finding);
  }
  return diagnosis;
}
