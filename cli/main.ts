#!/usr/bin/env node
import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Command, CommanderError } from 'commander';
import { codeOf, SetupError } from '../src/setup/errors.js';
import { version } from '../src/setup/package.js';
import { printable } from '../src/text/escape.js';
import { addCheck } from './check.js';
import { addDemo } from './demo.js';
import { addInit } from './init.js';
import { addJudge } from './judge.js';
import { addKiosk } from './kiosk.js';
import { readSwitches } from './options.js';
import { addRules } from './rules.js';
import { addSandbox } from './sandbox.js';
import { addServe } from './serve.js';
import { addWatch } from './watch.js';

const COULD_NOT_START = 2;

const program = new Command('roommatik-pms')
  .description('A reference PMS and a conformance checker for the Roommatik kiosk protocol. Independent of Roommatik.')
  .version(version)
  .showHelpAfterError('Add --help for the options.')
  .exitOverride()
  .hook('preSubcommand', (_program, command) => readSwitches(command))
  .addHelpText(
    'after',
    `
Examples:
  roommatik-pms demo
  roommatik-pms serve --port 8080
  roommatik-pms check https://pms.example.com --api-key KEY --booking-code ABC123`,
  );

// Each command imports its large modules only when it runs, so the other commands start faster.
for (const add of [addServe, addCheck, addDemo, addWatch, addJudge, addKiosk, addRules, addInit, addSandbox])
  add(program);

// A closed terminal or pipe (as after `| head`) must not stop a check before its clean-up.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (!['EPIPE', 'EIO', 'ECONNRESET'].includes(codeOf(error))) throw error;
  });
}

// At exit, Node restores each open terminal. It aborts if that terminal has disconnected.
const terminals = [0, 1, 2].filter(isatty);
process.on('exit', () => {
  for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof SetupError) console.error(printable(error.message));
  else if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_START;
}
