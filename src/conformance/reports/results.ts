// From what the run learned to one result for each rule, redacted.

import { cutShort } from '../../../contract/json.js';
import { moduleTitles } from '../../../contract/operation.js';
import { type OperationName, operations } from '../../../contract/operations/index.js';
import { curlLine } from '../../transcript/curl.js';
import type { Exchange } from '../../transcript/exchange.js';
import type { Redactor } from '../../transcript/redact.js';
import type { Finding } from '../rules/findings.js';
import { moduleOf, ruleList, topicOf } from '../rules/index.js';
import type { Court, Rule } from '../rules/rule.js';
import { INTERRUPTED } from '../visits/halt.js';
import type { Matter } from '../visits/itinerary.js';
import type { Supply } from '../visits/supplies.js';
import type { KnownFailure } from './known-failures.js';
import type { Result } from './report.js';

export const SKIPPED = 'Skipped by --only or --skip.';

export interface Reporting {
  chosen: Set<Rule>;
  known: KnownFailure[];
  redactor: Redactor;
  /** What curl needs to reach the PMS, such as --cacert. */
  curlWords: string[];
  interrupted: boolean;
  strict: boolean;
  supplies: Supply[];
  /** What stood in the way of the visits. */
  obstacles: ReadonlyMap<Matter, string>;
}

function heading(rule: Rule, name: OperationName | undefined = rule.operation): Omit<Result, 'status' | 'message'> {
  const operation = name && operations[name];
  // A rule about every operation is stated in each one's own section.
  const section = operation && rule.section.includes('-') ? operation.section : rule.section;
  return {
    rule: rule.id,
    level: rule.level,
    module: operation ? operation.module : 'all',
    operation: operation ? operation.title : 'all',
    section,
    requirement: rule.text,
  };
}

/** Every operation that has the fault must be listed, or a new one would hide behind an old. */
function isKnown({ rule, operations: where }: Finding, known: KnownFailure[]): boolean {
  const entries = known.filter((entry) => entry.rule === rule);
  return (
    entries.some(({ operation }) => !operation) ||
    (entries.length > 0 && [...where].every((name) => entries.some(({ operation }) => operation === name)))
  );
}

export function brokenResult(
  finding: Finding,
  { redactor, known, curlWords }: Pick<Reporting, 'redactor' | 'known' | 'curlWords'>,
): Result {
  const { rule, exchange, readBack, path, cause, count } = finding;
  // Cut short only after redaction: half a key would no longer be recognised.
  const [expected = '', actual = ''] = [finding.expected, finding.actual].map((text) =>
    cutShort(redactor.text(text), 300),
  );
  const curl = (shown: Exchange): string => curlLine(redactor.exchange(shown), curlWords);
  return {
    ...heading(rule, exchange.operation),
    status: rule.level === 'must' ? 'fail' : 'warn',
    message: `${rule.text} Expected ${expected}, got ${actual}${path && path !== '$' ? ` at ${path}` : ''}.${cause ? ` ${cause}` : ''}`,
    path: path ?? '$',
    expected,
    actual,
    cause,
    fix: rule.fix,
    curl: curl(exchange),
    readBack: readBack && curl(readBack),
    count,
    operations: [...finding.operations].map((name) => operations[name].title),
    exchanges: [exchange.number, ...(readBack ? [readBack.number] : [])],
    known: isKnown(finding, known) || undefined,
  };
}

function whyNotRun(rule: Rule, { obstacles, interrupted, redactor }: Reporting): string {
  if (interrupted) return INTERRUPTED;
  const matter = topicOf(rule) === 'multi-room' ? 'multi-room' : rule.operation;
  const obstacle = matter ? obstacles.get(matter) : [...obstacles.values()][0];
  return obstacle ? cutShort(redactor.text(obstacle), 500) : 'The traffic gave no occasion to judge it.';
}

function resultsFor({ ledger, findings }: Court, rule: Rule, reporting: Reporting): Result[] {
  const only = (status: Result['status'], message: string): Result[] => [{ ...heading(rule), status, message }];
  const module = moduleOf(rule);
  if (module !== 'all' && !ledger.service.has(module)) {
    if (ledger.setting.modules) return only('not-applicable', `--modules leaves ${module} out.`);
    if (ledger.service.lacks(module)) return only('not-applicable', `The PMS has no ${moduleTitles[module]} module.`);
    return only('not-run', reporting.interrupted ? INTERRUPTED : 'The module was not reached.');
  }
  if (!reporting.chosen.has(rule)) return only('not-run', SKIPPED);
  if (findings.failed(rule)) return findings.against(rule).map((finding) => brokenResult(finding, reporting));
  if (findings.wasJudged(rule)) return only('pass', rule.text);
  const moot = findings.whyNotApplicable(rule);
  return moot ? only('not-applicable', moot) : only('not-run', whyNotRun(rule, reporting));
}

export const resultsOf = (court: Court, reporting: Reporting): Result[] =>
  ruleList.flatMap((rule) => resultsFor(court, rule, reporting));
