import Koa from 'koa';
import * as library from 'roommatik-pms';
import { expect, test } from 'vitest';
import { exampleAdapter, serveExample } from '../support/guesthouse.js';
import { kioskAt, NOW, openHotel } from '../support/hotel.js';
import { broken, serve } from '../support/proxy.js';

const { checkConformance, createKiosk, PmsError, pmsMiddleware, Refusal, servePms } = library;
const check = (url) => checkConformance({ url, apiKey: 'key', bookingCode: 'SEA-1001', slowMs: 600_000 });

test('the exports are these', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'PmsError Refusal addDays checkConformance createKiosk daysBetween fromMoment judgeTraffic pmsMiddleware servePms toMoment',
  );
});

test('the example adapter passes the check in all four modules', async () => {
  const report = await check(await serveExample());
  expect([broken(report), report.modules.map(({ verdict }) => verdict)]).toEqual([
    [],
    ['pass', 'pass', 'pass', 'pass'],
  ]);
});

test("Basic alone passes, as middleware among a vendor's own routes", async () => {
  const { currency, basic } = exampleAdapter();
  const app = new Koa()
    .use(pmsMiddleware({ currency, basic }, { apiKeys: ['other', 'key'], basePath: '/kiosk' }))
    .use((ctx) => {
      ctx.body = 'ours';
    });
  const { url } = await serve(app.callback());
  const report = await check(`${url}/kiosk`);
  expect([broken(report), report.modules.map(({ verdict }) => verdict)]).toEqual([
    [],
    ['pass', 'not-applicable', 'not-applicable', 'not-applicable'],
  ]);
  expect(await (await fetch(`${url}/home`)).text()).toBe('ours');
});

test('a function gives each key its own hotel', async () => {
  const url = await serveExample((apiKey) => (apiKey === 'a' ? exampleAdapter() : undefined));
  expect([await kioskAt(url, 'a').code('rates'), await kioskAt(url, 'b').code('rates')]).toEqual([0, -102]);
});

test.each([[undefined], [[]], [['']]])('apiKeys of %o is refused, not taken as "open"', async (apiKeys) => {
  await expect(servePms(exampleAdapter(), { apiKeys, port: 0 })).rejects.toThrow(/apiKeys/);
});

test.each([
  [{ dateTime: () => ({ pmsDateTime: '2027-03-08' }) }, 'dateTime', /pmsDateTime must be/],
  [{ touristTax: () => ({ price: 9.5, currency: 'GBP' }) }, 'touristTax', /minor units/],
])("an adapter's wrong result is a 500, with the cause in the log", async (handlers, name, cause) => {
  const adapter = exampleAdapter();
  const errors = [];
  const url = await serveExample(
    { ...adapter, basic: { ...adapter.basic, ...handlers } },
    { log: { info() {}, error: ({ err }) => errors.push(err.message) } },
  );
  const reply = await kioskAt(url).call(name, {
    arrivalDate: '20270308',
    departureDate: '20270309',
    numberOfAdults: 1,
  });
  expect([reply.status, errors]).toEqual([500, [expect.stringMatching(cause)]]);
});

test('a Refusal with a reason that does not exist says so', () => {
  expect(() => new Refusal('nope')).toThrow(/not a reason/);
});

test('the client speaks in minor units and string ids, and throws refusals', async () => {
  const kiosk = createKiosk({ url: (await openHotel()).url, apiKey: 'key' });
  const room = { reservationId: 'DUE002', roomId: '1202' };
  await kiosk.addPayment({ ...room, paymentType: { cashPayment: { amount: 137, currency: 'EUR', dateTime: NOW } } });
  expect((await kiosk.reservation({ bookingCode: 'DUE002' })).reservationComponent[0].deposit).toBe(8137);
  expect([await kiosk.reservation({ bookingCode: 'NOPE' }), (await kiosk.rates())[0].rateId]).toEqual([null, '1']);
  const error = await kiosk.checkIn({ ...room, roomId: '1' }).catch((thrown) => thrown);
  expect([error instanceof PmsError, error.envelope.returnCode]).toEqual([true, -203]);
  await kiosk.close();
});
