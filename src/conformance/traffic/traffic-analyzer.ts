// Analyzes the traffic of another sender, one exchange at a time, in bounded memory.
import { cutShort } from '../../../contract/json.js';
import type { OperationName } from '../../../contract/operations/index.js';
import { messageOf } from '../../setup/errors.js';
import { sizeOf } from '../../transcript/exchange.js';
import { Redactor } from '../../transcript/redact.js';
import { Analyzer, type AnalyzerOptions } from '../analyzer.js';
import type { Occurrence as Diagnosed, Finding } from '../diagnosis/finding.js';
import { bookingNamedBy } from '../ledger/bookings.js';
import type { Call, Recorded } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { Recent } from '../ledger/recent.js';
import { describeTag } from '../ledger/tags.js';
import type { Result } from '../reports/report.js';
import { findingResult } from '../reports/results.js';
import { evidenceFor, isSelected, symptomsOf } from '../reports/symptoms.js';
import type { Selection } from '../selection.js';
import { Confirmations } from './confirmations.js';
import { RequestScreen } from './requests.js';

export const KEPT_EXCHANGES = 2000;
const MIB = 1024 * 1024;
const KEPT_CHARACTERS = 32 * MIB;
/** The ledger is measured each time that `step` more characters have arrived. */
const LEDGER_CHARACTERS = { bookings: 32 * MIB, eachOperation: 2 * MIB, step: 4 * MIB };
/** A finding may quote text from this many of the latest exchanges. */
const QUOTABLE_EXCHANGES = 40;

export interface Occurrence extends Diagnosed {
  side: 'pms' | 'kiosk';
}

/** The analysis of one exchange. */
export interface Analysis {
  exchange: Recorded;
  call?: Call;
  /** The code or id of the booking that it is about. */
  booking?: string;
  found: Occurrence[];
  notes: string[];
  /** The numbers of the writes that it confirms. */
  confirms: number[];
}

function bookingIn({ booking, changes, stay, call }: Entry): string | undefined {
  const known = booking ?? stay?.room.booking ?? changes[0]?.room.booking;
  const label = known?.code ?? known?.id ?? bookingNamedBy(call);
  return label && cutShort(label, 60);
}

export class TrafficAnalyzer {
  readonly analyzer: Analyzer;
  readonly kiosk: RequestScreen;
  readonly confirmations = new Confirmations();
  readonly calls = new Map<OperationName, number>();
  /** How many exchanges were not judged, by the reason. */
  readonly unjudged = new Map<string, number>();
  count = 0;
  /** How often a booking was dropped from the ledger because the bodies were too large. */
  droppedBookings = 0;
  private unmeasuredCharacters = 0;
  private readonly kept = new Set<Recorded>();
  private readonly latest = new Recent<number, Recorded>(QUOTABLE_EXCHANGES);
  private keptCharacters = 0;

  /** `secrets` and `curlWords` belong to our own connection to the PMS, if there is one. */
  constructor(
    readonly selection: Selection & Pick<AnalyzerOptions, 'rules'>,
    private readonly secrets: string[] = [],
    readonly curlWords: string[] = [],
  ) {
    const { slowMs, localTime, rules } = selection;
    this.analyzer = new Analyzer({ othersWrite: true, slowMs, localTime, rules });
    this.kiosk = new RequestScreen(this.analyzer);
  }

  /** Numbers and analyzes an exchange. Pass the exchanges in the order of `orderingTimeOf`. It never throws. */
  analyze(exchange: Recorded, raced = false): Analysis {
    exchange.number = ++this.count;
    const analysis: Analysis = { exchange, found: [], notes: [], confirms: [] };
    this.keep(exchange);
    this.limitLedger(exchange);
    try {
      const { operation } = exchange;
      if (operation) this.calls.set(operation, (this.calls.get(operation) ?? 0) + 1);
      for (const each of this.kiosk.screen(exchange)) analysis.found.push({ ...each, side: 'kiosk' });
      const entry = operation && this.analyzer.analyzeOne(exchange, raced);
      const { occurrences, notes } = this.analyzer.takeProgress();
      analysis.notes.push(...notes);
      for (const each of occurrences)
        if (isSelected(each.finding, this.selection)) analysis.found.push({ ...each, side: 'pms' });
      if (entry) {
        const symptoms = analysis.found.flatMap(({ finding }) => symptomsOf(finding));
        const faulted = new Set(symptoms.map(({ exchange }) => exchange.number));
        [analysis.call, analysis.booking] = [entry.call, bookingIn(entry)];
        analysis.confirms = this.confirmations.note(entry, analysis.booking, faulted);
      }
    } catch (error) {
      exchange.tag = { kind: 'unjudged', what: 'internal-error' };
      analysis.notes.push(`The analysis failed: ${messageOf(error)}`);
      this.analyzer.errors.add('the reading of a call', error);
      this.analyzer.ledger.loseTrack();
    }
    if (exchange.tag) this.tally(1, describeTag(exchange.tag));
    else if (exchange.failureCode === 'proxy' && exchange.failure)
      this.tally(1, cutShort(this.redactorNow().keysOut(exchange.failure), 300).replace(/\.$/, ''));
    return analysis;
  }

  /** Counts calls that were relayed but not analyzed. */
  miss(count: number, why: string): void {
    this.analyzer.ledger.loseTrack();
    this.tally(count, why);
  }

  /** The latest exchanges, and those that a finding refers to. */
  transcript(findings: Finding[]): Recorded[] {
    const cited = [...findings, ...this.kiosk.findings()].flatMap(evidenceFor);
    return [...new Set([...cited, ...this.kept])].sort((one, other) => one.number - other.number);
  }

  redactorFor(exchanges: Recorded[]): Redactor {
    const keys = new Set(exchanges.map(({ request }) => request.headers['API-Key'] ?? ''));
    return new Redactor([...this.secrets, ...keys], exchanges);
  }

  /** The redactor for live output. */
  redactorNow(...more: Recorded[]): Redactor {
    return this.redactorFor([...this.latest.values(), ...more]);
  }

  resultOf({ finding, side }: Occurrence, redactor = this.redactorNow(...evidenceFor(finding))): Result {
    const context = { ...this.selection, redactor, curlWords: this.curlWords };
    return findingResult(finding, this.analyzer.ledger, context, side);
  }

  private tally(count: number, why: string): void {
    this.unjudged.set(why, (this.unjudged.get(why) ?? 0) + count);
  }

  private limitLedger(exchange: Recorded): void {
    this.unmeasuredCharacters += sizeOf(exchange);
    if (this.unmeasuredCharacters < LEDGER_CHARACTERS.step) return;
    this.unmeasuredCharacters = 0;
    const { bookings, capabilities } = this.analyzer.ledger;
    this.droppedBookings += bookings.shrinkTo(LEDGER_CHARACTERS.bookings);
    capabilities.shrinkTo(LEDGER_CHARACTERS.eachOperation);
  }

  private keep(exchange: Recorded): void {
    this.latest.set(exchange.number, exchange);
    this.kept.add(exchange);
    this.keptCharacters += sizeOf(exchange);
    for (const oldest of this.kept) {
      if (this.kept.size <= KEPT_EXCHANGES && this.keptCharacters <= KEPT_CHARACTERS) break;
      this.kept.delete(oldest);
      this.latest.delete(oldest.number);
      this.keptCharacters -= sizeOf(oldest);
    }
  }
}
