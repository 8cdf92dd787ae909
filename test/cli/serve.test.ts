import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createKiosk } from '../../src/kiosk/client.js';
import { certificate } from '../support/certificates.js';
import { DUE, kioskAt, NOW, openHotel } from '../support/hotel.js';
import { cli, serveProcess } from '../support/process.js';
import { scratch } from '../support/scratch.js';

test('the banner shows the bookings as they stand, and points to --reset once they are past', async () => {
  const cwd = scratch()();
  const first = await serveProcess(['--now', NOW], { cwd });
  expect(first.output.stdout).toMatch(
    /API-Key +demo\n[\s\S]*DUE002 .* ready +owes 122.60 EUR[\s\S]*--booking-code DUE002 --multi-room-code MULTI3/,
  );
  expect(first.output.stdout).not.toContain('--reset');
  await kioskAt(first.url, 'demo').ok('checkIn', DUE);
  first.child.kill('SIGTERM');
  const { code, stderr } = await first.ended;
  expect([code, JSON.parse(stderr)]).toMatchObject([0, { path: '/v2/basic/CheckIn', status: 200, returnCode: 0 }]);

  const later = await serveProcess(['--now', '20270401T1200'], { cwd });
  expect(later.output.stdout).toMatch(/DUE002 .* in house[\s\S]*--reset/);
});

test('TLS and a key from the environment', async () => {
  const { cert, certFile, keyFile } = certificate();
  const env = { ROOMMATIK_API_KEY: 'from-env' };
  const { url } = await serveProcess(['--db', ':memory:', '--now', NOW, '--tls-cert', certFile, '--tls-key', keyFile], {
    env,
  });
  const kiosk = createKiosk({ url, apiKey: 'from-env', tls: { ca: cert } });
  expect([url.slice(0, 6), await kiosk.dateTime()]).toEqual(['https:', { pmsDateTime: NOW }]);
  await kiosk.close();
});

test('a port in use gets one line, and no database is made', async () => {
  const path = scratch();
  const { port } = new URL((await openHotel()).url);
  const { code, stderr } = await cli(['serve', '--port', port], { cwd: path() });
  expect([code, stderr]).toEqual([2, `Port ${port} on 127.0.0.1 is already in use. Choose another with --port.\n`]);
  expect(existsSync(path('roommatik-pms.db'))).toBe(false);
});

test.each([
  [['--now', '20270230T1200'], /real date and time/],
  [['--hotel', 'missing.yaml'], /^Cannot read the hotel file missing.yaml.*\n$/],
  [['--db', 'no/such/folder.db'], /^Cannot open the database.*\n$/],
  [['--tls-cert', 'x'], /must be used together/],
  [['--api-key', ''], /empty/],
  [['--base-path', '/:id'], /base path/],
])('serve %o says what is wrong', async (args, message) => {
  expect(await cli(['serve', '--port', '0', ...args], { cwd: scratch()() })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each(['hotel.yaml', 'hotel.json'])('init writes a %s that serves, and never overwrites', async (name) => {
  const path = scratch();
  expect((await cli(['init', path(name)])).code).toBe(0);
  const { output } = await serveProcess(['--db', ':memory:', '--hotel', path(name)]);
  expect([output.stdout, existsSync(path('hotel.schema.json'))]).toEqual([expect.stringContaining('FIRST1'), true]);
  writeFileSync(path(name), 'mine');
  expect(await cli(['init', path(name)])).toMatchObject({ code: 2, stderr: expect.stringContaining('already exists') });
});

test.each([
  ['false', 503],
  ['0', 503],
  ['', 503],
  ['True', 400],
])('with ROOMMATIK_NO_SCENARIOS=%s a failure on demand gets %i', async (value, status) => {
  const { url } = await serveProcess(['--db', ':memory:'], { env: { ROOMMATIK_NO_SCENARIOS: value } });
  expect((await kioskAt(url, 'demo').call('rates', {}, { 'X-Test-Scenario': 'unavailable' })).status).toBe(status);
});

test('a log that nobody reads stops neither the hotel nor its shutdown', async () => {
  const { url, child } = await serveProcess(['--db', ':memory:']);
  child.stderr.pause();
  for (let round = 0; round < 150; round++)
    await Promise.all(
      Array.from({ length: 10 }, () => fetch(`${url}/${'x'.repeat(200)}`).then((reply) => reply.text())),
    );
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
  child.stderr.resume();
});
