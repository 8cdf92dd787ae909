// Builds the verdict for check, watch and judge.
import { type ModuleName, moduleNames, moduleTitles } from '../../../contract/operation.js';
import { operationList } from '../../../contract/operations/index.js';
import { counted } from '../../text/escape.js';
import type { Analyzer } from '../analyzer.js';
import type { Finding } from '../diagnosis/finding.js';
import type { Ledger } from '../ledger/ledger.js';
import { uncheckedKeys } from '../obstacles.js';
import { moduleOf, ruleList } from '../rules/index.js';
import type { ReportContext } from './context.js';
import { isStale } from './known-failures.js';
import { nextStep } from './next-step.js';
import { findingAffecting, operationStatuses } from './operation-status.js';
import { redactOwnText } from './own-text.js';
import { rejectionLine, rejectionsOf } from './rejections.js';
import type { OperationStatus, Rejection, Report, Result } from './report.js';
import { resultsOf, unsettled, whyAbsent } from './results.js';

type Verdict = Pick<
  Report,
  | 'verdict'
  | 'modules'
  | 'results'
  | 'notes'
  | 'readings'
  | 'staleKnownFailures'
  | 'operations'
  | 'next'
  | 'covered'
  | 'rejectedOperations'
>;
type ModuleVerdict = Report['modules'][number];

/** The part of a report that is about one module. */
interface ModuleResults {
  module: ModuleName;
  /** The results of the module's own rules. */
  own: Result[];
  operations: OperationStatus[];
  /** A failure names one of the module's operations. */
  fails: boolean;
}

export const failsVerdict = ({ status, known }: Result, strict: boolean): boolean =>
  !known && (status === 'fail' || (strict && status === 'warn'));

function moduleResults(module: ModuleName, results: Result[], all: OperationStatus[], strict: boolean): ModuleResults {
  const ids = ruleList.filter((rule) => moduleOf(rule) === module).map(({ id }) => id);
  const titles = operationList.filter((operation) => operation.module === module).map(({ title }) => title);
  const failures = results.filter((result) => failsVerdict(result, strict));
  return {
    module,
    own: results.filter(({ rule }) => ids.includes(rule)),
    operations: all.filter((operation) => operation.module === module),
    fails: failures.some(({ operations }) => operations?.some((title) => titles.includes(title))),
  };
}

/** What a check should have covered in a module, and did not. Consequences are not listed, because their cause is. */
function gapsIn(
  { module, own, operations }: ModuleResults,
  results: Result[],
  { capabilities }: Ledger,
  { interruption, strict, bookingProblems = [], scope }: ReportContext,
): string[] {
  const isMain = (id: string): boolean =>
    ruleList.some((rule) => rule.id === id && rule.main) || (strict && id === 'multi-room.check-in');
  const gaps = own
    .filter(
      ({ rule, status, leftOutBy, consequenceOf }) =>
        status === 'not-run' && !leftOutBy && !consequenceOf && isMain(rule),
    )
    .map(({ message }) => message);
  // The run must check each operation that --operation names.
  for (const { operation, status, reason = '' } of scope ? operations : []) {
    const isExplained =
      findingAffecting(operation, results) || own.some((each) => each.consequenceOf && each.operation === operation);
    if (status === 'missing') gaps.push(`${operation} is missing.`);
    if (status === 'not-reached' && !isExplained) gaps.push(reason);
  }
  if (capabilities.presenceOf(module) === 'unsettled' && !scope) gaps.push(unsettled(module));
  if (module === 'basic' && interruption) gaps.push(interruption);
  // The run may have used another booking instead, but the user asked for this one.
  if (module === 'basic' && !scope) gaps.unshift(...bookingProblems);
  return [...new Set(gaps)];
}

function checkedModule(part: ModuleResults, results: Result[], ledger: Ledger, context: ReportContext): ModuleVerdict {
  const { module, own, fails } = part;
  if (own.every(({ status }) => status === 'not-applicable'))
    return { module, verdict: 'not-applicable', reasons: own.slice(0, 1).map(({ message }) => message) };
  // A finding can have a rule of an absent module, and name an operation of another module.
  const absent = whyAbsent(module, ledger);
  if (absent && !fails) return { module, verdict: 'not-applicable', reasons: [absent] };
  const reasons = gapsIn(part, results, ledger, context);
  return { module, verdict: fails ? 'fail' : reasons.length > 0 ? 'incomplete' : 'pass', reasons };
}

