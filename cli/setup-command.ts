// Runs the user's --setup command, and reads the codes of the test bookings from its output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dayOf, type Moment, readable } from '../contract/dates.js';
import { isObject, parseJson } from '../contract/json.js';
import type { TestBookingCodes } from '../src/conformance/options.js';
import { redactOwnText } from '../src/conformance/reports/own-text.js';
import { roles } from '../src/conformance/visits/test-bookings.js';
import { messageOf, SetupError } from '../src/setup/errors.js';
import { printable } from '../src/text/escape.js';
import { Redactor } from '../src/transcript/redact.js';

/** A JSON object on one line, or an indented one on several lines. Build tools print other lines around it. */
const OBJECT = /^[ \t]*\{.*\}[ \t]*$|^\{[ \t]*\r?\n(?:[ \t"].*\r?\n)*\}/gm;

interface Outcome {
  /** Undefined if the command succeeded. */
  failure?: string;
  stdout: string;
  stderr: string;
}

async function runInShell(command: string, env: NodeJS.ProcessEnv, signal?: AbortSignal): Promise<Outcome> {
  // The output goes to files. A pipe would stay open if the command leaves a process in the background.
  const folder = mkdtempSync(join(tmpdir(), 'roommatik-setup-'));
  const files = ['stdout', 'stderr'].map((name) => openSync(join(folder, name), 'a'));
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8').replace(/^\uFEFF/, '');
  // With its own process group, an interruption also reaches the programs that the shell started.
  const detached = process.platform !== 'win32';
  try {
    const child = spawn(command, { shell: true, env, detached, stdio: ['ignore', ...files] });
    const failure = await once(child, 'exit', { signal }).then(
      ([code, killedBy]) => (code === 0 ? undefined : `failed with ${killedBy ?? `exit code ${code}`}`),
      (error: unknown) => {
        if (!child.pid) return `could not start (${messageOf(error)})`;
        process.kill(detached ? -child.pid : child.pid);
        child.unref();
        return 'was interrupted';
      },
    );
    return { failure, stdout: read('stdout'), stderr: read('stderr') };
  } finally {
    for (const file of files) closeSync(file);
    rmSync(folder, { recursive: true, force: true });
  }
}

/** If several objects have the same code name, the last one wins. */
function codesIn(stdout: string): TestBookingCodes {
  const objects = [stdout, ...(stdout.match(OBJECT) ?? [])].map((text) => parseJson(text)).filter(isObject);
  const codes = objects.flatMap(Object.entries).filter(([name, code]) => Object.hasOwn(roles, name) && code !== null);
  for (const [name, code] of codes) {
    const isCode = typeof code === 'string' ? code.trim() !== '' : Number.isSafeInteger(code);
    if (!isCode)
      throw new SetupError(`The --setup command printed a wrong ${name}. It must be text that is not empty.`);
  }
  return Object.fromEntries(codes.map(([name, code]) => [name, String(code)]));
}

/** The messages do not repeat the command, because it can hold a password. */
export async function runSetupCommand(
  command: string,
  now: Moment,
  secrets: string[],
  signal?: AbortSignal,
): Promise<TestBookingCodes> {
  const env = { ...process.env, ROOMMATIK_PMS_DATE: readable(dayOf(now)), ROOMMATIK_PMS_DATETIME: now };
  const { failure, stdout, stderr } = await runInShell(command, env, signal);
  try {
    if (failure) throw new SetupError(`The --setup command ${failure}. The check did not run.`);
    return codesIn(stdout);
  } catch (error) {
    for (const output of [stdout, stderr].filter((text) => text.trim())) {
      const lines = redactOwnText(output.trimEnd(), new Redactor(secrets, []), 'keysOut').split(/\r?\n/);
      console.error(lines.map((line) => printable(line.replaceAll('\t', '    '))).join('\n'));
    }
    throw error;
  }
}
