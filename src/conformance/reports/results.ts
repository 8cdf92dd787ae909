// Turns findings into results: at least one for each rule, and all redacted.
import { cutShort } from '../../../contract/json.js';
import { type ModuleName, moduleTitles } from '../../../contract/operation.js';
import { type OperationName, operations } from '../../../contract/operations/index.js';
import type { Redactor } from '../../transcript/redact.js';
import type { Analyzer } from '../analyzer.js';
import type { Finding, Symptom } from '../diagnosis/finding.js';
import type { Ledger } from '../ledger/ledger.js';
import { uncheckedKeys } from '../obstacles.js';
import { moduleOf, ruleList, topicOf } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { FindingContext, ReportContext } from './context.js';
import { excerptOf } from './excerpt.js';
import { isKnown } from './known-failures.js';
import { redactOwnText } from './own-text.js';
import { replayOf } from './replay.js';
import type { Consequence, Result } from './report.js';
import { exchangesOf, isSelected } from './symptoms.js';
import { consequenceLine } from './wording.js';

const SKIPPED = 'Skipped by --only or --skip.';
const OUT_OF_SCOPE = 'Skipped by --operation.';

export const unsettled = (module: ModuleName): string =>
  `The checker cannot tell whether the PMS has the ${moduleTitles[module]} module. The PMS refused every request to it, and the checker had no real room to ask about. List the modules of the PMS with --modules.`;

const titlesOf = (names: OperationName[]): string[] => names.map((name) => operations[name].title);
const numbersOf = (symptom: Symptom): number[] => exchangesOf(symptom).map(({ number }) => number);

/** Redacts first and shortens afterwards, because the redactor would not recognise half a key. */
const redacted = (text: string, redactor: Redactor, length = 300): string =>
  cutShort(redactOwnText(text, redactor), length);

/** An actual value can be any text from the PMS, so no word in it is safe. */
const redactedValue = (text: string, redactor: Redactor): string => cutShort(redactor.text(text), 300);

