// The status of each operation.
import { type Operation, operationList } from '../../../contract/operations/index.js';
import type { Ledger } from '../ledger/ledger.js';
import { ruleList } from '../rules/index.js';
import type { ReportContext } from './context.js';
import { findingsOf, isAbsence } from './order.js';
import type { OperationStatus, Result } from './report.js';
import { whyNotRun } from './results.js';
import { consequenceLine } from './wording.js';

type Status = Pick<OperationStatus, 'status' | 'reason'>;

/** The finding that has a consequence in this operation. */
export const findingAffecting = (title: string, results: Result[]): Result | undefined =>
  results.find(({ consequences }) => consequences?.some(({ operations }) => operations.includes(title)));

/** The ids of the rules whose findings name this operation. */
function rulesBrokenBy(title: string, wanted: Result['status'], results: Result[]): string {
  const own = results.filter(({ status, operations }) => status === wanted && operations?.includes(title));
  return [...new Set(findingsOf({ results: own }).map(({ rule }) => rule))].join(', ');
}

function whyMissing(
  { name, module, optional }: Operation,
  results: Result[],
  { capabilities, setting }: Ledger,
  { traffic }: ReportContext,
): Status | undefined {
  const { missing } = capabilities.of(name);
  if (traffic) return missing && { status: 'missing' };
  if (optional && missing && !results.some((each) => isAbsence(each) && each.status === 'fail'))
    return { status: 'missing', reason: 'This operation is optional.' };
  if (!capabilities.has(module) && setting.modules)
    return { status: 'not-reached', reason: `--modules does not include ${module}.` };
  return missing || capabilities.lacks(module) ? { status: 'missing' } : undefined;
}

/** Undefined if the run has shown that the operation works. */
function whyNotReached(
  { name, title }: Operation,
  results: Result[],
  { capabilities }: Ledger,
  context: ReportContext,
): string | undefined {
  const { traffic } = context;
  const mainRules = ruleList.filter((rule) => rule.operation === name && rule.main && !traffic);
  const notRun = mainRules
    .flatMap(({ id }) => results.filter(({ rule }) => rule === id))
    .find(({ status, leftOutBy }) => status === 'not-run' && leftOutBy !== 'rule-filter');
  if (notRun) return notRun.message;
  if (capabilities.of(name).done) return undefined;
  const root = findingAffecting(title, results);
  if (root) return consequenceLine(root);
  if (traffic) return traffic.calls.has(name) ? 'No call to it succeeded.' : 'The kiosk did not call it.';
  return whyNotRun(name, context);
}

function statusOf(operation: Operation, results: Result[], ledger: Ledger, context: ReportContext): Status {
  const missing = whyMissing(operation, results, ledger, context);
  if (missing) return missing;
  const failures = rulesBrokenBy(operation.title, 'fail', results);
  if (failures) return { status: 'fails', reason: failures };
  const warnings = rulesBrokenBy(operation.title, 'warn', results);
  const notReached = whyNotReached(operation, results, ledger, context);
  // In a check, "warns" means that the operation works. A kiosk's traffic may not show that.
  if (warnings && (!notReached || context.traffic)) return { status: 'warns', reason: warnings };
  return notReached ? { status: 'not-reached', reason: notReached } : { status: 'conforms' };
}

export const operationStatuses = (results: Result[], ledger: Ledger, context: ReportContext): OperationStatus[] =>
  (context.scope ?? operationList).map((operation) => ({
    operation: operation.title,
    module: operation.module,
    ...(operation.optional && { optional: true }),
    ...statusOf(operation, results, ledger, context),
    ...(context.traffic && { calls: context.traffic.calls.get(operation.name) ?? 0 }),
  }));
