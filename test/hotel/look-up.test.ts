import { expect, test } from 'vitest';
import { booked, DUE, openHotel, person, smallHotel, walkIn } from '../support/hotel.js';

test('a code is found in any case and with outer spaces', async () => {
  expect((await (await openHotel()).booking(' due002 ')).reservationId).toBe('DUE002');
});

test.each(['NOPE', 'GONE09', "' or 1=1 --", 'DUE%'])('%s gives the empty reservation', async (bookingCode) => {
  const reply = await (await openHotel()).call('reservation', { bookingCode });
  expect(reply).toMatchObject({
    status: 200,
    returnCode: 0,
    result: { reservationId: null, reservationComponent: [] },
  });
});

test.each([
  ['Rodriguez', '20270310', 'DUE002'],
  ['quiroga', '20270310', 'DUE002'],
  ['Rodríguez-Quiroga', '20270310', 'DUE002'],
  ['MUNOZ', '20270310', 'PAID01'],
  ['MUELLER', '20270310', 'MULTI3'],
  ['muller', '20270310', 'MULTI3'],
  ['OBRIEN', '20270311', 'FAMILY4'],
  ['O’Brien', '20270311', 'FAMILY4'],
  ['le goff perrin', '20270310', 'STAY05'],
  ['García Belmonte', '20270310', 'TWIN10'],
  ['Rodriguez', '20270311', null],
  ['Rodri', '20270310', null],
  ['Brunelli', '20270310', null],
  ['%', '20270310', null],
])('surname %s leaving on %s finds %s', async (lastName, departure, code) => {
  expect((await (await openHotel()).ok('reservation', { lastName, departure })).reservationId).toBe(code);
});

test('a surname that two bookings share asks for the code and shows neither', async () => {
  const reply = await (await openHotel()).call('reservation', { lastName: 'Garcia', departure: '20270310' });
  expect(reply).toMatchObject({ returnCode: -202, result: null, userMessage: expect.stringContaining('booking code') });
  expect(JSON.stringify(reply)).not.toContain('TWIN');
});

test('the surname search follows a new guest, a correction and an extension', async () => {
  const hotel = await openHotel();
  const find = async (lastName, departure) => (await hotel.ok('reservation', { lastName, departure })).reservationId;
  await hotel.ok('newGuest', { ...DUE, guest: person() });
  expect(await find('Branza', '20270310')).toBe('DUE002');
  await hotel.ok('newGuest', { reservationId: 'FAMILY4', roomId: '1301', guest: person({ lastName1: 'Dobre' }) });
  await hotel.ok('extendStay', { reservationCode: 'DUE002', roomName: '202', nights: 2 });
  expect([await find('Branza', '20270312'), await find('Dobre', '20270310'), await find('Dobre', '20270312')]).toEqual([
    null,
    null,
    'DUE002',
  ]);
});

test('generated codes are long and unrelated', async () => {
  const hotel = await openHotel({ file: smallHotel() });
  const [one, other] = [await hotel.ok('walkInCheckIn', walkIn()), await hotel.ok('walkInCheckIn', walkIn())];
  expect(one.reservationId).toMatch(/^[2-9A-Z]{10}$/);
  expect(one.reservationId.slice(0, 6)).not.toBe(other.reservationId.slice(0, 6));
  expect(await hotel.booking(one.reservationId)).toEqual(one);
});

test("at 00:30 in Madrid the date is the hotel's, not UTC's", async () => {
  const file = smallHotel({ bookings: [booked('X', 'A')] });
  const hotel = await openHotel({ file, now: undefined, systemClock: () => Date.parse('2027-03-08T23:30Z') });
  expect(await hotel.ok('dateTime')).toEqual({ pmsDateTime: '20270309T0030' });
});

test.each([
  ['ES', 'Su habitación'],
  ['es', 'Su habitación'],
  ['es-ES', 'Su habitación'],
  ['fr_CA', 'Votre chambre'],
  ['DE', 'Ihr Zimmer'],
  ['ja-JP', 'Your room'],
])('after language %s, guests read "%s"', async (cultureName, words) => {
  const hotel = await openHotel();
  expect(await hotel.ok('selectedCultureName', { cultureName })).toBe(true);
  expect((await hotel.call('reservation', { bookingCode: 'DIRTY12' })).userMessage).toContain(words);
  expect((await hotel.call('checkIn', { reservationId: 'DIRTY12', roomId: '1211' })).userMessage).toContain(words);
});
