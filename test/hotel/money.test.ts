import { expect, test } from 'vitest';
import { booked, cents, DUE, NOW, openHotel, smallHotel } from '../support/hotel.js';

const part = (amount, more = {}) => ({ amount, currency: 'EUR', dateTime: NOW, ...more });

async function due() {
  const hotel = await openHotel();
  return {
    ...hotel,
    pay: (paymentType, room = DUE) => hotel.call('addPayment', { ...room, paymentType }),
    paid: async () => cents((await hotel.room('DUE002')).deposit) - 8000,
    extras: async (code = 'DUE002') => cents((await hotel.room(code)).extrasPrice),
  };
}

test('the total is price, tax and extras of every room, and a payment leaves it alone', async () => {
  const hotel = await openHotel();
  await hotel.cash({ reservationId: 'MULTI3', roomId: '1204' }, 0.29);
  expect(await hotel.booking('MULTI3')).toMatchObject({
    totalPrice: 323.5,
    reservationComponent: [
      { price: 156.8, taxPrice: 3.3, deposit: 100 },
      { price: 156.8, taxPrice: 6.6, deposit: 0.29 },
    ],
  });
});

test('all parts of a payment count, and null or zero parts are skipped', async () => {
  const { pay, paid } = await due();
  await pay({ cardPayment: part(0.1), cashPayment: part(0.2), genericPayment: part('0.29') });
  await pay({ cardPayment: null, cashPayment: part(0.1 + 0.2), genericPayment: { amount: 0, currency: '' } });
  expect(await paid()).toBe(89);
});

test.each([
  [part(5, { currency: 'USD' }), /currency must be EUR, but "USD" was received/],
  [part(-5), /genericPayment.amount must be a number from 0 .* but -5 came/],
  [part('2850,5'), /"2850,5" came.*comma/],
  [part(1.005), /at most 2 decimals in EUR/],
  [part(1e15), /to 1000000000/],
])('one bad part, %o, keeps the good one out too', async (genericPayment, words) => {
  const { pay, paid } = await due();
  expect((await pay({ cashPayment: part(1), genericPayment })).description).toMatch(words);
  expect(await paid()).toBe(0);
});

test('a payment with no amount anywhere is refused', async () => {
  expect((await (await due()).pay({ cash: part(5) })).returnCode).toBe(-100);
});

test('an overpayment is kept', async () => {
  const { pay, paid } = await due();
  await pay({ cashPayment: part(500) });
  expect(await paid()).toBe(50_000);
});

test('a transactionId counts once on a room, and again on another', async () => {
  const { pay, booking } = await due();
  const paying = (roomId, amount) =>
    pay({ genericPayment: part(amount, { transactionId: 'T1' }) }, { reservationId: 'MULTI3', roomId });
  const replies = [await paying('1203', 5), await paying('1203', 5), await paying('1204', 5), await paying('1204', 6)];
  expect(replies.map(({ returnCode }) => returnCode)).toEqual([0, 0, 0, -216]);
  expect((await booking('MULTI3')).reservationComponent.map(({ deposit }) => deposit)).toEqual([105, 5]);
});

test('identical cash payments both count, with a hint', async () => {
  const { cash, paid } = await due();
  expect([(await cash(DUE, 20)).pmsMessage, (await cash(DUE, 20)).pmsMessage]).toEqual([
    null,
    expect.stringContaining('identical'),
  ]);
  expect(await paid()).toBe(4000);
});

test('of a card, only the last four digits are stored, and nothing is logged', async () => {
  const logged = [];
  const hotel = await openHotel({ log: { info: (line) => logged.push(line), error: (line) => logged.push(line) } });
  const cardPayment = part(1, { accountNumber: '4111 1111 1111 1234', securityCode: '9z7z' });
  await hotel.ok('addPayment', { ...DUE, paymentType: { cardPayment } });
  const kept = JSON.stringify([await hotel.state(), logged.map((line) => ({ ...line, requestId: '' }))]);
  expect(kept).toContain('ending 1234');
  expect(kept).not.toMatch(/4111|9z7z/);
});

const twoRooms = (more) =>
  smallHotel({
    bookings: [
      { ...booked('X', 'A'), rooms: ['A', 'B'].map((room) => ({ room, arrival: 'today', checkedIn: true })), ...more },
    ],
  });

