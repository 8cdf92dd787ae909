import { expect, test } from 'vitest';
import { booked, cents, openHotel, smallHotel, walkIn } from '../support/hotel.js';

test('price less deposit is what is owed, by name and by id, and it blocks check-out', async () => {
  const hotel = await openHotel();
  const room = { reservationId: 'OWES06', bookingCode: 'OWES06', roomId: '1206', roomName: '206' };
  const stay = await hotel.ok('stay', { roomName: '206' });
  expect(await hotel.ok('stay', { roomId: '1206' })).toEqual(stay);
  expect(cents(stay.price - stay.deposit)).toBe(1740);
  await hotel.cash(room, 17.39);
  expect(await hotel.call('checkOut', room)).toMatchObject({
    returnCode: -214,
    description: expect.stringContaining('0.01 EUR'),
  });
  await hotel.cash(room, 0.01);
  await hotel.ok('checkOut', room);
  expect((await hotel.room('OWES06')).room).toMatchObject({ status: 'CheckOut', isAvailable: false });
  const after = [];
  for (const name of ['stay', 'cancelCheckIn', 'checkIn', 'checkOut']) after.push(await hotel.code(name, room));
  expect(after).toEqual([-210, -209, -209, -209]);
});

test.each([
  [{ roomName: '999' }, -1],
  [{ bookingCode: 'NOPE' }, -2],
  [{ roomName: '206', roomId: '1206' }, -3],
  [{ roomId: '1206' }, -3],
  [{ bookingCode: 'PAID01', roomName: '201', roomId: '1201' }, -210],
])('CheckOut with %o answers %i', async (change, returnCode) => {
  const request = { bookingCode: 'STAY05', roomId: '1205', roomName: '205', ...change };
  expect(await (await openHotel()).call('checkOut', request)).toMatchObject({ status: 200, returnCode, result: null });
});

test.each([
  [false, 0],
  [true, -222],
])('with housekeeping %s, selling a room just left answers %i', async (housekeeping, returnCode) => {
  const bookings = [booked('X', 'A', { checkedIn: true }, { paidInFull: true }), booked('Y', 'B')];
  const hotel = await openHotel({ file: smallHotel({ housekeeping, bookings }) });
  await hotel.ok('checkOut', { bookingCode: 'X', roomName: 'A' });
  expect(await hotel.code('walkInCheckIn', walkIn())).toBe(returnCode);
});

test('an extension charges its quote, with tax only up to the cap', async () => {
  const hotel = await openHotel();
  const request = { reservationCode: 'STAY05', roomName: '205', nights: 6 };
  const before = await hotel.room('STAY05');
  expect(await hotel.ok('extendStayOption', request)).toMatchObject({
    totalPriceIncrement: 657,
    totalTouristTaxIncrement: 6.6,
  });
  await hotel.ok('extendStay', request);
  const after = await hotel.room('STAY05');
  expect([cents(after.price - before.price), cents(after.taxPrice - before.taxPrice), after.departureDateTime]).toEqual(
    [65_700, 660, '20270316T1200'],
  );
});

test.each([
  ['FULL07', '207'],
  ['NOPE', '205'],
  ['STAY05', '206'],
  ['GONE09', '101'],
])('extending %s in room %s answers -1', async (reservationCode, roomName) => {
  const hotel = await openHotel();
  const request = { reservationCode, roomName, nights: '1' };
  expect([await hotel.code('extendStayOption', request), await hotel.code('extendStay', request)]).toEqual([-1, -1]);
});
