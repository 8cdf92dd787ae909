// Visits to the reusable bookings. Each visit leaves the rooms not checked in, and pays only small amounts.
import type { Booking, Room } from '../ledger/room.js';
import { nameOf } from '../ledger/room.js';
import { madeUp } from '../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import { WESTERN } from './real-guests.js';
import { cancel, checkIn, checkInCancelAndRepeat, REUSABLE_CONDITIONS } from './steps/check-in.js';
import { extrasFor } from './steps/extras.js';
import {
  guestFor,
  guestsIn,
  hasPlace,
  ourGuestIn,
  printForms,
  register,
  registerAndCorrect,
  tryDetails,
} from './steps/guests.js';
import { askForFourWeeks } from './steps/leaving.js';
import { compareTaxes } from './steps/offers.js';
import { pay, payInEveryWay, paymentOf, quoteTax } from './steps/payments.js';
import { idsOf, readBack, shownOf, withReadBack } from './steps/read-back.js';
import { UNKNOWN } from './unknown-ids.js';
import type { Visit } from './visit.js';
import { findBySurname } from './without-booking.js';

async function quoteTaxes(kiosk: Kiosk, room: Room): Promise<void> {
  await quoteTax(kiosk, room);
  await readBack(kiosk, room);
  await compareTaxes(kiosk, shownOf(room).room.roomType);
}

async function browse(kiosk: Kiosk, room: Room): Promise<void> {
  if (kiosk.tests('roomUpgradeOptions')) await withReadBack(kiosk, room, kiosk.roomUpgradeOptions(idsOf(room)));
  if (kiosk.tests('upsellingOptions')) await withReadBack(kiosk, room, extrasFor(kiosk, room));
}

const canUndo = ({ ledger }: Kiosk): boolean => !ledger.capabilities.of('cancelCheckIn').missing;

function requireUndo(kiosk: Kiosk): void {
  if (!canUndo(kiosk) && !kiosk.ledger.capabilities.of('checkIn').missing)
    throw new VisitBlocked('It needs Cancel CheckIn to restore the reusable booking. Or supply --disposable-code.');
}

async function checkInAndCancel(kiosk: Kiosk, room: Room): Promise<void> {
  requireUndo(kiosk);
  await checkInCancelAndRepeat(kiosk, room, REUSABLE_CONDITIONS);
  if (room.stay.shown) {
    await kiosk.stay({ roomName: nameOf(room) });
    await unlessBlocked(() => askForFourWeeks(kiosk, room));
  }
  await cancel(kiosk, room);
}

/** Sends one correct id with one unknown id. This detects a PMS that reads only one of them. */
async function mismatchedIds(kiosk: Kiosk, room: Room): Promise<void> {
  for (const [field, cash] of [
    ['reservationId', 2],
    ['roomId', 5],
  ] as const) {
    if (kiosk.tests('addPayment'))
      await withReadBack(
        kiosk,
        room,
        kiosk.addPayment({ ...paymentOf(kiosk, room, { cash }), [field]: UNKNOWN }, madeUp(field)),
      );
    if (room.state === 'due' && canUndo(kiosk) && kiosk.tests('checkIn'))
      await withReadBack(kiosk, room, kiosk.checkIn({ ...idsOf(room), [field]: UNKNOWN }, madeUp(field)));
  }
  if (!kiosk.readOnly && kiosk.tests('bookingFormId'))
    await kiosk.bookingFormId({ reservationId: room.booking.id, guestId: UNKNOWN }, madeUp('guestId'));
}

async function writeWithWrongKey(kiosk: Kiosk, room: Room): Promise<void> {
  const withWrongKey = kiosk.withKey('not-the-key');
  if (kiosk.tests('addPayment'))
    await withReadBack(kiosk, room, withWrongKey.addPayment(paymentOf(kiosk, room, { cash: 6 })));
  if (room.state === 'due' && canUndo(kiosk) && kiosk.tests('checkIn'))
    await withReadBack(kiosk, room, withWrongKey.checkIn(idsOf(room)));
}

