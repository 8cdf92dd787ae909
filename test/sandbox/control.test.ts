import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { controlRoutes } from '../../src/sandbox/control/routes.js';
import { adminAt, DUE, kioskAt, NOW, openHotel, person, smallHotel } from '../support/hotel.js';
import { cli } from '../support/process.js';

const routes = Object.values(controlRoutes).flat();

test("no call opens without the admin key, a kiosk's key is none, and it is no kiosk's key", async () => {
  const { url } = await openHotel();
  for (const { method, path } of routes) {
    for (const key of ['', 'key']) expect((await adminAt(url, key)(`${method} ${path}`)).http, path).toBe(401);
  }
  expect((await fetch(`${url}/SANDBOX/hotels`)).status).toBe(404);
  expect((await kioskAt(url, 'admin').call('dateTime')).status).toBe(401);
  await expect(openHotel({ adminKey: 'key' })).rejects.toThrow(/admin key must not be/);
});

test('every call answers its example as its OpenAPI file says', async () => {
  const { url, admin, cash } = await openHotel({ basePath: '/p' });
  const document = await (await fetch(`${url}/sandbox/openapi.json`)).json();
  const ajv = new Ajv2020({ strict: false });
  const hook = () => admin('POST /webhooks', { url });
  const targets = {
    hotelId: async () => (await admin('POST /hotels')).hotelId,
    keyId: async () => (await admin('POST /keys')).keyId,
    webhookId: async () => (await hook()).webhookId,
    code: async () => (await admin('POST /bookings', { holder: {}, rooms: [{ arrival: 'today+20' }] })).reservationId,
    roomName: () => '211',
    deliveryId: async () =>
      (await hook()) && (await cash(DUE, 1)) && (await admin('GET /deliveries')).deliveries[0].deliveryId,
  };
  for (const { name, method, path, example, status = 200 } of routes) {
    const parameter = /:(\w+)/.exec(path)?.[1];
    const body = { restoreState: await admin('GET /state'), createWebhook: { ...example, url } }[name] ?? example;
    const reply = await admin(`${method} ${path.replace(/:\w+/, await targets[parameter]?.())}`, body);
    const { schema } =
      document.paths[`/sandbox${path.replace(/:(\w+)/, '{$1}')}`][method.toLowerCase()].responses[status].content[
        'application/json'
      ];
    expect([
      name,
      reply.http,
      ajv.validate({ ...schema, components: document.components }, reply) || ajv.errorsText(),
    ]).toEqual([name, status, true]);
    if (name === 'armFailure') await admin('DELETE /failures');
  }
});

test('a hotel is made from a posted file, listed, and deleted with its keys', async () => {
  const { url, admin, rows } = await openHotel();
  const { hotelId, apiKey, now } = await admin('POST /hotels', readFileSync('hotels/starter.yaml', 'utf8'));
  expect([now, (await kioskAt(url, apiKey).booking('FIRST1')).reservationId]).toEqual([NOW, 'FIRST1']);
  expect((await admin('GET /hotels')).hotels).toEqual([
    { hotelId: 'main', name: 'Hotel Almadraba' },
    { hotelId, name: 'My Hotel' },
  ]);
  await admin(`DELETE /hotels/${hotelId}`);
  expect([
    (await kioskAt(url, apiKey).call('rates')).status,
    await rows('stays', hotelId),
    (await admin('DELETE /hotels/main')).http,
  ]).toEqual([401, [], 400]);
});

test('a bad hotel file is refused with its line, and makes no hotel', async () => {
  const { admin } = await openHotel();
  const reply = await admin(
    'POST /hotels',
    readFileSync('hotels/starter.yaml', 'utf8').replace('arrival: today', 'arrival: 2027-02-30'),
  );
  expect([reply.http, reply.description, (await admin('GET /hotels')).hotels.length]).toEqual([
    400,
    expect.stringMatching(/line \d\d: .*real date/),
    1,
  ]);
});

