// The report as text for a terminal.

import picocolors from 'picocolors';
import { moduleTitles } from '../../../contract/operation.js';
import { counted, printable } from '../../text/escape.js';
import type { StepProgress } from '../options.js';
import { findingsOf, needsDetails } from './order.js';
import { rejectionLine } from './rejections.js';
import type { Report, Result } from './report.js';
import {
  headlineOf,
  type ModuleTable,
  notRunOf,
  notTriedLine,
  statusWord,
  tablesOf,
  tallyOf,
  toneOf,
  whyIncomplete,
} from './summary.js';
import { explanationOf, isKioskFinding, KIOSK_TITLE, problemOf, reproductionOf } from './wording.js';

const FULL_FINDINGS = 5;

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

function firstLine(colours: Colours, result: Result): string {
  const { status, known } = result;
  const label = `${known ? 'KNOWN ' : isKioskFinding(result) ? 'KIOSK ' : ''}${status.toUpperCase()}`;
  return `${paint(colours, known ? 'known' : status, label)}  ${colours.bold(printable(problemOf(result)))}`;
}

export function findingLines(colours: Colours, result: Result): string[] {
  return [
    firstLine(colours, result),
    ...[...explanationOf(result), ...reproductionOf(result)].flatMap(({ label, text, form }) =>
      (form === 'block' ? text.split('\n') : [text]).map(
        (line, index) => `  ${colours.dim((index ? '' : label).padEnd(12))} ${printable(line)}`,
      ),
    ),
    '',
  ];
}

/** The first findings in full, and one line for each of the others. */
function listLines(colours: Colours, findings: Result[], verbose: boolean): string[] {
  const full = verbose ? findings : findings.filter(needsDetails).slice(0, FULL_FINDINGS);
  const lines = findings.flatMap((result, index) => {
    if (!full.includes(result)) return `${firstLine(colours, result)} ${colours.dim(`(${result.rule})`)}`;
    const previous = findings[index - 1];
    return [...(previous && !full.includes(previous) ? [''] : []), ...findingLines(colours, result)];
  });
  const hints = [
    full.length < findings.length && 'Add --verbose to see every finding in full.',
    full.length > 0 && 'The commands above read the API key from $ROOMMATIK_API_KEY.',
  ].filter(Boolean);
  return findings.length > 0 ? [...lines, colours.dim(hints.join(' ')), ''] : [];
}

const ORDER = ['conforms', 'warns', 'fails', 'not-reached', 'missing'] as const;

/** Operations with the same status and reason share a line. */
function tableLines(colours: Colours, { heading, rows }: ModuleTable, report: Report): string[] {
  const lines = ORDER.flatMap((status) => {
    const own = rows.filter((row) => row.status === status);
    return own.flatMap((row) => {
      const group = own.filter(
        (other) => other.reason === row.reason && statusWord(other, report) === statusWord(row, report),
      );
      if (group[0] !== row) return [];
      const label = paint(colours, status, statusWord(row, report).padEnd(12));
      const names = group.map(({ operation }) => operation).join(', ');
      return `  ${label} ${names}${row.reason ? colours.dim(`: ${printable(row.reason)}`) : ''}`;
    });
  });
  return [colours.bold(heading), ...lines];
}

export function terminalReport(colours: Colours, report: Report, verbose = false): string {
  const { verdict, strict, requests, milliseconds, kioskFindings = [], unconfirmed = [] } = report;
  const section = (title: string, items: string[]): string[] =>
    items.length > 0 ? [colours.bold(title), ...items.map((text) => `  ${printable(text)}`), ''] : [];
  const tables = tablesOf(report);
  const absent = tables.flatMap((table) => (table.absent ? moduleTitles[table.module] : []));
  const absentTitle =
    report.depth === 'traffic' ? 'Modules that were not seen or are absent' : 'Optional modules that are absent';
  const alreadyShown = [report.next, ...report.operations.map(({ reason }) => reason)];
  const reasons = whyIncomplete(report);
  const notTried = notTriedLine(report);
  return [
    '',
    ...(report.rejectedOperations ?? []).flatMap((each) => [colours.bold(printable(rejectionLine(each))), '']),
    ...tables.flatMap((table) => (table.absent ? [] : tableLines(colours, table, report))),
    ...(absent.length > 0 ? [colours.dim(`${absentTitle}: ${absent.join(', ')}`)] : []),
    '',
    `${colours.bold('Next:')} ${printable(report.next)}`,
    '',
    ...listLines(colours, findingsOf(report), verbose),
    ...(kioskFindings.length > 0 ? [colours.bold(KIOSK_TITLE), ''] : []),
    ...listLines(colours, kioskFindings, verbose),
    ...section(
      'Rules that did not run',
      verbose ? notRunOf(report).flatMap(([reason, rules]) => [reason, `  ${rules.join(', ')}`]) : [],
    ),
    ...section('How the PMS interprets the guide', verbose ? report.readings : []),
    ...section(
      `Writes that no later read confirmed${unconfirmed.length > 20 ? ` (the last 20 of ${unconfirmed.length})` : ''}`,
      unconfirmed.slice(-20),
    ),
    ...section('Changes that remain in the PMS', report.leftBehind),
    ...section('Notes', [...new Set([...reasons.filter((reason) => !alreadyShown.includes(reason)), ...report.notes])]),
    ...(notTried ? [notTried] : []),
    `${colours.bold(paint(colours, toneOf(report), `${verdict.toUpperCase()}: ${printable(headlineOf(report))}`))}${strict ? ' (strict)' : ''}`,
    `${tallyOf(report)}; ${counted(requests, 'request')} in ${(milliseconds / 1000).toFixed(1)} s${report.seed === undefined ? '' : `; --seed ${report.seed}`}`,
  ].join('\n');
}
