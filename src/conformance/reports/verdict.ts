import { type ModuleName, moduleNames } from '../../../contract/operation.js';
import { operationList } from '../../../contract/operations/index.js';
import { counted } from '../../text/escape.js';
import type { Analyzer } from '../analyzer.js';
import type { Capabilities } from '../ledger/capabilities.js';
import { moduleOf, ruleList } from '../rules/index.js';
import { BUDGET_SPENT, INTERRUPTED } from '../visits/blocked.js';
import { nextStep, standingsOf } from './progress.js';
import type { Report, Result, Standing } from './report.js';
import { type Reporting, resultsOf, unsettled } from './results.js';

type Judgement = Pick<
  Report,
  'verdict' | 'modules' | 'results' | 'notes' | 'readings' | 'staleKnownFailures' | 'operations' | 'next' | 'covered'
>;

/** Does this result make the verdict fail? */
export const counts = ({ status, known }: Result, strict: boolean): boolean =>
  !known && (status === 'fail' || (strict && status === 'warn'));

function moduleVerdict(
  module: ModuleName,
  results: Result[],
  standings: Standing[],
  capabilities: Capabilities,
  { interrupted, strict, testBookings, scope, redactor }: Reporting,
): Report['modules'][number] {
  const own = results.filter(({ rule }) =>
    ruleList.some((declared) => declared.id === rule && moduleOf(declared) === module),
  );
  if (own.every(({ status }) => status === 'not-applicable'))
    return { module, verdict: 'not-applicable', reasons: own.slice(0, 1).map(({ message }) => message) };

  const isMain = (id: string): boolean =>
    ruleList.some((rule) => rule.id === id && rule.main) || (strict && id === 'multi-room.check-in');
  const missed = own
    .filter((result) => isMain(result.rule) && result.status === 'not-run' && !result.leftOutBy)
    .map(({ message }) => message);
  // An operation that was asked for by name must have been judged.
  for (const { operation, status, reason = '' } of scope ? standings.filter((each) => each.module === module) : [])
    if (status === 'missing' || status === 'not-reached')
      missed.push(status === 'missing' ? `${operation} is missing.` : reason);
  if (capabilities.presenceOf(module) === 'unsettled' && !scope) missed.push(unsettled(module));
  if (module === 'basic' && interrupted) missed.push(INTERRUPTED);
  // Other bookings can stand in for it, but the user asked for this one. Only one that a run has used up is let pass.
  if (module === 'basic' && !scope)
    missed.unshift(...testBookings.flatMap(({ unfit, usedUp }) => (unfit && !usedUp ? redactor.text(unfit) : [])));
  const titles = operationList.filter((operation) => operation.module === module).map(({ title }) => title);
  const broken = results.some(
    (result) => counts(result, strict) && result.operations?.some((title) => titles.includes(title)),
  );
  return {
    module,
    verdict: broken ? 'fail' : missed.length > 0 ? 'incomplete' : 'pass',
    reasons: [...new Set(missed)],
  };
}

/** Stands in for a verdict that could not be built. */
export const noVerdict = (): Judgement => ({
  verdict: 'incomplete',
  modules: [],
  operations: [],
  next: '',
  results: [],
  notes: [],
  readings: [],
  staleKnownFailures: [],
});

export function verdictOf(analyzer: Analyzer, reporting: Reporting): Judgement {
  const { ledger } = analyzer;
  const findings = analyzer.diagnose();
  const { strict, testBookings } = reporting;
  const results = resultsOf(findings, analyzer, reporting);
  const operations = standingsOf(results, analyzer, reporting);
  const modules = moduleNames.map((module) =>
    moduleVerdict(module, results, operations, ledger.capabilities, reporting),
  );
  // An entry whose rule did not run may still be true, so only a rule that was judged can make one stale.
  const staleKnownFailures = reporting.known
    .filter(
      ({ rule }) =>
        reporting.chosen.has(rule) && analyzer.wasChecked(rule) && !reporting.interrupted && !reporting.scope,
    )
    .filter(
      ({ rule, operation }) =>
        !findings.some((finding) => finding.rule === rule && (!operation || finding.operations.includes(operation))),
    )
    .map(({ entry }) => entry);

  const skipped = results.filter(({ leftOutBy }) => leftOutBy === 'rule-filter').length;
  const known = results.filter((result) => result.known).length;
  const notes = [
    !reporting.scope &&
      !testBookings.some(({ role }) => role === 'multiRoomCode') &&
      'No --multi-room-code was given, so partial check-in was not checked.',
    ...testBookings.map(({ usedUp, unfit }) => (usedUp && unfit) || false),
    !!reporting.budgetSpent && BUDGET_SPENT,
    ...analyzer.notes().map((note) => reporting.redactor.keysOut(note)),
    skipped > 0 && `${counted(skipped, 'rule')} skipped by --only or --skip.`,
    known > 0 && `${counted(known, 'known failure')} left out of the verdict.`,
    ...staleKnownFailures.map((entry) => `The known failure "${entry}" is stale: it no longer fails. Remove it.`),
  ].filter((note) => note !== false);

  const fails = staleKnownFailures.length > 0 || results.some((result) => counts(result, strict));
  const incomplete = modules.some(({ verdict }) => verdict === 'incomplete');
  return {
    verdict: fails ? 'fail' : incomplete ? 'incomplete' : 'pass',
    modules,
    operations,
    next: nextStep({ results, operations, modules, staleKnownFailures }, analyzer, reporting),
    covered: reporting.narrowed,
    results,
    notes,
    readings: ledger.readings.learned(),
    staleKnownFailures,
  };
}
