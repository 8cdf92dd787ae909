// Failures that the user expects. They are reported, but do not decide the verdict.

import { type OperationName, operationCalled, operationList } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import { invocation } from '../../setup/invocation.js';
import type { Finding, Symptom } from '../diagnosis/finding.js';
import { ruleList } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import { symptomsOf } from './symptoms.js';

export interface KnownFailure {
  entry: string;
  rule: Rule;
  /** Without it, the entry covers the rule in every operation. */
  operation?: OperationName;
}

export function parseKnownFailure(entry: string): KnownFailure {
  const [id, ...words] = entry.trim().split(/\s+/);
  const rule = ruleList.find((candidate) => candidate.id === id);
  if (!rule)
    throw new SetupError(
      `The known failure "${entry}" does not start with a rule id. \`${invocation()} rules\` lists the ids.`,
    );
  if (words.length === 0) return { entry, rule };
  const operation = operationCalled(words.join(''))?.name;
  if (!operation)
    throw new SetupError(
      `The known failure "${entry}" has an unknown operation. The operations are: ${operationList.map(({ title }) => title).join(', ')}.`,
    );
  return { entry, rule, operation };
}

/** An entry may name the operation where a symptom was seen, or the operation that needs the fix. */
function isListed({ rule, seenIn }: Symptom, finding: Finding, known: KnownFailure[]): boolean {
  const entries = known.filter((entry) => entry.rule === rule);
  const hasEntry = (name: OperationName): boolean => entries.some(({ operation }) => operation === name);
  // Every operation must be listed. Otherwise an old entry would hide the same fault in a new operation.
  const allListed = (names: OperationName[]): boolean => names.length > 0 && names.every(hasEntry);
  if (entries.some(({ operation }) => !operation) || allListed(seenIn)) return true;
  return finding.certainty === 'undecided' ? finding.operations.some(hasEntry) : allListed(finding.operations);
}

/** A file may list only the consequences, because it can be older than the rule of their cause. */
export function isKnown(finding: Finding, { known, chosen }: { known: KnownFailure[]; chosen: Set<Rule> }): boolean {
  const listed = (symptom: Symptom): boolean => isListed(symptom, finding, known);
  const setsLevel = ({ rule }: Symptom): boolean => rule.level === 'must' || finding.level === 'should';
  const decisive = finding.consequences.filter((symptom) => setsLevel(symptom) && chosen.has(symptom.rule));
  if (decisive.length === 0) return listed(finding);
  return (setsLevel(finding) && listed(finding)) || decisive.every(listed);
}

/** Older versions reported these rules as extra findings after another fault. */
const FOLLOW_ON = /^(effect\.|stay\.|refusal\.no-effect$)/;

/** Is the entry's rule no longer broken? Ask this only about a rule that was checked. */
export function isStale({ rule }: KnownFailure, findings: Finding[], known: KnownFailure[]): boolean {
  if (findings.flatMap(symptomsOf).some((symptom) => symptom.rule === rule)) return false;
  const spreads = ({ consequences, delayMs }: Finding): boolean => consequences.length > 0 || delayMs !== undefined;
  const isListedStateFault = (finding: Finding): boolean =>
    !!finding.rule.comparesState && known.some((entry) => entry.rule === finding.rule);
  const mayBeFollowOn = findings.some(spreads) || (FOLLOW_ON.test(rule.id) && findings.some(isListedStateFault));
  return !(rule.comparesState && mayBeFollowOn);
}
