// Sends writes in every order, in each room state, to one room of several, and after the check-out.
import { nameOf, type Room } from '../../ledger/room.js';
import { nonsense, UNUSUAL, unusual } from '../../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { checkIn, DISPOSABLE_CONDITIONS, REUSABLE_CONDITIONS } from '../steps/check-in.js';
import { extrasFor, lineOf, orderOf } from '../steps/extras.js';
import { departureOf, nightsMore } from '../steps/leaving.js';
import { paymentOf } from '../steps/payments.js';
import { codeOf, idsOf, lookUp, readBack, shownOf, withReadBack } from '../steps/read-back.js';
import type { Visit } from '../visit.js';
import { readOpenBookings } from '../without-booking.js';
import { type ActionName, actionsFor, changesState, runAction } from './actions.js';
import { randomGuest } from './guests.js';
import { extendTooFar } from './inventory.js';
import { post } from './money.js';
import { inRoom, release, type TestRooms, walkIn } from './test-rooms.js';

/** A sequence in which each name follows each name, including itself, exactly once. */
const everyPair = <T>(names: T[]): T[] => [
  ...names.flatMap((one, index) => [one, ...names.slice(index + 1).flatMap((other) => [one, other])]),
  ...names.slice(0, 1),
];

async function runActions(kiosk: Kiosk, room: Room, names: ActionName[]): Promise<void> {
  for (const [variant, name] of names.entries()) await runAction(kiosk, room, name, variant);
}

/** Sends each write before and after the check-in. A check-in or a cancel follows each write. */
export async function inEachState(kiosk: Kiosk, room: Room, reusable: boolean): Promise<void> {
  const names = actionsFor(kiosk, room, reusable);
  if (!names.some(changesState)) return;
  if (room.state === 'due')
    await unlessBlocked(() => checkIn(kiosk, room, reusable ? REUSABLE_CONDITIONS : DISPOSABLE_CONDITIONS));
  const writes = names.filter((name) => !changesState(name));
  await runActions(
    kiosk,
    room,
    writes.flatMap((name) => [name, 'cancelCheckIn', name, 'checkIn']),
  );
  await runActions(kiosk, room, ['checkIn', 'cancelCheckIn', 'cancelCheckIn']);
  if (!reusable) await checkIn(kiosk, room, DISPOSABLE_CONDITIONS);
}

const inEveryOrder = (kiosk: Kiosk, room: Room, reusable: boolean): Promise<void> =>
  runActions(kiosk, room, everyPair(actionsFor(kiosk, room, reusable).filter((name) => !changesState(name))));

/** Each write goes to the last room and to the first. A PMS that ignores roomId uses one of these two. */
async function onOneOfSeveral(kiosk: Kiosk, { group }: TestRooms): Promise<void> {
  const [first, last] = [group[0], group.at(-1)];
  if (!first || !last) throw new VisitBlocked('Supply --multi-room-code.');
  const names = actionsFor(kiosk, last, false);
  if (names.some(changesState))
    for (const room of [first, last]) await unlessBlocked(() => checkIn(kiosk, room, REUSABLE_CONDITIONS));
  for (const name of names.filter((each) => !changesState(each)))
    for (const [named, other] of [
      [last, first],
      [first, last],
    ] as const) {
      await runAction(kiosk, named, name, 0);
      await readBack(kiosk, other);
    }
  for (const payment of [paymentOf(kiosk, first, { cash: 8 }), paymentOf(kiosk, first, { card: 8 })])
    for (const room of [first, last])
      await withReadBack(kiosk, room, kiosk.addPayment({ ...payment, ...idsOf(room) }, UNUSUAL));
  if (names.includes('extraChargeToFolio'))
    await post(kiosk, last, [lineOf(kiosk, first, 'water', 30, 3), lineOf(kiosk, last, 'tea', 50, 5)]);
  // A booking that was made beforehand is the most likely to have another booking right after it.
  for (const room of [first, last])
    if (room.state === 'in' && names.includes('extendStay')) await extendTooFar(kiosk, room, 28);
  for (const room of [first, last]) if (room.state === 'in') await runAction(kiosk, room, 'cancelCheckIn', 0);
}

