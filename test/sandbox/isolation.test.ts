import { expect, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { booked, kioskAt, openHotel, smallHotel, walkIn } from '../support/hotel.js';

const tables = async ({ state, rows }, hotelId) => [
  await state(hotelId),
  await rows('apiKeys', hotelId),
  await rows('deliveries', hotelId),
];

test('no operation changes another hotel, even one with the same codes and ids', async () => {
  const server = await openHotel();
  const { hotelId, apiKey } = await server.admin('POST /hotels');
  await server.admin('POST /webhooks', { url: server.url });
  const [before, ownBefore] = [await tables(server, 'main'), await server.state(hotelId)];
  const kiosk = kioskAt(server.url, apiKey);
  for (const { name, example } of operationList) {
    if (name === 'stay') await kiosk.ok('checkIn', { reservationId: 'DUE002', roomId: '1202' });
    await kiosk.ok(name, { ...example.request, hotel: 'main', hotelId: 'main' });
    expect(await tables(server, 'main'), name).toEqual(before);
  }
  expect(await server.state(hotelId)).not.toEqual(ownBefore);
});

test('no operation reads another hotel: each answers as it does on a server of its own', async () => {
  const file = smallHotel({
    rooms: ['202', '205'].map((name) => ({ name, id: `1${name}`, type: 1 })),
    bookings: [booked('OURS', '202')],
  });
  const [shared, alone] = [await openHotel(), await openHotel({ file })];
  await shared.ok('selectedCultureName', { cultureName: 'DE' });
  const kiosk = kioskAt(shared.url, (await shared.admin('POST /hotels', file)).apiKey);
  const requests = [
    ...operationList.map(({ name, example }) => [name, example.request]),
    ['reservation', { lastName: 'Muñoz', departure: '20270310' }],
    ['stay', { roomName: '205' }],
    ['bookingFormId', { reservationId: 'OURS', guestId: 2 }],
    [
      'newGuest',
      { reservationId: 'OURS', roomId: '1202', guest: { idTypeName: 'D', idNumber: '00000101D', nationality: 'ESP' } },
    ],
    ['reservation', { bookingCode: 'OURS' }],
    ['walkInCheckIn', walkIn()],
  ];
  const gist = ({ headers: _headers, ...reply }) => JSON.stringify(reply).replace(/[2-9A-Z]{10}/g, 'CODE');
  for (const [name, request] of requests)
    expect(gist(await kiosk.call(name, request)), name).toBe(gist(await alone.call(name, request)));
});

test("clocks, failures, resets and logs are each hotel's own", async () => {
  const { admin, url, ok } = await openHotel();
  const { hotelId, apiKey, keyId } = await admin('POST /hotels');
  await admin(`POST /clock/advance?hotel=${hotelId}`, { days: 1 });
  await admin(`POST /failures?hotel=${hotelId}`, { scenario: 'unavailable' });
  expect([(await ok('dateTime')).pmsDateTime, (await admin(`DELETE /keys/${keyId}`)).http]).toEqual([
    '20270308T1645',
    404,
  ]);
  await admin('POST /reset');
  expect((await kioskAt(url, apiKey).call('rates')).status).toBe(503);
  expect([
    (await admin('GET /requests')).requests.length,
    (await admin(`GET /requests?hotel=${hotelId}`)).requests.length,
  ]).toEqual([0, 1]);
});
