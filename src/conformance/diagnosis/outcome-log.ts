// Collects what the rules return, in bounded memory.
import type { Call } from '../ledger/call.js';
import { sizeKeptBy } from '../ledger/kept-size.js';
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
  /** Each violation, with the size of the bodies that it keeps in memory. */
  private readonly kept = new Map<Violation, number>();
  /** The sum of the sizes in `kept`. */
  private characters = 0;
  private readonly firstOfGroup = new Map<string, Violation>();

  /**
   * Of equal violations about rooms, it keeps the first and the latest ones, `mostOfOneKind` in all.
   * Above `mostCharacters`, it keeps only the first violation of a rule in each operation, and counts the others.
   */
  constructor(
    private readonly mostOfOneKind: number,
    private readonly mostCharacters = Number.POSITIVE_INFINITY,
  ) {}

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
    const group = [rule.id, call.name, onlyIf?.scope, onlyIf?.passed].join('|');
    const isFull = this.characters > this.mostCharacters;
    // Only a violation about a room can be related to others one by one.
    const representative = isFull ? (first ?? this.firstOfGroup.get(group)) : room ? undefined : first;
    if (representative) {
      representative.count++;
      return representative;
    }
    if (!this.firstOfGroup.has(group)) this.firstOfGroup.set(group, violation);
    this.kinds.set(kind, earlier);
    const size = sizeKeptBy([...new Set(violation.rooms.map(({ booking }) => booking))], call);
    this.kept.set(violation, size);
    this.characters += size;
    if (earlier.push(violation) > this.mostOfOneKind && first)
      for (const dropped of earlier.splice(1, 1)) {
        this.characters -= this.kept.get(dropped) ?? 0;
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
    return [...this.kept.keys()];
  }
}
