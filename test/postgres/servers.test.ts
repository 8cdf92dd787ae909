import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { lastingDatabase, postgres, sql } from '../support/database.js';
import { DUE, kioskAt, openHotel, smallHotel } from '../support/hotel.js';
import { cli } from '../support/process.js';
import { broken, CODES, LONG, serve } from '../support/proxy.js';
import { eventually, receiver } from '../support/receiver.js';
import { expectNoRoomSoldTwice, sell } from '../support/selling.js';

const payment = { ...DUE, paymentType: { cashPayment: { amount: 5 } } };

async function twoServers() {
  const options = { db: await lastingDatabase(), systemClock: () => 1e12 };
  return Promise.all([openHotel(options), openHotel(options)]);
}

const overBoth = (servers, count, act) =>
  Promise.all(Array.from({ length: count }, (_, index) => act(servers[index % 2], index)));

test('what one server is told, the other knows at once', async () => {
  const [one, other] = await twoServers();
  await one.admin('POST /clock/advance', { hours: 1 });
  await one.ok('selectedCultureName', { cultureName: 'ES' });
  expect([
    await other.ok('dateTime'),
    (await other.call('checkIn', { reservationId: 'DIRTY12', roomId: 1211 })).userMessage,
  ]).toEqual([{ pmsDateTime: '20270308T1745' }, expect.stringContaining('Su habitación')]);

  const { apiKey, keyId, hotelId } = await one.admin('POST /hotels', smallHotel());
  const kiosk = kioskAt(other.url, apiKey);
  expect((await kiosk.ok('roomTypes')).roomType).toHaveLength(1);
  await one.admin(`PUT /state?hotel=${hotelId}`, await one.admin('GET /state'));
  expect((await kiosk.ok('roomTypes')).roomType).toHaveLength(4);
  await one.admin(`DELETE /keys/${keyId}?hotel=${hotelId}`);
  expect((await kiosk.call('rates')).status).toBe(401);
});

test('armed failures, rate limits and idempotency keys count across servers', async () => {
  const servers = await twoServers();
  const [{ admin, room }] = servers;
  const howMany = (replies, wanted) => replies.filter(({ status }) => status === wanted).length;
  await admin('POST /failures', { scenario: 'unavailable', calls: 3 });
  expect(howMany(await overBoth(servers, 10, ({ call }) => call('rates')), 503)).toBe(3);
  const { apiKey } = await admin('POST /keys', { rateLimit: 4 });
  expect(howMany(await overBoth(servers, 10, ({ url }) => kioskAt(url, apiKey).call('rates')), 200)).toBe(4);
  const repeats = await overBoth(servers, 10, ({ call }) => call('addPayment', payment, { 'Idempotency-Key': 'k' }));
  expect([howMany(repeats, 200), (await room('DUE002')).deposit]).toEqual([10, 85]);
});

test('two servers that sell by type at once fill the hotel, and sell no room twice', async () => {
  const options = { db: await lastingDatabase(), file: smallHotel() };
  const servers = [await openHotel(options), await openHotel(options)];
  await overBoth(servers, 40, (server, index) =>
    sell(server, `S${index}`, { arrival: `today+${1 + (index % 8)}`, nights: 1 + (index % 3) }),
  );
  const stays = await servers[0].rows('stays');
  expectNoRoomSoldTwice(stays);
  expect(stays.length).toBeGreaterThan(5);
});

test('each event is delivered by one of the servers', async () => {
  const [servers, hook] = [await twoServers(), await receiver()];
  await servers[0].admin('POST /webhooks', { url: hook.url });
  await overBoth(servers, 20, ({ cash }, index) => cash(DUE, index + 1));
  await eventually(async () => (await servers[1].admin('GET /deliveries')).counts.delivered).toBe(20);
  expect(hook.posts).toHaveLength(20);
});

/** The database behind a switch. */
async function behindRelay(db) {
  const url = new URL(db);
  const database = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set();
  const relay = { up: true, db, cut: () => sockets.forEach((socket) => void socket.destroy()) };
  const server = createServer((client) => {
    if (!relay.up) return client.destroy();
    const upstream = connect(database);
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => undefined));
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  url.host = `127.0.0.1:${server.address().port}`;
  return Object.assign(relay, { db: url.href });
}

test('while the database is away calls get an envelope, and then they recover', async () => {
  const relay = await behindRelay(await lastingDatabase());
  const { cash, call, room, admin } = await openHotel({ db: relay.db });
  relay.up = false;
  relay.cut();
  for (const reply of [await cash(DUE, 5), await call('rates'), await admin('GET /clock')])
    expect(reply).toMatchObject({ returnCode: -109, result: null });
  relay.up = true;
  await cash(DUE, 7);
  expect((await room('DUE002')).deposit).toBe(87);
});

test('a database that has become read-only refuses writes and serves reads', async () => {
  const name = `read_only_${process.pid}`;
  await sql(postgres, `create database ${name}`);
  onTestFinished(() => sql(postgres, `drop database ${name} with (force)`));
  const relay = await behindRelay(Object.assign(new URL(postgres), { pathname: `/${name}` }).href);
  const { cash, code, room } = await openHotel({ db: relay.db });
  await sql(postgres, `alter database ${name} set default_transaction_read_only = on`);
  relay.cut();
  await eventually(() => code('rates')).toBe(0);
  expect([await cash(DUE, 5), await room('DUE002')]).toMatchObject([
    { status: 503, pmsMessage: expect.stringContaining('read-only') },
    { deposit: 80 },
  ]);
});

test("somebody else's tables and a newer format are refused, in one line with no password", async () => {
  const [foreign, newer] = [await lastingDatabase(), await lastingDatabase()];
  await sql(foreign, 'create table bookings (x int)');
  await (await openHotel({ db: newer })).close();
  await sql(newer, 'update "roommatikFormat" set version = 99');
  for (const [db, line] of [
    [foreign, /^Cannot use the database .*"bookings" already exists\n$/],
    [newer, /format 99, which is newer.*\n$/],
  ]) {
    const url = new URL(db);
    url.password ||= 'hunter2';
    const { code, stderr } = await cli(['serve', '--port', '0', '--db', url.href]);
    expect([code, stderr, stderr.includes(`:${url.password}`)]).toEqual([2, expect.stringMatching(line), false]);
  }
  expect(await sql(foreign, 'select tablename from pg_tables where schemaname = current_schema()')).toEqual([
    { tablename: 'bookings' },
  ]);
});

test.each(Array.from({ length: LONG ? 50 : 1 }, (_seed, index) => index + 1))(
  'two servers behind one address pass --deep on seed %i with no warning',
  async (seed) => {
    const servers = await twoServers();
    let turn = 0;
    const { url } = await serve((incoming, outgoing) => {
      const { method, headers } = incoming;
      const passed = request(servers[turn++ % 2].url + incoming.url, { method, headers }, (reply) =>
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
      );
      incoming.pipe(passed);
    });
    const report = await checkConformance({ url, apiKey: 'key', ...CODES, slowMs: 600_000, deep: true, seed });
    expect([report.verdict, broken(report)]).toEqual(['pass', []]);
  },
);
