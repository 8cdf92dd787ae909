// The report of watch and judge. It has the same form as the report of check.
import { version } from '../../setup/package.js';
import { counted } from '../../text/escape.js';
import { obstacleTo } from '../obstacles.js';
import type { JudgingOptions } from '../options.js';
import { addInternalErrors } from '../reports/internal-errors.js';
import { redactOwnText } from '../reports/own-text.js';
import type { CheckResult } from '../reports/report.js';
import { verdictOf } from '../reports/verdict.js';
import { coverageOf } from '../scope.js';
import { KEPT_EXCHANGES, type TrafficAnalyzer } from './traffic-analyzer.js';

export function trafficReport(
  traffic: TrafficAnalyzer,
  { url, started, ended }: { url: string; started: number; ended: number },
  options: JudgingOptions,
  allExchanges = true,
): CheckResult {
  const { analyzer, selection, count: requests, calls, curlWords } = traffic;
  analyzer.conclude();
  const findings = analyzer.diagnose();
  const transcript = traffic.transcript(findings);
  const redactor = traffic.redactorFor(transcript);
  const kioskFindings = traffic.kiosk
    .findings()
    .map((finding) => traffic.resultOf({ finding, side: 'kiosk', isFirst: true }, redactor));
  const rules = coverageOf(options);
  const notes = [...traffic.unjudged].map(([why, times]) => `${counted(times, 'call')} not judged: ${why}.`);
  if (traffic.droppedBookings > 0)
    notes.push(
      `Because of large replies, ${counted(traffic.droppedBookings, 'booking')} had to be dropped from memory. The next read of such a booking was not compared with earlier calls.`,
    );
  if (transcript.length < requests)
    notes.push(`The report keeps the calls that show a finding, and at most the last ${KEPT_EXCHANGES} other calls.`);
  const { verdict, ...details } = verdictOf(findings, analyzer, {
    ...selection,
    redactor,
    curlWords,
    notes,
    covered: `the ${counted(calls.size, 'operation')} seen${rules ? `, using ${rules}` : ''}`,
    obstacleTo: (subject) => obstacleTo(subject, analyzer.ledger),
    traffic: { requests, calls, kioskFindings },
  });
  const report: CheckResult = {
    verdict,
    url,
    version,
    startedAt: new Date(started).toISOString(),
    milliseconds: Math.round(ended - started),
    requests,
    strict: selection.strict,
    depth: 'traffic',
    ...details,
    kioskFindings,
    unconfirmed: traffic.confirmations.lines().map((line) => redactOwnText(line, redactor, 'keysOut')),
    leftBehind: [],
    get transcript() {
      const cited = new Set([...details.results, ...kioskFindings].flatMap(({ exchanges = [] }) => exchanges));
      return transcript
        .filter(({ number }) => allExchanges || cited.has(number))
        .map((exchange) => redactor.exchange(exchange));
    },
  };
  addInternalErrors(
    report,
    analyzer.errors.describe((text) => redactor.text(text)),
  );
  return report;
}
