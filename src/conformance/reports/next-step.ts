// The one thing that the vendor should do next.
import { moduleTitles } from '../../../contract/operation.js';
import { type Operation, operationList } from '../../../contract/operations/index.js';
import { invocation } from '../../setup/invocation.js';
import { counted } from '../../text/escape.js';
import type { Ledger } from '../ledger/ledger.js';
import { nameForFlag } from '../scope.js';
import type { ObservedTraffic, ReportContext } from './context.js';
import { buildOrder, byBuildOrder, findingsOf, isAbsence, needsDetails, placeOf } from './order.js';
import type { Report, Result } from './report.js';
import { whyIncomplete } from './summary.js';
import { namedOperations, UNDECIDED } from './wording.js';

type Outcome = Pick<Report, 'results' | 'modules' | 'staleKnownFailures'>;

function fixStep(result: Result): string {
  const { operations = [], certainty, cause, fix, rule } = result;
  const target =
    operations.length > 3
      ? `${rule}, in ${counted(operations.length, 'operation')}`
      : `${namedOperations(result)} (${rule})`;
  return [`Fix ${target}.`, certainty === 'undecided' && UNDECIDED, cause, fix].filter(Boolean).join(' ');
}

function buildStep(operation: Operation): string {
  const { title, method, path, section } = operation;
  return `Build ${title}: ${method} ${path}, guide section ${section}. For details, run: ${invocation()} explain ${nameForFlag(operation)}`;
}

function afterTraffic(outcome: Outcome, [first]: Result[], { requests, kioskFindings }: ObservedTraffic): string {
  const [onKiosk] = kioskFindings;
  if (first) return fixStep(first);
  if (onKiosk) return `Check the kiosk (${onKiosk.rule}). ${onKiosk.fix}`;
  if (requests === 0) return 'Set the kiosk to use this address, because no call came.';
  return whyIncomplete(outcome)[0] ?? 'Nothing to fix.';
}

export function nextStep(outcome: Outcome, { setting, capabilities }: Ledger, context: ReportContext): string {
  const open = findingsOf(outcome).filter(({ known }) => !known);
  if (context.traffic) return afterTraffic(outcome, open, context.traffic);
  if (context.interruption) return 'Run the check again, and let it finish.';
  // Later operations depend on earlier ones, so the build order decides here, and not the impact.
  const failure = open.toSorted(byBuildOrder).find((result) => result.status === 'fail' && needsDetails(result));
  if (failure) return fixStep(failure);
  const missing = buildOrder.find(({ title }) =>
    open.some((each) => isAbsence(each) && each.operations?.includes(title)),
  );
  // Only DateTime and Reservation can be built before there is a usable booking.
  if (missing && (placeOf(missing) < 2 || !context.bookingProblems?.length)) return buildStep(missing);
  const reason = whyIncomplete(outcome)[0];
  if (reason) return reason;
  const [stale] = outcome.staleKnownFailures;
  if (stale) return `Remove "${stale}" from the known failures.`;
  if (open[0]) return fixStep(open[0]);
  if (context.covered) return 'Run the whole check.';
  const absent = operationList.find(({ module }) => !setting.modules && capabilities.lacks(module));
  if (absent) return `Nothing is required. The ${moduleTitles[absent.module]} module is optional. ${buildStep(absent)}`;
  return context.deep ? 'Nothing to fix.' : 'Run the check with --deep.';
}