/** Simulates a kiosk that was left open on a checked-out booking. No write may affect the room's next guest. */
async function writeAfterCheckOut(kiosk: Kiosk, checkedOut: Room, look: () => Promise<unknown>): Promise<void> {
  const late = nonsense('checked-out-room');
  const extras = kiosk.ledger.capabilities.has('upselling')
    ? ((await unlessBlocked(() => extrasFor(kiosk, checkedOut))) ?? [])
    : [];
  const extraCharge = [lineOf(kiosk, checkedOut, 'minibar', 210, 21)];
  const writes = [
    () => kiosk.checkOut(departureOf(checkedOut), UNUSUAL),
    () => kiosk.addPayment(paymentOf(kiosk, checkedOut, { card: 231 }), UNUSUAL),
    () => extras[0] && kiosk.extraChargeToFolio({ bookingCode: codeOf(checkedOut), extraCharge }, UNUSUAL),
    () => extras[0] && kiosk.upselling(orderOf(kiosk, checkedOut, extras.slice(0, 1)), late),
    () => kiosk.newGuest({ ...idsOf(checkedOut), guest: randomGuest(kiosk) }, UNUSUAL),
    () => kiosk.extendStayOption(nightsMore(checkedOut, 1), late),
    () => kiosk.extendStay(nightsMore(checkedOut, 1), late),
    () => kiosk.cancelCheckIn(idsOf(checkedOut), UNUSUAL),
    () => kiosk.checkIn(idsOf(checkedOut), late),
  ];
  for (const write of writes) if (checkedOut.state === 'out' && (await write())) await look();
}

async function reuseRoomAfterCheckOut(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const checkedOut = await walkIn(kiosk, testRooms);
  const { roomType } = shownOf(checkedOut).room;
  await runActions(kiosk, checkedOut, actionsFor(kiosk, checkedOut, false));
  await release(kiosk, checkedOut);
  if (checkedOut.state !== 'out') return;
  await kiosk.stay({ roomName: nameOf(checkedOut) }, unusual('empty-room'));
  // A PMS may rotate its rooms, so several walk-ins may be needed to get the same room again.
  const others: Room[] = [];
  while (others.length < 4 && !others.some((room) => nameOf(room) === nameOf(checkedOut))) {
    const next = await unlessBlocked(() => walkIn(kiosk, testRooms, undefined, { roomType, size: 1 }));
    if (!next) break;
    others.push(next);
  }
  const nextOccupant = others.find((room) => nameOf(room) === nameOf(checkedOut));
  if (nextOccupant) {
    await kiosk.stay({ roomName: nameOf(nextOccupant) });
    await runActions(kiosk, nextOccupant, actionsFor(kiosk, nextOccupant, false));
    await writeAfterCheckOut(kiosk, checkedOut, () => readBack(kiosk, nextOccupant));
  }
  for (const room of others) await release(kiosk, room);
  const last = others[0] ?? checkedOut;
  await writeAfterCheckOut(kiosk, last, () => unlessBlocked(() => lookUp(kiosk, last.booking)));
  for (const room of [checkedOut, last]) await release(kiosk, room);
}

/** The key card fails. The guide does not say what remains of a cancelled walk-in, but it must not stay checked in. */
async function cancelWalkIn(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const room = await walkIn(kiosk, testRooms);
  await kiosk.cancelCheckIn(idsOf(room), UNUSUAL);
  await kiosk.stay({ roomId: room.roomId }, unusual('empty-room'));
  await unlessBlocked(() => lookUp(kiosk, room.booking));
  // If the walk-in can check in again, the PMS must not give its room to the next walk-in.
  const next = await unlessBlocked(() =>
    walkIn(kiosk, testRooms, undefined, { roomType: shownOf(room).room.roomType }),
  );
  if (room.state === 'due') await unlessBlocked(() => checkIn(kiosk, room, DISPOSABLE_CONDITIONS));
  for (const each of [next, room]) if (each) await release(kiosk, each);
  await readOpenBookings(kiosk);
}

/** Call this before the room's first check-in. */
export async function checkOutBeforeCheckIn(kiosk: Kiosk, room: Room): Promise<void> {
  if (nameOf(room)) await withReadBack(kiosk, room, kiosk.checkOut(departureOf(room), nonsense('room-not-checked-in')));
}

const WRITES: ActionName[] = [
  'addPayment',
  'newGuest',
  'checkIn',
  'cancelCheckIn',
  'bookingFormId',
  'upselling',
  'extraChargeToFolio',
  'extendStay',
];

export const everyOrder: Visit<TestRooms>[] = [
  {
    title: 'Write before and after each check-in',
    operations: WRITES,
    async run(kiosk, { reusable, disposable }) {
      if (reusable) await inEachState(kiosk, reusable, true);
      if (disposable) await inEachState(kiosk, disposable, false);
    },
  },
  { title: 'Write to one room of several', operations: WRITES, run: onOneOfSeveral },
  {
    title: 'Send the writes in every order',
    operations: [...WRITES, 'selectedCultureName'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => inEveryOrder(kiosk, room, room === testRooms.reusable), {
        fallback: testRooms.reusable,
        extendable: true,
      }),
  },
  {
    title: 'Write to a booking after its check-out',
    operations: ['checkOut', 'stay', 'walkInCheckIn', ...WRITES],
    run: reuseRoomAfterCheckOut,
  },
  { title: 'Cancel a walk-in', operations: ['walkInCheckIn', 'cancelCheckIn'], run: cancelWalkIn },
];
