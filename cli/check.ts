import { type Command, InvalidArgumentError } from 'commander';
import { moduleNames } from '../contract/operation.js';
import { planOf } from '../src/conformance/budget.js';
import type { CheckOptions, TestBookingCodes } from '../src/conformance/options.js';
import type { CheckResult } from '../src/conformance/reports/report.js';
import { SetupError } from '../src/setup/errors.js';
import { isLoopback } from '../src/setup/hosts.js';
import { invocation } from '../src/setup/invocation.js';
import { applyConfig } from './config.js';
import { curlWordsFrom } from './curl-words.js';
import { addJudgingOptions, type JudgingFlags, judgingFrom } from './judging.js';
import { commaList, numberFrom, setting } from './options.js';
import { addDeepOptions, addReportOptions, checkAndReport, type ReportFlags } from './reports.js';
import { addTargetOptions, connectionFrom, type TargetFlags, tlsFlagsFrom } from './target.js';

type PassedOn = Pick<
  CheckOptions,
  | 'bookingCode'
  | 'multiRoomCode'
  | 'disposableCode'
  | 'departingCode'
  | 'deep'
  | 'seed'
  | 'maxRequests'
  | 'maxSeconds'
  | 'modules'
  | 'readOnly'
  | 'yes'
>;

interface Flags extends PassedOn, TargetFlags, ReportFlags, JudgingFlags {
  operation?: string[];
  lateRead?: number;
  wait?: number;
  setup?: string;
  config?: string;
}

function moduleList(text: string, earlier?: string[]): string[] {
  const names = commaList(text.toLowerCase(), earlier);
  if (names.every((name) => moduleNames.some((known) => known === name))) return names;
  throw new InvalidArgumentError(`The modules are ${moduleNames.join(', ')}.`);
}

function oneCommand(text: string, earlier?: string): string {
  if (text.trim() && earlier === undefined) return text;
  // Commander would repeat the command in its message, and the command can hold a password.
  throw new SetupError('--setup takes one command line. Join several commands with &&.');
}

async function confirmed(url: string, readOnly = false): Promise<boolean> {
  const host = URL.canParse(url) ? new URL(url).hostname : '';
  if (!host || isLoopback(host) || !process.stdin.isTTY) return false;
  const { createInterface } = await import('node:readline/promises');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const what = readOnly ? 'sends requests, some with wrong keys,' : 'writes payments, guests and walk-ins';
  const answer = await terminal
    .question(`The check ${what} to ${host}. Is that a test system of yours? [y/N] `)
    .catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

export interface FinishedCheck {
  /** Its `transcript` has the exchanges, redacted. */
  report: CheckResult;
  /** What the check ran with, including the codes of the test bookings. It holds the key. */
  options: CheckOptions;
}

/** Runs the check for a command that has `addCheckOptions`. Prints the report, writes its files and sets the exit code. */
export async function runCheckCommand(command: Command): Promise<FinishedCheck> {
  const [givenUrl] = command.args;
  const { config } = command.opts<Flags>();
  const configuredUrl = config === undefined ? undefined : await applyConfig(command, config);
  const url = givenUrl ?? (process.env.ROOMMATIK_URL || configuredUrl);
  if (!url) throw new SetupError(`The PMS's URL is missing: ${invocation()} ${command.name()} URL --api-key KEY`);
  const flags = command.opts<Flags>();
  const { setup } = flags;
  let createdCodes: TestBookingCodes = {};
  const options: CheckOptions = {
    ...flags,
    ...connectionFrom(url, flags),
    operations: flags.operation,
    lateReadMs: flags.lateRead === undefined ? undefined : flags.lateRead * 1000,
    waitMs: flags.wait === undefined ? undefined : flags.wait * 1000,
    setup:
      setup === undefined
        ? undefined
        : async (now, signal) => {
            const [{ runSetupCommand }, { secretsOf }] = await Promise.all([
              import('./setup-command.js'),
              import('../src/transcript/redact.js'),
            ]);
            createdCodes = await runSetupCommand(setup, now, secretsOf(options), signal);
            return createdCodes;
          },
    ...(await judgingFrom(flags)),
  };
  if (setup && flags.readOnly) console.error('The --setup command does not run with --read-only.');
  if (flags.deep) console.error(planOf(flags).join('\n'));
  const report = await checkAndReport({ ...options, yes: flags.yes || (await confirmed(url, flags.readOnly)) }, flags, {
    curlWords: curlWordsFrom(url, flags),
    tlsFlags: tlsFlagsFrom(flags),
  });
  const { withCodes } = await import('../src/conformance/before-check.js');
  return { report, options: withCodes(options, createdCodes) };
}

/** Adds the URL argument and every flag of `check`. */
export function addCheckOptions(command: Command): Command {
  command
    .argument('[url]', 'everything before /v2 (env: ROOMMATIK_URL)')
    .addOption(setting('--booking-code <code>', 'a reusable booking that arrives today and has an unpaid balance'))
    .addOption(setting('--multi-room-code <code>', 'a reusable booking with two rooms'))
    .addOption(
      setting('--disposable-code <code>', 'a disposable booking: the checker may charge, extend and check it out'),
    )
    .addOption(
      setting('--departing-code <code>', 'a checked-in booking that leaves today, if the PMS refuses early check-out'),
    )
    .option('--operation <name>', 'check only this operation, such as NewGuest; repeat for more', commaList)
    .option('--modules <list>', `which of ${moduleNames.join(',')} the PMS claims (default: detect)`, moduleList)
    .option(
      '--late-read <seconds>',
      'how long to repeat the read-back before a write counts as lost (default: 2)',
      numberFrom(0, 60, false),
    )
    .option('--wait <seconds>', 'wait up to this long for a PMS that is still starting', numberFrom(0, 3600, false))
    .option(
      '--setup <command>',
      'run this first, to create the test bookings; it may print their codes as JSON',
      oneCommand,
    )
    .option('--read-only', 'send only GET')
    .option('--yes', 'do not ask before using a host that is not loopback')
    .option('--config <file>', 'read the flags and the url from a YAML or JSON file');
  addJudgingOptions(command, 'fail on warnings, and require --multi-room-code');
  return addReportOptions(addTargetOptions(addDeepOptions(command)));
}

export function addCheck(program: Command): void {
  const command = program.command('check').description("send a kiosk's requests to a PMS, and check the replies");
  addCheckOptions(command)
    .addHelpText(
      'after',
      `
Exit codes: 0 conforms, 1 does not conform, 2 could not start, 3 incomplete.

Examples:
  ${invocation()} check http://127.0.0.1:8080 --api-key demo --booking-code DUE002 --multi-room-code MULTI3
  ${invocation()} check http://127.0.0.1:8080 --api-key demo --booking-code DUE002 --operation NewGuest
  ${invocation()} check https://pms.example.com/api --booking-code ABC123 --yes --html report.html`,
    )
    .action(async () => void (await runCheckCommand(command)));
}
