import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { lastingDatabase } from '../support/database.js';
import { booked, kioskAt, openHotel, smallHotel } from '../support/hotel.js';

/** A relay that counts a round trip whenever a client sends its first bytes after a reply. */
async function countingRelay(db) {
  const url = new URL(db);
  const database = { host: url.hostname, port: Number(url.port), noDelay: true };
  let trips = 0;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect(database);
    let answered = true;
    client.on('data', () => {
      if (answered) trips++;
      answered = false;
    });
    upstream.on('data', () => {
      answered = true;
    });
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  url.host = `127.0.0.1:${server.address().port}`;
  /** The lowest of three counts, because the webhook sender also queries the database from time to time. */
  async function tripsOf(call) {
    const counts = [];
    for (const attempt of [0, 1, 2]) {
      const before = trips;
      expect((await call(attempt)).returnCode).toBe(0);
      counts.push(trips - before);
    }
    return Math.min(...counts);
  }
  return { db: url.href, tripsOf };
}

test('round trips of a call, with its key check', async () => {
  const { db, tripsOf } = await countingRelay(await lastingDatabase());
  const holder = { name: 'Alba', lastName1: 'Soler' };
  const file = smallHotel({ bookings: [booked('ONE', 'A', { nights: 1 }, { holder })] });
  const { call, cash, room, admin, url } = await openHotel({ db, file });
  const limited = kioskAt(url, (await admin('POST /keys', { rateLimit: 100 })).apiKey);
  const stay = { reservationId: 'ONE', roomId: (await room('ONE')).room.roomId };
  const bySurname = { lastName: 'Soler', departure: '20270309' };
  expect((await call('reservation', bySurname)).result.reservationId).toBe('ONE');
  expect({
    byCode: await tripsOf(() => call('reservation', { bookingCode: 'one' })),
    bySurname: await tripsOf(() => call('reservation', bySurname)),
    cash: await tripsOf(() => cash(stay, 1)),
    withTransactionId: await tripsOf((attempt) =>
      call('addPayment', { ...stay, paymentType: { genericPayment: { amount: 1, transactionId: `T${attempt}` } } }),
    ),
    limitedByCode: await tripsOf(() => limited.call('reservation', { bookingCode: 'ONE' })),
    limitedCash: await tripsOf(() => limited.cash(stay, 1)),
  }).toEqual({ byCode: 3, bySurname: 4, cash: 8, withTransactionId: 8, limitedByCode: 7, limitedCash: 12 });
});

test('a look-up uses the setup that another server has just stored', async () => {
  const db = await lastingDatabase();
  const file = smallHotel({ bookings: [booked('ONE', 'A')] });
  const reader = await openHotel({ db, file });
  expect((await reader.room('ONE')).room.roomName).toBe('A');
  const changed = smallHotel({ rooms: [{ name: 'Z', type: 1 }], bookings: [booked('ONE', 'Z')] });
  await openHotel({ db, file: changed, reset: true });
  expect((await reader.room('ONE')).room.roomName).toBe('Z');
});