test.each([
  ['POST /reset?hotel=nope', undefined, 404],
  ['POST /reset?hotelId=abc', undefined, 400],
  ['POST /reset', { hotel: 'abc' }, 400],
  ['GET /reset', undefined, 405],
  ['GET /nothing', undefined, 404],
  ['GET /bookings/NOPE/folio', undefined, 404],
  ['GET /bookings/a%00b', undefined, 404],
  ['GET /bookings?cursor=zz', undefined, 400],
  ['PUT /clock', { now: '20270230T1200' }, 400],
  ['POST /clock/advance', { minutes: -5 }, 400],
  ['POST /bookings/STAY05/cancel', undefined, 409],
  ['POST /bookings/DUE002/upgrade', { roomTypeId: 1 }, 400],
  ['POST /bookings', { code: 'due002', holder: {}, rooms: [{ arrival: 'today' }] }, 409],
  ['POST /bookings', { holder: {}, rooms: [{ arrival: 'today' }, { room: 202, arrival: 'today+1' }] }, 409],
  ['POST /webhooks', { url: 'file:///etc/passwd' }, 400],
])('%s with %j is refused with %i, and changes nothing', async (line, body, status) => {
  const { admin, cash, state } = await openHotel();
  await cash(DUE, 1);
  const before = await state();
  const reply = await admin(line, body);
  expect([reply.http, reply.returnCode < 0, await state()]).toEqual([status, true, before]);
});

test('reset brings the file back, on the day of the clock', async () => {
  const { admin, ok, room } = await openHotel();
  await ok('checkIn', DUE);
  await admin('POST /failures', { scenario: 'unavailable' });
  await admin('POST /clock/advance', { days: 3 });
  await admin('POST /reset');
  expect(await room('DUE002')).toMatchObject({ arrivalDateTime: '20270311T1500', room: { status: 'Confirmed' } });
});

test('an export restores whole, into its own hotel or another, and an edited one does not', async () => {
  const { admin, ok, state, url } = await openHotel();
  await ok('newGuest', { ...DUE, guest: person() });
  const [exported, before] = [await admin('GET /state'), await state()];
  await ok('checkIn', DUE);
  await admin('POST /clock/advance', { hours: 5 });
  expect((await admin('PUT /state', { ...exported, tables: { ...exported.tables, folio: [] } })).http).toBe(400);
  await admin('PUT /state', exported);
  expect([await state(), await ok('dateTime')]).toEqual([before, { pmsDateTime: NOW }]);

  const other = await admin('POST /hotels', smallHotel());
  await admin(`PUT /state?hotel=${other.hotelId}`, exported);
  expect(await kioskAt(url, other.apiKey).booking('DUE002')).toEqual(
    await ok('reservation', { bookingCode: 'DUE002' }),
  );
});

test('the clock is set, advanced, left running and released', async () => {
  let time = Date.parse('2027-03-08T10:00Z');
  const { admin, ok } = await openHotel({ systemClock: () => time });
  const seen = [];
  for (const [line, body] of [
    ['PUT /clock', { now: '20270328T0130' }],
    ['POST /clock/advance', { hours: 1 }],
    ['PUT /clock', { now: '20270601T0800', running: true }],
    ['DELETE /clock'],
  ]) {
    await admin(line, body);
    time += 60_000;
    seen.push((await ok('dateTime')).pmsDateTime);
  }
  expect(seen).toEqual(['20270328T0130', '20270328T0330', '20270601T0801', '20270308T1104']);
});

