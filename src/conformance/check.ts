import { Connection, parseBaseUrl } from '../kiosk/connection.js';
import { SetupError } from '../setup/errors.js';
import { isLoopback } from '../setup/hosts.js';
import { version } from '../setup/package.js';
import { Redactor, secretsOf } from '../transcript/redact.js';
import { greet } from './journeys/greeting.js';
import { handBack } from './journeys/hand-back.js';
import { travel } from './journeys/itinerary.js';
import { parseKnownFailure } from './known-failures.js';
import { Halt, Line } from './line.js';
import type { CheckOptions } from './options.js';
import type { CheckResult } from './report.js';
import { ruleList, rulesNamed } from './rules/index.js';
import { Run } from './run.js';
import { judgeRun } from './verdict.js';

async function requireSafeOptions({
  url,
  yes,
  bookingCode,
  multiRoomCode,
  disposableCode,
  timeZone,
}: CheckOptions): Promise<void> {
  const { hostname } = parseBaseUrl(url);
  if (!yes && !isLoopback(hostname)) {
    throw new SetupError(
      `${hostname} is not this machine, and the check writes payments, guests and walk-ins. Confirm with --yes.`,
    );
  }
  if (
    disposableCode &&
    [bookingCode, multiRoomCode].some((code) => code?.toUpperCase() === disposableCode.toUpperCase())
  ) {
    throw new SetupError(
      '--disposable-code is used up, so it must be another booking than those that are handed back.',
    );
  }
  if (timeZone && !(await import('../../contract/zones.js')).isTimeZone(timeZone)) {
    throw new SetupError(`--time-zone must be an IANA zone such as Europe/Madrid, but it is "${timeZone}".`);
  }
}

/** As `checkConformance`, with the words that a curl line needs to reach this PMS. */
export async function runCheck(options: CheckOptions, curlWords: string[]): Promise<CheckResult> {
  await requireSafeOptions(options);
  const skipped = (options.skip ?? []).flatMap(rulesNamed);
  const chosen = new Set(
    (options.only?.length ? options.only.flatMap(rulesNamed) : ruleList).filter((rule) => !skipped.includes(rule)),
  );
  const known = (options.knownFailures ?? []).map(parseKnownFailure);
  const secrets = secretsOf(options);

  const started = Date.now();
  const connection = new Connection(options);
  const run = new Run(new Line(connection, options), options);
  try {
    await greet(run).catch((error: unknown) => {
      const couldNotStart = error instanceof SetupError || error instanceof Halt;
      throw couldNotStart ? new SetupError(new Redactor(secrets, []).keysOut(error.message)) : error;
    });
    await travel(run);
  } finally {
    await handBack(run).finally(() => connection.close());
  }

  const { transcript } = run.line;
  // A near miss of the key is as secret as the key.
  const redactor = new Redactor(
    [`${options.apiKey}0`, ...secrets, ...(options.apiKey.length > 8 ? [options.apiKey.slice(0, -1)] : [])],
    transcript,
  );
  const { verdict, ...judgement } = judgeRun(run, {
    chosen,
    known,
    redactor,
    curlWords,
    interrupted: options.signal?.aborted ?? false,
  });
  return {
    verdict,
    url: connection.baseUrl,
    version,
    startedAt: new Date(started).toISOString(),
    milliseconds: Date.now() - started,
    requests: transcript.length,
    strict: options.strict ?? false,
    ...judgement,
    leftBehind: run.leftBehind.map((line) => redactor.keysOut(line)),
    // Most runs never read it, and redacting it takes longer than the run.
    get transcript() {
      return transcript.map((exchange) => redactor.exchange(exchange));
    },
  };
}

/** Takes a kiosk's visit to a PMS, and judges it. Rejects only if the check could not start. */
export function checkConformance(options: CheckOptions): Promise<CheckResult> {
  return runCheck(options, []);
}
