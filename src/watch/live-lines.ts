// The terminal's live output for each relayed call.
import { operations } from '../../contract/operations/index.js';
import { type Colours, findingLines } from '../conformance/reports/terminal.js';
import type { TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import { printable } from '../text/escape.js';
import type { CallAnalysis } from './call-analysis.js';
import type { CountedOccurrence } from './finding-counts.js';

const twoDigits = (number: number): string => String(number).padStart(2, '0');

/** A repeated finding gets one line at 10, 50, 100, 500, 1000 calls, and so on. */
const isCountPrinted = (calls: number): boolean => /^[15]0+$/.test(String(calls));

function occurrenceLines(colours: Colours, occurrence: CountedOccurrence, traffic: TrafficAnalyzer): string[] {
  const { isFirst, calls, finding } = occurrence;
  if (isFirst) return ['', ...findingLines(colours, traffic.resultOf(occurrence))];
  if (!isCountPrinted(calls)) return [];
  const { problem } = traffic.resultOf(occurrence);
  return [`  seen in ${calls} calls so far: ${printable(`${problem} (${finding.rule.id})`)}`];
}

export function liveLines(colours: Colours, analysis: CallAnalysis, traffic: TrafficAnalyzer): string {
  const { exchange, call, booking, found, notes, confirms, notOffered } = analysis;
  const { number, operation, request, reply, failure, milliseconds, tag, startedAt } = exchange;
  const at = new Date(startedAt);
  const key = request.headers['API-Key'];
  const returnCode = call?.returnCode === undefined ? '' : `, returnCode ${call.returnCode}`;
  const remarks = [
    notOffered ?? (reply ? `HTTP ${reply.status}${returnCode}` : failure),
    `${Math.round(milliseconds)} ms`,
    traffic.confirmations.awaited.has(number) && 'unconfirmed so far',
    confirms.length > 0 && `confirms ${confirms.join(', ')}`,
    tag && 'not judged',
  ].filter(Boolean);
  const otherTitle = exchange.invalidHttp ? 'Invalid request' : 'Unknown path';
  const title = operation ? operations[operation].title : otherTitle;
  const bookingLabel = key && booking?.includes(key) ? '' : (booking ?? '');
  const time = `${twoDigits(at.getHours())}:${twoDigits(at.getMinutes())}:${twoDigits(at.getSeconds())}`;
  const line = printable(`${title.padEnd(19)} ${bookingLabel.padEnd(10)} ${remarks.join(' · ')}`);
  return [
    `${colours.dim(`${time} ${String(number).padStart(4)}`)} ${line}`,
    ...notes.map((text) => `  note: ${printable(traffic.redactorFor([exchange]).text(text))}`),
    ...found.flatMap((each) => occurrenceLines(colours, each, traffic)),
    '',
  ].join('\n');
}
