import picocolors from 'picocolors';
import { printable } from '../../text/escape.js';
import type { StepProgress } from '../options.js';
import { findingsOf, isAbsence } from './order.js';
import type { Report, Result } from './report.js';
import {
  absentLine,
  detailsOf,
  isKioskFinding,
  isMultiLine,
  KIOSK_TITLE,
  type ModuleTable,
  notRunOf,
  statusWord,
  tablesOf,
  tallyOf,
  verdictLine,
} from './wording.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

/** The default of picocolors would colour piped output whenever CI is set. */
export function coloursFor({ isTTY }: { isTTY?: boolean }): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(
    !NO_COLOR && (FORCE_COLOR ? !/^(0|false)$/i.test(FORCE_COLOR) : isTTY === true && TERM !== 'dumb'),
  );
}

function paint(colours: Colours, outcome: string, text: string): string {
  const styles: Record<string, (text: string) => string> = {
    pass: colours.green,
    fail: colours.red,
    warn: colours.yellow,
    incomplete: colours.yellow,
    conforms: colours.green,
    fails: colours.red,
    warns: colours.yellow,
  };
  return (styles[outcome] ?? colours.dim)(text);
}

export function progressLine(colours: Colours, { title, outcome }: StepProgress): string {
  const marks = { pass: 'ok  ', fail: 'FAIL', warn: 'warn', 'not-run': '--  ' };
  return `  ${paint(colours, outcome, marks[outcome])} ${printable(title)}`;
}

export function findingLines(colours: Colours, result: Result): string[] {
  const { status, rule, operation, section, requirement, known } = result;
  return [
    `${paint(colours, known ? 'known' : status, `${known ? 'KNOWN ' : isKioskFinding(result) ? 'KIOSK ' : ''}${status.toUpperCase()}`)} ${colours.bold(rule)}  ${operation}, guide section ${section}`,
    `  ${requirement}`,
    ...detailsOf(result).flatMap(([label, text]) =>
      (isMultiLine(label) ? text.split('\n') : [text]).map(
        (line, index) => `  ${colours.dim((index ? '' : label).padEnd(9))} ${printable(line)}`,
      ),
    ),
    '',
  ];
}

const ONLY_DEEP = 'Only --deep tries hard values, every order, repeats, races, selling out and near misses.';

const ORDER = ['conforms', 'warns', 'fails', 'not-reached', 'missing'] as const;

/** Operations with the same status and reason share a line. */
function tableLines(colours: Colours, { count, rows }: ModuleTable, report: Report): string[] {
  const lines = ORDER.flatMap((status) => {
    const own = rows.filter((row) => row.status === status);
    return [...new Set(own.map(({ reason }) => reason))].map((reason) => {
      const names = own.filter((row) => row.reason === reason).map(({ operation }) => operation);
      const label = paint(colours, status, statusWord({ status }, report).padEnd(12));
      return `  ${label} ${names.join(', ')}${reason ? colours.dim(`: ${printable(reason)}`) : ''}`;
    });
  });
  return [colours.bold(count), ...lines];
}

export function terminalReport(colours: Colours, report: Report, verbose = false): string {
  const { verdict, modules, strict, requests, milliseconds, kioskFindings = [], unconfirmed = [] } = report;
  const section = (title: string, items: string[]): string[] =>
    items.length > 0 ? [colours.bold(title), ...items.map((text) => `  ${printable(text)}`), ''] : [];
  const { tables, absent } = tablesOf(report);
  // The table already shows a missing operation.
  const findings = findingsOf(report).filter((result) => verbose || !isAbsence(result) || result.cause);
  const alreadyShown = [report.next, ...report.operations.map(({ reason }) => reason)];
  const reasons = modules.flatMap((each) => (each.verdict === 'incomplete' ? each.reasons : []));
  return [
    '',
    ...tables.flatMap((table) => tableLines(colours, table, report)),
    ...(absent.length > 0 ? [colours.dim(absentLine(absent, report))] : []),
    '',
    `${colours.bold('Next:')} ${printable(report.next)}`,
    '',
    ...findings.flatMap((result) => findingLines(colours, result)),
    ...(kioskFindings.length > 0 ? [colours.bold(KIOSK_TITLE), ''] : []),
    ...kioskFindings.flatMap((result) => findingLines(colours, result)),
    ...(findings.length + kioskFindings.length > 0
      ? [colours.dim('These commands take the key from $ROOMMATIK_API_KEY.'), '']
      : []),
    ...section(
      'Not run',
      verbose ? notRunOf(report).flatMap(([reason, rules]) => [reason, `  ${rules.join(', ')}`]) : [],
    ),
    ...section('Readings of the guide', verbose ? report.readings : []),
    ...section(
      `Unconfirmed: no later read showed ${unconfirmed.length > 20 ? 'these, among others' : 'them'}`,
      unconfirmed.slice(-20),
    ),
    ...section('Left behind', report.leftBehind),
    ...section('Notes', [...new Set([...reasons.filter((reason) => !alreadyShown.includes(reason)), ...report.notes])]),
    ...(verdict === 'pass' && report.seed === undefined && !report.covered ? [colours.dim(ONLY_DEEP)] : []),
    `${colours.bold(paint(colours, verdict, `${verdict.toUpperCase()}: ${printable(verdictLine(report))}`))}${strict ? ' (strict)' : ''}`,
    `${tallyOf(report)}; ${requests} requests in ${(milliseconds / 1000).toFixed(1)} s${report.seed === undefined ? '' : `; --seed ${report.seed}`}`,
  ].join('\n');
}
