// From what the run learned to one result for each rule, redacted.

import { cutShort } from '../../../contract/json.js';
import { type ModuleName, moduleTitles } from '../../../contract/operation.js';
import { type Operation, type OperationName, operations } from '../../../contract/operations/index.js';
import type { Analyzer } from '../analyzer.js';
import type { Finding } from '../diagnosis/finding.js';
import type { Ledger } from '../ledger/ledger.js';
import { moduleOf, ruleList, topicOf } from '../rules/index.js';
import type { Rule } from '../rules/legacy-rule.js';
import { blockedBy, INTERRUPTED } from '../visits/blocked.js';
import type { CoverageKey } from '../visits/runner.js';
import type { TestBooking } from '../visits/test-bookings.js';
import { excerptOf } from './excerpt.js';
import type { KnownFailure } from './known-failures.js';
import { type Replaying, replayOf } from './replay.js';
import type { Result } from './report.js';

const SKIPPED = 'Skipped by --only or --skip.';
const OUT_OF_SCOPE = 'Left out by --operation.';

export const unsettled = (module: ModuleName): string =>
  `The check cannot tell whether the PMS has the ${moduleTitles[module]} module: every request to it was refused, and none could name a real room. Name the PMS's modules with --modules.`;

export interface Reporting extends Replaying {
  chosen: Set<Rule>;
  known: KnownFailure[];
  /** The operations that the run was narrowed to. */
  scope?: Operation[];
  /** What it covered, if not everything. */
  narrowed?: string;
  /** In a run with --deep: what stood in the way of its visits. */
  deep?: ReadonlyMap<CoverageKey, string>;
  recheck?(finding: Finding): string;
  interrupted: boolean;
  /** --deep stopped at --max-requests or --max-seconds. */
  budgetSpent?: boolean;
  strict: boolean;
  testBookings: TestBooking[];
  /** What stood in the way of the visits. */
  obstacles: ReadonlyMap<CoverageKey, string>;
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
  ledger: Ledger,
  reporting: Replaying & Pick<Reporting, 'known' | 'recheck'>,
  side: 'pms' | 'kiosk' = 'pms',
): Result {
  const { redactor, known, recheck } = reporting;
  const { rule, exchange, readBack, path, cause, count, fix = rule.fix } = finding;
  const { body } = redactor.exchange(readBack ?? exchange)[side === 'pms' ? 'reply' : 'request'] ?? {};
  // Cut short only after redaction: half a key would no longer be recognised.
  const [expected = '', actual = ''] = [finding.expected, finding.actual].map((text) =>
    cutShort(redactor.text(text), 300),
  );
  return {
    ...heading(rule, exchange.operation),
    status: rule.level === 'must' ? 'fail' : 'warn',
    message: `${rule.text} Expected ${expected}, got ${actual}${path && path !== '$' ? ` at ${path}` : ''}.${cause ? ` ${cause}` : ''}`,
    path: path ?? '$',
    expected,
    actual,
    cause,
    fix,
    // There the reply holds what must not be passed on.
    excerpt: body !== undefined && topicOf(rule) !== 'privacy' ? excerptOf(body, path ?? '$') : undefined,
    ...replayOf(finding, ledger, reporting),
    recheck: recheck?.(finding),
    count,
    operations: [...finding.operations].map((name) => operations[name].title),
    exchanges: [exchange.number, ...(readBack ? [readBack.number] : [])],
    known: isKnown(finding, known) || undefined,
  };
}

export function whyNotRun(
  coverageKey: CoverageKey | undefined,
  { ledger }: Analyzer,
  { obstacles, interrupted, redactor }: Reporting,
): string {
  if (interrupted) return INTERRUPTED;
  const refused =
    coverageKey &&
    coverageKey !== 'multi-room' &&
    !ledger.capabilities.of(coverageKey).done &&
    ledger.capabilities.of(coverageKey).refused;
  const obstacle = coverageKey
    ? (obstacles.get(coverageKey) ?? (refused && blockedBy(refused).message))
    : [...obstacles.values()][0];
  return obstacle ? cutShort(redactor.text(obstacle), 500) : 'The traffic gave no occasion to judge it.';
}

function resultsFor(findings: Finding[], analyzer: Analyzer, rule: Rule, reporting: Reporting): Result[] {
  const { ledger, errors } = analyzer;
  const only = (status: Result['status'], message: string, leftOutBy?: Result['leftOutBy']): Result[] => [
    { ...heading(rule), status, message, leftOutBy },
  ];
  const inScope = (name: OperationName): boolean => reporting.scope?.includes(operations[name]) ?? true;
  const module = moduleOf(rule);
  if (module !== 'all' && !ledger.capabilities.has(module)) {
    if (ledger.setting.modules) return only('not-applicable', `--modules leaves ${module} out.`);
    if (ledger.capabilities.lacks(module))
      return only('not-applicable', `The PMS has no ${moduleTitles[module]} module.`);
  }
  if (!reporting.chosen.has(rule)) return only('not-run', SKIPPED, 'rule-filter');
  const found = findings
    .filter((finding) => finding.rule === rule)
    .filter((finding) => [...finding.operations].some(inScope));
  if (found.length > 0)
    return found.map(
      (finding) =>
        errors.contain(`the report of ${rule.id}`, () => brokenResult(finding, ledger, reporting)) ?? {
          ...heading(rule, finding.exchange.operation),
          status: rule.level === 'must' ? 'fail' : 'warn',
          message: rule.text,
          operations: [...finding.operations].map((name) => operations[name].title),
          known: isKnown(finding, reporting.known) || undefined,
        },
    );
  if (rule.operation && !inScope(rule.operation)) return only('not-run', OUT_OF_SCOPE, 'operation-filter');
  if (module !== 'all' && ledger.capabilities.presenceOf(module) === 'unsettled')
    return only('not-run', unsettled(module));
  if (analyzer.wasChecked(rule) && (module === 'all' || ledger.capabilities.has(module)))
    return only('pass', rule.text);
  const moot = rule.deep && !reporting.deep ? 'Only --deep tries it.' : analyzer.whyNotApplicable(rule);
  const coverageKey = topicOf(rule) === 'multi-room' ? 'multi-room' : rule.operation;
  const obstacles = (rule.deep && reporting.deep) || reporting.obstacles;
  return moot
    ? only('not-applicable', moot)
    : only('not-run', whyNotRun(coverageKey, analyzer, { ...reporting, obstacles }));
}

export const resultsOf = (findings: Finding[], analyzer: Analyzer, reporting: Reporting): Result[] =>
  ruleList.flatMap((rule) => resultsFor(findings, analyzer, rule, reporting));
