import { expect, test } from 'vitest';
import { booked, DUE, openHotel, person, smallHotel } from '../support/hotel.js';

test('a booking of two rooms checks in room by room, whatever it owes', async () => {
  const hotel = await openHotel();
  const rooms = async () =>
    (await hotel.booking('MULTI3')).reservationComponent.map(({ room }) => [room.status, room.isAvailable]);
  await hotel.ok('checkIn', { reservationId: 'MULTI3', roomId: '1204' });
  expect(await rooms()).toEqual([
    ['Confirmed', true],
    ['CheckIn', false],
  ]);
  await hotel.ok('checkIn', { reservationId: 'MULTI3', roomId: '1203' });
  expect(await rooms()).toEqual([
    ['CheckIn', false],
    ['CheckIn', false],
  ]);
});

test('of several kiosks that check one room in, one wins', async () => {
  const hotel = await openHotel();
  const codes = await Promise.all([1, 2, 3].map(() => hotel.code('checkIn', DUE)));
  expect(codes.sort((a, b) => b - a)).toEqual([0, -208, -208]);
});

test.each([
  ['LATER8', '1208', -211],
  ['DIRTY12', '1211', -213],
  ['STAY05', '1205', -208],
])('%s is not available, says why, and is refused', async (code, roomId, returnCode) => {
  const hotel = await openHotel();
  const { result, userMessage } = await hotel.call('reservation', { bookingCode: code });
  expect([result.reservationComponent[0].room.isAvailable, typeof userMessage]).toEqual([false, 'string']);
  expect(await hotel.call('checkIn', { reservationId: code, roomId })).toMatchObject({
    status: 200,
    returnCode,
    userMessage,
  });
});

test('an unknown booking, a cancelled one and a foreign room each have their code', async () => {
  const hotel = await openHotel();
  expect(await hotel.code('checkIn', { ...DUE, reservationId: 'NOPE' })).toBe(-200);
  expect(await hotel.code('checkIn', { reservationId: 'GONE09', roomId: '1101' })).toBe(-201);
  expect(await hotel.code('checkIn', { ...DUE, roomId: '1201' })).toBe(-203);
});

test('a cancel keeps guests and payments, and may be repeated', async () => {
  const hotel = await openHotel();
  await hotel.ok('newGuest', { ...DUE, guest: person() });
  await hotel.cash(DUE, 5);
  const before = await hotel.booking('DUE002');
  await hotel.ok('checkIn', DUE);
  await hotel.ok('cancelCheckIn', DUE);
  await hotel.ok('cancelCheckIn', DUE);
  expect(await hotel.booking('DUE002')).toEqual(before);
});

test.each([
  ['20270308T0559', -211],
  ['20270308T0600', 0],
  ['20270309T0200', 0],
  ['20270309T1200', -212],
])('one night booked for 8 March: a check-in at %s answers %i', async (now, returnCode) => {
  const hotel = await openHotel({ now, file: smallHotel({ bookings: [booked('X', 'A', { arrival: '2027-03-08' })] }) });
  expect(await hotel.code('checkIn', { reservationId: 'X', roomId: 'A' })).toBe(returnCode);
});

test('a hotel can set an earliest hour', async () => {
  const file = smallHotel({ earliestCheckIn: '14:00', bookings: [booked('X', 'A')] });
  expect(
    await (await openHotel({ now: '20270308T1359', file })).code('checkIn', { reservationId: 'X', roomId: 'A' }),
  ).toBe(-211);
});

test.each([
  ['20270308T0900', false],
  ['20270308T1645', true],
])("at %s the room is still last night's guest's (in house: %s)", async (now, checkedIn) => {
  const bookings = [booked('OLD', 'A', { arrival: 'today-1', checkedIn }), booked('NEW', 'A')];
  const hotel = await openHotel({ now, file: smallHotel({ bookings }) });
  expect(await hotel.code('checkIn', { reservationId: 'NEW', roomId: 'A' })).toBe(-213);
});

test.each(['0000', '0130', '0600', '1159', '1645', '2359'])('the demo hotel works when loaded at %s', async (time) => {
  const hotel = await openHotel({ now: `20270308T${time}` });
  for (const code of ['PAID01', 'DUE002', 'MULTI3', 'FAMILY4'])
    expect((await hotel.room(code)).room.isAvailable, code).toBe(true);
  expect((await hotel.room('OWES06')).departureDateTime).toBe('20270308T1200');
  const extend = (reservationCode, roomName) =>
    hotel.code('extendStayOption', { reservationCode, roomName, nights: 1 });
  expect([await extend('DUE002', '202'), await extend('STAY05', '205'), await extend('FULL07', '207')]).toEqual([
    0, 0, -1,
  ]);
});
