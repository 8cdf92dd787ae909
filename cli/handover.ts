import { join, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { fileNames } from '../src/handover/file-names.js';
import { requirePackFolder, writePack } from '../src/handover/folder.js';
import { SetupError } from '../src/setup/errors.js';
import { invocation } from '../src/setup/invocation.js';
import { printable } from '../src/text/escape.js';
import { addCheckOptions, runCheckCommand } from './check.js';

/** The pack replaces its whole folder, so no report or other file of the command can be in it. */
function requireFilesOutside(out: string, command: Command): void {
  for (const option of command.options.filter(({ flags }) => flags.endsWith('<file>'))) {
    const path: unknown = command.getOptionValue(option.attributeName());
    if (typeof path === 'string' && (resolve(path) + sep).startsWith(resolve(out) + sep))
      throw new SetupError(`${option.long} must be outside the --out folder, because the pack replaces that folder.`);
  }
}

async function handover(_url: string | undefined, { out }: { out: string }, command: Command): Promise<void> {
  if (!out) throw new SetupError('--out is empty. Name a folder.');
  requirePackFolder(out);
  requireFilesOutside(out, command);
  const [{ contentsOf }, { packOf }, { warningsOf }] = await Promise.all([
    import('../src/handover/contents.js'),
    import('../src/handover/pack.js'),
    import('../src/handover/warnings.js'),
  ]);
  const { report, options } = await runCheckCommand(command);
  const contents = contentsOf(report, options);
  writePack(out, packOf(contents));
  const lines = [
    '',
    `The pack is written. Its cover page is ${join(out, fileNames.cover)}`,
    'Send the folder to Roommatik. The API key is not in it, so send the key separately.',
    ...warningsOf(contents).map((warning) => `Warning: ${warning}`),
  ];
  // Standard output may carry a report, as with --json -.
  console.error(lines.map(printable).join('\n'));
}

export function addHandover(program: Command): void {
  const command = program
    .command('handover')
    .description('check a PMS, and write the documents that Roommatik asks for')
    .requiredOption('--out <folder>', 'where to write the pack: a new or empty folder, or an earlier pack');
  addCheckOptions(command)
    .addHelpText(
      'after',
      `
The pack has a cover page, an OpenAPI file, a Postman collection and environment, and the HTML report.
Exit codes: 0 conforms, 1 does not conform, 2 could not start or write the pack, 3 incomplete.

Example:
  ${invocation()} handover https://pms.example.com/api --out pack --api-key KEY --booking-code ABC123 --yes`,
    )
    .action(handover);
}
