// What the run has learned about each rule. A fault that recurs is one finding with a count.
import type { OperationName } from '../../contract/operations/index.js';
import type { Exchange } from '../transcript/exchange.js';
import type { Rule } from './rules/rule.js';

export interface Evidence {
  expected: string;
  actual: string;
  /** The request that is at fault. */
  exchange: Exchange;
  /** The read that shows it, where that is another request. */
  readBack?: Exchange;
  /** Into the reply of `readBack`, or else of `exchange`. */
  path?: string;
  cause?: string;
  /** Tells apart different faults against one rule. */
  fault?: string;
}

export interface Finding extends Evidence {
  rule: Rule;
  count: number;
  operations: Set<OperationName>;
}

export class Findings {
  private readonly broken = new Map<string, Finding>();
  private readonly judged = new Map<Rule, number>();
  private readonly excuses = new Map<Rule, string>();
  private readonly moot = new Map<Rule, string>();
  /** Fields whose values were reported as wrong on the wire. Comparing them would report that twice. */
  readonly distrusted = new Set<string>();
  /** The positive code with which this PMS says success, if it has been seen to. */
  successCode: number | undefined;
  /** Counts every breach, repeats too. */
  breaches = { must: 0, should: 0 };

  /** The evidence is asked for only if the rule is broken. Returns `holds`. */
  judge(rule: Rule, holds: boolean, evidence: () => Evidence): boolean {
    this.judged.set(rule, this.timesJudged(rule) + 1);
    if (holds) return true;
    const seen = evidence();
    const key = `${rule.id} ${seen.fault ?? ''}`;
    const finding = this.broken.get(key) ?? { ...seen, rule, count: 0, operations: new Set() };
    this.broken.set(key, finding);
    finding.count++;
    if (seen.exchange.operation) finding.operations.add(seen.exchange.operation);
    this.breaches[rule.level]++;
    return false;
  }

  /** Why a rule may stay unjudged. The first reason given is kept. */
  excuse(rule: Rule, reason: string): void {
    if (!this.excuses.has(rule)) this.excuses.set(rule, reason);
  }

  notApplicable(rule: Rule, reason: string): void {
    this.moot.set(rule, reason);
  }

  timesJudged(rule: Rule): number {
    return this.judged.get(rule) ?? 0;
  }

  against(rule: Rule): Finding[] {
    return this.all().filter((finding) => finding.rule === rule);
  }

  all(): Finding[] {
    return [...this.broken.values()];
  }

  whyUnjudged(rule: Rule): { moot?: string; excuse?: string } {
    return { moot: this.moot.get(rule), excuse: this.excuses.get(rule) };
  }
}
