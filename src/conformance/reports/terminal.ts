import picocolors from 'picocolors';
import { moduleTitles } from '../../../contract/operation.js';
import { printable } from '../../text/escape.js';
import type { StepProgress } from '../options.js';
import type { Report, Result } from './report.js';
import { detailsOf, findingsOf, notRunOf, tallyOf, verdictWords } from './wording.js';

type Colours = ReturnType<typeof picocolors.createColors>;

/** picocolors' own guess colours a pipe whenever CI is set. */
export function coloursFor({ isTTY }: { isTTY?: boolean }): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(!NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY === true && TERM !== 'dumb'));
}

function paint(colours: Colours, outcome: string, text: string): string {
  const brushes: Record<string, (text: string) => string> = {
    pass: colours.green,
    fail: colours.red,
    warn: colours.yellow,
    incomplete: colours.yellow,
  };
  return (brushes[outcome] ?? colours.dim)(text);
}

export function progressLine(colours: Colours, { title, outcome }: StepProgress): string {
  const marks = { pass: 'ok  ', fail: 'FAIL', warn: 'warn', 'not-run': '--  ' };
  return `  ${paint(colours, outcome, marks[outcome])} ${printable(title)}`;
}

function findingLines(colours: Colours, result: Result): string[] {
  const { status, rule, operation, section, requirement, known } = result;
  return [
    `${paint(colours, known ? 'known' : status, `${known ? 'KNOWN ' : ''}${status.toUpperCase()}`)} ${colours.bold(rule)}  ${operation}, guide section ${section}`,
    `  ${requirement}`,
    ...detailsOf(result).map(([label, text]) => `  ${colours.dim(label.padEnd(9))} ${printable(text)}`),
    '',
  ];
}

export function terminalReport(colours: Colours, report: Report): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [colours.bold(title), ...lines, ''] : [];
  const item = (text: string): string => `  ${printable(text)}`;
  const modules = report.modules.flatMap(({ module, verdict, reasons }) => [
    `  ${moduleTitles[module].padEnd(10)} ${paint(colours, verdict, verdictWords[verdict])}`,
    ...(verdict === 'not-applicable' ? [] : reasons.map((reason) => item(`${' '.repeat(11)}${reason}`))),
  ]);
  const findings = findingsOf(report);
  return [
    '',
    ...findings.flatMap((result) => findingLines(colours, result)),
    ...(findings.length > 0 ? [colours.dim('The curl lines take the key from $ROOMMATIK_API_KEY.'), ''] : []),
    ...section(
      'Not run',
      notRunOf(report).flatMap(([reason, rules]) => [item(reason), colours.dim(`    ${rules.join(', ')}`)]),
    ),
    ...section('Left behind', report.leftBehind.map(item)),
    ...section('Modules', modules),
    ...section('Notes', report.notes.map(item)),
    `${colours.bold(paint(colours, report.verdict, `${report.verdict.toUpperCase()}: ${verdictWords[report.verdict].replace('incomplete', 'not enough could be checked')}`))}${report.strict ? ' (strict)' : ''}`,
    `${tallyOf(report)}; ${report.requests} requests in ${(report.milliseconds / 1000).toFixed(1)} s`,
  ].join('\n');
}
