// What the terminal, JUnit and HTML reports all say.
import { type ModuleName, moduleNames, moduleTitles } from '../../../contract/operation.js';
import { counted } from '../../text/escape.js';
import type { Report, Result, Standing } from './report.js';

export const verdictWords: Record<Report['modules'][number]['verdict'], string> = {
  pass: 'conforms',
  fail: 'does not conform',
  incomplete: 'incomplete',
  'not-applicable': 'not applicable',
};

/** A run that looked at a part cannot say that the PMS conforms. */
export function verdictLine({ verdict, covered }: Report): string {
  if (verdict === 'incomplete') return `not enough could be checked${covered ? ` of ${covered}` : ''}`;
  if (!covered) return verdictWords[verdict];
  return verdict === 'pass' ? `no failure in ${covered}; the rest was not checked` : `failures in ${covered}`;
}

export const statusWord = ({ status }: Pick<Standing, 'status'>, { covered }: Report): string =>
  status === 'conforms' && covered ? 'passes' : status.replace('-', ' ');

export interface ModuleTable {
  module: ModuleName;
  count: string;
  rows: Standing[];
}

/** The modules that the PMS has, and the titles of the others. */
export function tablesOf({ operations, modules, covered }: Report): { tables: ModuleTable[]; absent: string[] } {
  const isAbsent = (module: ModuleName): boolean =>
    modules.some((each) => each.module === module && each.verdict === 'not-applicable');
  const listed = moduleNames.filter((module) => operations.some((each) => each.module === module));
  const tables = listed
    .filter((module) => !isAbsent(module))
    .map((module) => {
      const rows = operations.filter((each) => each.module === module);
      const good = rows.filter(({ status }) => status === 'conforms' || status === 'warns').length;
      const count = `${good} of ${rows.length} ${moduleTitles[module]} operations ${covered ? 'pass this run' : 'conform'}`;
      return { module, count, rows };
    });
  return { tables, absent: listed.filter(isAbsent).map((module) => moduleTitles[module]) };
}

export const isKiosks = ({ rule }: Result): boolean => rule.startsWith('kiosk.');

export const KIOSK_TITLE = "The kiosk's findings, which do not count against the PMS";

/** The labels whose text has several lines. */
export const isBlock = (label: string): boolean => ['reply', 'request', 'shortest'].includes(label);

export const absentLine = (absent: string[], { kioskFindings }: Report): string =>
  `${kioskFindings ? 'Modules that were not seen' : 'Optional modules that are absent'}: ${absent.join(', ')}`;

/** A finding's labelled lines. */
export function detailsOf(result: Result): [label: string, text: string][] {
  const {
    path,
    expected,
    actual,
    excerpt,
    cause,
    fix,
    count = 1,
    operations = [],
    first,
    curl,
    readBack,
    recheck,
  } = result;
  const where = operations.length > 6 ? counted(operations.length, 'operation') : operations.join(', ');
  const lines = {
    at: path === '$' ? undefined : path,
    expected,
    actual,
    cause,
    [isKiosks(result) ? 'request' : 'reply']: excerpt,
    fix,
    seen: count > 1 ? `${count} times, in ${where}` : undefined,
    first,
    repeat: curl,
    'then read': readBack,
    shortest: result.steps?.join('\n'),
    recheck,
  };
  return Object.entries(lines).flatMap(([label, text]) => (text ? [[label, text]] : []));
}

/** Faults with one cause, or against one rule in one operation, in the order of their first. */
export function blocksOf(findings: Result[]): [first: Result, ...others: Result[]][] {
  const blocks = new Map<string, [Result, ...Result[]]>();
  for (const finding of findings) {
    const key = `${finding.status} ${finding.known} ${finding.cause ?? `${finding.rule} ${finding.operation}`}`;
    blocks.set(key, [...(blocks.get(key) ?? []), finding] as [Result, ...Result[]]);
  }
  return [...blocks.values()];
}

/** The lines of a block: those of its first finding, and one for each of the others. */
export function blockDetails([first, ...others]: [Result, ...Result[]]): [label: string, text: string][] {
  const also = others.map(({ rule, operation, path, expected, actual }): [string, string] => [
    'also',
    `${rule === first.rule ? '' : `${rule}, `}${operation === first.operation ? '' : `${operation}, `}${path}: expected ${expected}, got ${actual}`,
  ]);
  const details = detailsOf(first);
  return details.toSpliced(
    details.findIndex(([label]) => label === 'fix'),
    0,
    ...also,
  );
}

/** The rules that did not run, under each reason. */
export function notRunOf({ results }: Report): [reason: string, rules: string[]][] {
  const byReason = new Map<string, string[]>();
  for (const { status, message, rule } of results)
    if (status === 'not-run') byReason.set(message, [...(byReason.get(message) ?? []), rule]);
  return [...byReason];
}

export function tallyOf({ results }: Report): string {
  const count = (wanted: Result['status']): number => results.filter(({ status }) => status === wanted).length;
  return `${count('pass')} passed, ${counted(count('fail'), 'failure')}, ${counted(count('warn'), 'warning')}, ${count('not-run')} not run, ${count('not-applicable')} not applicable`;
}
