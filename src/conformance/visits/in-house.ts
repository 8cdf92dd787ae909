// Visits that cannot be undone. They use only the checker's own walk-ins and the disposable bookings.
import { dayOf } from '../../../contract/dates.js';
import type { OperationName } from '../../../contract/operations/index.js';
import { nameOf, type Room } from '../ledger/room.js';
import { nonsense, UNUSUAL } from '../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import { checkIn, checkInCancelAndRepeat, DISPOSABLE_CONDITIONS } from './steps/check-in.js';
import { buyExtras, chargeToFolio } from './steps/extras.js';
import { hasPlace, printForms, registerAndCorrect, registerParty } from './steps/guests.js';
import { checkOut, extend, impossibleExtensions, payAllRooms, wrongCheckOuts } from './steps/leaving.js';
import { pay, payInEveryWay, paymentOf, quoteTax, settle } from './steps/payments.js';
import { idsOf, lookUp, readBack, shownOf, withReadBack } from './steps/read-back.js';
import type { Visit } from './visit.js';
import { findBySurname } from './without-booking.js';

export const untried = ({ ledger }: Kiosk, name: OperationName): boolean =>
  !ledger.capabilities.of(name).done && !ledger.capabilities.of(name).missing;

/** Checks the room in. It also tests what the reusable bookings could not, because they are never paid in full. */
export async function startStay(kiosk: Kiosk, room: Room): Promise<void> {
  await quoteTax(kiosk, room);
  await readBack(kiosk, room);
  if (room.state !== 'due') return;
  // This comes first, because the check-in may register a guest in the free place.
  if (untried(kiosk, 'newGuest') && hasPlace(kiosk, room)) await unlessBlocked(() => registerAndCorrect(kiosk, room));
  await (untried(kiosk, 'cancelCheckIn') ? checkInCancelAndRepeat : checkIn)(kiosk, room, DISPOSABLE_CONDITIONS);
}

/** Some hotels sell extras only until the guest arrives. */
async function buyBeforeCheckIn(kiosk: Kiosk, room: Room): Promise<void> {
  const { refused, done } = kiosk.ledger.capabilities.of('upselling');
  const nothingListed = kiosk.ledger.capabilities.of('upsellingOptions').done?.result?.length === 0;
  if (room.state === 'due' && !done && (refused || nothingListed)) await buyExtras(kiosk, room);
}

async function payIfUntested(kiosk: Kiosk, room: Room): Promise<void> {
  if (!untried(kiosk, 'addPayment')) return;
  const owed = kiosk.ledger.readings.owedOn(shownOf(room));
  await unlessBlocked(() => payInEveryWay(kiosk, room));
  // A PMS may refuse partial payments. It can still accept the whole amount as several parts of one request.
  const third = Math.floor(owed / 3);
  if (untried(kiosk, 'addPayment') && third > 0)
    await pay(kiosk, room, { card: owed - 2 * third, cash: third, generic: third });
  if (untried(kiosk, 'addPayment')) await settle(kiosk, room);
}

/** If the PMS accepts these payments, the folio stays wrong. So they never go to a reusable booking. */
async function badPayments(kiosk: Kiosk, room: Room): Promise<void> {
  await pay(kiosk, room, { cash: -11 }, nonsense('negative-amount'));
  const payment = paymentOf(kiosk, room, { card: 13, cash: 17 });
  const currency = kiosk.ledger.currency === 'CHF' ? 'SEK' : 'CHF';
  payment.paymentType.cashPayment = { ...payment.paymentType.cashPayment, amount: 1700, currency };
  await withReadBack(kiosk, room, kiosk.addPayment(payment, nonsense('foreign-currency')));
}

export const leavesToday = (kiosk: Kiosk, room: Room): boolean =>
  dayOf(shownOf(room).departureDateTime ?? '') === dayOf(kiosk.now());

async function stayLonger(kiosk: Kiosk, room: Room): Promise<void> {
  // A hotel may allow a check-out only on the departure day. After an extension, no booking could check out.
  if (leavesToday(kiosk, room) && !untried(kiosk, 'extendStay')) return;
  await impossibleExtensions(kiosk, room);
  await extend(kiosk, room);
}

export const beforeCheckIn: Visit<Room>[] = [
  { title: 'Buy extras before check-in', operations: ['upselling'], run: buyBeforeCheckIn },
];

export const inHouse: Visit<Room>[] = [
  {
    title: 'Register all guests',
    operations: ['newGuest', 'upselling'],
    async run(kiosk, room) {
      if (untried(kiosk, 'newGuest') && hasPlace(kiosk, room))
        await unlessBlocked(() => registerAndCorrect(kiosk, room));
      // When all guests are registered, the number of booked guests and the number of registered guests are equal.
      await registerParty(kiosk, room);
    },
  },
  {
    title: 'Print forms',
    operations: ['bookingFormId'],
    run: (kiosk, room) => printForms(kiosk, room, untried(kiosk, 'bookingFormId') ? 2 : 1),
  },
  {
    title: 'View the stay',
    operations: ['stay'],
    run: (kiosk, room) => withReadBack(kiosk, room, kiosk.stay({ roomName: nameOf(room) })),
  },
  { title: 'Buy extras', operations: ['upselling', 'upsellingOptions'], run: buyExtras },
  { title: 'Charge to the folio', operations: ['extraChargeToFolio', 'stay'], run: chargeToFolio },
  { title: 'Extend the stay', operations: ['extendStay', 'extendStayOption'], run: stayLonger },
  { title: 'Pay', operations: ['addPayment'], run: payIfUntested },
  {
    title: 'Find the booking by surname',
    operations: ['reservation'],
    run: (kiosk, { booking }) => findBySurname(kiosk, booking),
  },
  { title: 'Send invalid payments', operations: ['addPayment'], run: badPayments },
];

async function leave(kiosk: Kiosk, room: Room): Promise<void> {
  if (room.state === 'out') throw new VisitBlocked('The room had already been checked out.');
  await payAllRooms(kiosk, room);
  const tried = kiosk.ledger.capabilities
    .of('checkOut')
    .recent.some(({ tag, key }) => key === 'right' && tag?.kind === 'nonsense');
  if (!tried) await unlessBlocked(() => wrongCheckOuts(kiosk, room));
  if (room.state === 'in') await checkOut(kiosk, room);
}

export const leaving: Visit<Room>[] = [
  {
    title: 'Extend the stay',
    operations: ['extendStay', 'extendStayOption'],
    run: async (kiosk, room) =>
      untried(kiosk, 'extendStay') &&
      !!room.booking.sale &&
      !room.history.some(({ call }) => call.name === 'extendStay') &&
      extend(kiosk, room),
  },
  { title: 'Pay the balance and check out', operations: ['checkOut', 'stay'], run: leave },
];

/** A kiosk that was left open may send a cancel after the guests have left. It must not reopen the room. */
async function cancelAfterCheckOut(kiosk: Kiosk, room: Room): Promise<void> {
  if (room.state !== 'out' || kiosk.ledger.capabilities.of('cancelCheckIn').missing) return;
  await kiosk.cancelCheckIn(idsOf(room), UNUSUAL);
  // A PMS may hide a booking that is checked out.
  await unlessBlocked(() => lookUp(kiosk, room.booking));
}

export const afterCheckOut: Visit<Room>[] = [
  { title: 'Cancel the check-in after check-out', operations: ['cancelCheckIn', 'checkOut'], run: cancelAfterCheckOut },
];
