import fc from 'fast-check';
import { expect, test } from 'vitest';
import { booked, cents, NOW, openHotel, person, smallHotel, walkIn } from '../support/hotel.js';
import { eventually, receiver } from '../support/receiver.js';
import { expectNoRoomSoldTwice, sell } from '../support/selling.js';

const roomsOf = async ({ rows }) => Object.fromEntries((await rows('stays')).map(({ code, roomId }) => [code, roomId]));
const nights = (first, count) => ({ arrival: `today+${first}`, nights: count });

/** Room A has night 1 and room B night 2, so that both nights together need a move. */
async function staggered(second = {}) {
  const hotel = await openHotel({ file: smallHotel({ bookings: [booked('ONE', 'A', nights(1, 1))] }) });
  await sell(hotel, 'PAD', { room: 'A', ...nights(2, 1) });
  await sell(hotel, 'TWO', { ...nights(2, 1), ...second });
  await hotel.admin('POST /bookings/PAD/cancel');
  return hotel;
}

test('two rooms take nights 1, then 3, then 2-3, then 1-2, and a move is an event', async () => {
  const [hotel, hook] = [await openHotel({ file: smallHotel() }), await receiver()];
  await hotel.admin('POST /webhooks', { url: hook.url, events: ['reservation.updated'] });
  const replies = [];
  for (const [index, stay] of [nights(1, 1), nights(3, 1), nights(2, 2), nights(1, 2), nights(2, 1)].entries())
    replies.push((await sell(hotel, `S${index}`, stay)).http);
  expect(replies).toEqual([201, 201, 201, 201, 409]);
  expectNoRoomSoldTwice(await hotel.rows('stays'));
  await eventually(() => hook.posts[0]?.event.data).toMatchObject({
    change: 'moved',
    roomId: expect.any(String),
    fromRoomId: expect.any(String),
  });
});

const TWO = { reservationId: 'TWO', bookingCode: 'TWO', roomId: 'B' };
test.each([
  ['nothing holds it', 201, {}, () => undefined],
  [
    'a kiosk has read it, or been refused',
    201,
    {},
    async ({ booking, call }) => (await booking('TWO')) && call('checkIn', TWO),
  ],
  ['it was booked into a named room', 409, { room: 'B' }, () => undefined],
  ['a kiosk has paid for it', 409, {}, ({ cash }) => cash(TWO, 1)],
  ['a kiosk has registered a guest', 409, {}, ({ ok }) => ok('newGuest', { ...TWO, guest: person() })],
  [
    'a kiosk has charged it',
    409,
    {},
    ({ ok }) => ok('extraChargeToFolio', { ...TWO, extraCharge: [{ roomId: 'B', grossValue: 1 }] }),
  ],
])('a stay is in the way, and %s: %i', async (_what, status, second, act) => {
  const hotel = await staggered(second);
  await act(hotel);
  expect([(await sell(hotel, 'BOTH', nights(1, 2))).http, (await roomsOf(hotel)).TWO]).toEqual([
    status,
    status === 201 ? 'A' : 'B',
  ]);
});

test('a stay that arrives today is not moved', async () => {
  const hotel = await openHotel({ file: smallHotel() });
  await sell(hotel, 'SOON', nights(1, 1));
  await hotel.admin('POST /clock/advance', { days: 1 });
  expect([(await sell(hotel, 'NAMED', { room: 'A', arrival: 'today' })).http, (await roomsOf(hotel)).SOON]).toEqual([
    409,
    'A',
  ]);
});

test('TotalPrice, the walk-in, the extension and the upgrade all make space, and a quote moves nobody', async () => {
  const roomTypes = [...smallHotel().roomTypes, { id: 2, name: 'Single', maxOccupancy: 1, price: 50 }];
  const rooms = [...smallHotel().rooms, { name: 'C', type: 2 }];
  const quote = (numberOfNights) => [
    'totalPrice',
    { roomTypeId: 1, arrivalDate: '20270308', numberOfNights, numberOfAdults: 1 },
  ];
  const longer = { reservationCode: 'HERE', roomName: 'A', nights: 1 };
  for (const [here, offer, sale] of [
    ['B', quote(2), ({ ok }) => ok('walkInCheckIn', walkIn({ departure: '20270310T1200' }))],
    ['A', ['extendStayOption', longer], ({ ok }) => ok('extendStay', longer)],
    [
      'B',
      ['roomUpgradeOptions', { reservationId: 'UP', roomId: 'C' }],
      ({ admin }) => admin('POST /bookings/UP/upgrade', { roomTypeId: 1 }),
    ],
  ]) {
    const bookings = [
      booked('HERE', here, { checkedIn: true }),
      booked('UP', 'C', { nights: 2 }),
      booked('NEXT', undefined, { roomType: 1, ...nights(1, 1) }),
    ];
    const hotel = await openHotel({ file: smallHotel({ roomTypes, rooms, bookings }) });
    expect(JSON.stringify(await hotel.ok(...offer))).not.toContain('false');
    expect((await roomsOf(hotel)).NEXT).toBe('A');
    await sale(hotel);
    expect((await roomsOf(hotel)).NEXT).toBe('B');
    expectNoRoomSoldTwice(await hotel.rows('stays'));
  }
});

