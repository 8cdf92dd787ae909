// The words that start this program. Every command line that we print begins with them.
import { realpathSync } from 'node:fs';
import { basename, delimiter, dirname, sep } from 'node:path';
import { shellWord } from '../text/escape.js';

const NAME = 'roommatik-pms';

/** A program that imports the library has installed the package, so npx finds the command there. */
let words = `npx ${NAME}`;

/** Already quoted for a shell, such as `node /tools/roommatik-check.mjs`. */
export const invocation = (): string => words;

/** The command calls this once, at its start. The result works from any folder. */
export function recordInvocation(script: string): void {
  const folder = dirname(script);
  // npx and npm scripts add node_modules/.bin to PATH, but the user's shell does not have it.
  const isOnPath = basename(folder) !== '.bin' && process.env.PATH?.split(delimiter).includes(folder);
  // Windows accepts forward slashes, and they need no quotes.
  const path = realpathSync(script).replaceAll(sep, '/');
  words = isOnPath && basename(script) === NAME ? NAME : ['node', ...process.execArgv, path].map(shellWord).join(' ');
}
