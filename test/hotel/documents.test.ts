import { copyFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { joinedSpellings, spellings } from '../../src/hotel/names.js';
import { lastingDatabase, postgres, sql } from '../support/database.js';
import { booked, openHotel, person, smallHotel } from '../support/hotel.js';

const X = { reservationId: 'X', roomId: 'A' };
const Y = { reservationId: 'Y', roomId: 'B' };
const find = async ({ call }, lastName) =>
  (await call('reservation', { lastName, departure: '20270309' })).result?.reservationId;
const dni = (idNumber) => ({ idTypeName: 'D', nationality: 'ESP', idNumber, documentSupportNumber: 'A1' });
const nie = (idNumber) => ({ idTypeName: 'N', idNumber, documentSupportNumber: 'E1' });

test.each([
  [{ nationality: 'DEU' }, { nationality: 'D<<' }, 1],
  [{ nationality: 'GBR' }, { nationality: 'GBN' }, 1],
  [dni('01234567L'), dni('1234567L'), 1],
  [nie('X1234567L'), nie('X01234567L'), 1],
  [{ idNumber: '01234567L' }, { idNumber: '1234567L' }, 2],
])('a strict hotel takes %o, then gives %o the id %i and shows it as sent', async (first, second, guestId) => {
  const bookings = [booked('X', 'A'), booked('Y', 'B')];
  const { ok, room } = await openHotel({ file: smallHotel({ strictGuests: true, bookings }) });
  await ok('newGuest', { ...X, guest: person(first) });
  expect(await ok('newGuest', { ...Y, guest: person(second) })).toEqual({ guestId });
  expect((await room('Y')).room.guest).toMatchObject([second]);
});

test.each(
  `Ющенко:yushchenko Згурський:zghurskyi Знам’янська:znamianska Їжакевич:yizhakevych Ющенко:iushchenko
  Живковић:zivkovic Ђорђевић:djordjevic Đoković:djokovic Христов:hristov Щърбанов:shtarbanov Илия:ilia Йорданов:yordanov
  Ευαγγέλου:evangelou ΕΥΘΥΜΙΟΥ:efthymiou Μπακογιάννης:bakogiannis Λαμπράκης:lamprakis Ταΰγετος:taygetos`
    .split(/\s+/)
    .map((pair) => pair.split(':')),
)('%s is %s in a passport', (name, latin) => {
  expect(joinedSpellings(spellings(name))).toContain(latin);
});

test("a surname is found by its passport spelling, and not by a fragment or a stranger's name", async () => {
  const guests = (...names) => ({ adults: 2, guests: names.map((lastName1) => ({ firstName: 'A', lastName1 })) });
  const bookings = [
    booked('X', 'A', guests('Ющенко', 'Живковић'), { holder: { lastName1: 'Холод' } }),
    booked('Y', 'B', guests('Христов', 'Ευαγγέλου'), { holder: { lastName1: 'Yaremchuk' } }),
  ];
  const hotel = await openHotel({ file: smallHotel({ bookings }) });
  const results = (typed) => Promise.all(typed.split(' ').map((name) => find(hotel, name)));
  expect(await results('YUSHCHENKO ZIVKOVIC холод HRISTOV EVANGELOU Яремчук')).toEqual([...'XXXYYY']);
  expect(await results('YUSHCH RISTOV ANGELOU Голод Зивковић')).toEqual(Array(5).fill(null));
});

test("a strict hotel looks for a minor's kinship in the whole booking", async () => {
  const rooms = ['A', 'B'].map((room) => ({ room, arrival: 'today', adults: 1 }));
  const { ok, code } = await openHotel({
    file: smallHotel({ strictGuests: true, bookings: [booked('X', 'A', {}, { rooms })] }),
  });
  await ok('newGuest', { ...X, guest: person({ birthdate: '20101201', idNumber: 'M1' }) });
  expect(await code('checkIn', X)).toBe(-206);
  await ok('newGuest', { ...X, roomId: 'B', guest: person({ relationShip: 'PM' }) });
  expect(await code('checkIn', X)).toBe(0);
});

// The code of database format 3 wrote these fixtures. Guests 1 and 2 are one passport, as DEU and as D<<. Guest 3 has a
// DNI without its zero. Booking UP moved from a room at 100 to a suite at 150 after the first of three nights.
const FIXTURE = 'test/fixtures/documents-3';
const openOld = {
  async database() {
    const db = await lastingDatabase();
    if (postgres) await sql(db, readFileSync(`${FIXTURE}.postgres.sql`, 'utf8'));
    else copyFileSync(`${FIXTURE}.db`, db);
    return openHotel({ db });
  },
  async export() {
    const hotel = await openHotel({ file: smallHotel() });
    expect((await hotel.admin('PUT /state', readFileSync(`${FIXTURE}.export.json`, 'utf8'))).http).toBe(200);
    return hotel;
  },
};

test.each(['database', 'export'])('an earlier %s gets the new keys, and keeps every guest', async (source) => {
  const hotel = await openOld[source]();
  const { tables } = JSON.parse(readFileSync(`${FIXTURE}.export.json`, 'utf8'));
  const guests = (await hotel.rows('guests')).sort((one, other) => one.guestId - other.guestId);
  expect(guests).toMatchObject(tables.guests.map(({ guestId, details }) => ({ guestId, details })));
  expect(await hotel.rows('forms')).toMatchObject(tables.forms);
  expect([await find(hotel, 'YUSHCHENKO'), await find(hotel, 'EVANGELOU')]).toEqual(['X', 'Y']);

  const scan = async (room, guest) => (await hotel.ok('newGuest', { ...room, guest: person(guest) })).guestId;
  const passport = { idNumber: 'C0700123', nationality: 'D' };
  expect([await scan(X, passport), await scan(Y, passport), await scan(Y, dni('01234567L'))]).toEqual([1, 2, 3]);

  expect((await hotel.admin('PUT /state', await hotel.admin('GET /state'))).http).toBe(200);
  await hotel.ok('checkOut', { bookingCode: 'UP', roomName: 'S' });
  const { lines } = await hotel.admin('GET /bookings/UP/folio');
  expect(lines.at(-1)).not.toHaveProperty('isUpgrade');
  expect((await hotel.room('UP')).price).toBe(100);
});
