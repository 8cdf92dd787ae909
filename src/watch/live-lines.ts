// The terminal's live output for each relayed call.
import { operations } from '../../contract/operations/index.js';
import { type Colours, findingLines } from '../conformance/reports/terminal.js';
import type { Analysis, TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import { printable } from '../text/escape.js';

const twoDigits = (number: number): string => String(number).padStart(2, '0');

export function liveLines(colours: Colours, analysis: Analysis, traffic: TrafficAnalyzer): string {
  const { exchange, call, booking, found, notes, confirms } = analysis;
  const { number, operation, request, reply, failure, milliseconds, tag, startedAt } = exchange;
  const at = new Date(startedAt);
  const key = request.headers['API-Key'];
  const remarks = [
    reply ? `HTTP ${reply.status}${call?.returnCode === undefined ? '' : `, returnCode ${call.returnCode}`}` : failure,
    `${Math.round(milliseconds)} ms`,
    traffic.confirmations.awaited.has(number) && 'unconfirmed so far',
    confirms.length > 0 && `confirms ${confirms.join(', ')}`,
    tag && 'not judged',
    ...new Set(found.flatMap(({ finding, isFirst }) => (isFirst ? [] : `${finding.rule.id} again`))),
  ].filter(Boolean);
  const title = operation ? operations[operation].title : 'Unknown path';
  const about = key && booking?.includes(key) ? '' : (booking ?? '');
  const time = `${twoDigits(at.getHours())}:${twoDigits(at.getMinutes())}:${twoDigits(at.getSeconds())}`;
  const line = printable(`${title.padEnd(19)} ${about.padEnd(10)} ${remarks.join(' · ')}`);
  return [
    `${colours.dim(`${time} ${String(number).padStart(4)}`)} ${line}`,
    ...notes.map((text) => `  note: ${printable(traffic.redactorFor([exchange]).text(text))}`),
    ...found.flatMap((each) => (each.isFirst ? ['', ...findingLines(colours, traffic.resultOf(each))] : [])),
    '',
  ].join('\n');
}
