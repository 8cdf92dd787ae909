// The output of check, watch and judge: progress lines, the terminal report, report files and the exit code.

import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { MAX_REQUESTS, MAX_SECONDS } from '../src/conformance/budget.js';
import type { Repeating } from '../src/conformance/check.js';
import { InternalErrors } from '../src/conformance/internal-errors.js';
import type { CheckOptions } from '../src/conformance/options.js';
import { addInternalErrors } from '../src/conformance/reports/internal-errors.js';
import type { CheckResult } from '../src/conformance/reports/report.js';
import { DEEP_TESTS } from '../src/conformance/reports/summary.js';
import type { Colours } from '../src/conformance/reports/terminal.js';
import { messageOf, SetupError } from '../src/setup/errors.js';
import { printable } from '../src/text/escape.js';
import { numberFrom, stopRequested } from './options.js';
import { replaceFile } from './replace-file.js';

const formats = {
  json: async (report) => (await import('../src/conformance/reports/json.js')).jsonReport(report),
  junit: async (report) => (await import('../src/conformance/reports/junit.js')).junitReport(report),
  html: async (report) => (await import('../src/conformance/reports/html.js')).htmlReport(report),
  har: async (report) => (await import('../src/conformance/reports/har.js')).harReport(report),
  http: async (report) => (await import('../src/conformance/reports/http-file.js')).httpReport(report),
} satisfies Record<string, (report: CheckResult) => Promise<string>>;

type Format = keyof typeof formats;
export type ReportFlags = Partial<Record<Format, string>> & { verbose?: boolean; name?: string };

const CLEAR_LINE = '\r\u001b[K';
const exitCodes = { pass: 0, fail: 1, incomplete: 3 };

export type DeepFlags = Pick<CheckOptions, 'deep' | 'seed' | 'maxRequests' | 'maxSeconds'>;

export function addDeepOptions(command: Command): Command {
  return command
    .option('--deep', `also try ${DEEP_TESTS}`)
    .option('--seed <number>', 'repeat the random visits of an earlier --deep run', numberFrom(0, 2 ** 31 - 1))
    .option(
      '--max-requests <number>',
      `stop --deep after this many requests (default: ${MAX_REQUESTS})`,
      numberFrom(1, 100_000),
    )
    .option(
      '--max-seconds <number>',
      `stop --deep after this many seconds (default: ${MAX_SECONDS})`,
      numberFrom(0.001, 86_400, false),
    );
}

export function addReportOptions(command: Command): Command {
  return command
    .option('--name <name>', 'the name of the PMS, shown in the HTML and JSON reports')
    .option('--verbose', 'print each step, every finding in full, and the rules that did not run')
    .option('--json <file>', 'write the report as JSON; - is standard output')
    .option('--junit <file>', 'write the report as JUnit XML')
    .option('--html <file>', 'write the report as one HTML page')
    .option('--har <file>', 'write all requests and replies as a HAR file, redacted')
    .option('--http <file>', "write each finding's requests as a .http file for your editor");
}

/** Checks this before the run, because a disposable booking can be used only once. */
function requireWritable(format: Format, path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error('it is a folder');
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new SetupError(`Cannot write --${format} ${path}: ${messageOf(error)}`);
  }
}

interface Reports {
  /** Standard error, if a report file goes to standard output. */
  screen: NodeJS.WriteStream;
  colours: Colours;
  say(text: string): void;
  /** Prints the report, writes its files and sets the exit code. */
  write(report: CheckResult): Promise<void>;
  /** Replaces only the files, while the command is still running. It never throws. */
  save(report: CheckResult): Promise<void>;
}

export async function openReports(flags: ReportFlags): Promise<Reports> {
  const { coloursFor, terminalReport } = await import('../src/conformance/reports/terminal.js');
  const files = (Object.keys(formats) as Format[]).flatMap((format) =>
    flags[format] ? [{ format, path: flags[format] }] : [],
  );
  for (const { format, path } of files) if (path !== '-') requireWritable(format, path);
  const screen = files.some(({ path }) => path === '-') ? process.stderr : process.stdout;
  const colours = coloursFor(screen);
  const say = (text: string): boolean => screen.write(`${text}\n`);
  async function write(report: CheckResult): Promise<void> {
    if (flags.name) report.name = flags.name;
    const errors = new InternalErrors();
    const render = (format: Format): Promise<string | undefined> =>
      formats[format](report).catch((error: unknown) => void errors.add(`the --${format} report`, error));
    const renderAll = async (): Promise<(string | undefined)[]> => [
      errors.contain('the terminal report', () => terminalReport(colours, report, flags.verbose)),
      ...(await Promise.all(files.map(({ format }) => render(format)))),
    ];
    let texts = await renderAll();
    if (texts.includes(undefined)) {
      // The other reports must name the error too. Its message could quote a reply, and cannot be redacted here.
      addInternalErrors(
        report,
        errors.describe(() => 'it could not be written'),
      );
      texts = await renderAll();
    }
    const [terminal, ...contents] = texts;
    say(
      terminal ??
        [...(report.internalErrors ?? []), ...report.leftBehind, report.verdict.toUpperCase()]
          .map(printable)
          .join('\n'),
    );
    for (const [index, { path }] of files.entries()) {
      const text = contents[index];
      if (text === undefined) continue;
      if (path === '-') process.stdout.write(text);
      // A file that is mounted alone in a container, or open in a Windows program, cannot be replaced.
      else if (!(await replaceFile(path, text).catch(() => false))) writeFileSync(path, text);
    }
    process.exitCode = exitCodes[report.verdict];
  }
  const unsaved = new Set<Format>();
  async function save(report: CheckResult): Promise<void> {
    if (flags.name) report.name = flags.name;
    for (const { format, path } of files.filter((file) => file.path !== '-')) {
      try {
        await replaceFile(path, await formats[format](report));
        unsaved.delete(format);
      } catch (error) {
        const { code = 'internal error' } = error as NodeJS.ErrnoException;
        if (!unsaved.has(format))
          say(`Cannot update --${format} ${printable(path)} (${code}). It will be tried again.`);
        unsaved.add(format);
      }
    }
  }
  return { screen, colours, say, write, save };
}

export async function checkAndReport(
  options: CheckOptions,
  flags: ReportFlags,
  repeating: Repeating = { curlWords: [], tlsFlags: [] },
): Promise<CheckResult> {
  const [{ runCheck }, { progressLine }, { screen, colours, say, write }] = await Promise.all([
    import('../src/conformance/check.js'),
    import('../src/conformance/reports/terminal.js'),
    openReports(flags),
  ]);
  const interruption = new AbortController();
  void stopRequested().then(() => {
    say('Interrupted. The checker cleans up the test bookings before it stops.');
    interruption.abort();
  });
  let steps = 0;
  const isLive = screen.isTTY && process.env.TERM !== 'dumb';
  const onStep: CheckOptions['onStep'] = (step) => {
    if (steps++ === 0) say(`Checking ${printable(options.url)}`);
    if (flags.verbose) say(progressLine(colours, step));
    else if (isLive) screen.write(`${CLEAR_LINE}${progressLine(colours, step)}`);
  };
  const report = await runCheck({ ...options, signal: interruption.signal, onStep }, repeating);
  if (isLive) screen.write(CLEAR_LINE);
  await write(report);
  return report;
}
