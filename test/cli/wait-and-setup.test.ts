import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli } from '../support/process.js';
import { on, otherPms } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const unavailable = { status: 503, raw: 'Starting' };
const SMALL = { operations: ['DateTime'] };
const run = ({ url }, flags, cwd?) =>
  cli(['check', url, '--api-key', 'key', '--operation', 'Reservation', ...flags], { cwd });

test('the check starts when the PMS is ready, and the earlier replies are not in the report', async () => {
  const early = [unavailable, { status: 500, raw: 'No database' }];
  const pms = await otherPms(() => early.shift());
  const { verdict, transcript } = await pms.check({ ...SMALL, waitMs: 30_000 });
  expect(verdict).toBe('pass');
  expect(transcript.filter(({ reply }) => reply.status >= 500)).toEqual([]);
});

test('a PMS that stays unavailable ends the run, and a DateTime that stays broken is a finding', async () => {
  const down = await otherPms(() => unavailable);
  await expect(down.check({ waitMs: 1000 })).rejects.toThrow(/not ready after 1 s.*HTTP 503/);
  const broken = await otherPms(on('dateTime', () => ({ status: 500, raw: 'Error' })));
  expect((await broken.check({ ...SMALL, waitMs: 1000 })).verdict).toBe('fail');
});

test('a wrong key or an interruption ends the wait', async () => {
  const pms = await otherPms();
  await expect(pms.check({ apiKey: 'wrong', waitMs: 3_600_000 })).rejects.toThrow('Key refused');
  const stop = new AbortController();
  const down = await otherPms(() => {
    stop.abort();
    return unavailable;
  });
  await expect(down.check({ waitMs: 3_600_000, signal: stop.signal })).rejects.toThrow('interrupted');
});

test('setup does not run before confirmation, with a wrong option or key, or in a read-only check', async () => {
  const pms = await otherPms();
  let runs = 0;
  const setup = async () => void runs++;
  // This address reaches the same PMS, but does not count as loopback.
  await expect(pms.check({ setup, url: pms.url.replace('127.0.0.1', '0.0.0.0') })).rejects.toThrow('--yes');
  await expect(pms.check({ setup, only: ['nothing'] })).rejects.toThrow('No rule');
  await expect(pms.check({ setup, apiKey: 'wrong' })).rejects.toThrow(/gave no date.*HTTP 401/);
  await pms.check({ ...SMALL, setup, readOnly: true });
  expect(runs).toBe(0);
});

test('a disposable code from setup must differ from the reusable ones', async () => {
  const pms = await otherPms();
  const setup = async () => ({ disposableCode: 'due002' });
  await expect(pms.check({ bookingCode: 'DUE002', disposableCode: undefined, setup })).rejects.toThrow(
    'must be a different booking',
  );
});

test('--setup gets the date, gives codes that flags override, and its output stays out of the reports', async () => {
  const pms = await otherPms();
  const path = scratch();
  const printed = JSON.stringify({ bookingCode: 'LOSER', multiRoomCode: 'MULTI3', note: 'private' }, null, 2);
  const setup = `echo $ROOMMATIK_PMS_DATE $ROOMMATIK_PMS_DATETIME > date; echo private; echo '${printed}'; echo private >&2`;
  writeFileSync(path('check.json'), JSON.stringify({ setup, wait: 5, json: 'json', har: 'har' }));
  const { code, stdout, stderr } = await run(pms, ['--config', 'check.json', '--booking-code', 'DUE002'], path());
  expect([code, readFileSync(path('date'), 'utf8')]).toEqual([0, '2027-03-08 20270308T1645\n']);
  expect(pms.calls.map(({ fields }) => fields.bookingCode)).toEqual(expect.arrayContaining(['DUE002', 'MULTI3']));
  expect(stdout + stderr + readFileSync(path('json')) + readFileSync(path('har'))).not.toMatch(/private|LOSER/);
});

test.each([
  [String.raw`echo seeding; printf 'no table\033[2J' >&2; exit 7`, /^seeding\nno table\\u001b\[2J\n.*exit code 7/],
  [`echo '{"bookingCode": []}'`, /^\{"bookingCode": \[\]\}\n.*wrong bookingCode/],
])('--setup "%s" ends the run with exit code 2, and shows the output', async (setup, message) => {
  const pms = await otherPms();
  const path = scratch();
  const result = await run(pms, ['--setup', setup, '--json', path('json')]);
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect([pms.calls.length, existsSync(path('json'))]).toEqual([1, false]);
});
