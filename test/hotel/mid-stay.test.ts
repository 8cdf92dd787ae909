import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { booked, DUE, NOW, openHotel, smallHotel, walkIn } from '../support/hotel.js';
import { broken } from '../support/proxy.js';

const ROOM = { reservationId: 'X', bookingCode: 'X', roomId: 'A' };
const twoTypes = {
  roomTypes: [...smallHotel().roomTypes, { id: 2, name: 'Suite', maxOccupancy: 4, price: 150, touristTax: 3 }],
  rooms: [...smallHotel().rooms, { name: 'S', type: 2 }],
};

/** It is the second of three nights. */
const midStay = (more = {}, stay = {}, now = NOW) =>
  openHotel({
    now,
    file: smallHotel({
      ...twoTypes,
      touristTax: { perAdultNight: 2 },
      extras: [{ id: 1, name: 'Parking', price: 14, perDay: true }],
      bookings: [booked('X', 'A', { arrival: '20270307', nights: 3, checkedIn: true, ...stay }, { paidInFull: true })],
      ...more,
    }),
  });

test.each([
  [NOW, 28],
  ['20270309T0130', 28],
  ['20270310T0900', 14],
])('parking that is bought at %s costs %d', async (now, price) => {
  const { ok, room } = await midStay({}, {}, now);
  await ok('upselling', { ...ROOM, upsellingProduct: [{ upsellingId: 1, count: 1 }] });
  expect((await room('X')).extrasPrice).toBe(price);
});

test('an upgrade costs the nights that are left, and the room that they leave is not ready', async () => {
  const { ok, admin, room } = await midStay({ housekeeping: true });
  expect(await ok('roomUpgradeOptions', ROOM)).toMatchObject([{ priceIncrement: 100, touristTaxIncrement: 2 }]);
  await admin('POST /bookings/X/upgrade', { roomTypeId: 2 });
  expect(await room('X')).toMatchObject({ price: 400, taxPrice: 8, room: { roomName: 'S' } });
  expect((await admin('GET /rooms')).rooms.map(({ ready }) => ready)).toEqual([false, true, true]);
});

test.each([
  ['the tax alone', {}, {}, 300, 2],
  ['only nights under the cap', { touristTax: { perAdultNight: 2, maxNights: 2 } }, {}, 300, 2],
  ['the room too, where that is the rule', { creditUnusedNights: true }, {}, 100, 2],
  ['an agreed price in proportion', { creditUnusedNights: true }, { price: 240 }, 80, 2],
])('a check-out two nights early ends the stay today, and credits %s', async (_what, more, stay, price, taxPrice) => {
  const { ok, room, rows, code } = await midStay(more, stay);
  const lines = await rows('folio');
  await ok('checkOut', ROOM);
  expect(await room('X')).toMatchObject({ departureDateTime: NOW, price, taxPrice });
  expect(await rows('folio')).toEqual(expect.arrayContaining(lines));
  expect([await code('checkOut', ROOM), (await room('X')).taxPrice]).toEqual([-209, taxPrice]);
  expect((await ok('walkInCheckIn', walkIn())).reservationComponent[0].room.roomId).toBe('A');
});

test('an early check-out that is refused credits nothing', async () => {
  const { ok, code, room } = await midStay();
  await ok('extraChargeToFolio', { ...ROOM, extraCharge: [{ roomId: 'A', grossValue: 9 }] });
  expect([await code('checkOut', ROOM), (await room('X')).taxPrice]).toEqual([-214, 6]);
});

const lowSeason = { from: '11-01', to: '03-08' };
test.each([
  ['children pay too', { perAdultNight: 2, children: true }, 12, 6],
  ['children pay less', { perAdultNight: 2, perChildNight: 0.5 }, 9, 4.5],
  ['a percentage', { percent: 7.5, children: true }, 22.5, 11.25],
  ["a percentage of the adults' share", { percent: 6 }, 12, 6],
  ['lower out of season', { perAdultNight: 2, exceptions: [{ ...lowSeason, perAdultNight: 0.5 }] }, 5, 4],
  [
    'by season and room type',
    { perAdultNight: 2, exceptions: [{ ...lowSeason, roomTypes: [1], perAdultNight: 0 }] },
    8,
    4,
  ],
  ['capped', { percent: 10, children: true, maxNights: 2 }, 30, 0],
])('a tourist tax where %s is quoted as it is charged', async (_what, touristTax, tax, third) => {
  const roomTypes = twoTypes.roomTypes.map((type) => ({ ...type, touristTax: undefined }));
  const { ok, room, admin } = await openHotel({ file: smallHotel({ ...twoTypes, roomTypes, touristTax }) });
  const party = { roomTypeId: 2, numberOfAdults: 2, numberOfChildren: 1 };
  const quote = async (departureDate) =>
    (await ok('touristTax', { ...party, arrivalDate: '20270308', departureDate })).price;
  await admin('POST /bookings', {
    code: 'X',
    holder: {},
    rooms: [{ roomType: 2, arrival: 'today', nights: 2, adults: 2, children: 1 }],
  });
  const charged = (await room('X')).taxPrice;
  await admin('POST /bookings/X/cancel');
  const { reservationId, reservationComponent } = await ok(
    'walkInCheckIn',
    walkIn({ ...party, departure: '20270310T1200' }),
  );
  await ok('extendStay', { reservationCode: reservationId, roomName: 'S', nights: 1 });
  const [two, three] = [await quote('20270310'), await quote('20270311')];
  expect([charged, reservationComponent[0].taxPrice, (await room(reservationId)).taxPrice]).toEqual([two, two, three]);
  expect([two, three - two]).toEqual([tax, third]);
});

test('the checker passes a hotel that is strict, credits unused nights and taxes by percentage and season', async () => {
  const { url } = await openHotel({
    file: smallHotel({
      rooms: ['A', 'B', 'C', 'D'].map((name) => ({ name, type: 1 })),
      strictGuests: true,
      creditUnusedNights: true,
      touristTax: { percent: 7.5, children: true, exceptions: [{ ...lowSeason, percent: 5 }] },
      extras: [{ id: 1, name: 'Parking', price: 14, perDay: true }],
      bookings: [booked('X', undefined, { adults: 2, nights: 2 }), booked('Y', undefined, { arrival: 'today+3' })],
    }),
  });
  const report = await checkConformance({ url, apiKey: 'key', bookingCode: 'X', slowMs: 600_000 });
  expect([report.verdict, broken(report).map(({ message }) => message)], report.next).toEqual(['pass', []]);
});

test(".NET's default values beside a good card part are no payment, and no date", async () => {
  const { ok, room } = await openHotel();
  const unset = { amount: 0.0, currency: null, dateTime: '00010101T0000' };
  await ok('addPayment', {
    ...DUE,
    paymentType: {
      cardPayment: { amount: 5, dateTime: '0001-01-01T00:00:00' },
      cashPayment: unset,
      genericPayment: unset,
    },
  });
  await ok('newGuest', { ...DUE, guest: { lastName1: 'Roe', idIssueDate: '20200101', idExpirationDate: '00010101' } });
  expect(await room('DUE002')).toMatchObject({ deposit: 85, room: { guest: [{}, { idExpirationDate: '' }] } });
});
