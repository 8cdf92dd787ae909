import { expect, test } from 'vitest';
import { booked, openHotel, person, smallHotel, walkIn } from '../support/hotel.js';

const ROOM = { reservationId: 'X', roomId: 'A' };
const named = (name) => {
  const [firstName, lastName1, lastName2] = name.split('/');
  return { firstName, lastName1, lastName2 };
};
const withGuests = (guests, more = {}) =>
  openHotel({ file: smallHotel({ bookings: [booked('X', 'A', { adults: 2, guests })], ...more }) });
const find = async ({ call }, lastName) => {
  const { result, returnCode } = await call('reservation', { lastName, departure: '20270309' });
  return returnCode || result.reservationId;
};

test.each([
  ['Ana/Sorel/Prats', 'ANA MARIA/SOREL PRATS', true],
  ['Ana/Sorel', 'ANA<MARIA/SOREL<PRATS', true],
  ['Jürgen/Größl', 'JUERGEN/GROESSL', true],
  ['Jean-Luc/Aldana-Brisk', 'JEAN LUC HENRI/ALDANA BRISK', true],
  ['Inês/Silva', 'INES/FERREIRA DA SILVA', true],
  ['Ксения/Щукина', 'KSENIIA/SHCHUKINA', true],
  ['Ελένη/Παπαδοπούλου', 'ELENI/PAPADOPOULOU', true],
  ['Iñigo/Muñoz', 'INXXIGO/MUNXXOZ', true],
  ['Maximiliana/Fernández de Castrillón/Haro', 'MAXIMILIA/FERNANDEZ DE CASTRILLON HARO', true],
  ['Bea/Fernández de Castrillón/Villaescusa de Montemayor', '/FERNANDEZ DE CASTRILLON VILLAESCUSA DE', true],
  ['Wulandari', '/WULANDARI', true],
  ['Daniela/Sorel', 'DAN/SOREL', false],
  ['Dan/Sorel', 'DANIELA/SOREL', false],
  ['María/Sorel', 'JOSE MARIA/SOREL', false],
  ['Ana María/Sorel', 'ANA LUCIA/SOREL', false],
  ['Ana/Sorel/Prats', 'ANA/SOREL VIDAL', false],
  ['Ana/van Dijk', 'ANA/VAN BERG', false],
])('booked as %s and scanned as %s is one person: %s', async (was, is, same) => {
  const { ok, room } = await withGuests([named(was)]);
  const { guestId } = await ok('newGuest', { ...ROOM, guest: person(named(is)) });
  expect([guestId === 1, (await room('X')).room.guest.length]).toEqual([same, same ? 1 : 2]);
});

test('a completed guest has no doubled surname, is still found as booked, and her companion fits', async () => {
  const hotel = await withGuests([{ ...named('Ana/Sörel/Prats'), email: 'ana@example.com' }]);
  await hotel.ok('newGuest', { ...ROOM, guest: person(named('ANA MARIA/SOEREL PRATS')) });
  await hotel.ok('newGuest', { ...ROOM, guest: person({ idNumber: 'OTHER1' }) });
  expect((await hotel.room('X')).room.guest).toMatchObject([
    { lastName1: 'SOEREL PRATS', lastName2: null, email: 'ana@example.com' },
    {},
  ]);
  expect(await find(hotel, 'Sorel')).toBe('X');
});

test('namesakes stay two people, and each scan completes the right one', async () => {
  const father = { ...named('Joan/Sorel'), birthdate: '19600101' };
  for (const [guests, scan] of [
    [[father, { ...father, birthdate: '19900517' }], 'JOAN/SOREL'],
    [[named('Ana/Sorel'), named('Ana María/Sorel')], 'ANA MARIA/SOREL'],
    [[named('Joan/Sorel'), named('María/Sorel')], 'ANA MARIA/SOREL'],
  ]) {
    const { ok } = await withGuests(guests);
    expect(await ok('newGuest', { ...ROOM, guest: person(named(scan)) })).toEqual({ guestId: 2 });
  }
  const { room } = await withGuests([named('Joan/Sorel'), named('Joan/Sorel')]);
  expect((await room('X')).room.guest).toHaveLength(2);
});

test("a surname is found by its own words, never by a fragment, and never as a stranger's", async () => {
  const hotel = await withGuests([named('Els/van der Meulen'), named("Noa/Aldana-Brisk/O'Neill")]);
  const results = async (...typed) => Promise.all(typed.map((lastName) => find(hotel, lastName)));
  expect(await results('Meulen', 'VANDERMEULEN', 'der Meulen', 'Brisk', 'aldana brisk', 'ONeill')).toEqual(
    Array(6).fill('X'),
  );
  expect(await results('van', 'van der', 'Meul', 'risk', 'Neill', 'O', 'Brisk Vidal', 'ter Meulen')).toEqual(
    Array(8).fill(null),
  );
  await hotel.admin('POST /bookings', { code: 'Y', holder: { lastName1: 'Brisk' }, rooms: [{ arrival: 'today' }] });
  expect(await results('Brisk', 'Aldana-Brisk')).toEqual([-202, 'X']);
});

test('a strict hotel checks in only a registered party, and takes real passports', async () => {
  const hotel = await withGuests([named('Ana/Sorel')], { strictGuests: true });
  const register = (guest) => hotel.code('newGuest', { ...ROOM, guest: person(guest) });
  expect([
    await hotel.code('checkIn', ROOM),
    await hotel.code('walkInCheckIn', walkIn()),
    await register({ ...named('Wulandari/'), idNumber: 'W1', birthdate: '19700000', gender: '<', nationality: 'XXA' }),
    await hotel.code('checkIn', ROOM),
    await register({ ...named('ANA/SOREL'), nationality: 'D<<' }),
    await hotel.code('checkIn', ROOM),
    await find(hotel, 'Wulandari'),
  ]).toEqual([-206, -206, 0, -206, 0, 0, 'X']);
});
