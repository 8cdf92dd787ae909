import { expect, test } from 'vitest';
import { booked, openHotel, smallHotel, walkIn } from '../support/hotel.js';

const stay = {
  arrivalDate: '20270308',
  numberOfNights: 2,
  roomTypeId: 2,
  numberOfAdults: 2,
  numberOfChildren: 0,
  boardTypeId: 0,
  timeSlotId: 1,
  rateId: 1,
};

test.each([
  [{}, 196],
  [{ roomTypeId: 4 }, 380],
  [{ arrivalDate: '20270614' }, 98 + 132.3],
  [{ arrivalDate: '20280106' }, 112.7 + 98],
  [{ rateId: 2 }, 172.48],
  [{ boardTypeId: 1 }, 242],
  [{ numberOfAdults: 3 }, 244],
  [{ numberOfChildren: 1 }, 220],
  [{ timeSlotId: 2, numberOfNights: 0 }, 58.8],
  [{ timeSlotId: 0, rateId: 0 }, 196],
])('two nights for two in a double, with %o, cost %d', async (change, price) => {
  expect((await (await openHotel()).ok('totalPrice', { ...stay, ...change })).stayPrice).toBeCloseTo(price, 5);
});

test.each([
  [{ roomTypeId: 9 }, -217],
  [{ boardTypeId: 9 }, -218],
  [{ rateId: 3 }, -219],
  [{ timeSlotId: 9 }, -220],
  [{ numberOfAdults: 4 }, -207],
  [{ numberOfNights: 0 }, -223],
  [{ numberOfNights: 366 }, -100],
])('a quote with %o is refused', async (change, returnCode) => {
  expect(await (await openHotel()).code('totalPrice', { ...stay, ...change })).toBe(returnCode);
});

test('the tourist tax is for each adult and night, up to the cap', async () => {
  const hotel = await openHotel();
  const tax = async (departureDate) =>
    (await hotel.call('touristTax', { ...stay, departureDate, numberOfChildren: 1 })).result?.price;
  expect([await tax('20270310'), await tax('20270315'), await tax('20270330'), await tax('20270307')]).toEqual([
    6.6,
    23.1,
    23.1,
    undefined,
  ]);
});

test('the price is the agreed total, tax included, and what is not outstanding is paid', async () => {
  const hotel = await openHotel();
  const made = await hotel.ok('walkInCheckIn', walkIn({ price: 70.01, outstanding: 20 }));
  expect(made).toMatchObject({
    totalPrice: 70.01,
    reservationComponent: [{ price: 68.36, taxPrice: 1.65, deposit: 50.01, boardTypeId: '0' }],
  });
});

test('paying a quote whose tax of 9.45 does not split over 2 nights leaves exactly 0', async () => {
  const roomTypes = [{ id: 1, name: 'Triple', maxOccupancy: 3, price: 33.33 }];
  const hotel = await openHotel({ file: smallHotel({ roomTypes, touristTax: { perAdultNight: 3.15, maxNights: 1 } }) });
  const asked = { ...stay, roomTypeId: 1, numberOfAdults: 3, departureDate: '20270310' };
  const [{ stayPrice }, { price: tax }] = [await hotel.ok('totalPrice', asked), await hotel.ok('touristTax', asked)];
  const price = stayPrice + tax;
  const { reservationId } = await hotel.ok(
    'walkInCheckIn',
    walkIn({ numberOfAdults: 3, departure: '20270310T1200', price, outstanding: price }),
  );
  await hotel.cash({ reservationId, roomId: 'A' }, price);
  expect([tax, await hotel.ok('stay', { roomId: 'A' })]).toMatchObject([9.45, { price: 76.11, deposit: 76.11 }]);
  expect(await hotel.code('checkOut', { bookingCode: reservationId, roomName: 'A' })).toBe(0);
});

test.each(['20270615T1200', '20270616T0130'])(
  'a walk-in at 01:30 until %s leaves at noon and pays last night',
  async (departure) => {
    const hotel = await openHotel({ now: '20270615T0130' });
    const asked = { ...stay, arrivalDate: '20270615', departureDate: '20270615', numberOfNights: 1 };
    expect([(await hotel.ok('totalPrice', asked)).stayPrice, (await hotel.ok('touristTax', asked)).price]).toEqual([
      98, 3.3,
    ]);
    const made = await hotel.ok(
      'walkInCheckIn',
      walkIn({ roomTypeId: 2, numberOfAdults: 2, arrival: '20270615T0130', departure, price: 101.3 }),
    );
    expect(made.reservationComponent).toMatchObject([{ departureDateTime: '20270615T1200', price: 98, taxPrice: 3.3 }]);
  },
);

test('a slot of 12 hours ends after 12 hours', async () => {
  const made = await (await openHotel()).ok('walkInCheckIn', walkIn({ departure: '20270309T0445' }));
  expect(made.reservationComponent[0].departureDateTime).toBe('20270309T0445');
});

test('of two walk-ins at once for the last room, one gets it', async () => {
  const hotel = await openHotel({ file: smallHotel({ bookings: [booked('X', 'A')] }) });
  const available = async () => (await hotel.ok('roomTypes')).roomType[0].isAvailable;
  expect(await available()).toBe(true);
  const codes = await Promise.all([1, 2].map(() => hotel.code('walkInCheckIn', walkIn())));
  expect([codes.sort((a, b) => b - a), await available()]).toEqual([[0, -222], false]);
});

test('a room is sold up to the next arrival, and not past it', async () => {
  const bookings = [
    booked('X', 'A', { arrival: 'today+1' }),
    booked('LATE', 'B', { arrival: 'today-1', checkedIn: true }),
  ];
  const hotel = await openHotel({ file: smallHotel({ bookings }) });
  expect(await hotel.code('walkInCheckIn', walkIn({ departure: '20270310T1200' }))).toBe(-222);
  const made = await hotel.ok('walkInCheckIn', walkIn({ departure: '20270309T1645' }));
  expect(made.reservationComponent).toMatchObject([{ departureDateTime: '20270309T1200', room: { roomName: 'A' } }]);
});

test.each([
  [{ arrival: '20270309T1500', departure: '20270310T1200' }, -223],
  [{ departure: '20270308T1200' }, -223],
  [{ departure: '20290308T1200' }, -223],
  [{ outstanding: 100.01 }, -100],
  [{ currency: 'GBP' }, -215],
  [{ numberOfAdults: 2 }, -207],
  [{ guests: [{ idTypeName: 'Z' }] }, -206],
])('a walk-in with %o is refused and leaves nothing', async (change, returnCode) => {
  const hotel = await openHotel();
  const before = await hotel.state();
  expect(await hotel.code('walkInCheckIn', walkIn(change))).toBe(returnCode);
  expect(await hotel.state()).toEqual(before);
});
