import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../src/setup/package.js';
import { CLI, start } from '../support/process.js';
import { on, otherPms, replies } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const BUILT = 'dist/roommatik-check.mjs';
const env = { ROOMMATIK_API_KEY: 'key' };
const shell = (line, cwd, more = {}) => start('sh', ['-c', line], { cwd, env: { ...env, ...more } }).ended;

test('alone in a folder, it writes every report, and its recheck line runs from another folder', async () => {
  const pms = await otherPms(
    on(
      'cancelCheckIn',
      replies((reply) => ({ ...reply, json: { ...reply.json, result: true } })),
    ),
  );
  const path = scratch();
  const folder = path("Ana's tools");
  mkdirSync(folder);
  copyFileSync(BUILT, `${folder}/roommatik-check.mjs`);
  const first = await shell(
    `node roommatik-check.mjs check ${pms.url} --booking-code DUE002 --operation CancelCheckIn --time-zone Europe/Madrid --json json --junit junit --html html --har har`,
    folder,
  );
  expect(first).toMatchObject({ code: 1, stderr: '' });
  expect(readdirSync(folder)).toEqual(['har', 'html', 'json', 'junit', 'roommatik-check.mjs']);
  expect(JSON.parse(readFileSync(`${folder}/json`, 'utf8')).version).toBe(version);
  const [, recheck] = /check again +(node .*roommatik-check\.mjs.*CancelCheckIn.*)/.exec(first.stdout);
  expect(await shell(recheck, path())).toMatchObject({ code: 1, stdout: expect.stringContaining('wire.result') });
});

test('it carries the licence of each package in it', () => {
  const text = readFileSync(BUILT, 'utf8');
  const bundled = new Set(
    [...text.matchAll(/node_modules\/((?:@[\w-]+\/)?[\w.-]+)\/[\w./-]+"\(/g)].map(([, name]) => name),
  );
  expect([...bundled]).toEqual(expect.arrayContaining(['commander', 'undici']));
  for (const name of ['roommatik-pms', ...bundled])
    expect(text).toMatch(new RegExp(`^// ${name} \\d.* \\(.+\\)$`, 'm'));
  const comments = text.replace(/^\/\/ /gm, '');
  for (const file of ['LICENSE', 'node_modules/undici/LICENSE']) expect(comments).toContain(readFileSync(file, 'utf8'));
});

test.each([
  ['bin', 'roommatik-pms rules'],
  // npx adds this folder to PATH only while it runs.
  ['.bin', `node ${CLI} rules`],
])('started from %s on PATH, it prints `%s`', async (bin, expected) => {
  const path = scratch();
  mkdirSync(path(bin));
  symlinkSync(CLI, path(`${bin}/roommatik-pms`));
  const PATH = path(bin) + delimiter + process.env.PATH;
  expect((await shell('roommatik-pms rules --help', path(), { PATH })).stdout).toContain(`\n  ${expected} `);
});

test('the CI recipe in the docs passes against a PMS that starts late', async () => {
  const [, config, commands] = /## In CI\n.*?```yaml\n(.*?)```.*?```sh\n(.*?)```/s.exec(
    readFileSync('docs/checking.md', 'utf8'),
  );
  const probe = createServer().listen(0);
  const { port } = probe.address() as { port: number };
  await new Promise((resolve) => probe.close(resolve));
  const path = scratch();
  copyFileSync(BUILT, path('roommatik-check.mjs'));
  writeFileSync(path('check.yaml'), config.replace('8080', String(port)));
  const script = (name, line) => writeFileSync(path(name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  script(
    'start-pms.sh',
    `sleep 0.5; exec node '${CLI}' serve --port ${port} --api-key key --db :memory: --now 20270308T1645`,
  );
  script('create-test-bookings.sh', `echo '{"bookingCode": "DUE002"}'`);
  const { code, stderr } = await shell(`trap 'kill $!' EXIT\n${commands}`, path());
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(readdirSync(path('reports'))).toEqual(['roommatik.html', 'roommatik.xml']);
});
