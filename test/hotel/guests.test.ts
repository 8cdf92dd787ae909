import { describe, expect, test } from 'vitest';
import { booked, DUE, openHotel, person, smallHotel } from '../support/hotel.js';

const FAMILY = { reservationId: 'FAMILY4', roomId: '1301' };

async function family() {
  const hotel = await openHotel();
  return {
    ...hotel,
    register: (more) => hotel.call('newGuest', { ...FAMILY, guest: person(more) }),
    guests: async () => (await hotel.room('FAMILY4')).room.guest,
  };
}

test('the same document with a corrected surname is one guest, and empty fields erase nothing', async () => {
  const { register, guests } = await family();
  const first = await register({ email: 'teo@example.com', city: 'Sibiu' });
  const second = await register({ lastName1: 'Dobre', idNumber: 't-7700123', email: '', city: null });
  expect(second.result).toEqual(first.result);
  expect(await guests()).toMatchObject([
    { guestId: String(first.result.guestId), lastName1: 'Dobre', email: 'teo@example.com', city: 'Sibiu' },
  ]);
});

test.each([[{ nationality: 'MDA' }], [{ idTypeName: 'D' }], [{ idNumber: 'T7700124' }]])(
  '%o makes it another document',
  async (change) => {
    const { register, guests } = await family();
    await register({});
    await register(change);
    expect(await guests()).toHaveLength(2);
  },
);

test('blank numbers never match', async () => {
  const { register, guests } = await family();
  await register({ idNumber: '' });
  await register({ idNumber: ' ', firstName: 'Radu' });
  expect(await guests()).toHaveLength(2);
});

test('a guest known by name alone is completed', async () => {
  const { call, register, guests } = await family();
  const named = await call('newGuest', { ...FAMILY, guest: { firstName: 'TEODORA', lastName1: 'BRANZA' } });
  expect((await register({})).result).toEqual(named.result);
  expect(await guests()).toMatchObject([{ idNumber: 'T7700123' }]);
});

test('a returning guest takes the place kept under their name', async () => {
  const { ok, register, guests } = await family();
  const { guestId } = await ok('newGuest', { ...DUE, guest: person() });
  await ok('newGuest', { ...FAMILY, guest: { firstName: 'Teodora', lastName1: 'Brânză' } });
  await register({});
  expect(await guests()).toMatchObject([{ guestId: String(guestId) }]);
});

test.each([
  { nationality: 'D' },
  { nationality: 'GBD' },
  { nationality: 'RKS' },
  { nationality: 'XXA' },
  { firstName: '' },
  { birthdate: '19700000' },
  { gender: 'X' },
  { documentSupportNumber: 'AB123', relationShip: 'HJ', c_pro_ine: '08', c_mun_ine: '019' },
])('%o is stored as it was scanned', async (scan) => {
  const { register, guests } = await family();
  expect(await register(scan)).toMatchObject({ returnCode: 0, pmsMessage: null });
  expect(await guests()).toMatchObject([scan]);
});

const doubtful = [
  [{ nationality: 'UK' }, 'nationality'],
  [{ nationality: 'ESP', idTypeName: 'D', idNumber: '00000023A', documentSupportNumber: 'A1' }, 'DNI'],
  [{ idTypeName: 'N', idNumber: 'Y0000000A', documentSupportNumber: 'E1' }, 'NIE'],
  [{ idExpirationDate: '20110101' }, 'idExpirationDate'],
  [{ c_pro_ine: '53' }, 'c_pro_ine'],
  [{ relationShip: 'ZZ' }, 'relationShip'],
  [{ documentSupportNumber: '0123456789' }, 'documentSupportNumber'],
];

test.each(doubtful)('%o is accepted with a remark', async (scan, word) => {
  expect(await (await family()).register(scan)).toMatchObject({
    returnCode: 0,
    pmsMessage: expect.stringContaining(word),
  });
});

test.each([
  [{ birthdate: '19900230' }, 'guest.birthdate'],
  [{ birthdate: '20300101' }, 'guest.birthdate'],
  [{ idTypeName: 'Z' }, 'guest.idTypeName'],
  [{ idIssueDate: '20200101', idExpirationDate: '20190101' }, 'guest.idExpirationDate'],
])('%o is refused', async (scan, field) => {
  const { register, guests } = await family();
  expect(await register(scan)).toMatchObject({ result: null, description: expect.stringContaining(field) });
  expect(await guests()).toEqual([]);
});

test('a full room takes no more guests, and still updates its own', async () => {
  const { register } = await family();
  const codes = [];
  for (const number of [1, 2, 3, 4, 5, 6, 1]) codes.push((await register({ idNumber: `N${number}` })).returnCode);
  expect(codes).toEqual([0, 0, 0, 0, 0, -207, 0]);
});

describe('a strict hotel', () => {
  const room = { reservationId: 'X', roomId: 'A' };
  const strict = () => openHotel({ file: smallHotel({ strictGuests: true, bookings: [booked('X', 'A')] }) });

  test.each([...doubtful, [{ idNumber: '' }, 'idNumber is missing']])('refuses %o', async (scan, word) => {
    const reply = await (await strict()).call('newGuest', { ...room, guest: person(scan) });
    expect(reply).toMatchObject({ returnCode: -206, description: expect.stringContaining(word) });
  });

  test.each([
    { nationality: 'ESP', idTypeName: 'D', idNumber: '00000023T' },
    { idTypeName: 'N', idNumber: 'Y0000000Z' },
  ])('accepts %o', async (scan) => {
    expect(
      await (await strict()).code('newGuest', {
        ...room,
        guest: person({ ...scan, documentSupportNumber: 'E00000001' }),
      }),
    ).toBe(0);
  });

  test("wants a minor's kinship, on either guest", async () => {
    const hotel = await strict();
    await hotel.ok('newGuest', { ...room, guest: person({ birthdate: '20200101', idNumber: '', firstName: 'Radu' }) });
    expect(await hotel.code('checkIn', room)).toBe(-206);
    await hotel.ok('newGuest', { ...room, guest: person({ relationShip: 'PM' }) });
    expect(await hotel.code('checkIn', room)).toBe(0);
  });
});

test('form numbers have no gap, repeat for a pair, and start again each year', async () => {
  let time = Date.parse('2027-12-31T20:00Z');
  const hotel = await openHotel({ now: undefined, systemClock: () => time });
  const form = async (reservationId, guestId) =>
    (await hotel.call('bookingFormId', { reservationId, guestId })).result?.bookingFormId;
  expect([await form('PAID01', 1), await form('PAID01', 2), await form('DUE002', 2)]).toEqual([
    'A/2027/1',
    undefined,
    'A/2027/2',
  ]);
  time += 4 * 3_600_000;
  expect([await form('PAID01', 1), await form('MULTI3', 3)]).toEqual(['A/2027/1', 'A/2028/1']);
});
