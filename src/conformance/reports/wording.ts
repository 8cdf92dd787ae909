// What the terminal, JUnit and HTML reports all say.
import { counted } from '../../text/escape.js';
import type { Report, Result } from './report.js';

export const verdictWords: Record<Report['modules'][number]['verdict'], string> = {
  pass: 'conforms',
  fail: 'does not conform',
  incomplete: 'incomplete',
  'not-applicable': 'not applicable',
};

/** Failures first. */
export const findingsOf = ({ results }: Report): Result[] =>
  ['fail', 'warn'].flatMap((wanted) => results.filter(({ status }) => status === wanted));

/** A finding's labelled lines. */
export function detailsOf(result: Result): [label: string, text: string][] {
  const { path, expected, actual, cause, fix, count = 1, operations = [], curl, readBack } = result;
  const lines = {
    at: path === '$' ? undefined : path,
    expected,
    actual,
    cause,
    fix,
    seen:
      count > 1
        ? `${count} times, in ${operations.length > 6 ? counted(operations.length, 'operation') : operations.join(', ')}`
        : undefined,
    repeat: curl,
    'then read': readBack,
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
