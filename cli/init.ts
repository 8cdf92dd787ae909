import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { codeOf, messageOf, SetupError } from '../src/setup/errors.js';
import { invocation } from '../src/setup/invocation.js';
import { packageFile } from '../src/setup/package.js';
import { shellWord } from '../src/text/escape.js';

const SCHEMA = 'hotel.schema.json';

async function init(path: string): Promise<void> {
  let text = readFileSync(packageFile('hotels/starter.yaml'), 'utf8');
  if (/\.json$/i.test(path)) {
    const { default: yaml } = await import('yaml');
    text = `${JSON.stringify({ $schema: SCHEMA, ...yaml.parse(text) }, null, 2)}\n`;
  }
  try {
    writeFileSync(path, text, { flag: 'wx' });
    copyFileSync(packageFile(`hotels/${SCHEMA}`), join(dirname(path), SCHEMA));
  } catch (error) {
    throw new SetupError(
      codeOf(error) === 'EEXIST'
        ? `${path} already exists. It was not changed.`
        : `Cannot write ${path}: ${messageOf(error)}`,
    );
  }
  console.log(`Wrote ${path}, and ${SCHEMA} beside it for your editor. Serve it with:`);
  console.log(`  ${invocation()} serve --hotel ${shellWord(path)} --db my-hotel.db`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a hotel file to start from')
    .argument('[file]', 'YAML, or JSON if it ends in .json', 'hotel.yaml')
    .action(init);
}
