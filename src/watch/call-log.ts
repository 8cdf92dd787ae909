// The latest calls for the page, grouped into guests' visits.
import { Recent } from '../conformance/ledger/recent.js';
import { describeTag } from '../conformance/ledger/tags.js';
import { evidenceFor } from '../conformance/reports/symptoms.js';
import type { TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import type { WatchedCall, WatchedCalls } from '../console/messages.js';
import { sizeOf } from '../transcript/exchange.js';
import { shownCall } from '../transcript/shown-call.js';
import type { CallAnalysis } from './call-analysis.js';

const KEPT = 500;
const KEPT_CHARACTERS = 64_000;
/** For all calls together, with the exchanges that their findings cite. */
const TOTAL_CHARACTERS = 32 * 1024 * 1024;
/** After a pause of this length, the next call starts a new visit. */
const PAUSE_MS = 3 * 60_000;

interface Visit {
  number: number;
  booking?: string;
  last: number;
}

export class CallLog {
  private readonly entries: { analysis: CallAnalysis; visit: Visit; size: number }[] = [];
  private characters = 0;
  private readonly visitAt = new Recent<string, Visit>(100);

  constructor(private readonly traffic: TrafficAnalyzer) {}

  add(analysis: CallAnalysis, client: string): void {
    const { exchange, booking, call } = analysis;
    const kiosk = `${client} ${exchange.request.headers['API-Key']}`;
    const at = exchange.span?.[0] ?? 0;
    let visit = this.visitAt.get(kiosk);
    // A new visit starts with a language choice or another booking. A search that finds nothing does not start one.
    const namesBooking = booking && (call?.name !== 'reservation' || call.result);
    const isNextGuest =
      visit?.booking && (exchange.operation === 'selectedCultureName' || (namesBooking && booking !== visit.booking));
    if (!visit || isNextGuest || at - visit.last > PAUSE_MS) visit = { number: exchange.number, last: at };
    this.visitAt.set(kiosk, visit);
    if (namesBooking) visit.booking ??= booking;
    // A kiosk also calls DateTime when no guest is there.
    if (exchange.operation !== 'dateTime') visit.last = at;
    const { request, reply } = exchange;
    const isLong = sizeOf(exchange) > KEPT_CHARACTERS;
    const body = '(too long to keep)';
    const kept = isLong ? { ...exchange, request: { ...request, body }, reply: reply && { ...reply, body } } : exchange;
    const held = new Set([kept, ...analysis.found.flatMap(({ finding }) => evidenceFor(finding))]);
    const size = [...held].reduce((total, each) => total + sizeOf(each), 0);
    this.entries.push({ analysis: { ...analysis, call: undefined, exchange: kept }, visit, size });
    this.characters += size;
    while (this.entries.length > KEPT || (this.characters > TOTAL_CHARACTERS && this.entries.length > 1))
      this.characters -= this.entries.shift()?.size ?? 0;
  }

  /** Calls are redacted only when the page asks for them. */
  after(number: number): WatchedCalls {
    const { traffic } = this;
    const calls = this.entries.flatMap(({ analysis, visit }, index): WatchedCall | [] => {
      const { exchange, found, notes, notOffered } = analysis;
      if (exchange.number <= number) return [];
      const nearby = this.entries.slice(Math.max(index - 3, 0), index + 1).map((entry) => entry.analysis.exchange);
      const redactor = traffic.redactorFor([...nearby, ...found.flatMap(({ finding }) => evidenceFor(finding))]);
      return {
        ...shownCall(redactor.exchange(exchange), traffic.curlWords),
        visit: visit.number,
        booking: visit.booking && redactor.keysOut(visit.booking),
        findings: found.map((each) => ({ ...traffic.resultOf(each, redactor), id: each.id })),
        notOffered,
        notes: [...notes, ...(exchange.tag ? [`Not judged: ${describeTag(exchange.tag)}.`] : [])].map((text) =>
          redactor.text(text),
        ),
      };
    });
    return { calls, count: traffic.count, unconfirmed: [...traffic.confirmations.awaited.keys()] };
  }
}
