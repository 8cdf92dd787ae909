// The tools that vendors really use. They are the benchmark's neighbours: `npm ci --prefix bench --ignore-scripts` installs them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { start } from '../support/process.js';
import { otherPms } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const tool = (path) => resolve('bench/node_modules', path);
const run = (path, args, cwd?) => start(process.execPath, [tool(path), ...args], { cwd }).ended;
const OPENAPI = ['contract/openapi.json', 'docs/sandbox.openapi.json'];

describe.skipIf(!existsSync(tool('@usebruno/cli')) && !process.env.ROOMMATIK_TEST_ALL)('other tools', () => {
  test("the collection passes in Bruno, beside an environment's own roomId", async () => {
    const require = createRequire(tool('any.js'));
    const [folder, pms] = [scratch(), await otherPms()];
    const postman = JSON.parse(readFileSync('postman/roommatik-pms.postman_collection.json', 'utf8'));
    const { collection } = await require('@usebruno/converters').postmanToBruno(postman);
    mkdirSync(folder('run'));
    await require('@usebruno/cli/src/utils/collection.js').createCollectionFromBrunoObject(collection, folder('run'), {
      format: 'bru',
    });
    const variables = [`baseUrl=${pms.url}`, 'apiKey=key', 'roomId=7', 'currency=USD'].flatMap((each) => [
      '--env-var',
      each,
    ]);
    const { code, stdout } = await run('@usebruno/cli/bin/bru.js', ['run', ...variables], folder('run'));
    expect([code, new Set(pms.calls.map(({ name }) => name)).size], stdout).toEqual([0, 24]);
    expect(pms.calls.some(({ fields }) => fields.bookingCode === 'MULTI3')).toBe(true);
  });

  test("the OpenAPI files pass Spectral's oas rules with no warning", async () => {
    const rules = scratch()('rules.json');
    writeFileSync(rules, '{"extends":["spectral:oas"]}');
    const { code, stdout } = await run('@stoplight/spectral-cli/dist/index.js', [
      'lint',
      ...OPENAPI,
      '-r',
      rules,
      '-F',
      'hint',
    ]);
    expect(code, stdout).toBe(0);
  });

  test('a client that openapi-typescript has typed reaches result with no cast', async () => {
    const folder = scratch();
    await run('openapi-typescript/bin/cli.js', [OPENAPI[0], '-o', folder('api.ts')]);
    writeFileSync(
      folder('client.ts'),
      `import type { operations } from './api';
      type Reply<N extends keyof operations> = operations[N]['responses'][200]['content']['application/json'];
      export const now = (reply: Reply<'dateTime'>): string | undefined => reply.result?.pmsDateTime;
      export const paid = (reply: Reply<'reservation'>): number | undefined => reply.result?.reservationComponent?.[0]?.deposit;
      export const sleeps = (reply: Reply<'roomTypes'>): number | undefined => reply.result?.roomType[0]?.maxOccupancy;
      export const rate = (reply: Reply<'rates'>): string | undefined => reply.result?.[0]?.name;
      export const unknowns: { [N in keyof operations]: unknown extends Reply<N>['result'] ? N : never }[keyof operations][] = [];
      export const none: never[] = unknowns;`,
    );
    const { stdout, code } = await run(
      'typescript/bin/tsc',
      ['--strict', '--noEmit', '--skipLibCheck', 'client.ts'],
      folder(),
    );
    expect([stdout, code]).toEqual(['', 0]);
  });
});
