// The summary of a run, for the terminal and HTML reports: the headline, the depth and the counts.
import { type ModuleName, moduleNames, moduleTitles } from '../../../contract/operation.js';
import { counted } from '../../text/escape.js';
import { findingsOf } from './order.js';
import type { OperationStatus, Report, Result } from './report.js';

/** A run that checked only a part cannot say that the PMS conforms. */
function verdictText({ verdict, covered }: Report): string {
  if (verdict === 'incomplete') return `not enough could be checked${covered ? ` in ${covered}` : ''}`;
  if (verdict === 'fail') return covered ? `failures in ${covered}` : 'does not conform';
  return covered ? `no failure in ${covered}` : 'conforms';
}

export function headlineOf(report: Report): string {
  if (report.verdict !== 'pass') return verdictText(report);
  const findings = findingsOf(report);
  const known = findings.filter((finding) => finding.known).length;
  const count = (wanted: Result['harm']): number => findings.filter(({ harm }) => harm === wanted).length;
  const kinds = [
    findings.length > known && counted(findings.length - known, 'warning'),
    known > 0 && counted(known, 'known failure'),
  ].filter(Boolean);
  const risks = [
    count('money') > 0 && `${count('money')} can cost money`,
    count('other-guest') > 0 && `${count('other-guest')} can affect another guest`,
  ].filter(Boolean);
  return [
    verdictText(report),
    kinds.length > 0 ? `, with ${kinds.join(' and ')}` : '',
    risks.length > 0 ? ` (${risks.join(', ')})` : '',
    report.covered ? '; the rest was not checked' : '',
  ].join('');
}

/** Decides the colour. Only a pass with no findings is green. */
export const toneOf = (report: Report): Report['verdict'] | 'warn' =>
  report.verdict === 'pass' && findingsOf(report).length > 0 ? 'warn' : report.verdict;

export const DEEP_TESTS =
  'unusual values, other orders of calls, repeated and simultaneous requests, a full hotel and almost correct requests';

export const depthWords: Record<Report['depth'], string> = {
  standard: 'Standard, without --deep',
  deep: 'Deep',
  'read-only': 'Read-only, without --deep',
  traffic: "Only a kiosk's own requests",
};

/** What a pass does not prove. */
export function notTriedLine({ verdict, depth }: Report): string | undefined {
  if (verdict !== 'pass' || depth === 'deep') return undefined;
  if (depth === 'traffic') return 'Not tried: requests that the kiosk did not send. The check command tries more.';
  if (depth === 'read-only') return `Not tried: all writes (--read-only), ${DEEP_TESTS} (--deep).`;
  return `Not tried without --deep: ${DEEP_TESTS}.`;
}

export function statusWord({ status, optional }: OperationStatus, { covered }: Report): string {
  if (status === 'missing' && optional) return 'not offered';
  return status === 'conforms' && covered ? 'passes' : status.replace('-', ' ');
}

export interface ModuleTable {
  module: ModuleName;
  /** The PMS does not have this module, or the run did not include it. */
  absent: boolean;
  heading: string;
  rows: OperationStatus[];
}

const works = ({ status }: OperationStatus): boolean => status === 'conforms' || status === 'warns';
const share = (rows: OperationStatus[]): string => `${rows.filter(works).length} of ${rows.length}`;

function headingOf(module: ModuleName, rows: OperationStatus[], { covered }: Report): string {
  const verb = covered ? 'pass this run' : 'conform';
  if (module !== 'basic') return `${share(rows)} ${moduleTitles[module]} operations ${verb} (optional module)`;
  const required = rows.filter((row) => !row.optional);
  const optional = rows.filter((row) => row.optional);
  if (required.length === 0) return `${share(optional)} optional Basic operations ${verb}`;
  return `${share(required)} required Basic operations ${verb}${optional.length > 0 ? ` (optional: ${share(optional)})` : ''}`;
}

export const tablesOf = (report: Report): ModuleTable[] =>
  moduleNames.flatMap((module) => {
    const rows = report.operations.filter((each) => each.module === module);
    const absent = report.modules.some((each) => each.module === module && each.verdict === 'not-applicable');
    return rows.length > 0 ? { module, absent, heading: headingOf(module, rows, report), rows } : [];
  });

export const whyIncomplete = ({ modules }: Pick<Report, 'modules'>): string[] =>
  modules.flatMap(({ verdict, reasons }) => (verdict === 'incomplete' ? reasons : []));

/** The rules that did not run, grouped by reason. */
export function notRunOf({ results }: Report): [reason: string, rules: string[]][] {
  const byReason = new Map<string, string[]>();
  for (const { status, message, rule } of results)
    if (status === 'not-run') byReason.set(message, [...(byReason.get(message) ?? []), rule]);
  return [...byReason];
}

export function tallyOf({ results }: Report): string {
  const count = (wanted: Result['status']): number =>
    results.filter(({ status, known }) => status === wanted && !known).length;
  const known = results.filter((result) => result.known).length;
  const findings = `${counted(count('fail'), 'failure')}, ${counted(count('warn'), 'warning')}${known > 0 ? `, ${counted(known, 'known failure')}` : ''}`;
  return `${findings}; ${counted(count('pass'), 'rule')} passed, ${count('not-run')} not run, ${count('not-applicable')} not applicable`;
}
