import type { Moment } from '../../../contract/dates.js';
import type { ModuleName } from '../../../contract/operation.js';
import type { OperationName } from '../../../contract/operations/index.js';
import type { InternalErrors } from '../internal-errors.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Findings } from './findings.js';
import type { Rule as IndependentRule } from './rule.js';

/** must: the guide states it, and breaking it fails. should: it is implied, and breaking it warns. */
export type Level = 'must' | 'should';

export interface Rule extends Partial<Pick<IndependentRule, 'problem' | 'impact' | 'harm' | 'check' | 'checkRun'>> {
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
  /** It compares what reads show, so a wrong or late state from another fault can break it. */
  comparesState?: true;
  /** Only --deep sends what it needs. */
  deep?: true;
}

type More = Pick<Rule, 'main' | 'deep'>;
type Declare = (id: string, text: string, fix: string, more?: More) => Rule;

/** Gives `must` and `should` for the rules of one section. */
export function about(section: string, operation?: OperationName): Record<Level, Declare> {
  const at =
    (level: Level): Declare =>
    (id, text, fix, more) => ({ id, level, section, text, fix, operation, ...more });
  return { must: at('must'), should: at('should') };
}

export const main: More = { main: true };
export const deep: More = { deep: true };

/** What a rule may look at, and where it says what it found. */
export interface Court {
  ledger: Ledger;
  findings: Findings;
  errors: InternalErrors;
  /** A slower reply is a warning. */
  slowMs: number;
  /** The hotel's wall clock at an instant, where its zone is known. */
  localTime?: (instant: number) => Moment;
}

/** One file of this folder. */
export interface Subject {
  rules: Record<string, Rule>;
  /** Sees every call, once the ledger has it. */
  judge?(entry: Entry, court: Court): void;
  /** For what only the whole of the traffic can show. */
  conclude?(court: Court): void;
}

export type RuleModule = ModuleName | 'all';
