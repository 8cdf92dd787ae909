// Exchanges in, findings out. It sends nothing, so it treats a recorded list and a live run in the same way.
import { operations } from '../../contract/operations/index.js';
import { signatureOf } from '../transcript/gist.js';
import { inLedgerOrder } from './call-order.js';
import type { Principle, Violation } from './diagnosis/assessment.js';
import { type Diagnosis, diagnose, evidenceIn } from './diagnosis/diagnose.js';
import type { Finding, Occurrence, Progress } from './diagnosis/finding.js';
import { OutcomeLog } from './diagnosis/outcome-log.js';
import { withoutFrontDesk } from './diagnosis/principles/front-desk.js';
import { InternalErrors } from './internal-errors.js';
import type { Call, Recorded } from './ledger/call.js';
import { type Entry, Ledger, type Setting } from './ledger/ledger.js';
import { keepLast, Recent } from './ledger/recent.js';
import type { Room } from './ledger/room.js';
import { ReplyReader } from './reading/reply-reader.js';
import { ruleList } from './rules/index.js';
import type { Outcomes } from './rules/outcome.js';
import type { Rule } from './rules/rule.js';

export interface AnalyzerOptions extends Setting {
  /** We only watch this traffic, so the front desk may be changing bookings too. */
  othersWrite?: boolean;
  /** Default for both: all. */
  rules?: readonly Rule[];
  principles?: Principle[];
}

/** A check is short, and its diagnosis uses every violation. A watch can run for days. */
const VIOLATIONS_OF_ONE_KIND = { check: 400, watch: 12 };
/** The bodies that a watch keeps as evidence, in characters. */
const WATCH_EVIDENCE = 32 * 1024 * 1024;
const MOST_FRONT_DESK_NOTES = 20;

export class Analyzer {
  readonly ledger: Ledger;
  readonly reader: ReplyReader;
  readonly errors = new InternalErrors();
  private readonly rules: readonly Rule[];
  private readonly principles: Principle[] | undefined;
  private readonly log: OutcomeLog;
  private readonly othersWrite: boolean;
  private ofWholeRun: Violation[] = [];
  private readonly frontDesk = { latest: [] as string[], count: 0 };
  private lastDiagnosis: Diagnosis | undefined;
  private readonly announced = new Recent<string, true>(2000);
  /** What the latest call added: each violation, with the kept one that stands for it. */
  private latest: { violations: [Violation, Violation][]; notes: string[] } = { violations: [], notes: [] };

  constructor({ othersWrite = false, rules = ruleList, principles, ...setting }: AnalyzerOptions = {}) {
    this.ledger = new Ledger(setting, othersWrite);
    this.reader = new ReplyReader(this.ledger);
    this.log = othersWrite
      ? new OutcomeLog(VIOLATIONS_OF_ONE_KIND.watch, WATCH_EVIDENCE)
      : new OutcomeLog(VIOLATIONS_OF_ONE_KIND.check);
    this.rules = rules;
    this.principles = principles;
    this.othersWrite = othersWrite;
  }

  /** Exchanges that overlap in time must come in one batch. */
  analyze(exchanges: readonly Recorded[]): Map<Recorded, Call> {
    const calls = new Map<Recorded, Call>();
    for (const { exchange, raced } of inLedgerOrder(exchanges)) {
      const entry = this.errors.contain('the reading of a reply', () => this.analyzeOne(exchange, raced));
      if (entry) calls.set(exchange, entry.call);
    }
    return calls;
  }

  /** For a caller that orders the exchanges itself. */
  analyzeOne(exchange: Recorded, raced: boolean): Entry | undefined {
    this.latest = { violations: [], notes: [] };
    if (!exchange.operation) {
      if (exchange.tag) this.ledger.capabilities.unknownPathReply = signatureOf(exchange);
      return undefined;
    }
    const entry = this.ledger.enter(this.reader.read(operations[exchange.operation], exchange, raced));
    if (exchange.tag?.kind === 'unjudged') return entry;
    const { violations, notes } = this.runRules((rule) => rule.check?.(entry, this.ledger), entry);
    for (const violation of violations) {
      const kept = this.log.keep(violation);
      if (kept) this.latest.violations.push([violation, kept]);
    }
    for (const note of notes) keepLast(this.frontDesk.latest, note, MOST_FRONT_DESK_NOTES);
    this.frontDesk.count += notes.length;
    this.latest.notes = notes;
    return entry;
  }

  /** Runs the rules that need the whole run. It may be called again after more calls. */
  conclude(): void {
    this.ofWholeRun = this.runRules((rule) => rule.checkRun?.(this.ledger)).violations;
  }

  /** Those that count so far, in the order of the run. */
  violations(): Violation[] {
    return [...this.log.violations(), ...this.ofWholeRun].filter((violation) => this.log.counts(violation));
  }

  diagnose(): Finding[] {
    const run = (): Diagnosis => diagnose(this.violations(), this.log.ruledOut, this.principles);
    // Without the principles, each violation is still a finding, so no fault is lost.
    this.lastDiagnosis =
      this.errors.contain('the diagnosis', run) ?? diagnose(this.violations(), this.log.ruledOut, []);
    return this.lastDiagnosis.findings;
  }

  /** What the latest call added, for showing it while traffic flows. */
  takeProgress(): Progress {
    const { violations, notes } = this.latest;
    if (violations.some(([violation, kept]) => violation === kept)) this.diagnose();
    const occurrences = new Map<string, Occurrence>();
    for (const [violation, kept] of violations) {
      const finding = this.lastDiagnosis?.findingFor.get(kept);
      if (!finding || occurrences.has(finding.key)) continue;
      // A warning that has become a failure is news.
      const news = `${finding.key} ${finding.level}`;
      const isFirst = !this.announced.has(news);
      this.announced.set(news, true);
      occurrences.set(finding.key, { finding: isFirst ? finding : { ...finding, ...evidenceIn(violation) }, isFirst });
    }
    return { occurrences: [...occurrences.values()], notes };
  }

  wasChecked(rule: Rule): boolean {
    return this.log.passed.has(rule) || this.violations().some((violation) => violation.rule === rule);
  }

  whyNotApplicable(rule: Rule): string | undefined {
    return this.log.notApplicable.get(rule);
  }

  notes(): string[] {
    const { latest, count } = this.frontDesk;
    const earlier =
      count > latest.length ? [`${count - latest.length} earlier changes had no call to explain them.`] : [];
    return [...earlier, ...latest, ...[...this.log.notes].sort()];
  }

  private runRules(
    check: (rule: Rule) => Outcomes | undefined,
    entry?: Entry,
  ): { violations: Violation[]; notes: string[] } {
    const violations: Violation[] = [];
    const rooms = (): Room[] => (entry ? this.ledger.roomsOf(entry) : []);
    for (const rule of this.rules) {
      try {
        for (const outcome of check(rule) ?? []) {
          const violation = this.log.note(rule, outcome, entry?.call, rooms);
          if (violation) violations.push(violation);
        }
      } catch (error) {
        this.errors.add(`the rule ${rule.id}`, error);
      }
    }
    // The order of the rules must not decide which violation comes first.
    violations.sort((one, other) => one.rule.id.localeCompare(other.rule.id, 'en'));
    return this.othersWrite && violations.length > 0 ? withoutFrontDesk(violations) : { violations, notes: [] };
  }
}
