import { type ModuleName, moduleNames } from '../../contract/operation.js';
import { operationList } from '../../contract/operations/index.js';
import { counted } from '../text/escape.js';
import { INTERRUPTED } from './line.js';
import type { Report, Result } from './report.js';
import { type Reporting, resultsOf, SKIPPED } from './results.js';
import { moduleOf, ruleList, rules } from './rules/index.js';
import type { Run } from './run.js';

type Judgement = Pick<Report, 'verdict' | 'modules' | 'results' | 'notes' | 'staleKnownFailures'>;

/** Does this result make the verdict fail? */
export const counts = ({ status, known }: Result, strict: boolean): boolean =>
  !known && (status === 'fail' || (strict && status === 'warn'));

function moduleVerdict(
  run: Run,
  module: ModuleName,
  results: Result[],
  interrupted: boolean,
): Report['modules'][number] {
  const strict = run.options.strict ?? false;
  const own = results.filter(({ rule }) =>
    ruleList.some((declared) => declared.id === rule && moduleOf(declared) === module),
  );
  if (own.every(({ status }) => status === 'not-applicable'))
    return { module, verdict: 'not-applicable', reasons: own.slice(0, 1).map(({ message }) => message) };

  // Whoever names a multi-room booking expects it to be used.
  const needsMultiRoom = strict || (run.options.multiRoomCode !== undefined && !run.paysFirst);
  const isMain = (id: string): boolean =>
    ruleList.some((rule) => rule.id === id && rule.main) || (needsMultiRoom && id === rules.oneRoom.id);
  const missed = own
    .filter(({ rule, status, message }) => isMain(rule) && status === 'not-run' && message !== SKIPPED)
    .map(({ message }) => message);
  if (module === 'basic' && interrupted) missed.push(INTERRUPTED);
  // Other bookings can stand in for it, but the user asked for this one.
  const lacksBooking = run.options.bookingCode && !run.bookings.some(({ role }) => role === '--booking-code');
  if (module === 'basic' && lacksBooking && missed.length === 0) missed.push('The PMS did not show --booking-code.');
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

export function judgeRun(run: Run, reporting: Reporting): Judgement {
  const { multiRoomCode, strict = false } = run.options;
  const results = resultsOf(run, reporting);
  const modules = moduleNames.map((module) => moduleVerdict(run, module, results, reporting.interrupted));
  // An entry whose rule did not run may still be true, so only a rule that was judged can make one stale.
  const staleKnownFailures = reporting.known
    .filter(({ rule }) => reporting.chosen.has(rule) && run.findings.timesJudged(rule) > 0 && !reporting.interrupted)
    .filter(
      ({ rule, operation }) =>
        !run.findings.against(rule).some(({ operations }) => !operation || operations.has(operation)),
    )
    .map(({ entry }) => entry);

  const skipped = results.filter(({ message }) => message === SKIPPED).length;
  const known = results.filter((result) => result.known).length;
  const notes = [
    !multiRoomCode && 'No --multi-room-code was given, so partial check-in was not checked.',
    ...run.notFound.map((what) => `The PMS did not show ${what}.`),
    skipped > 0 && `${counted(skipped, 'rule')} skipped by --only or --skip.`,
    known > 0 && `${counted(known, 'known failure')} left out of the verdict.`,
    ...staleKnownFailures.map((entry) => `The known failure "${entry}" is stale: it no longer fails. Remove it.`),
  ].filter((note) => note !== false);

  const fails = staleKnownFailures.length > 0 || results.some((result) => counts(result, strict));
  const incomplete = modules.some(({ verdict }) => verdict === 'incomplete');
  return { verdict: fails ? 'fail' : incomplete ? 'incomplete' : 'pass', modules, results, notes, staleKnownFailures };
}