test("the front desk's work shows at the kiosk", async () => {
  const { admin, ok, room, booking, code } = await openHotel();
  const made = await admin('POST /bookings', {
    holder: { lastName1: 'Ferrer' },
    paid: 10.5,
    rooms: [{ roomType: 1, arrival: 'today', guests: [{ birthdate: '1980-01-02' }] }],
  });
  expect(await ok('reservation', { lastName: 'ferrer', departure: '20270309' })).toEqual(made);

  await admin('POST /bookings/NEXT13/cancel');
  expect([
    (await booking('NEXT13')).reservationId,
    await code('extendStay', { reservationCode: 'FULL07', roomName: '207', nights: 1 }),
  ]).toEqual([null, 0]);

  await admin('POST /rooms/211/ready');
  expect((await room('DIRTY12')).room.isAvailable).toBe(true);

  const [, suite] = await ok('roomUpgradeOptions', DUE);
  await admin('POST /bookings/DUE002/upgrade', { roomTypeId: 4 });
  expect(await room('DUE002')).toMatchObject({
    price: 196 + suite.priceIncrement,
    taxPrice: 9,
    room: { roomName: '401' },
  });
  const folio = await admin('GET /bookings/DUE002/folio');
  expect([folio.balance, folio.lines.map(({ amount }) => amount)]).toEqual([309, [196, 6.6, 80, 184, 2.4]]);
});

test('bookings are listed by dates and status, page by page', async () => {
  const { admin } = await openHotel();
  async function codes(filter) {
    const found = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await admin(`GET /bookings?limit=2&cursor=${cursor}&${filter}`);
      found.push(...page.bookings.map(({ reservationId }) => reservationId));
      cursor = page.nextCursor;
    }
    return found;
  }
  expect(new Set(await codes('')).size).toBe(13);
  expect([await codes('status=CheckIn'), await codes('from=20270312&to=20270315')]).toEqual([
    ['FULL07', 'OWES06', 'STAY05'],
    ['LATER8', 'NEXT13'],
  ]);
});

test('the request log has each call, redacted, and is capped without a write', async () => {
  const { admin, call, hotels, url } = await openHotel();
  await call('newGuest', { ...DUE, guest: person({ birthdate: '19901345' }) }, { 'X-Request-Id': 'r1' });
  await call('addPayment', {
    ...DUE,
    paymentType: { cardPayment: { amount: 1, accountNumber: '4111111111111111', securityCode: '9z7z' } },
  });
  await call('reservation', { lastName: 'Muñoz', departure: '20270310' });
  await kioskAt(url, 'mistyped-secret').call('rates');
  await fetch(`${url}/v1/Rates`, { headers: { 'API-Key': 'key' } });
  const { requests } = await admin('GET /requests');
  expect(requests.map(({ operation, status }) => `${operation} ${status}`)).toEqual([
    'null 404',
    'Rates 401',
    'Reservation 200',
    'AddPayment 200',
    'NewGuest 400',
  ]);
  expect(requests[4]).toMatchObject({
    requestId: 'r1',
    returnCode: -100,
    durationMs: expect.any(Number),
    request: { roomId: '1202' },
  });
  expect(JSON.stringify(requests.map((each) => ({ ...each, requestId: '' })))).not.toMatch(
    /Teodora|T7700123|19901345|11111|9z7z|Mu(ñ|%C3)|00000101D|mistyped/,
  );

  hotels.store.write = () => Promise.reject(new Error('A read must not write'));
  for (let count = 0; count < 510; count++) await call('dateTime');
  const capped = (await admin('GET /requests?limit=9999')).requests;
  expect([capped.length, capped.every(({ returnCode }) => returnCode === 0)]).toEqual([500, true]);
});

test('the sandbox command resets, moves the clock and arms a failure', async () => {
  const { url, call } = await openHotel();
  const sandbox = (...args) => cli(['sandbox', ...args, '--url', url], { env: { ROOMMATIK_ADMIN_KEY: 'admin' } });
  expect((await sandbox('clock', '--advance', '1d2h')).stdout).toBe('2027-03-09 18:45, held\n');
  expect((await sandbox('reset')).stdout).toBe('Hotel Almadraba is reset, as of 2027-03-09 18:45.\n');
  await sandbox('fail', 'unavailable', '--operation', 'Rates');
  expect((await call('rates')).status).toBe(503);
  expect(await sandbox('fail', 'nope')).toMatchObject({ code: 2, stderr: expect.stringContaining('lost-reply') });
});
