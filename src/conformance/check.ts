// Runs a check from start to end: sends the kiosk visits, cleans up and builds the report.
import { randomInt } from 'node:crypto';
import type { JsonObject } from '../../contract/json.js';
import { type OperationName, operations } from '../../contract/operations/index.js';
import { writeRequest } from '../kiosk/client.js';
import { Connection, parseBaseUrl } from '../kiosk/connection.js';
import { SetupError } from '../setup/errors.js';
import { isLoopback } from '../setup/hosts.js';
import { version } from '../setup/package.js';
import { counted } from '../text/escape.js';
import { curlLine } from '../transcript/curl.js';
import { Redactor, secretsOf } from '../transcript/redact.js';
import { Analyzer } from './analyzer.js';
import { beforeCheck } from './before-check.js';
import { MAX_REQUESTS, MAX_SECONDS } from './budget.js';
import type { Finding } from './diagnosis/finding.js';
import type { Recorded } from './ledger/call.js';
import { leftBehind } from './left-behind.js';
import { obstacleTo } from './obstacles.js';
import type { CheckOptions } from './options.js';
import type { ReportContext } from './reports/context.js';
import { addInternalErrors } from './reports/internal-errors.js';
import { redactOwnText } from './reports/own-text.js';
import type { CheckResult } from './reports/report.js';
import { symptomsOf } from './reports/symptoms.js';
import { noVerdict, verdictOf } from './reports/verdict.js';
import { commandFor, coverageOf, scopeOf } from './scope.js';
import { selectionOf } from './selection.js';
import { BUDGET_SPENT, INTERRUPTED, VisitBlocked } from './visits/blocked.js';
import { cleanUp } from './visits/clean-up.js';
import { checkConnection } from './visits/first-contact.js';
import { kioskOn } from './visits/kiosk.js';
import { CheckPlan } from './visits/plan.js';
import { VisitRunner } from './visits/runner.js';
import { RequestSender } from './visits/sender.js';

function requireSafeOptions({
  url,
  yes,
  bookingCode,
  multiRoomCode,
  disposableCode,
  departingCode,
  deep,
  readOnly,
}: CheckOptions): void {
  if (deep && readOnly) throw new SetupError('--deep writes to the PMS, so it cannot be used with --read-only.');
  const { hostname } = parseBaseUrl(url);
  if (!yes && !isLoopback(hostname)) {
    throw new SetupError(
      `${hostname} is not this machine, and the check writes payments, guests and walk-ins. Confirm with --yes.`,
    );
  }
  for (const [flag, disposable] of Object.entries({
    '--disposable-code': disposableCode,
    '--departing-code': departingCode,
  })) {
    if (disposable && [bookingCode, multiRoomCode].some((code) => code?.toUpperCase() === disposable.toUpperCase()))
      throw new SetupError(
        `${flag} must be a different booking from --booking-code and --multi-room-code, because the checker cannot undo its changes.`,
      );
  }
}

/** The operations that --operation must name to show the finding again, and whether it needs --deep. */
function stepsToRepeat(finding: Finding, runner: VisitRunner): { names: OperationName[]; deep: boolean } {
  // One operation is enough to show a fault that many operations have.
  const suspects = finding.certainty === 'undecided' ? finding.operations : finding.operations.slice(0, 1);
  const steps = symptomsOf(finding).map(({ exchange: { operation = 'dateTime', number }, readBack, rule }) =>
    runner.leadingTo(readBack?.number ?? number, [...suspects, operation, rule.operation ?? operation]),
  );
  return { names: [...new Set(steps.flatMap(({ names }) => names))], deep: steps.some(({ deep }) => deep) };
}

/** What the commands in a report need to reach this PMS. */
export interface Repeating {
  curlWords: string[];
  tlsFlags: string[];
}

