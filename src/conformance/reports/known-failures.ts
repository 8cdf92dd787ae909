import { type OperationName, operationCalled, operationList } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import { ruleList } from '../rules/index.js';
import type { Rule } from '../rules/legacy-rule.js';

export interface KnownFailure {
  entry: string;
  rule: Rule;
  /** Without it, the entry covers the rule in every operation. */
  operation?: OperationName;
}

export function parseKnownFailure(entry: string): KnownFailure {
  const [id, ...words] = entry.trim().split(/\s+/);
  const rule = ruleList.find((candidate) => candidate.id === id);
  if (!rule) throw new SetupError(`The known failure "${entry}" names no rule. \`roommatik-pms rules\` lists them.`);
  if (words.length === 0) return { entry, rule };
  const operation = operationCalled(words.join(''))?.name;
  if (!operation)
    throw new SetupError(
      `The known failure "${entry}" names no operation. They are: ${operationList.map(({ title }) => title).join(', ')}.`,
    );
  return { entry, rule, operation };
}
