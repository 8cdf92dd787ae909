// The text that the terminal, JUnit and HTML reports share.
import { type ModuleName, moduleNames, moduleTitles } from '../../../contract/operation.js';
import { counted } from '../../text/escape.js';
import type { OperationStatus, Report, Result } from './report.js';

export const verdictWords: Record<Report['modules'][number]['verdict'], string> = {
  pass: 'conforms',
  fail: 'does not conform',
  incomplete: 'incomplete',
  'not-applicable': 'not applicable',
};

/** A run that checked only a part cannot say that the PMS conforms. */
export function verdictLine({ verdict, covered }: Report): string {
  if (verdict === 'incomplete') return `not enough could be checked${covered ? ` of ${covered}` : ''}`;
  if (!covered) return verdictWords[verdict];
  return verdict === 'pass' ? `no failure in ${covered}; the rest was not checked` : `failures in ${covered}`;
}

export const statusWord = ({ status }: Pick<OperationStatus, 'status'>, { covered }: Report): string =>
  status === 'conforms' && covered ? 'passes' : status.replace('-', ' ');

export interface ModuleTable {
  module: ModuleName;
  count: string;
  rows: OperationStatus[];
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

export const isKioskFinding = ({ rule }: Result): boolean => rule.startsWith('kiosk.');

export const KIOSK_TITLE = "The kiosk's findings, which do not count against the PMS";

/** The labels whose text has several lines. */
export const isMultiLine = (label: string): boolean => ['reply', 'request', 'shortest', 'leads to'].includes(label);

export const absentLine = (absent: string[], { kioskFindings }: Report): string =>
  `${kioskFindings ? 'Modules that were not seen' : 'Optional modules that are absent'}: ${absent.join(', ')}`;

export const UNDECIDED = 'The operations disagree, and nothing shows which one is wrong.';
const LIKELY = 'Only one read missed the write, so the write may only be late.';
const MAX_CONSEQUENCE_LINES = 5;

/** The operations that need the fix, as part of a sentence. */
export function namedOperations({ operation, operations = [], certainty }: Result): string {
  if (operations.length < 2) return operation;
  return `${operations.slice(0, -1).join(', ')} ${certainty === 'undecided' ? 'or' : 'and'} ${operations.at(-1)}`;
}

/** Says why a rule or an operation was not judged. `root` is the finding that caused it. */
export const consequenceLine = (root: Result): string =>
  `What went wrong here is a consequence of ${root.rule} in ${namedOperations(root)}. Fix that first.`;

const listOf = (operations: string[]): string =>
  operations.length > 6 ? counted(operations.length, 'operation') : operations.join(', ');

function certaintyText(result: Result): string | undefined {
  if (result.certainty === 'undecided') return `Undecided: ${namedOperations(result)}. ${UNDECIDED}`;
  return result.certainty === 'likely' ? `Likely. ${LIKELY}` : undefined;
}

function consequencesText({ consequences = [] }: Result): string {
  const lines = consequences
    .slice(0, MAX_CONSEQUENCE_LINES)
    .map(({ rule, operations, count }) => `${rule} in ${listOf(operations)}${count > 1 ? `, ${count} times` : ''}`);
  const hidden = consequences.length - lines.length;
  return [...lines, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join('\n');
}

/** A finding's labelled lines. */
export function detailsOf(result: Result): [label: string, text: string][] {
  const { problem, path, delayMs, count = 1, operations = [] } = result;
  const where = result.certainty === 'undecided' ? '' : `, in ${listOf(operations)}`;
  const lines = {
    problem: problem === result.requirement ? undefined : problem,
    at: path === '$' ? undefined : path,
    expected: result.expected,
    actual: result.actual,
    delay: delayMs === undefined ? undefined : `A read first showed the write after ${delayMs} ms.`,
    certainty: certaintyText(result),
    cause: result.cause,
    [isKioskFinding(result) ? 'request' : 'reply']: result.excerpt,
    fix: result.fix,
    seen: count > 1 ? `${count} times${where}` : undefined,
    'leads to': consequencesText(result),
    first: result.first,
    repeat: result.curl,
    'then read': result.readBack,
    shortest: result.steps?.join('\n'),
    recheck: result.recheck,
  };
  return Object.entries(lines).flatMap(([label, text]) => (text ? [[label, text]] : []));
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
