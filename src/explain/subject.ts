// Decides whether a name on the command line means an operation or rules.
import { type Operation, operationCalled } from '../../contract/operations/index.js';
import { ruleList, rulesNamed, topicOf } from '../conformance/rules/index.js';
import type { Rule } from '../conformance/rules/rule.js';
import { operationNamed } from '../conformance/scope.js';
import { rulesOf } from './operation-page.js';

export type Preferred = 'operation' | 'topic';

export interface Subject {
  operation?: Operation;
  rules: readonly Rule[];
}

/** A name such as `stay` is both an operation and a topic of rules. Then `preferred` decides. */
export function subjectNamed(name: string, preferred: Preferred): Subject {
  const isTopic = ruleList.some((rule) => topicOf(rule) === name);
  const meansRules = name.includes('.') || (isTopic && (preferred === 'topic' || !operationCalled(name)));
  if (meansRules) return { rules: rulesNamed(name) };
  const operation = operationNamed(name);
  return { operation, rules: rulesOf(operation) };
}
