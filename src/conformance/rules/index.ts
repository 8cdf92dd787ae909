import { operations } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import { basicRules } from './basic.js';
import { generalRules } from './general.js';
import { optionalRules } from './optional.js';
import type { Rule, RuleModule } from './rule.js';

export const rules = { ...generalRules, ...basicRules, ...optionalRules };

export const ruleList: readonly Rule[] = Object.values(rules);

export const moduleOf = ({ operation }: Rule): RuleModule => (operation ? operations[operation].module : 'all');

/** The first part of an id: `payment` in `payment.recorded`. */
export const topicOf = ({ id }: Rule): string => id.slice(0, id.indexOf('.'));

/** The rules that an id, a topic or `topic.*` names. A name that fits none is a typing mistake. */
export function rulesNamed(name: string): Rule[] {
  const named = ruleList.filter((rule) => rule.id === name || topicOf(rule) === name.replace(/\.\*$/, ''));
  if (named.length === 0) throw new SetupError(`No rule is called "${name}". \`roommatik-pms rules\` lists them.`);
  return named;
}
