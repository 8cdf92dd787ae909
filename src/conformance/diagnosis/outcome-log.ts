// Collects what the rules return, in bounded memory.
import type { Call } from '../ledger/call.js';
import { Recent } from '../ledger/recent.js';
import type { Room } from '../ledger/room.js';
import type { Outcome } from '../rules/outcome.js';
import type { Rule } from '../rules/rule.js';
import { familyOf, type Violation } from './assessment.js';

/** A PMS's own text can be a part of a variant, so their number needs a limit. */
const MOST_KINDS = 1000;
const MOST_SCOPES = 5000;

export class OutcomeLog {
  readonly notes = new Set<string>();
  readonly notApplicable = new Map<Rule, string>();
  /** The ids of the causes that a passed check rules out. */
  readonly ruledOut = new Set<string>();
  readonly passed = new Set<Rule>();
  private readonly scopes = new Recent<string, true>(MOST_SCOPES);
  private readonly kinds = new Map<string, Violation[]>();
  private readonly kept = new Set<Violation>();

  /** Of equal violations about rooms, it keeps the first and the latest ones, `mostOfOneKind` in all. */
  constructor(private readonly mostOfOneKind: number) {}

  /** Returns a violation instead of keeping it: pass it to `keep`. */
  note(rule: Rule, outcome: Outcome, current: Call | undefined, rooms: () => Room[]): Violation | undefined {
    if (outcome.kind === 'not-applicable') this.notApplicable.set(rule, outcome.reason);
    if (outcome.kind === 'note' && this.notes.size < MOST_KINDS) this.notes.add(outcome.text);
    if (outcome.kind === 'pass') {
      this.passed.add(rule);
      if (outcome.scope) this.scopes.set(`${rule.id} ${outcome.scope}`, true);
      for (const { id } of outcome.rulesOut ?? []) this.ruledOut.add(id);
    }
    if (outcome.kind !== 'violation') return undefined;
    const call = outcome.call ?? current;
    if (!call) throw new Error('A violation names no call.');
    return {
      ...outcome,
      rule,
      call,
      count: 1,
      rooms: [...new Set([...rooms(), ...(outcome.room ? [outcome.room] : [])])],
    };
  }

  /** Returns the kept violation that stands for this one. Undefined if there are too many kinds. */
  keep(violation: Violation): Violation | undefined {
    const { rule, call, suspects, onlyIf, room } = violation;
    const kind = [rule.id, familyOf(violation), call.name, suspects, onlyIf?.scope, onlyIf?.passed].join('|');
    const earlier = this.kinds.get(kind) ?? [];
    const [first] = earlier;
    if (!first && this.kinds.size >= MOST_KINDS) return undefined;
    // Only a violation about a room can be related to others one by one.
    if (first && !room) {
      first.count++;
      return first;
    }
    this.kinds.set(kind, earlier);
    this.kept.add(violation);
    if (earlier.push(violation) > this.mostOfOneKind && first)
      for (const dropped of earlier.splice(1, 1)) {
        this.kept.delete(dropped);
        first.count += dropped.count;
      }
    return violation;
  }

  /** Does the rest of the run meet this violation's `onlyIf`? */
  counts({ rule, onlyIf }: Violation): boolean {
    return !onlyIf || this.scopes.has(`${rule.id} ${onlyIf.scope}`) === onlyIf.passed;
  }

  violations(): Violation[] {
    return [...this.kept];
  }
}