test('one prepayment of 200.00 pays two rooms of 100.00', async () => {
  const { reservationComponent } = await (await openHotel({ file: twoRooms({ paid: 200 }) })).booking('X');
  expect(reservationComponent.map(({ deposit }) => deposit)).toEqual([100, 100]);
});

test('200.00 paid on one of two rooms lets both check out', async () => {
  const hotel = await openHotel({ file: twoRooms({}) });
  await hotel.cash({ reservationId: 'X', roomId: 'A' }, 200);
  expect([
    await hotel.code('checkOut', { bookingCode: 'X', roomName: 'B' }),
    await hotel.code('checkOut', { bookingCode: 'X', roomName: 'A' }),
  ]).toEqual([0, 0]);
});

test.each([
  ['JPY', 12_000, 1, 0.5],
  ['KWD', 30.125, 0.001, 0.0005],
])('%s has its own decimals', async (currency, price, least, tooFine) => {
  const roomTypes = [{ id: 1, name: 'Double', maxOccupancy: 2, price }];
  const hotel = await openHotel({ file: smallHotel({ currency, roomTypes, bookings: [booked('X', 'A')] }) });
  const pay = (amount) =>
    hotel.code('addPayment', { reservationId: 'X', roomId: 'A', paymentType: { cashPayment: { amount, currency } } });
  expect([await pay(least), await pay(tooFine)]).toEqual([0, -100]);
  expect(await hotel.room('X')).toMatchObject({ price, deposit: least, currency });
});

const order = (...upsellingProduct) => ({ bookingCode: 'FAMILY4', roomId: '1301', upsellingProduct });

test.each([
  [{ upsellingId: 1, count: 2, startDateTime: '20270309T1000', endDateTime: '20270309T2100' }, 1850 * 2 * 3],
  [{ upsellingId: 2, count: 1 }, 1275 * 3 * 3],
  [{ upsellingId: '3', count: '2' }, 1400 * 2 * 3],
  [{ upsellingId: 4, count: 3 }, 2190 * 3],
])('for 3 guests and 3 nights, %o costs %i cents', async (product, amount) => {
  const { ok, extras } = await due();
  await ok('upselling', order(product));
  expect(await extras('FAMILY4')).toBe(amount);
});

test.each([
  [[{ upsellingId: 4, count: 4 }], -224],
  [[{ upsellingId: 6, count: 1 }], -224],
  [[{ upsellingId: 3, count: 2 }], -224],
  [[{ upsellingId: 99, count: 1 }], -221],
  [[{ upsellingId: 1, count: 1, startDateTime: '20270309T0900' }], -225],
  [[{ upsellingId: 5, count: 1, startDateTime: '20270320T1200' }], -225],
  [[{ upsellingId: 1, count: 1, startDateTime: '20270309T1800', endDateTime: '20270309T1700' }], -223],
])('an order with %o is refused whole', async (products, returnCode) => {
  const { code, extras } = await due();
  expect(await code('upselling', order({ upsellingId: 3, count: 1 }, ...products))).toBe(returnCode);
  expect(await extras('FAMILY4')).toBe(0);
});

test('month 26 is refused with the field, the value and the format', async () => {
  const reply = await (await due()).call(
    'upselling',
    order({ upsellingId: 1, count: 1, startDateTime: '20222601T1700' }),
  );
  expect(reply.description).toMatch(/upsellingProduct\[0\].startDateTime .*yyyyMMddTHHmm.*"20222601T1700"/);
});

test("a charge's grossValue is the line's total, and its reference counts once", async () => {
  const { code, extras } = await due();
  const charge = (more) =>
    code('extraChargeToFolio', {
      bookingCode: 'DUE002',
      extraCharge: [{ roomId: 1202, count: 3, grossValue: 12.1, chargeReference: 'R', ...more }],
    });
  expect([await charge({}), await charge({}), await charge({ guestId: 999 }), await charge({ roomId: 1201 })]).toEqual([
    0, 0, -205, -203,
  ]);
  expect(await extras()).toBe(1210);
});

test('an upgrade is quoted for the whole stay, and changes nothing', async () => {
  const hotel = await openHotel();
  const before = await hotel.state();
  expect(await hotel.ok('roomUpgradeOptions', DUE)).toMatchObject([
    { roomType: { roomTypeId: 3, isAvailable: true }, priceIncrement: 83, touristTaxIncrement: 0 },
    { roomType: { roomTypeId: 4, isAvailable: true }, priceIncrement: 184, touristTaxIncrement: 2.4 },
  ]);
  expect(await hotel.state()).toEqual(before);
});