/** A kiosk may call only some operations. Its traffic is incomplete only if no call succeeded. */
function observedModule({ module, operations, fails }: ModuleResults, { capabilities }: Ledger): ModuleVerdict {
  if (fails) return { module, verdict: 'fail', reasons: [] };
  if (module === 'basic' && !operationList.some(({ name }) => capabilities.of(name).done))
    return { module, verdict: 'incomplete', reasons: ['No call succeeded, so there was nothing to check.'] };
  if (capabilities.lacks(module) && operations.some(({ calls }) => calls))
    return {
      module,
      verdict: 'not-applicable',
      reasons: [`The PMS has no ${moduleTitles[module]} module, which is optional.`],
    };
  return operations.some(({ calls }) => calls)
    ? { module, verdict: 'pass', reasons: [] }
    : { module, verdict: 'not-applicable', reasons: [`The kiosk called no ${moduleTitles[module]} operation.`] };
}

/** A module cannot pass while an operation rejects everything, unless the user lists that as a known failure. */
function withRejections(verdict: ModuleVerdict, rejections: Rejection[], results: Result[]): ModuleVerdict {
  const reasons = rejections
    .filter(({ operation }) =>
      operationList.some(({ title, module }) => title === operation && module === verdict.module),
    )
    .filter(({ operation }) => !results.some(({ known, operations }) => known && operations?.includes(operation)))
    .map(rejectionLine);
  return verdict.verdict === 'pass' && reasons.length > 0 ? { ...verdict, verdict: 'incomplete', reasons } : verdict;
}

/** Only a whole check can show that a known failure is gone, and only for a rule that it checked. */
function staleEntries(findings: Finding[], analyzer: Analyzer, context: ReportContext): string[] {
  const { known, chosen, interruption, scope, traffic } = context;
  if (interruption || scope || traffic) return [];
  return known
    .filter((entry) => chosen.has(entry.rule) && analyzer.wasChecked(entry.rule) && isStale(entry, findings, known))
    .map(({ entry }) => entry);
}

function filterNotes(results: Result[], staleKnownFailures: string[]): string[] {
  const skipped = results.filter(({ leftOutBy }) => leftOutBy === 'rule-filter').length;
  const known = results.filter((result) => result.known).length;
  return [
    ...(skipped > 0 ? [`${counted(skipped, 'rule')} skipped by --only or --skip.`] : []),
    ...(known > 0 ? [`${counted(known, 'known failure')} not counted in the verdict.`] : []),
    ...staleKnownFailures.map((entry) => `The known failure "${entry}" no longer fails. Remove it from the list.`),
  ];
}

/** Used if building the verdict throws. */
export const noVerdict = (): Verdict => ({
  verdict: 'incomplete',
  modules: [],
  operations: [],
  next: '',
  results: [],
  notes: [],
  readings: [],
  staleKnownFailures: [],
});

export function verdictOf(findings: Finding[], analyzer: Analyzer, context: ReportContext): Verdict {
  const { ledger } = analyzer;
  const { strict, redactor } = context;
  const results = resultsOf(findings, analyzer, context);
  const operations = operationStatuses(results, ledger, context);
  const rejections = rejectionsOf(ledger, context);
  const modules = moduleNames
    .map((module) => moduleResults(module, results, operations, strict))
    .map((part) => (context.traffic ? observedModule(part, ledger) : checkedModule(part, results, ledger, context)))
    .map((module) => withRejections(module, rejections, results));
  const staleKnownFailures = staleEntries(findings, analyzer, context);
  const fails = staleKnownFailures.length > 0 || results.some((result) => failsVerdict(result, strict));
  const keyNote = !context.traffic && !context.interruption && uncheckedKeys(ledger);
  const incomplete = modules.some(({ verdict }) => verdict === 'incomplete');
  return {
    verdict: fails ? 'fail' : incomplete ? 'incomplete' : 'pass',
    modules,
    operations,
    ...(rejections.length > 0 && { rejectedOperations: rejections }),
    next: nextStep({ results, modules, staleKnownFailures }, ledger, context),
    covered: context.covered,
    results,
    notes: [
      ...context.notes,
      ...(keyNote ? [keyNote] : []),
      ...analyzer.notes().map((note) => redactOwnText(note, redactor, 'keysOut')),
      ...filterNotes(results, staleKnownFailures),
    ],
    readings: ledger.readings.learned(),
    staleKnownFailures,
  };
}