test('TotalPrice is refused for nights on which the type is sold out', async () => {
  const { code } = await openHotel({
    file: smallHotel({ bookings: ['A', 'B'].map((room) => booked(room, room, nights(2, 1))) }),
  });
  const quote = (numberOfNights) =>
    code('totalPrice', { roomTypeId: 1, arrivalDate: '20270309', numberOfNights, numberOfAdults: 1 });
  expect([await quote(1), await quote(2)]).toEqual([0, -222]);
});

test('a Double for today gets a ready room, and one that is not only when no other is left', async () => {
  const hotel = await openHotel();
  const states = [];
  for (let index = 0; index < 7; index++) {
    const { reservationComponent } = await sell(hotel, `D${index}`, { roomType: 2, arrival: 'today' });
    states.push(reservationComponent?.[0].room.isAvailable);
  }
  expect(states).toEqual([true, true, true, true, true, true, false]);
});

test('a chain of moves may reach months ahead', async () => {
  const hotel = await openHotel({ file: smallHotel() });
  await sell(hotel, 'FIRST', { room: 'A', ...nights(1, 1) });
  await sell(hotel, 'PAD', { room: 'A', ...nights(2, 1) });
  for (let link = 0; link < 30; link++) await sell(hotel, `L${link}`, nights(2 + 3 * link, 4));
  await hotel.admin('POST /bookings/PAD/cancel');
  expect([(await sell(hotel, 'BOTH', nights(1, 2))).http, (await roomsOf(hotel)).L29]).toEqual([201, 'B']);
  expectNoRoomSoldTwice(await hotel.rows('stays'));
});

test('where all may move, a booking is refused only if some night is full, and no room holds two stays', async () => {
  const order = fc.record({
    first: fc.integer({ min: 1, max: 32 }),
    count: fc.integer({ min: 1, max: 7 }),
    size: fc.constantFrom(1, 1, 1, 2),
  });
  let moved = 0;
  const property = fc.asyncProperty(
    fc.integer({ min: 2, max: 5 }),
    fc.array(order, { minLength: 30, maxLength: 40 }),
    async (size, orders) => {
      const hotel = await openHotel({
        file: smallHotel({ rooms: Array.from({ length: size }, (_room, name) => ({ name, type: 1 })) }),
      });
      const [taken, given] = [Array(40).fill(0), {}];
      for (const [index, { first, count, size: wanted }] of orders.entries()) {
        const fits = taken.slice(first, first + count).every((sold) => sold + wanted <= size);
        const reply = await sell(hotel, `S${index}`, ...Array(wanted).fill(nights(first, count)));
        expect(reply.http).toBe(fits ? 201 : 409);
        for (let night = first; fits && night < first + count; night++) taken[night] += wanted;
        given[`S${index}`] = reply.reservationComponent?.at(-1).room.roomId;
        expectNoRoomSoldTwice(await hotel.rows('stays'));
      }
      moved += Object.entries(await roomsOf(hotel)).filter(([code, roomId]) => given[code] !== roomId).length;
      await hotel.close();
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 16, unbiased: true });
  expect(moved).toBeGreaterThan(10);
});

test('one room of two is cancelled: the other stands with what was paid, and the room is on sale again', async () => {
  const hotel = await openHotel();
  const before = await hotel.booking('MULTI3');
  const { reservationComponent } = await hotel.admin('POST /bookings/MULTI3/cancel', { roomId: '1203' });
  expect(reservationComponent.map(({ room }) => room.status)).toEqual(['Cancelled', 'Confirmed']);
  const [, kept] = before.reservationComponent;
  expect(await hotel.booking('MULTI3')).toMatchObject({
    totalPrice: kept.price + kept.taxPrice,
    reservationComponent: [{ ...kept, deposit: 100 }],
  });
  expect(cents((await hotel.admin('GET /bookings/MULTI3/folio')).balance)).toBe(
    cents(kept.price + kept.taxPrice - 100),
  );
  expect([
    await hotel.code('checkIn', { reservationId: 'MULTI3', roomId: '1203' }),
    (await hotel.ok('reservation', { lastName: 'Müller', departure: '20270310' })).reservationId,
    (await sell(hotel, 'NEW', { room: '203', roomType: 2, arrival: NOW })).http,
    await hotel.code('checkIn', { reservationId: 'MULTI3', roomId: '1204' }),
  ]).toEqual([-203, null, 201, 0]);
});
