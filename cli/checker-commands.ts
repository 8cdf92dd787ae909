// The commands of dist/roommatik-check.mjs. The full program has them too.
// They must not read a file of the package, because the single file has nothing beside it.
import { addCheck } from './check.js';
import { addExplain } from './explain.js';
import { addHandover } from './handover.js';
import type { AddCommand } from './program.js';
import { addRules } from './rules.js';

export const checkerCommands: AddCommand[] = [
  // In the order of --help.
  addCheck,
  addExplain,
  addHandover,
  addRules,
];
