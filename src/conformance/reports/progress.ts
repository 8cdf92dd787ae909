// How far each operation has got, and what to do next.

import { moduleTitles } from '../../../contract/operation.js';
import { type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import { counted } from '../../text/escape.js';
import type { Analyzer } from '../analyzer.js';
import { ruleList } from '../rules/index.js';
import type { Report, Result, Standing } from './report.js';
import { type Reporting, whyNotRun } from './results.js';

/** Each of these needs those before it. The others follow in the guide's order. */
const FIRST: OperationName[] = ['dateTime', 'reservation', 'newGuest'];
const placeOf = ({ name }: Operation): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
export const buildOrder = operationList.toSorted((one, other) => placeOf(one) - placeOf(other));

export const isAbsence = ({ rule }: Result): boolean => rule === 'operation.served';

/** Failures first. Among them, those in the operations that others depend on, and a reply's form before its content. */
export function findingsOf({ results }: Pick<Report, 'results'>): Result[] {
  const rank = ({ status, known, operations = [], rule }: Result): number =>
    (known ? 2000 : status === 'warn' ? 1000 : 0) +
    2 * buildOrder.findIndex(({ title }) => operations.includes(title)) +
    (/^(wire|auth)\./.test(rule) ? 0 : 1);
  return results
    .filter(({ status }) => status === 'fail' || status === 'warn')
    .sort((one, other) => rank(one) - rank(other));
}

/** The ids of the rules that an operation fails, or is warned of. */
export function rulesBrokenBy(title: string, wanted: Result['status'], results: Result[]): string {
  const own = findingsOf({ results }).filter(
    ({ status, operations }) => status === wanted && operations?.includes(title),
  );
  return [...new Set(own.map(({ rule }) => rule))].join(', ');
}

function standingOf(
  { name, title, module, optional }: Operation,
  results: Result[],
  analyzer: Analyzer,
  reporting: Reporting,
): Standing {
  const { capabilities } = analyzer.ledger;
  const stand = (status: Standing['status'], reason?: string): Standing => ({
    operation: title,
    module,
    status,
    reason,
  });
  const broken = (status: Result['status']): string => rulesBrokenBy(title, status, results);
  if (optional && capabilities.of(name).missing && !results.some((each) => isAbsence(each) && each.status === 'fail'))
    return stand('missing', 'It may be left out.');
  if (!capabilities.has(module) && analyzer.ledger.setting.modules)
    return stand('not-reached', `--modules leaves ${module} out.`);
  if (capabilities.of(name).missing || capabilities.lacks(module)) return stand('missing');
  if (broken('fail')) return stand('fails', broken('fail'));
  const unproven = ruleList
    .filter((rule) => rule.operation === name && rule.main)
    .flatMap(({ id }) => results.filter(({ rule }) => rule === id))
    .find(({ status, leftOutBy }) => status === 'not-run' && leftOutBy !== 'rule-filter');
  if (unproven || !capabilities.of(name).done)
    return stand('not-reached', unproven?.message ?? whyNotRun(name, analyzer, reporting));
  return broken('warn') ? stand('warns', broken('warn')) : stand('conforms');
}

export const standingsOf = (results: Result[], analyzer: Analyzer, reporting: Reporting): Standing[] =>
  (reporting.scope ?? operationList).map((operation) => standingOf(operation, results, analyzer, reporting));

export const fixing = ({ operation, operations = [], cause, fix, rule }: Result): string =>
  `Fix ${operations.length > 3 ? `${rule}, in ${counted(operations.length, 'operation')}` : `${operation} (${rule})`}. ${[cause, fix].filter(Boolean).join(' ')}`;

const building = ({ title, method, path, section }: Operation): string =>
  `Build ${title}: ${method} ${path}, guide section ${section}.`;

type Sofar = Pick<Report, 'results' | 'operations' | 'modules' | 'staleKnownFailures'>;

export function nextStep(
  report: Sofar,
  { ledger }: Analyzer,
  { interrupted, testBookings, narrowed, deep }: Reporting,
): string {
  const open = findingsOf(report).filter(({ known }) => !known);
  const [failure] = open.filter((result) => result.status === 'fail' && (!isAbsence(result) || result.cause));
  const missing = buildOrder.find(({ title }) =>
    open.some((each) => isAbsence(each) && each.operations?.includes(title)),
  );
  const unfit = testBookings.find(({ unfit, usedUp }) => unfit && !usedUp);
  const [reason] = report.modules.flatMap(({ verdict, reasons }) => (verdict === 'incomplete' ? reasons : []));
  const [stale] = report.staleKnownFailures;
  const absent = operationList.find(({ module }) => !ledger.setting.modules && ledger.capabilities.lacks(module));
  if (interrupted) return 'Run the check again, to its end.';
  if (failure) return fixing(failure);
  // Nothing but the clock can be tried without a booking.
  if (missing && (placeOf(missing) < 2 || !unfit)) return building(missing);
  if (reason) return reason;
  if (stale) return `Remove "${stale}" from the known failures.`;
  if (open[0]) return fixing(open[0]);
  if (narrowed) return 'Run the whole check.';
  if (absent) return `Nothing is required. The ${moduleTitles[absent.module]} module is optional. ${building(absent)}`;
  return deep ? 'Nothing to fix.' : 'Run it with --deep.';
}
