// Unusual and large amounts, counts above one, partly invalid requests, and repeated requests.
import { addMinutes } from '../../../../contract/dates.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Call } from '../../ledger/call.js';
import type { Room } from '../../ledger/room.js';
import { madeUp, nonsense, UNUSUAL } from '../../ledger/tags.js';
import { unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { extrasFor, type FolioLine, lineOf, orderOf } from '../steps/extras.js';
import { newReference, pay, paymentOf } from '../steps/payments.js';
import { codeOf, withReadBack } from '../steps/read-back.js';
import { UNKNOWN } from '../unknown-ids.js';
import type { Visit } from '../visit.js';
import { inRoom, isReusable, release, type Sale, type TestRooms, walkIn } from './test-rooms.js';

type Payment = RequestOf<'addPayment'>;

/** The card networks' public test numbers. */
const CARDS = { VISA: '4111111111111111', Mastercard: '5555555555554444', 'American Express': '378282246310005' };

const send = (kiosk: Kiosk, room: Room, payment: Payment): Promise<Call> =>
  withReadBack(kiosk, room, kiosk.addPayment(payment, UNUSUAL));

export const post = (kiosk: Kiosk, room: Room, extraCharge: FolioLine[], tag = UNUSUAL): Promise<Call> =>
  withReadBack(kiosk, room, kiosk.extraChargeToFolio({ bookingCode: codeOf(room), extraCharge }, tag));

function altered({ paymentType, ...ids }: Payment, change: object): Payment {
  const parts = Object.entries(paymentType).map(([kind, part]) => [kind, { ...part, ...change }]);
  return { ...ids, paymentType: Object.fromEntries(parts) };
}

async function payUnusualAmounts(kiosk: Kiosk, room: Room, mayOverpay: boolean): Promise<void> {
  for (const [cardType, accountNumber] of Object.entries(CARDS)) {
    const payment = altered(paymentOf(kiosk, room, { card: 7 }), { cardType, accountNumber, securityCode: '737' });
    await send(kiosk, room, payment);
    // A PMS is most likely to repeat the card data in a refusal.
    if (cardType === 'VISA')
      await kiosk.addPayment({ ...payment, reservationId: UNKNOWN, roomId: UNKNOWN }, madeUp('booking'));
  }
  await send(kiosk, room, altered(paymentOf(kiosk, room, { generic: 1 }), { paymentType: 'Chèque-Vacances' }));
  await pay(kiosk, room, { card: 10, cash: 10, generic: 10 }, UNUSUAL);
  const withZero = paymentOf(kiosk, room, { card: 1, cash: 9 });
  withZero.paymentType.cardPayment = { ...withZero.paymentType.cardPayment, amount: 0 };
  await send(kiosk, room, withZero);
  const halfWrong = paymentOf(kiosk, room, { card: 11, cash: -4 });
  await withReadBack(kiosk, room, kiosk.addPayment(halfWrong, nonsense('negative-part')));
  if (!mayOverpay) return;
  if (kiosk.ledger.capabilities.has('upselling'))
    await post(kiosk, room, [lineOf(kiosk, room, 'a wedding', 1_234_567, 259_259)]);
  for (const amounts of [
    { cash: 1999 },
    { generic: 100_000 },
    { card: 123_456 },
    { cash: 100_510 },
    { card: 1_048_577 },
  ])
    await pay(kiosk, room, amounts, UNUSUAL);
  const owed = room.booked.shown ? kiosk.ledger.readings.owedOn(room.booked.shown) : 0;
  await pay(kiosk, room, { card: Math.max(owed, 0) + 250 }, UNUSUAL);
}

/** A transaction that is sent twice must count once. A payment that is only similar to an earlier one must count. */
async function payTwice(kiosk: Kiosk, room: Room): Promise<void> {
  const stem = `${newReference()}-0000-4000-8000-00000000000`;
  const [generic, cash, card] = [{ generic: 31 }, { cash: 10 }, { card: 12 }].map((amounts) =>
    paymentOf(kiosk, room, amounts),
  );
  if (!generic || !cash || !card) return;
  const earlier = { dateTime: addMinutes(kiosk.now(), -61) };
  const payments = [
    ...['1', '2', '1'].map((end) => altered(generic, { transactionId: stem + end })),
    ...[cash, altered(cash, earlier), cash],
    ...[CARDS.VISA, CARDS.Mastercard].map((accountNumber) => altered(card, { accountNumber })),
    altered(card, { accountNumber: CARDS.VISA, ...earlier }),
    ...[generic, altered(generic, earlier)].map((each) => altered(each, { transactionId: null })),
  ];
  // If a write gets no reply, the checker does not repeat it, not even as a test.
  for (const payment of payments) if ((await send(kiosk, room, payment)).outcome === 'unknown') return;
}

async function postUnusualCharges(kiosk: Kiosk, room: Room): Promise<void> {
  const line = (net: number, tax: number, more: Partial<FolioLine> = {}): FolioLine => ({
    ...lineOf(kiosk, room, 'crème brûlée & O’Hara’s stout', net, tax),
    ...more,
  });
  const once = [line(107, 7)];
  if ((await post(kiosk, room, once)).outcome === 'done') await post(kiosk, room, once);
  await post(kiosk, room, [line(107, 7)]);
  await post(kiosk, room, [line(29, 0), line(29, 0), line(410, 41, { startDateTime: null, endDateTime: null })]);
  await post(
    kiosk,
    room,
    Array.from({ length: 12 }, (_line, index) => line(10 + index, 1)),
  );
  for (const count of [3, 2]) await post(kiosk, room, [line(600, 126, { count })]);
  for (const guestId of [null, room.booked.shown?.room.guest.at(-1)?.guestId])
    await post(kiosk, room, [line(57, 0, { guestId })]);
  await post(kiosk, room, [line(300, 0), line(200, 0, { roomId: UNKNOWN })], madeUp('roomId'));
  await post(
    kiosk,
    room,
    [line(500, 0, { currency: kiosk.ledger.currency === 'CHF' ? 'SEK' : 'CHF' })],
    nonsense('foreign-currency'),
  );
}

async function buyEverything(kiosk: Kiosk, room: Room): Promise<void> {
  const extras = (await extrasFor(kiosk, room)).slice(0, 10);
  const buy = (order: RequestOf<'upselling'>, tag = UNUSUAL): Promise<Call> =>
    withReadBack(kiosk, room, kiosk.upselling(order, tag));
  const [first] = extras;
  if (!first) return;
  await buy(orderOf(kiosk, room, [first, { ...first, upsellingId: UNKNOWN }]), madeUp('upsellingId'));
  await buy(
    orderOf(kiosk, room, [first], () => -1),
    nonsense('negative-count'),
  );
  for (const extra of extras) {
    if (extra.minUnits > 1)
      await buy(
        orderOf(kiosk, room, [extra], () => 1),
        nonsense('count-too-low'),
      );
    await buy(orderOf(kiosk, room, [extra], ({ minUnits, maxUnits }) => Math.max(Math.min(maxUnits, 12), minUnits, 1)));
  }
  const least = ({ minUnits }: typeof first): number => minUnits || 1;
  const plain = extras.findLast(({ isAService, maxUnits }) => !isAService && maxUnits > 1) ?? first;
  await buy(orderOf(kiosk, room, [plain, plain], least));
  const again = orderOf(kiosk, room, [plain], least);
  if ((await buy(again)).outcome === 'done') await buy(again);
  await buy(orderOf(kiosk, room, extras, least));
}

async function walkInWithOtherPrices(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const saleOptions: [(sale: Sale) => Partial<Sale>, number, number][] = [
    [({ price }) => ({ outstanding: price }), 1, 1],
    [() => ({ outstanding: 0 }), 12, 2],
    [({ guests }) => ({ outstanding: 29, numberOfAdults: 1, numberOfChildren: (guests?.length ?? 1) - 1 }), 33, 3],
    [({ price }) => ({ price: price - 707, outstanding: 0, boardTypeId: '0' }), 3, 2],
  ];
  for (const [change, nights, size] of saleOptions) {
    const room = await unlessBlocked(() => walkIn(kiosk, testRooms, change, { nights, size }));
    if (room) await release(kiosk, room);
  }
}

export const hardMoney: Visit<TestRooms>[] = [
  {
    title: 'Pay unusual amounts',
    operations: ['addPayment'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => payUnusualAmounts(kiosk, room, !isReusable(testRooms, room)), {
        fallback: testRooms.reusable,
      }),
  },
  {
    title: 'Send the same payment twice',
    operations: ['addPayment'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => payTwice(kiosk, room), { fallback: testRooms.reusable }),
  },
  {
    title: 'Post unusual charges',
    operations: ['extraChargeToFolio'],
    run: (kiosk, testRooms) => inRoom(kiosk, testRooms, (room) => postUnusualCharges(kiosk, room)),
  },
  {
    title: 'Buy every extra',
    operations: ['upselling'],
    run: (kiosk, testRooms) => inRoom(kiosk, testRooms, (room) => buyEverything(kiosk, room)),
  },
  { title: 'Walk in with other prices and balances', operations: ['walkInCheckIn'], run: walkInWithOtherPrices },
];
