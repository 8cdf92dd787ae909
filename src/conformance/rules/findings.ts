// What has been found about each rule. A fault that recurs is one finding with a count.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Finding as Diagnosed } from '../diagnosis/finding.js';
import type { Recorded } from '../ledger/call.js';
import { keepLast, Recent } from '../ledger/recent.js';
import type { Room } from '../ledger/room.js';
import type { Rule } from './legacy-rule.js';

export interface Evidence {
  expected: string;
  actual: string;
  /** The request that is at fault. Default: the one being judged. */
  exchange?: Recorded;
  /** The read that shows it, where that is another request. */
  readBack?: Recorded;
  /** Into the reply of `readBack`, or else of `exchange`. */
  path?: string;
  /** The earlier value, if the field had to keep it. */
  unchanged?: string;
  cause?: string;
  /** In place of the rule's own. */
  fix?: string;
  /** Tells apart different faults against one rule. */
  fault?: string;
}

export interface Finding extends Evidence {
  rule: Rule;
  exchange: Recorded;
  count: number;
  /** Those of the call that showed it. */
  rooms: Room[];
  raced: boolean;
  /** The shortest random visit that showed it. */
  steps?: Recorded[];
  operations: Set<OperationName>;
}

export const toFinding = (old: Finding): Diagnosed => ({
  ...old,
  key: `${old.rule.id} ${old.fault ?? ''}`,
  problem: old.rule.text,
  level: old.rule.level,
  seenIn: [...old.operations],
  operations: [...old.operations],
  undecided: false,
  fix: old.fix ?? old.rule.fix,
  consequences: [],
  reachedOtherBooking: old.fault === 'bystander',
});

/** Faults are told apart by text that a PMS has a hand in. */
const MOST_FINDINGS = 1000;
const MOST_REMARKS = 20;

export class Findings {
  /** The exchange being judged. */
  current: Recorded | undefined;
  /** The rooms that it is about. */
  rooms: Room[] = [];
  /** The exchanges that overlapped another. */
  readonly raced = new WeakSet<Recorded>();
  /** Values that the PMS would not take. That is its right, and worth knowing. */
  readonly declined = new Set<string>();
  readonly remarks: string[] = [];
  remarked = 0;
  /** For showing them as they come. */
  onBroken?: (finding: Finding, isFirst: boolean) => void;
  onRemark?: (text: string) => void;
  private readonly broken = new Map<string, Finding>();
  private readonly judged = new Set<Rule>();
  private readonly acquitted = new Set<string>();
  private readonly moot = new Map<Rule, string>();
  private readonly waiting = new Recent<object | string, () => void>(100, (judge) => judge());

  /** Returns `holds`. Evidence that is a function is asked for only if the rule is broken. */
  judge(rule: Rule, holds: boolean, evidence: Evidence | (() => Evidence)): boolean {
    this.judged.add(rule);
    if (holds) return true;
    const { exchange = this.current, ...seen } = typeof evidence === 'function' ? evidence() : evidence;
    if (!exchange) throw new Error(`${rule.id} was judged with no exchange to show for it`);
    const key = `${rule.id} ${seen.fault ?? ''}`;
    const occurrence: Finding = {
      ...seen,
      exchange,
      rule,
      count: 1,
      rooms: this.rooms,
      raced: this.raced.has(exchange),
      operations: new Set(exchange.operation && [exchange.operation]),
    };
    const earlier = this.broken.get(key);
    if (earlier) earlier.count++;
    else if (this.broken.size < MOST_FINDINGS) this.broken.set(key, occurrence);
    if (exchange.operation) earlier?.operations.add(exchange.operation);
    this.onBroken?.(occurrence, this.broken.get(key) === occurrence);
    return false;
  }

  /** For a rule that the traffic has put to the test, with nothing found. */
  passed(rule: Rule): void {
    this.judged.add(rule);
  }

  /** For a change that nothing explains, where others may be writing too. */
  remark({ booking, roomId }: Room, { path = '', expected, actual, unchanged }: Evidence): void {
    const field = path.replace(/^.*\]\./, '');
    const change = unchanged
      ? `${field} was ${unchanged} and is ${actual}`
      : `the calls made for ${expected}, and it shows ${actual}`;
    const text = `Booking ${booking.id}, room ${roomId}: ${change}. The front desk may have changed it.`;
    this.remarked++;
    keepLast(this.remarks, text, MOST_REMARKS);
    this.onRemark?.(text);
  }

  /** Moves a finding to a graver rule. */
  aggravate(finding: Finding, rule: Rule): void {
    this.broken.delete(`${finding.rule.id} ${finding.fault ?? ''}`);
    this.broken.set(`${rule.id} ${finding.fault ?? ''}`, { ...finding, rule });
    this.judged.add(rule);
  }

  /** Puts off a judgement that a later read may change. It is made at the end, unless `resume` makes it sooner. */
  defer(about: object | string, judge: () => void): void {
    const { rooms } = this;
    if (this.waiting.has(about)) return;
    this.waiting.set(about, () => {
      this.rooms = rooms;
      judge();
    });
  }

  resume(about?: object): void {
    for (const [key, judge] of this.waiting) if ((!about || key === about) && this.waiting.delete(key)) judge();
  }

  /** A fault that one good example, earlier or later, rules out. */
  suspect(rule: Rule, evidence: Evidence): void {
    const key = `${rule.id} ${evidence.fault}`;
    const exchange = evidence.exchange ?? this.current;
    this.defer(key, () => this.judge(rule, this.acquitted.has(key), { ...evidence, exchange }));
  }

  acquit(rule: Rule, fault: string): void {
    this.acquitted.add(`${rule.id} ${fault}`);
    this.passed(rule);
  }

  /** For a way of doing things that a PMS need not have, but must keep to once it has shown it. */
  learnThenHold(rule: Rule, holds: boolean, evidence: Evidence): void {
    const key = `${rule.id} ${evidence.fault}`;
    const exchange = evidence.exchange ?? this.current;
    if (holds) this.acquit(rule, String(evidence.fault));
    else this.defer(key, () => this.judge(rule, !this.acquitted.has(key), { ...evidence, exchange }));
  }

  notApplicable(rule: Rule, reason: string): void {
    this.moot.set(rule, reason);
  }

  whyNotApplicable(rule: Rule): string | undefined {
    return this.moot.get(rule);
  }

  wasJudged(rule: Rule): boolean {
    return this.judged.has(rule);
  }

  against(rule: Rule): Finding[] {
    return this.all().filter((finding) => finding.rule === rule);
  }

  failed(rule: Rule): boolean {
    return this.against(rule).length > 0;
  }

  all(): Finding[] {
    return [...this.broken.values()];
  }
}
