// Each fixture was written by the code of its format: the demo hotel after a whole check, with
// the language set to French. The JSON beside it is what that server then answered.
import { copyFileSync, readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../src/store/migrate.js';
import { DUE, kioskAt, openHotel } from '../support/hotel.js';
import { scratch } from '../support/scratch.js';

function tablesOf(path) {
  const db = new Sqlite(path, { readonly: true });
  const names = db
    .prepare("select name from sqlite_schema where type = 'table' and name <> 'roommatikFormat'")
    .pluck()
    .all();
  const tables = Object.fromEntries(
    names.map((name) => [name, db.prepare(`select * from "${name}" order by 1, 2, 3`).all()]),
  );
  db.close();
  return tables;
}

test.each(Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1))(
  'a database of format %i opens whole, and works on',
  async (version) => {
    const [fixture, db] = [`test/fixtures/format-${version}`, scratch()('old.db')];
    copyFileSync(`${fixture}.db`, db);
    // On a clock of 1970 no stored delivery is due, so none is sent.
    const kiosk = kioskAt((await openHotel({ db, apiKey: 'demo', systemClock: () => 0 })).url, 'demo');
    expect(tablesOf(db)).toMatchObject(tablesOf(`${fixture}.db`));
    for (const [code, reservation] of Object.entries(JSON.parse(readFileSync(`${fixture}.json`, 'utf8'))))
      expect(await kiosk.booking(code)).toMatchObject(reservation);

    expect((await kiosk.call('reservation', { bookingCode: 'DIRTY12' })).userMessage).toContain('Votre chambre');
    expect([
      await kiosk.code('checkIn', DUE),
      (await kiosk.ok('reservation', { lastName: 'munoz', departure: '20270310' })).reservationId,
    ]).toEqual([0, 'PAID01']);
  },
);