function heading(rule: Rule, name: OperationName | undefined = rule.operation): Omit<Result, 'status' | 'message'> {
  const operation = name && operations[name];
  // The guide states a rule about every operation in each operation's own section.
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

/** The fields that decide the verdict. They quote nothing, so they remain if building the others throws. */
function minimalResult(finding: Finding, context: FindingContext): Result {
  const problem = finding.rule.problem.replaceAll('{operation}', titlesOf(finding.seenIn)[0] ?? 'The PMS');
  return {
    ...heading(finding.rule, finding.operations[0]),
    level: finding.level,
    status: finding.level === 'must' ? 'fail' : 'warn',
    message: `${problem} Rule: ${finding.rule.text}`,
    problem,
    impact: finding.rule.impact,
    harm: finding.rule.harm,
    operations: titlesOf(finding.operations),
    certainty: finding.certainty,
    known: isKnown(finding, context) || undefined,
  };
}

const describeConsequence = (symptom: Symptom, redactor: Redactor): Consequence => ({
  rule: symptom.rule.id,
  operations: titlesOf(symptom.seenIn),
  count: symptom.count,
  expected: redacted(symptom.expected, redactor),
  actual: redactedValue(symptom.actual, redactor),
  exchanges: numbersOf(symptom),
});

export function findingResult(
  finding: Finding,
  ledger: Ledger,
  context: FindingContext,
  side: 'pms' | 'kiosk' = 'pms',
): Result {
  const { redactor } = context;
  const { rule, exchange, readBack, path = '$', consequences } = finding;
  const { body } = redactor.exchange(readBack ?? exchange)[side === 'pms' ? 'reply' : 'request'] ?? {};
  const problem = redacted(finding.problem, redactor);
  const expected = redacted(finding.expected, redactor);
  const actual = redactedValue(finding.actual, redactor);
  const cause = finding.cause && redacted(finding.cause, redactor, 1000);
  return {
    ...minimalResult(finding, context),
    message: `${problem} Expected ${expected}, got ${actual}${path && path !== '$' ? ` at ${path}` : ''}.${cause ? ` ${cause}` : ''} Rule: ${rule.text}`,
    problem,
    path,
    expected,
    actual,
    cause,
    fix: finding.fix,
    delayMs: finding.delayMs === undefined ? undefined : Math.round(finding.delayMs),
    consequences: consequences.length > 0 ? consequences.map((each) => describeConsequence(each, redactor)) : undefined,
    // The reply of a privacy finding contains data that the report must not repeat.
    excerpt: body !== undefined && topicOf(rule) !== 'privacy' ? excerptOf(body, path) : undefined,
    ...replayOf(finding, ledger, context),
    recheck: context.recheck?.(finding),
    count: finding.count,
    exchanges: numbersOf(finding),
  };
}

export function whyNotRun(
  subject: OperationName | 'multi-room' | undefined,
  context: ReportContext,
  needsDeep = false,
): string {
  if (context.interruption) return context.interruption;
  const obstacle = context.obstacleTo(subject, needsDeep);
  return obstacle ? redacted(obstacle, context.redactor, 500) : 'No request in this run could test it.';
}

/** Undefined if the PMS has the module and the run includes it. */
export function whyAbsent(module: ModuleName, { capabilities, setting }: Ledger): string | undefined {
  if (capabilities.has(module)) return undefined;
  if (setting.modules) return `--modules does not include ${module}.`;
  return capabilities.lacks(module) ? `The PMS has no ${moduleTitles[module]} module.` : undefined;
}

/** The result of a rule that has no finding of its own. */
function ruleResult(rule: Rule, reported: Finding[], analyzer: Analyzer, context: ReportContext): Result {
  const { ledger } = analyzer;
  const result = (status: Result['status'], message: string, more?: Partial<Result>): Result => ({
    ...heading(rule),
    status,
    message,
    ...more,
  });
  const module = moduleOf(rule);
  const absent = module !== 'all' && whyAbsent(module, ledger);
  if (absent) return result('not-applicable', absent);
  if (!context.chosen.has(rule)) return result('not-run', SKIPPED, { leftOutBy: 'rule-filter' });
  const root = reported.find(({ consequences }) => consequences.some((each) => each.rule === rule));
  if (root) return result('not-run', consequenceLine(minimalResult(root, context)), { consequenceOf: root.rule.id });
  if (rule.operation && context.scope && !context.scope.includes(operations[rule.operation]))
    return result('not-run', OUT_OF_SCOPE, { leftOutBy: 'operation-filter' });
  if (module !== 'all' && ledger.capabilities.presenceOf(module) === 'unsettled')
    return result('not-run', unsettled(module));
  if (analyzer.wasChecked(rule) && (module === 'all' || ledger.capabilities.has(module)))
    return result('pass', rule.text);
  const notApplicable = rule.deep && !context.deep ? 'Only --deep checks this rule.' : analyzer.whyNotApplicable(rule);
  if (notApplicable) return result('not-applicable', notApplicable);
  const keyObstacle = topicOf(rule) === 'auth' && !context.traffic && !context.interruption && uncheckedKeys(ledger);
  if (keyObstacle) return result('not-run', keyObstacle);
  const subject = topicOf(rule) === 'multi-room' ? 'multi-room' : rule.operation;
  return result('not-run', whyNotRun(subject, context, rule.deep));
}

export function resultsOf(findings: Finding[], analyzer: Analyzer, context: ReportContext): Result[] {
  const { ledger, errors } = analyzer;
  const reported = findings.filter((finding) => isSelected(finding, context));
  const resultOf = (finding: Finding): Result =>
    errors.contain(`the report of ${finding.rule.id}`, () => findingResult(finding, ledger, context)) ??
    minimalResult(finding, context);
  return ruleList.flatMap((rule) => {
    const own = reported.filter((finding) => finding.rule === rule);
    return own.length > 0 ? own.map(resultOf) : ruleResult(rule, reported, analyzer, context);
  });
}
