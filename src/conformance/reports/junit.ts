// The report as JUnit XML, for CI systems.
import { type Markup, markup } from './markup.js';
import type { Report, Result } from './report.js';
import { failsVerdict } from './verdict.js';
import { explanationOf, problemOf, reproductionOf } from './wording.js';

interface Case {
  suite: string;
  name: string;
  outcome?: 'failure' | 'error' | 'skipped';
  message: string;
  details: string;
}

/** Names must be unique, because a CI page keeps one case for each name. Some pages show only `details`. */
function caseOf(result: Result, { results, strict }: Pick<Report, 'results' | 'strict'>): Case {
  const { module, rule, operation, status, message, known } = result;
  const place = results.filter((other) => other.rule === rule && other.operation === operation).indexOf(result);
  const skipped = known || status === 'not-run' || status === 'not-applicable';
  const isFinding = status === 'fail' || status === 'warn';
  const details = isFinding ? [...explanationOf(result, { withRequirement: true }), ...reproductionOf(result)] : [];
  return {
    suite: module,
    name: `${rule} (${operation})${place > 0 ? ` ${place + 1}` : ''}`,
    outcome: failsVerdict(result, strict) ? 'failure' : skipped ? 'skipped' : undefined,
    message: `${known ? 'known failure' : status}: ${message}`,
    details: [
      ...(status === 'pass' ? [] : [`${rule}: ${problemOf(result)}`]),
      ...details.map(({ label, text }) => `${label}: ${text}`),
    ].join('\n'),
  };
}

function caseXml({ suite, name, outcome, message, details }: Case): Markup {
  const inner = outcome
    ? markup`<${outcome} message="${message}">${details}</${outcome}>`
    : details && markup`<system-out>${message}\n${details}</system-out>`;
  return markup`    <testcase classname="roommatik.${suite}" name="${name}" time="0">${inner}</testcase>\n`;
}

function totals(cases: Case[]): Markup {
  const count = (wanted: Case['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  return markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

export function junitReport(report: Report): string {
  // Incomplete modules and stale known failures change the exit code, so each gets a failing case.
  const cases: Case[] = [
    ...report.results.map((result) => caseOf(result, report)),
    ...(report.kioskFindings ?? []).map((result, _index, results) => ({
      ...caseOf(result, { results, strict: false }),
      suite: 'kiosk',
      outcome: undefined,
    })),
    ...report.modules.flatMap(({ module, verdict, reasons }): Case[] =>
      verdict === 'incomplete'
        ? [
            {
              suite: module,
              name: 'main journey',
              outcome: 'error',
              message: reasons.join(' '),
              details: reasons.join('\n'),
            },
          ]
        : [],
    ),
    ...report.staleKnownFailures.map(
      (entry): Case => ({
        suite: 'all',
        name: `known failure ${entry}`,
        outcome: 'failure',
        message: 'This known failure no longer fails.',
        details: `The known failure ${entry} no longer fails.`,
      }),
    ),
  ];
  const suites = [...new Set(cases.map(({ suite }) => suite))].map((name) => {
    const own = cases.filter(({ suite }) => suite === name);
    return markup`  <testsuite name="${name}" ${totals(own)} time="0">\n${own.map(caseXml)}  </testsuite>\n`;
  });
  const time = (report.milliseconds / 1000).toFixed(3);
  return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="roommatik-pms" ${totals(cases)} time="${time}">\n${suites}</testsuites>\n`
    .text;
}
