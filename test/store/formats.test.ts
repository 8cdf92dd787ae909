// Each fixture was written by the code of its format: the demo hotel after a whole check, with
// the language set to French. The JSON beside it is what that server then answered. The export is of the PostgreSQL one.
import { copyFileSync, readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../src/store/migrate.js';
import { hotelTables } from '../../src/store/tables.js';
import { lastingDatabase, postgres, sql } from '../support/database.js';
import { DUE, kioskAt, openHotel, smallHotel } from '../support/hotel.js';
import { scratch } from '../support/scratch.js';

/** The index of surnames is made anew. */
function tablesOf(path) {
  const db = new Sqlite(path, { readonly: true });
  const names = db
    .prepare("select name from sqlite_schema where type = 'table' and name not in ('roommatikFormat', 'surnames')")
    .pluck()
    .all();
  const tables = Object.fromEntries(
    names.map((name) => [name, db.prepare(`select * from "${name}" order by 1, 2, 3`).all()]),
  );
  db.close();
  return tables;
}

async function expectAnswers(kiosk, fixture) {
  for (const [code, reservation] of Object.entries(JSON.parse(readFileSync(`${fixture}.json`, 'utf8'))))
    expect(await kiosk.booking(code)).toMatchObject(reservation);
  const find = async (lastName) => (await kiosk.ok('reservation', { lastName, departure: '20270310' })).reservationId;
  expect([await kiosk.code('checkIn', DUE), await find('munoz'), await find('Perrin')]).toEqual([
    0,
    'PAID01',
    'STAY05',
  ]);
}

test.each(Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1))(
  'a database of format %i opens whole, and works on',
  async (version) => {
    const [fixture, db] = [`test/fixtures/format-${version}`, scratch()('old.db')];
    copyFileSync(`${fixture}.db`, db);
    // On a clock of 1970 no stored delivery is due, so none is sent.
    const kiosk = kioskAt((await openHotel({ db, apiKey: 'demo', systemClock: () => 0 })).url, 'demo');
    expect(tablesOf(db)).toMatchObject(tablesOf(`${fixture}.db`));
    await expectAnswers(kiosk, fixture);
    expect((await kiosk.call('reservation', { bookingCode: 'DIRTY12' })).userMessage).toContain('Votre chambre');
  },
);

test.runIf(postgres)('a PostgreSQL database of format 2 opens whole, and works on', async () => {
  const db = await lastingDatabase();
  await sql(db, readFileSync('test/fixtures/format-2.postgres.sql', 'utf8'));
  const read = () =>
    Promise.all(
      hotelTables
        .filter((name) => name !== 'surnames')
        .map((name) => sql(db, `select * from "${name}" order by 1, 2, 3`)),
    );
  const before = await read();
  const hotel = await openHotel({ db, apiKey: 'demo', systemClock: () => 0 });
  expect(await read()).toMatchObject(before);
  await expectAnswers(kioskAt(hotel.url, 'demo'), 'test/fixtures/format-2.postgres');
});

test('a state that was exported beside format 2 is restored whole, and its stays keep their rooms', async () => {
  const hotel = await openHotel({ file: smallHotel() });
  const exported = readFileSync('test/fixtures/format-2.export.json', 'utf8');
  expect((await hotel.admin('PUT /state', exported)).http).toBe(200);
  const { surnames: _madeAnew, ...tables } = JSON.parse(exported).tables;
  const restored = (await hotel.admin('GET /state')).tables;
  const added = { stays: { movable: 0 }, folio: { isUpgrade: 0 } };
  for (const [name, rows] of Object.entries(tables)) {
    expect(restored[name]).toHaveLength(rows.length);
    expect(restored[name]).toEqual(expect.arrayContaining(rows.map((row) => ({ ...row, ...added[name] }))));
  }
  await expectAnswers(hotel, 'test/fixtures/format-2.postgres');
});
