import type { ModuleName } from '../../../contract/operation.js';
import type { OperationName } from '../../../contract/operations/index.js';

/** must: the guide states it, and breaking it fails. should: it is implied, and breaking it warns. */
export type Level = 'must' | 'should';

export interface Rule {
  /** Stable: people keep these in configuration files. */
  id: string;
  level: Level;
  /** Of the guide. */
  section: string;
  /** The rule, in one sentence. */
  text: string;
  fix: string;
  /** Absent for a rule about every operation. */
  operation?: OperationName;
  /** Part of its module's main journey: if it could not run, the verdict is incomplete. */
  main?: true;
}

type More = Pick<Rule, 'main'>;
type Declare = (id: string, text: string, fix: string, more?: More) => Rule;

/** Gives `must` and `should` for the rules of one section. */
export function about(section: string, operation?: OperationName): Record<Level, Declare> {
  const at =
    (level: Level): Declare =>
    (id, text, fix, more) => ({ id, level, section, text, fix, operation, ...more });
  return { must: at('must'), should: at('should') };
}

export const main: More = { main: true };

export type RuleModule = ModuleName | 'all';
