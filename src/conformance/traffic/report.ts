// The report on traffic that somebody else sent, in the form of a check's.
import { moduleNames } from '../../../contract/operation.js';
import { operationList } from '../../../contract/operations/index.js';
import { version } from '../../setup/package.js';
import { counted } from '../../text/escape.js';
import type { JudgingOptions } from '../options.js';
import { addInternalErrors } from '../reports/internal-errors.js';
import { findingsOf, fixing, rulesBrokenBy } from '../reports/progress.js';
import type { CheckResult, Report, Result, Standing } from '../reports/report.js';
import { resultsOf } from '../reports/results.js';
import { counts } from '../reports/verdict.js';
import { coverageOf } from '../scope.js';
import { KEPT_EXCHANGES, type TrafficAnalyzer } from './traffic-analyzer.js';

const NOTHING = 'No call succeeded, so there was nothing to judge.';

function standingsOf({ calls, analyzer: { ledger } }: TrafficAnalyzer, results: Result[]): Standing[] {
  return operationList.map(({ name, title, module }) => {
    const stand = (status: Standing['status'], reason?: string): Standing => ({
      operation: title,
      module,
      status,
      reason,
      calls: calls.get(name) ?? 0,
    });
    const broken = (status: Result['status']): string => rulesBrokenBy(title, status, results);
    const { missing, done } = ledger.capabilities.of(name);
    if (missing) return stand('missing');
    if (broken('fail')) return stand('fails', broken('fail'));
    if (broken('warn')) return stand('warns', broken('warn'));
    if (done) return stand('conforms');
    return stand('not-reached', calls.has(name) ? 'No call to it was judged a success.' : 'Not seen.');
  });
}

export function trafficReport(
  traffic: TrafficAnalyzer,
  { url, started, ended }: { url: string; started: number; ended: number },
  options: JudgingOptions,
): CheckResult {
  const { analyzer, selection, count, curlWords } = traffic;
  const { strict } = selection;
  analyzer.conclude();
  const findings = analyzer.diagnose();
  const transcript = traffic.transcript(findings);
  const redactor = traffic.redactorFor(transcript);
  const reporting = { ...selection, redactor, curlWords, interrupted: false, testBookings: [], obstacles: new Map() };
  const results = resultsOf(findings, analyzer, reporting);
  const operations = standingsOf(traffic, results);
  const kioskFindings = traffic.kiosk
    .findings()
    .map((finding) => traffic.resultOf({ finding, side: 'kiosk', isFirst: true }, redactor));
  const failures = results.filter((result) => counts(result, strict));
  const anyDone = operationList.some(({ name }) => analyzer.ledger.capabilities.of(name).done);
  const modules = moduleNames.map((module): Report['modules'][number] => {
    const seen = operations.filter((each) => each.module === module && each.calls);
    if (failures.some((each) => seen.some(({ operation }) => each.operations?.includes(operation))))
      return { module, verdict: 'fail', reasons: [] };
    if (module === 'basic' && !anyDone) return { module, verdict: 'incomplete', reasons: [NOTHING] };
    return seen.length > 0
      ? { module, verdict: 'pass', reasons: [] }
      : { module, verdict: 'not-applicable', reasons: ['None of its operations was seen.'] };
  });
  const first = findingsOf({ results }).find(({ known }) => !known);
  const rules = coverageOf(options);
  const onKiosk = kioskFindings[0] && `Look at the kiosk (${kioskFindings[0].rule}). ${kioskFindings[0].fix}`;
  const idle = count === 0 ? 'Point the kiosk at this address: no call came.' : anyDone ? 'Nothing to fix.' : NOTHING;
  const report: CheckResult = {
    verdict: failures.length > 0 ? 'fail' : anyDone ? 'pass' : 'incomplete',
    url,
    version,
    startedAt: new Date(started).toISOString(),
    milliseconds: Math.round(ended - started),
    requests: count,
    strict,
    modules,
    operations,
    next: first ? fixing(first) : (onKiosk ?? idle),
    covered: `the ${counted(traffic.calls.size, 'operation')} seen${rules ? `, by ${rules}` : ''}`,
    results,
    kioskFindings,
    unconfirmed: traffic.confirmations.lines().map((line) => redactor.keysOut(line)),
    notes: [
      ...analyzer.notes().map((text) => redactor.keysOut(text)),
      ...[...traffic.unjudged].map(([why, times]) => `${counted(times, 'call')} not judged: ${why}.`),
      ...(transcript.length < count
        ? [`Of the exchanges, only those of findings and at most the last ${KEPT_EXCHANGES} are kept.`]
        : []),
    ],
    readings: analyzer.ledger.readings.learned(),
    staleKnownFailures: [],
    leftBehind: [],
    get transcript() {
      return transcript.map((exchange) => redactor.exchange(exchange));
    },
  };
  addInternalErrors(
    report,
    analyzer.errors.describe((text) => redactor.text(text)),
  );
  return report;
}
