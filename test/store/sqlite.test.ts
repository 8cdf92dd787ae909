import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openSqliteFile } from '../../src/store/sqlite-file.js';
import { DUE, openHotel, smallHotel } from '../support/hotel.js';
import { cli } from '../support/process.js';
import { scratch } from '../support/scratch.js';

test('a commit waits for the disk', async () => {
  const { db, close } = await openSqliteFile(scratch()('a.db'));
  expect(['journal_mode', 'synchronous', 'fullfsync'].map((name) => db.pragma(name, { simple: true }))).toEqual([
    'wal',
    2,
    1,
  ]);
  close();
});

test('a restart keeps what was written, and --reset does not', async () => {
  const db = scratch()('a.db');
  const deposits = [];
  for (const reset of [false, false, true]) {
    const hotel = await openHotel({ db, reset });
    await hotel.cash(DUE, 1);
    deposits.push((await hotel.room('DUE002')).deposit);
    await hotel.close();
  }
  expect(deposits).toEqual([81, 82, 81]);
});

test('a restart with another key ends the first, and without --now lets the clock run', async () => {
  const db = scratch()('a.db');
  await (await openHotel({ db, apiKey: 'old' })).close();
  const hotel = await openHotel({ db, now: undefined, systemClock: () => Date.parse('2027-03-09T09:00Z') });
  expect((await hotel.call('dateTime', {}, { 'API-Key': 'old' })).status).toBe(401);
  expect(await hotel.ok('dateTime')).toEqual({ pmsDateTime: '20270309T1000' });
});

test('another hotel file replaces the stored hotel only with --reset', async () => {
  const db = scratch()('a.db');
  for (const _start of [1, 2]) await (await openHotel({ db, file: smallHotel() })).close();
  const file = smallHotel({ name: 'Other' });
  await expect(openHotel({ db, file })).rejects.toThrow(/holds "Small".*--reset/);
  expect(await (await openHotel({ db, file, reset: true })).rows('hotels')).toMatchObject([{ name: 'Other' }]);
});

test.each([
  ['text', (db) => writeFileSync(db, 'my notes'), /not a roommatik-pms database/],
  [
    "another program's database",
    (db) => new Sqlite(db).exec('create table t (x)').close(),
    /not a roommatik-pms database/,
  ],
  [
    'a newer format',
    async (db) => {
      await (await openHotel({ db })).close();
      new Sqlite(db).exec('update roommatikFormat set version = 99').close();
    },
    /format 99, which is newer/,
  ],
])('a file that holds %s is refused and left as it is', async (_name, make, message) => {
  const db = scratch()('a.db');
  await make(db);
  const before = readFileSync(db);
  await expect(openHotel({ db, reset: true })).rejects.toThrow(message);
  expect(readFileSync(db).equals(before)).toBe(true);
});

test('a second server on the same file is refused before it changes anything, by any path to it', async () => {
  const path = scratch();
  const first = await openHotel({ db: path('a.db') });
  symlinkSync(path('a.db'), path('link.db'));
  for (const db of ['a.db', 'link.db']) {
    const { code, stderr } = await cli(['serve', '--port', '0', '--db', path(db), '--api-key', 'other', '--reset']);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^.* is in use by another roommatik-pms.*\n$/)]);
  }
  expect(await first.code('rates')).toBe(0);
});

test('while another program holds the write lock, reads are answered, and a write waits for it', async () => {
  const db = scratch()('a.db');
  const { cash, room } = await openHotel({ db });
  const other = new Sqlite(db).exec('begin immediate');
  const paying = cash(DUE, 1);
  for (const _read of [1, 2, 3]) expect((await room('DUE002')).deposit).toBe(80);
  other.close();
  expect([(await paying).status, (await room('DUE002')).deposit]).toEqual([200, 81]);
});