/** Like `checkConformance`, but the report's commands have the user's network settings. */
export async function runCheck(given: CheckOptions, { curlWords, tlsFlags }: Repeating): Promise<CheckResult> {
  requireSafeOptions(given);
  const { chosen, known, strict, slowMs, localTime } = await selectionOf(given);
  const scope = scopeOf(given);
  const options = await beforeCheck(given);
  // The codes from `setup` must pass the same tests.
  requireSafeOptions(options);
  const secrets = secretsOf(options);

  const started = Date.now();
  const connection = new Connection(options);
  const { signal } = options;
  const analyzer = new Analyzer({
    modules: options.modules,
    expected: scope?.map(({ module }) => module),
    slowMs,
    localTime,
  });
  const sender = new RequestSender(connection, options);
  const kiosk = kioskOn(sender, analyzer.ledger, (exchanges) => analyzer.analyze(exchanges), { ...options, scope });
  const seenKeys = new Set<string>();
  const shortestSequences = new Map<string, Recorded[]>();
  const runner = new VisitRunner(kiosk, analyzer.errors, (title, blocked) => {
    // A finding counts only for the step that first showed it.
    const added = analyzer.diagnose().filter(({ key }) => !seenKeys.has(key));
    const levels = added.map(({ level }) => level);
    const outcome = levels.includes('must') ? 'fail' : blocked ? 'not-run' : levels.length > 0 ? 'warn' : 'pass';
    for (const { key } of added) seenKeys.add(key);
    if (!signal?.aborted) options.onStep?.({ title, outcome });
  });
  const { deep, seed = randomInt(1_000_000), maxRequests = MAX_REQUESTS, maxSeconds = MAX_SECONDS } = options;
  const budget = { requests: maxRequests, until: started + maxSeconds * 1000 };
  const explorer = deep ? await import('./random-visits.js') : undefined;
  const plan = new CheckPlan(
    runner,
    options,
    explorer &&
      ((testRooms) => explorer.runDeepVisits(runner, sender, budget, { testRooms, analyzer, shortestSequences, seed })),
  );
  try {
    const forwarder = connection.baseUrl.startsWith('http:') ? connection.proxy : undefined;
    await checkConnection(kiosk, options.bookingCode, forwarder).catch((error: unknown) => {
      const couldNotStart = error instanceof SetupError || error instanceof VisitBlocked;
      throw couldNotStart ? new SetupError(redactOwnText(error.message, new Redactor(secrets, []), 'keysOut')) : error;
    });
    const suspects = (): OperationName[] => analyzer.diagnose().flatMap(({ experiments }) => experiments);
    await plan.run(suspects).catch((error: unknown) => analyzer.errors.add('the visits', error));
  } finally {
    sender.startCleanUp();
    await cleanUp(kiosk, plan.testBookings, analyzer.errors).finally(() => connection.close());
  }
  analyzer.conclude();

  const { testBookings } = plan;
  const transcript = sender.transcript.toSorted((one, other) => one.number - other.number);
  // The run also sends keys that differ by one character. They are as secret as the key.
  const redactor = new Redactor(
    [`${options.apiKey}0`, ...secrets, ...(options.apiKey.length > 8 ? [options.apiKey.slice(0, -1)] : [])],
    transcript,
  );
  const interrupted = signal?.aborted ?? false;
  const hasMultiRoom = testBookings.some(({ role }) => role === 'multiRoomCode');
  const context: ReportContext = {
    shortestSequences,
    chosen,
    known,
    redactor,
    curlWords,
    strict,
    scope,
    deep,
    covered: coverageOf(options, scope),
    interruption: interrupted ? INTERRUPTED : undefined,
    // If an earlier run already used a disposable booking, the report only has a note about it.
    bookingProblems: testBookings.flatMap(({ unusableReason, alreadyUsed }) =>
      unusableReason && !alreadyUsed ? redactOwnText(unusableReason, redactor) : [],
    ),
    notes: [
      ...(scope || hasMultiRoom ? [] : ['No --multi-room-code was given, so partial check-in was not checked.']),
      ...testBookings.flatMap(({ unusableReason, alreadyUsed }) =>
        unusableReason && alreadyUsed ? unusableReason : [],
      ),
      ...(sender.budgetSpent ? [BUDGET_SPENT] : []),
    ],
    obstacleTo: (subject, needsDeep) =>
      obstacleTo(subject, analyzer.ledger, deep && needsDeep ? runner.deepObstacles : runner.obstacles),
    recheck(finding) {
      const steps = stepsToRepeat(finding, runner);
      // Any write may have changed the other booking. A random visit also needs the same run as before.
      const needsWholeRun = finding.reachedOtherBooking || shortestSequences.has(finding.key);
      // --operation cannot name an operation that --modules leaves out.
      const names = needsWholeRun
        ? []
        : steps.names.filter((name) => !options.modules || analyzer.ledger.capabilities.has(operations[name].module));
      const more = [...tlsFlags];
      if (deep && (steps.deep || names.length === 0)) more.push('--deep', '--seed', String(seed));
      return commandFor(
        options,
        more,
        names.map((name) => operations[name]),
      );
    },
  };
  const { errors } = analyzer;
  const { verdict, ...details } =
    errors.contain('the verdict', () => verdictOf(analyzer.diagnose(), analyzer, context)) ?? noVerdict();
  const restore = (name: OperationName, request: JsonObject): string =>
    curlLine(
      redactor.exchange(sender.unsent(operations[name], writeRequest(operations[name], request, ''))),
      curlWords,
    );
  const left = errors.contain('the list of changes', () => leftBehind(analyzer.ledger, testBookings, restore)) ?? [];
  const cookies = kiosk.cookies().join(', ');
  const lost = transcript.filter(({ reply }) => !reply).length;
  if (connection.proxy) details.notes.push(`The requests went through the proxy ${connection.proxy}.`);
  for (const failure of new Set(transcript.map(({ failure, failureCode }) => failureCode === 'proxy' && failure)))
    if (failure) details.notes.push(redactor.keysOut(failure));
  if (cookies)
    details.notes.push(
      `The PMS sets the cookie ${cookies}, and the checker sent it back. A kiosk might not send cookies.`,
    );
  if (lost > 0 && !interrupted)
    details.notes.push(
      `${counted(lost, 'request')} got no reply. The checker repeats such a read once. After such a write, it reads the booking to see what happened.`,
    );
  const report: CheckResult = {
    verdict,
    ...(options.name && { name: options.name }),
    url: connection.baseUrl,
    version,
    startedAt: new Date(started).toISOString(),
    milliseconds: Date.now() - started,
    requests: transcript.length,
    strict,
    depth: deep ? 'deep' : options.readOnly ? 'read-only' : 'standard',
    ...(deep && { seed }),
    ...details,
    leftBehind: left.map(
      ({ text, request }) => `${redactOwnText(text, redactor, 'keysOut')}${request ? ` ${request}` : ''}`,
    ),
    // Redacted on demand: most callers never read it, and redacting takes longer than the run.
    get transcript() {
      return transcript.map((exchange) => redactor.exchange(exchange));
    },
  };
  addInternalErrors(
    report,
    errors.describe((text) => redactor.text(text)),
  );
  return report;
}

/** Sends a kiosk's requests to a PMS, and checks the replies. Rejects only if the check could not start. */
export function checkConformance(options: CheckOptions): Promise<CheckResult> {
  return runCheck(options, { curlWords: [], tlsFlags: [] });
}
