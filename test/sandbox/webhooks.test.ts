import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { eventTypes } from '../../src/hotel/context.js';
import { isForbiddenAddress, problemWithTarget } from '../../src/sandbox/webhooks/targets.js';
import { lastingDatabase } from '../support/database.js';
import { DUE, openHotel, person, walkIn } from '../support/hotel.js';
import { serve } from '../support/proxy.js';
import { eventually, receiver } from '../support/receiver.js';

const systemClock = () => 1_800_000_000_000;
const hmac = (algorithm, secret, text) => `${algorithm}=${createHmac(algorithm, secret).update(text).digest('hex')}`;

test('every kind of event arrives, in order, with no card or document in it', async () => {
  const [hotel, hook] = [await openHotel(), await receiver()];
  await hotel.admin('POST /webhooks', { url: hook.url });
  const { reservationId, reservationComponent } = await hotel.ok(
    'walkInCheckIn',
    walkIn({ outstanding: 100, guests: [person()] }),
  );
  const room = { reservationId, bookingCode: reservationId, roomId: reservationComponent[0].room.roomId };
  await hotel.ok('newGuest', { ...room, guest: person({ city: 'Sibiu' }) });
  await hotel.call('addPayment', {
    ...room,
    paymentType: { cardPayment: { amount: 1 }, cashPayment: { amount: 1, currency: 'USD' } },
  });
  await hotel.ok('addPayment', {
    ...room,
    paymentType: { cardPayment: { amount: 100, accountNumber: '4111111111111111', securityCode: '9z7z' } },
  });
  await hotel.ok('checkOut', room);
  await hotel.admin('POST /bookings/DUE002/upgrade', { roomTypeId: 4 });
  await hotel.admin('POST /bookings/LATER8/cancel');

  const types =
    'reservation.created guest.created reservation.checked_in guest.updated payment.recorded reservation.checked_out reservation.updated reservation.cancelled'.split(
      ' ',
    );
  await eventually(() => hook.posts.map(({ event }) => event.type)).toEqual(types);
  expect(new Set(types)).toEqual(new Set(eventTypes));
  expect(hook.posts[4].event.data).toEqual({
    reservationId,
    roomId: '1101',
    roomName: '101',
    method: 'card',
    amount: 100,
    currency: 'EUR',
  });
  expect(JSON.stringify(hook.posts.map(({ event }) => event.data))).not.toMatch(/1111|9z7z|T7700123/);
});

test('each subscription has its own signature and its own events', async () => {
  const [{ admin, cash, ok }, hook] = [await openHotel({ systemClock }), await receiver()];
  const long = await admin('POST /webhooks', { url: `${hook.url}/long`, events: ['payment.recorded'] });
  const short = await admin('POST /webhooks', {
    url: `${hook.url}/short`,
    events: ['guest.created'],
    signing: 'sha256',
    secret: 'ours',
  });
  await ok('checkIn', DUE);
  await cash(DUE, 1);
  await admin(`POST /webhooks/${short.webhookId}/ping`);
  await eventually(async () => (await admin('GET /deliveries')).counts).toEqual({ pending: 0, delivered: 2, dead: 0 });
  const [payment, ping] = ['/long', '/short'].map((path) => hook.posts.find((post) => post.path === path));
  expect(payment.headers).toMatchObject({
    'x-webhook-timestamp': '1800000000',
    'x-webhook-signature': hmac('sha512', long.secret, `1800000000.${payment.body}`),
  });
  expect([ping.event.type, ping.headers['x-webhook-signature']]).toEqual(['ping', hmac('sha256', 'ours', ping.body)]);
});

