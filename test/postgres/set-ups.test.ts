import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { PostgresStore } from '../../src/store/postgres.js';
import { openPool } from '../../src/store/postgres-pool.js';
import { lastingDatabase, postgres, sql } from '../support/database.js';
import { DUE, kioskAt, openHotel } from '../support/hotel.js';
import { eventually } from '../support/receiver.js';

const pooler = process.env.ROOMMATIK_TEST_PGBOUNCER;
let made = 0;

async function database(through, settings = '') {
  const name = `set_up_${process.pid}_${++made}`;
  await sql(postgres, `create database ${name} ${settings}`);
  onTestFinished(() => sql(postgres, `drop database ${name} with (force)`));
  return Object.assign(new URL(through), { pathname: `/${name}` }).href;
}

async function holdLock(db, hotelId) {
  const client = new pg.Client(db);
  await client.connect();
  await client.query(
    "select pg_advisory_lock(hashtext('roommatik-pms'), hashtext(concat(current_schema(), $1::text)))",
    [hotelId],
  );
  return () => client.end();
}

test.runIf(pooler || process.env.ROOMMATIK_TEST_ALL)(
  'two servers work through PgBouncer in transaction mode',
  async () => {
    const db = await database(pooler);
    const servers = [await openHotel({ db }), await openHotel({ db })];
    const replies = await Promise.all(
      Array.from({ length: 40 }, (_call, index) =>
        index % 4 < 2 ? servers[index % 2].cash(DUE, 1) : servers[index % 2].call('roomTypes'),
      ),
    );
    expect([new Set(replies.map(({ returnCode }) => returnCode)), (await servers[0].room('DUE002')).deposit]).toEqual([
      new Set([0]),
      100,
    ]);
  },
);

test('writes that wait for one hotel take one connection, and hold up no other hotel', async () => {
  const db = await lastingDatabase();
  const hotel = await openHotel({ db });
  const other = kioskAt(hotel.url, (await hotel.admin('POST /hotels')).apiKey);
  const release = await holdLock(db, 'main');
  const waiting = Array.from({ length: 30 }, () => hotel.cash(DUE, 1));
  const blocked = `select count(*)::int from pg_locks where not granted and objid = hashtext(concat(current_schema(), 'main'))::oid`;
  await eventually(async () => (await sql(db, blocked))[0].count).toBe(1);
  expect([(await other.cash(DUE, 1)).status, await other.code('rates'), await hotel.code('rates')]).toEqual([
    200, 0, 0,
  ]);
  await release();
  await Promise.all(waiting);
  expect((await hotel.room('DUE002')).deposit).toBe(110);
});

test("time limits are the server's own, and a write gives up on a hotel that stays locked", async () => {
  const db = await lastingDatabase();
  const store = new PostgresStore(await openPool(db), 300);
  onTestFinished(() => store.close());
  const limit = (tx) => tx.run('show statement_timeout', []);
  expect([await store.read('main', limit), await store.write('other', limit)].flat()).toEqual(
    Array(2).fill({ statement_timeout: '30s' }),
  );
  onTestFinished(await holdLock(db, 'main'));
  await expect(store.write('main', limit)).rejects.toMatchObject({ reason: 'unavailable' });
});

test('sslmode=prefer starts without TLS, and a database that cannot hold every name is refused', async () => {
  expect(await (await openHotel({ db: `${await lastingDatabase()}&sslmode=prefer` })).code('rates')).toBe(0);
  const db = await database(postgres, "encoding 'WIN1252' locale 'C' template template0");
  await expect(openHotel({ db })).rejects.toThrow(/encoding WIN1252.*UTF8/);
  expect(await sql(db, "select tablename from pg_tables where schemaname = 'public'")).toEqual([]);
});
