// Exchanges in, findings out. It sends nothing, so it judges a recorded list as it does a live run.
import { operations } from '../../contract/operations/index.js';
import { signatureOf } from '../transcript/gist.js';
import type { Finding, Progress } from './diagnosis/finding.js';
import { InternalErrors } from './internal-errors.js';
import { type Call, type Recorded, spanOf, turnOf } from './ledger/call.js';
import { type Entry, Ledger, type Setting } from './ledger/ledger.js';
import type { Room } from './ledger/room.js';
import { ReplyReader } from './reading/reply-reader.js';
import { Findings, toFinding } from './rules/findings.js';
import { ruleList, subjects } from './rules/index.js';
import type { Court, Rule, Subject } from './rules/legacy-rule.js';
import type { Outcomes } from './rules/outcome.js';

export type AnalyzerOptions = Setting;

function overlapping(exchanges: readonly Recorded[]): Set<Recorded> {
  const found = new Set<Recorded>();
  let longest: Recorded | undefined;
  for (const exchange of exchanges.toSorted((one, other) => spanOf(one)[0] - spanOf(other)[0])) {
    if (longest && spanOf(exchange)[0] < spanOf(longest)[1]) found.add(exchange).add(longest);
    if (!longest || spanOf(exchange)[1] > spanOf(longest)[1]) longest = exchange;
  }
  return found;
}

/** In the order in which the ledger takes them. */
export function inTurns(exchanges: readonly Recorded[]): { exchange: Recorded; raced: boolean }[] {
  const raced = overlapping(exchanges);
  return exchanges
    .map((exchange) => ({ exchange, turn: turnOf(exchange), raced: raced.has(exchange) }))
    .sort((one, other) => one.turn - other.turn);
}

const partOf = ({ rules }: Subject): string => `the rules near ${Object.values(rules)[0]?.id ?? 'effect.only-own'}`;
const parts = new Map(subjects.map((subject) => [subject, partOf(subject)]));

export class Analyzer implements Court {
  readonly ledger: Ledger;
  readonly reader: ReplyReader;
  readonly findings = new Findings();
  readonly errors = new InternalErrors();
  readonly slowMs: number;
  readonly localTime: Court['localTime'];

  constructor({ slowMs = 2000, localTime, ...setting }: AnalyzerOptions = {}) {
    this.ledger = new Ledger({ ...setting, slowMs, localTime });
    this.reader = new ReplyReader(this.ledger);
    this.slowMs = slowMs;
    this.localTime = localTime;
    this.findings.onRemark = (text) => this.progress.notes.push(text);
    this.findings.onBroken = (finding, isFirst) => {
      const { occurrences } = this.progress;
      const fresh = toFinding(finding);
      if (!occurrences.some((each) => each.finding.key === fresh.key)) occurrences.push({ finding: fresh, isFirst });
    };
  }

  private progress: Progress = { occurrences: [], notes: [] };

  /** The findings of all the calls so far. */
  diagnose(): Finding[] {
    return this.findings.all().map(toFinding);
  }

  /** What was found since the last time that this was called. */
  takeProgress(): Progress {
    const { progress } = this;
    this.progress = { occurrences: [], notes: [] };
    return progress;
  }

  wasChecked(rule: Rule): boolean {
    return this.findings.wasJudged(rule);
  }

  whyNotApplicable(rule: Rule): string | undefined {
    return this.findings.whyNotApplicable(rule);
  }

  /** For the report's notes: front desk changes, and guest values that the PMS refused. */
  notes(): string[] {
    const { remarks, remarked, declined } = this.findings;
    return [
      ...(remarked > remarks.length
        ? [`${remarked - remarks.length} earlier changes had no call to explain them.`]
        : []),
      ...remarks,
      ...(declined.size > 0 ? [`The PMS refused, as it may, guests with ${[...declined].join('; ')}.`] : []),
    ];
  }

  /** Exchanges that overlap in time must come in one batch. */
  analyze(exchanges: readonly Recorded[]): Map<Recorded, Call> {
    const calls = new Map<Recorded, Call>();
    for (const { exchange, raced } of inTurns(exchanges)) {
      const entry = this.errors.contain('the reading of a reply', () => this.analyzeOne(exchange, raced));
      if (entry) calls.set(exchange, entry.call);
    }
    return calls;
  }

  /** For a caller that keeps the turns itself. */
  analyzeOne(exchange: Recorded, raced: boolean): Entry | undefined {
    if (!exchange.operation) {
      if (exchange.tag) this.ledger.capabilities.unknownPathReply = signatureOf(exchange);
      return undefined;
    }
    if (raced) this.findings.raced.add(exchange);
    this.findings.current = exchange;
    const rooms: Room[] = [];
    this.findings.rooms = rooms;
    const entry = this.ledger.enter(this.reader.read(operations[exchange.operation], exchange, raced));
    if (exchange.tag?.kind === 'unjudged') return entry;
    rooms.push(...(entry.booking?.rooms ?? this.ledger.bookings.namedBy(entry.call).rooms));
    const shown = entry.call.name === 'stay' && this.ledger.bookings.behind(entry.call.result ?? {});
    if (shown && !rooms.includes(shown)) rooms.push(shown);
    for (const [subject, part] of parts) this.errors.contain(part, () => subject.judge?.(entry, this));
    for (const rule of ruleList)
      this.errors.contain(`the rule ${rule.id}`, () => this.record(rule, rule.check?.(entry, this.ledger)));
    return entry;
  }

  private record(rule: Rule, outcomes: Outcomes = []): void {
    const { findings } = this;
    for (const outcome of outcomes) {
      if (outcome.kind === 'pass') findings.acquit(rule, String(outcome.scope));
      if (outcome.kind === 'not-applicable') findings.notApplicable(rule, outcome.reason);
      if (outcome.kind === 'note') findings.declined.add(outcome.text);
      if (outcome.kind !== 'violation' || (outcome.assumesControl && this.ledger.setting.othersWrite)) continue;
      const { call, readBack, onlyIf, variant, cause, possibleCauses } = outcome;
      const evidence = {
        ...outcome,
        exchange: call?.exchange,
        readBack: readBack?.exchange,
        fault: onlyIf?.scope ?? variant,
        cause: cause ?? possibleCauses?.[0]?.text,
      };
      if (!onlyIf) findings.judge(rule, false, evidence);
      else if (onlyIf.passed) findings.learnThenHold(rule, false, evidence);
      else findings.suspect(rule, evidence);
    }
  }

  conclude(): void {
    for (const rule of ruleList)
      this.errors.contain(`the rule ${rule.id}`, () => this.record(rule, rule.checkRun?.(this.ledger)));
    this.errors.contain('a delayed rule', () => this.findings.resume());
    this.findings.rooms = [];
    for (const [subject, part] of parts) this.errors.contain(part, () => subject.conclude?.(this));
  }
}