async function signForms(kiosk: Kiosk, room: Room): Promise<void> {
  // With two guests, the checker can detect a form number that belongs to the booking instead of the guest.
  if (
    !kiosk.readOnly &&
    !kiosk.ledger.capabilities.of('bookingFormId').missing &&
    guestsIn(room).length < 2 &&
    hasPlace(kiosk, room)
  )
    await register(kiosk, room, guestFor(kiosk, room));
  await printForms(kiosk, room, 2);
}

async function readWithoutCookies(kiosk: Kiosk, { booking }: Room): Promise<void> {
  const cookieNames = kiosk.cookies().join(', ');
  // A load balancer rotates between its servers, so a single read could reach the right server by chance.
  for (let time = 0; cookieNames && time < 3; time++)
    await kiosk.reservation({ bookingCode: booking.code }, { kind: 'no-cookie', cookieNames });
}

export const arrival: Visit<Room>[] = [
  { title: 'Quote the tourist tax', operations: ['touristTax'], run: quoteTaxes },
  { title: 'Browse upgrades and extras', operations: ['roomUpgradeOptions', 'upsellingOptions'], run: browse },
  { title: 'Register a guest', operations: ['newGuest'], run: registerAndCorrect },
  {
    title: 'Update the guest with special characters',
    operations: ['newGuest'],
    run: async (kiosk, room) =>
      kiosk.ledger.capabilities.of('newGuest').done && tryDetails(kiosk, room, await ourGuestIn(kiosk, room), WESTERN),
  },
  {
    title: 'Find the booking by surname',
    operations: ['reservation'],
    run: (kiosk, { booking }) => findBySurname(kiosk, booking),
  },
  { title: 'Print forms', operations: ['bookingFormId'], run: signForms },
  { title: 'Pay', operations: ['addPayment'], run: payInEveryWay },
  {
    title: 'Check in, cancel, and check in again',
    operations: ['checkIn', 'cancelCheckIn', 'stay'],
    run: checkInAndCancel,
  },
  {
    title: 'Send ids that do not belong together',
    operations: ['addPayment', 'checkIn', 'bookingFormId'],
    run: mismatchedIds,
  },
  { title: 'Write with a wrong key', operations: ['addPayment', 'checkIn'], run: writeWithWrongKey },
  { title: 'Read the booking without cookies', operations: ['reservation'], run: readWithoutCookies },
];

/** The last room comes first, because a PMS that ignores roomId almost always uses the first room. */
function lastAndFirstRoom({ rooms }: Booking): [last: Room, first: Room] {
  const due = rooms.filter(({ state }) => state === 'due');
  const [first, last] = [due[0], due.at(-1)];
  if (!first || !last || first === last)
    throw new VisitBlocked('The checker cannot distinguish the rooms, or they can no longer be checked in.');
  return [last, first];
}

async function checkInRoomByRoom(kiosk: Kiosk, booking: Booking): Promise<void> {
  requireUndo(kiosk);
  const rooms = lastAndFirstRoom(booking);
  for (const room of rooms) if (room.state === 'due') await checkIn(kiosk, room, REUSABLE_CONDITIONS);
  for (const room of rooms) if (room.state === 'in') await cancel(kiosk, room);
}

export const groupArrival: Visit<Booking>[] = [
  { title: 'Find the multi-room booking by surname', operations: ['reservation'], run: findBySurname },
  {
    title: 'Register a guest in one of several rooms',
    operations: ['newGuest'],
    run: async (kiosk, booking) =>
      hasPlace(kiosk, lastAndFirstRoom(booking)[0]) && registerAndCorrect(kiosk, lastAndFirstRoom(booking)[0]),
  },
  {
    title: 'Pay for one of several rooms',
    operations: ['addPayment'],
    run: (kiosk, booking) => pay(kiosk, lastAndFirstRoom(booking)[0], { cash: 57 }),
  },
  { title: 'Check in room by room', operations: ['checkIn', 'cancelCheckIn'], run: checkInRoomByRoom },
];
