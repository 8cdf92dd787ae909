import { type ModuleName, moduleNames } from '../../../contract/operation.js';
import { operationList } from '../../../contract/operations/index.js';
import { counted } from '../../text/escape.js';
import { moduleOf, ruleList } from '../rules/index.js';
import type { Court } from '../rules/rule.js';
import { INTERRUPTED } from '../visits/halt.js';
import type { Report, Result } from './report.js';
import { type Reporting, resultsOf, SKIPPED } from './results.js';

type Judgement = Pick<Report, 'verdict' | 'modules' | 'results' | 'notes' | 'readings' | 'staleKnownFailures'>;

/** Does this result make the verdict fail? */
export const counts = ({ status, known }: Result, strict: boolean): boolean =>
  !known && (status === 'fail' || (strict && status === 'warn'));

function moduleVerdict(
  module: ModuleName,
  results: Result[],
  { interrupted, strict, supplies }: Reporting,
): Report['modules'][number] {
  const own = results.filter(({ rule }) =>
    ruleList.some((declared) => declared.id === rule && moduleOf(declared) === module),
  );
  if (own.every(({ status }) => status === 'not-applicable'))
    return { module, verdict: 'not-applicable', reasons: own.slice(0, 1).map(({ message }) => message) };

  const isMain = (id: string): boolean =>
    ruleList.some((rule) => rule.id === id && rule.main) || (strict && id === 'multi-room.check-in');
  const missed = own
    .filter(({ rule, status, message }) => isMain(rule) && status === 'not-run' && message !== SKIPPED)
    .map(({ message }) => message);
  if (module === 'basic' && interrupted) missed.push(INTERRUPTED);
  // Other bookings can stand in for it, but the user asked for this one. Only one that a run has used up is let pass.
  if (module === 'basic') missed.unshift(...supplies.flatMap(({ unfit, usedUp }) => (unfit && !usedUp ? unfit : [])));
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

export function verdictOf(court: Court, reporting: Reporting): Judgement {
  const { findings, ledger } = court;
  const { strict, supplies } = reporting;
  const results = resultsOf(court, reporting);
  const modules = moduleNames.map((module) => moduleVerdict(module, results, reporting));
  // An entry whose rule did not run may still be true, so only a rule that was judged can make one stale.
  const staleKnownFailures = reporting.known
    .filter(({ rule }) => reporting.chosen.has(rule) && findings.wasJudged(rule) && !reporting.interrupted)
    .filter(
      ({ rule, operation }) =>
        !findings.against(rule).some(({ operations }) => !operation || operations.has(operation)),
    )
    .map(({ entry }) => entry);

  const skipped = results.filter(({ message }) => message === SKIPPED).length;
  const known = results.filter((result) => result.known).length;
  const notes = [
    !supplies.some(({ role }) => role === 'multiRoomCode') &&
      'No --multi-room-code was given, so partial check-in was not checked.',
    ...supplies.map(({ usedUp, unfit }) => (usedUp && unfit) || false),
    skipped > 0 && `${counted(skipped, 'rule')} skipped by --only or --skip.`,
    known > 0 && `${counted(known, 'known failure')} left out of the verdict.`,
    ...staleKnownFailures.map((entry) => `The known failure "${entry}" is stale: it no longer fails. Remove it.`),
  ].filter((note) => note !== false);

  const fails = staleKnownFailures.length > 0 || results.some((result) => counts(result, strict));
  const incomplete = modules.some(({ verdict }) => verdict === 'incomplete');
  return {
    verdict: fails ? 'fail' : incomplete ? 'incomplete' : 'pass',
    modules,
    results,
    notes,
    readings: ledger.readings.learned(),
    staleKnownFailures,
  };
}
