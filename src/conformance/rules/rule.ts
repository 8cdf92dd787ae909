// A rule is a requirement, and a function that checks it. The function reads a call and the ledger, and nothing else.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Outcomes } from './outcome.js';

/** must: the guide states it, and breaking it is a failure. should: the guide implies it, and breaking it is a warning. */
export type Level = 'must' | 'should';

/** What a fault can do to a guest or the hotel, the worst first. */
export const harms = ['money', 'other-guest', 'blocks-guest', 'wrong-data', 'minor'] as const;
export type Harm = (typeof harms)[number];

export interface Rule {
  /** Never changes, because users keep these ids in configuration files. */
  id: string;
  level: Level;
  /** The section of the guide. */
  section: string;
  /** Absent for a rule about every operation. */
  operation?: OperationName;
  /** The requirement, in one sentence. */
  text: string;
  /** What went wrong, in one sentence. `{operation}` stands for the name of the operation that was called. */
  problem: string;
  /** What a guest or the hotel notices. */
  impact: string;
  harm: Harm;
  fix: string;
  /** The rule is essential to its module. If it could not run, the verdict is incomplete. */
  main?: true;
  /** Only --deep sends the requests that it needs. */
  deep?: true;
  /** It compares what reads show, so a wrong or late state from another fault can break it. */
  comparesState?: true;
  /** Runs for every call, after the ledger has taken the call. */
  check?(entry: Entry, ledger: Ledger): Outcomes;
  /** Runs when a report is made, for what only the whole run can show. */
  checkRun?(ledger: Ledger): Outcomes;
}