test('a redirect is a failure: retried after 1, 5, 30 and 120 minutes, then dead, then replayed under one id', async () => {
  const [{ admin, cash }, hook] = [await openHotel({ systemClock }), await receiver(307)];
  await admin('POST /webhooks', { url: hook.url });
  await cash(DUE, 1);
  const latest = async () => (await admin('GET /deliveries')).deliveries[0];
  for (const [index, minutes] of [1, 5, 30, 120].entries()) {
    await eventually(latest).toMatchObject({
      attempts: index + 1,
      lastResult: 'HTTP 307',
      nextAttemptAt: new Date(systemClock() + minutes * 60_000).toISOString(),
    });
    await admin('POST /clock/advance', { minutes });
  }
  await eventually(() => admin('GET /deliveries?status=dead')).toMatchObject({
    counts: { dead: 1 },
    deliveries: [{ attempts: 5 }],
  });
  hook.status = 204;
  await admin('POST /deliveries/1/replay');
  await eventually(latest).toMatchObject({ status: 'delivered' });
  expect([hook.posts.length, new Set(hook.posts.map(({ event, path }) => event.id + path)).size]).toEqual([6, 1]);
});

test('a receiver that never answers delays no kiosk and no other receiver, and its events survive a restart', async () => {
  const options = { db: await lastingDatabase(), systemClock };
  const [first, stuck, quick] = [await openHotel(options), await receiver(0), await receiver()];
  for (const { url } of [stuck, quick]) await first.admin('POST /webhooks', { url });
  for (const amount of [1, 2, 3]) await first.cash(DUE, amount);
  await eventually(() => [stuck.posts.length, quick.posts.length]).toEqual([1, 3]);
  await first.close();

  stuck.status = 200;
  await openHotel(options);
  await eventually(() => stuck.posts.map(({ event }) => event.id)).toEqual(
    [quick.posts[0], ...quick.posts].map(({ event }) => event.id),
  );
});

// These two are pure functions: no connection is made.
test('link-local targets are told in every spelling', () => {
  const hosts = [
    '169.254.1.1',
    '2851995905',
    '0xa9.0xfe.1.1',
    '169.254.257',
    '[fe80::1]',
    '[::ffff:169.254.1.1]',
    '[64:ff9b::a9fe:101]',
  ];
  expect(hosts.map((host) => problemWithTarget(`http://${host}/`))).toEqual(
    hosts.map(() => 'must not be a link-local address'),
  );
  expect(['fe80::1%eth0', '169.253.0.1', '127.0.0.1', '::1', 'hooks.example.com'].map(isForbiddenAddress)).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("a receiver's own headers are sent, and never shown again", async () => {
  const [{ admin, cash }, hook] = [await openHotel(), await receiver()];
  const subscribe = (headers) => admin('POST /webhooks', { url: hook.url, headers });
  const made = await subscribe({ Authorization: 'Bearer hunter2' });
  const refused = [
    await subscribe({ 'X-Webhook-Id': 'hunter2' }),
    await subscribe({ A: 'hunter2\r\nB: 1' }),
    await subscribe('hunter2'),
  ];
  await cash(DUE, 1);
  await eventually(() => hook.posts[0]?.headers.authorization).toBe('Bearer hunter2');
  expect(refused.map(({ http }) => http)).toEqual([400, 400, 400]);
  const shown = [
    made,
    refused,
    await admin('GET /webhooks'),
    await admin('GET /deliveries'),
    await admin('GET /state'),
  ];
  expect(JSON.stringify(shown)).not.toContain('hunter2');
});

test.each(['600', 'Sun, 09 Sep 2001 01:56:40 GMT'])(
  'after a 429 with Retry-After %s, the next attempt is then',
  async (asked) => {
    const { admin, cash } = await openHotel({ systemClock: () => 1e12 });
    const { url } = await serve((_request, response) => response.writeHead(429, { 'Retry-After': asked }).end());
    await admin('POST /webhooks', { url });
    await cash(DUE, 1);
    await eventually(async () => (await admin('GET /deliveries')).deliveries).toMatchObject([
      { attempts: 1, nextAttemptAt: '2001-09-09T01:56:40.000Z' },
    ]);
  },
);
