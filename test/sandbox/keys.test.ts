import { expect, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { lastingDatabase } from '../support/database.js';
import { DUE, kioskAt, openHotel } from '../support/hotel.js';

const payment = (amount, more = {}) => ({ ...DUE, paymentType: { cashPayment: { amount, ...more } } });
const body = ({ headers: _headers, ...reply }) => reply;

test('each key has its own language, and a revoked one opens nothing', async () => {
  const { admin, url, call } = await openHotel();
  const { apiKey, keyId } = await admin('POST /keys');
  const second = kioskAt(url, apiKey);
  await second.ok('selectedCultureName', { cultureName: 'fr' });
  const messages = await Promise.all(
    [call, second.call].map(async (ask) =>
      (await ask('reservation', { bookingCode: 'DIRTY12' })).userMessage.slice(0, 5),
    ),
  );
  expect([messages, JSON.stringify(await admin('GET /keys')).includes(apiKey)]).toEqual([['Your ', 'Votre'], false]);
  await admin(`DELETE /keys/${keyId}`);
  expect((await second.call('rates')).status).toBe(401);
});

test('a dry-run key applies the rules, stores nothing, says so, and always answers alike', async () => {
  const { admin, url, state, rows } = await openHotel();
  const dry = kioskAt(url, (await admin('POST /keys', { dryRun: true })).apiKey);
  await admin('POST /webhooks', { url });
  const stored = async () => [
    await state(),
    await rows('apiKeys'),
    await rows('deliveries'),
    await rows('firstReplies'),
  ];
  const before = await stored();
  for (const { name, example } of operationList) {
    const [first, second] = [
      await dry.call(name, example.request, { 'Idempotency-Key': name }),
      await dry.call(name, example.request),
    ];
    expect([name, first.returnCode, first.headers.get('x-dry-run'), body(second)]).toEqual([
      name,
      name === 'stay' ? -210 : 0,
      'true',
      body(first),
    ]);
  }
  expect([await dry.code('addPayment', payment(1, { currency: 'USD' })), await stored()]).toEqual([-215, before]);
});

test('a rate limit counts down, refuses with Retry-After, and opens again', async () => {
  let time = 1e12;
  const { admin, url, code } = await openHotel({ systemClock: () => time });
  const limited = kioskAt(url, (await admin('POST /keys', { rateLimit: 3, windowSeconds: 10 })).apiKey);
  const gist = ({ status, headers }) =>
    [status, ...['x-ratelimit-limit', 'x-ratelimit-remaining', 'retry-after'].map((name) => headers.get(name))].join();
  const burst = await Promise.all([1, 2, 3, 4, 5].map(() => limited.call('rates')));
  expect(burst.map(gist).sort()).toEqual(['200,3,0,', '200,3,1,', '200,3,2,', '429,3,0,10', '429,3,0,10']);
  time += 9000;
  expect([gist(await limited.call('rates')), await code('rates')]).toEqual(['429,3,0,1', 0]);
  time += 1000;
  expect(gist(await limited.call('rates'))).toBe('200,3,2,');
});

test('an Idempotency-Key gives the first reply at once, after a restart, and for 24 hours', async () => {
  const options = { db: await lastingDatabase(), systemClock: () => 1e12 };
  const pay = (hotel) => hotel.call('addPayment', payment(5), { 'Idempotency-Key': 'k1' });
  const first = await openHotel(options);
  const replies = await Promise.all([pay(first), pay(first), pay(first)]);
  expect(replies.map(({ headers }) => headers.get('idempotent-replayed')).sort()).toEqual([null, 'true', 'true']);
  await first.close();

  const hotel = await openHotel(options);
  await hotel.admin('POST /clock/advance', { hours: 23, minutes: 59 });
  expect([body(await pay(hotel)), (await hotel.room('DUE002')).deposit]).toEqual([body(replies[0]), 85]);
  await hotel.admin('POST /clock/advance', { minutes: 1 });
  await pay(hotel);
  expect((await hotel.room('DUE002')).deposit).toBe(90);
});

test('a refusal leaves the key unused, and another body under a used key is refused', async () => {
  const { call, room } = await openHotel();
  const codes = [];
  for (const request of [payment(5, { currency: 'USD' }), payment(5), payment(6)])
    codes.push((await call('addPayment', request, { 'Idempotency-Key': 'k' })).returnCode);
  expect([codes, (await room('DUE002')).deposit]).toEqual([[-215, 0, -113], 85]);
});

test('with an Idempotency-Key, a lost reply and a repeat charge once', async () => {
  const { call, room } = await openHotel();
  await expect(
    call('addPayment', payment(5), { 'Idempotency-Key': 'k', 'X-Test-Scenario': 'lost-reply' }),
  ).rejects.toThrow();
  expect([
    (await call('addPayment', payment(5), { 'Idempotency-Key': 'k' })).result,
    (await room('DUE002')).deposit,
  ]).toEqual([true, 85]);
});
