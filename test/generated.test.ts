import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/generated.js';

test.each(Object.entries(generatedFiles()))('%s is what `npm run generate` writes', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test.runIf(existsSync('.git'))('Git checks text out with plain line ends, even where it would convert them', () => {
  const converting = ['-c', 'core.autocrlf=true', 'cat-file', '--filters'];
  for (const path of ['docs/rules.md', 'src/index.ts', '.ci/run'])
    expect(execFileSync('git', [...converting, `HEAD:${path}`]).includes('\r')).toBe(false);
});
