// Questions about a finding and all its symptoms.
import { type Operation, operations } from '../../../contract/operations/index.js';
import type { Finding, Symptom } from '../diagnosis/finding.js';
import type { Recorded } from '../ledger/call.js';
import type { Rule } from '../rules/rule.js';

/** The finding's own violations, and then its consequences. */
export const symptomsOf = (finding: Finding): Symptom[] => [finding, ...finding.consequences];

/** The request that broke the rule, and then the read that shows it. */
export const exchangesOf = ({ exchange, readBack }: Symptom): Recorded[] =>
  readBack ? [exchange, readBack] : [exchange];

/** The exchanges that the finding's texts may quote. A redactor needs all of them. */
export const evidenceFor = (finding: Finding): Recorded[] => symptomsOf(finding).flatMap(exchangesOf);

/** A filter that selects any symptom selects the whole finding. Otherwise grouping could hide a failure. */
export function isSelected(finding: Finding, { chosen, scope }: { chosen: Set<Rule>; scope?: Operation[] }): boolean {
  const symptoms = symptomsOf(finding);
  const involved = [...finding.operations, ...symptoms.flatMap(({ seenIn }) => seenIn)];
  const isInScope = !scope || involved.some((name) => scope.includes(operations[name]));
  return isInScope && symptoms.some(({ rule }) => chosen.has(rule));
}
