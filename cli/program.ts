// Runs a list of commands as a program: parses the arguments, prints errors and sets the exit code.
import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Command, CommanderError } from 'commander';
import { codeOf, SetupError } from '../src/setup/errors.js';
import { invocation, recordInvocation } from '../src/setup/invocation.js';
import { version } from '../src/setup/package.js';
import { printable } from '../src/text/escape.js';
import { readSwitches } from './options.js';

const COULD_NOT_START = 2;

/** Each command imports its large modules only when it runs, so the other commands start faster. */
export type AddCommand = (program: Command) => void;

interface Program {
  description: string;
  commands: AddCommand[];
  /** Each without the words that start the program. */
  examples: string[];
}

function surviveClosedTerminal(): void {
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
}

export async function runProgram({ description, commands, examples }: Program): Promise<void> {
  recordInvocation(process.argv[1] ?? '');
  const program = new Command(invocation())
    .description(`${description} Independent of Roommatik.`)
    .version(version)
    .showHelpAfterError('Add --help for the options.')
    .exitOverride()
    .hook('preSubcommand', (_program, command) => readSwitches(command))
    .addHelpText('after', ['\nExamples:', ...examples.map((example) => `  ${invocation()} ${example}`)].join('\n'));
  for (const add of commands) add(program);
  surviveClosedTerminal();
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof SetupError) console.error(printable(error.message));
    else if (!(error instanceof CommanderError)) console.error(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_START;
  }
}
