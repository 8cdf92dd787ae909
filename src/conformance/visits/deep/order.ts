// Every write after every other, in each state of a room, on one room of several, and after the guests have left.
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
import { lookAround } from '../without-booking.js';
import { stranger } from './guests.js';
import { post } from './money.js';
import { changesState, type MoveName, make, movesFor } from './moves.js';
import { inRoom, release, type TestRooms, walkIn } from './test-rooms.js';

/** A walk through the names in which each follows each, itself too, exactly once. */
const everyPair = <T>(names: T[]): T[] => [
  ...names.flatMap((one, index) => [one, ...names.slice(index + 1).flatMap((other) => [one, other])]),
  ...names.slice(0, 1),
];

async function makeEach(kiosk: Kiosk, room: Room, names: MoveName[]): Promise<void> {
  for (const [size, name] of names.entries()) await make(kiosk, room, name, size);
}

/** Each write while the room is due and while it is in, with a check-in or a cancel after it. */
export async function inEachState(kiosk: Kiosk, room: Room, reusable: boolean): Promise<void> {
  const names = movesFor(kiosk, room, reusable);
  if (!names.some(changesState)) return;
  if (room.state === 'due')
    await unlessBlocked(() => checkIn(kiosk, room, reusable ? REUSABLE_CONDITIONS : DISPOSABLE_CONDITIONS));
  const writes = names.filter((name) => !changesState(name));
  await makeEach(
    kiosk,
    room,
    writes.flatMap((name) => [name, 'cancelCheckIn', name, 'checkIn']),
  );
  await makeEach(kiosk, room, ['checkIn', 'cancelCheckIn', 'cancelCheckIn']);
  if (!reusable) await checkIn(kiosk, room, DISPOSABLE_CONDITIONS);
}

const inEveryOrder = (kiosk: Kiosk, room: Room, reusable: boolean): Promise<void> =>
  makeEach(kiosk, room, everyPair(movesFor(kiosk, room, reusable).filter((name) => !changesState(name))));

/** Each write goes to the last room and to the first. A PMS that ignores roomId takes one of these two. */
async function onOneOfSeveral(kiosk: Kiosk, { group }: TestRooms): Promise<void> {
  const [first, last] = [group[0], group.at(-1)];
  if (!first || !last) throw new VisitBlocked('Supply --multi-room-code.');
  const names = movesFor(kiosk, last, false);
  if (names.some(changesState))
    for (const room of [first, last]) await unlessBlocked(() => checkIn(kiosk, room, REUSABLE_CONDITIONS));
  for (const name of names.filter((each) => !changesState(each)))
    for (const [named, other] of [
      [last, first],
      [first, last],
    ] as const) {
      await make(kiosk, named, name, 0);
      await readBack(kiosk, other);
    }
  for (const payment of [paymentOf(kiosk, first, { cash: 8 }), paymentOf(kiosk, first, { card: 8 })])
    for (const room of [first, last])
      await withReadBack(kiosk, room, kiosk.addPayment({ ...payment, ...idsOf(room) }, UNUSUAL));
  if (names.includes('extraChargeToFolio'))
    await post(kiosk, last, [lineOf(kiosk, first, 'water', 30, 3), lineOf(kiosk, last, 'tea', 50, 5)]);
  for (const room of [first, last]) if (room.state === 'in') await make(kiosk, room, 'cancelCheckIn', 0);
}

/** A kiosk that was left open on a booking that is over. None of this may reach the room's next guest. */
async function haunt(kiosk: Kiosk, gone: Room, look: () => Promise<unknown>): Promise<void> {
  const late = nonsense('checked-out-room');
  const extras = kiosk.ledger.capabilities.has('upselling')
    ? ((await unlessBlocked(() => extrasFor(kiosk, gone))) ?? [])
    : [];
  const extraCharge = [lineOf(kiosk, gone, 'minibar', 210, 21)];
  const writes = [
    () => kiosk.checkOut(departureOf(gone), UNUSUAL),
    () => kiosk.addPayment(paymentOf(kiosk, gone, { card: 231 }), UNUSUAL),
    () => extras[0] && kiosk.extraChargeToFolio({ bookingCode: codeOf(gone), extraCharge }, UNUSUAL),
    () => extras[0] && kiosk.upselling(orderOf(kiosk, gone, extras.slice(0, 1)), late),
    () => kiosk.newGuest({ ...idsOf(gone), guest: stranger(kiosk) }, UNUSUAL),
    () => kiosk.extendStayOption(nightsMore(gone, 1), late),
    () => kiosk.extendStay(nightsMore(gone, 1), late),
    () => kiosk.cancelCheckIn(idsOf(gone), UNUSUAL),
    () => kiosk.checkIn(idsOf(gone), late),
  ];
  for (const write of writes) if (gone.state === 'out' && (await write())) await look();
}

async function afterTheyLeave(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const gone = await walkIn(kiosk, testRooms);
  const { roomType } = shownOf(gone).room;
  await makeEach(kiosk, gone, movesFor(kiosk, gone, false));
  await release(kiosk, gone);
  if (gone.state !== 'out') return;
  await kiosk.stay({ roomName: nameOf(gone) }, unusual('empty-room'));
  // A PMS may hand its rooms out in turn, so it can take several guests to get that one again.
  const others: Room[] = [];
  while (others.length < 4 && !others.some((room) => nameOf(room) === nameOf(gone))) {
    const next = await unlessBlocked(() => walkIn(kiosk, testRooms, undefined, { roomType, size: 1 }));
    if (!next) break;
    others.push(next);
  }
  const heir = others.find((room) => nameOf(room) === nameOf(gone));
  if (heir) {
    await kiosk.stay({ roomName: nameOf(heir) });
    await makeEach(kiosk, heir, movesFor(kiosk, heir, false));
    await haunt(kiosk, gone, () => readBack(kiosk, heir));
  }
  for (const room of others) await release(kiosk, room);
  const last = others[0] ?? gone;
  await haunt(kiosk, last, () => unlessBlocked(() => lookUp(kiosk, last.booking)));
  for (const room of [gone, last]) await release(kiosk, room);
}

/** The key card fails. The guide does not say what is left of the walk-in, but it may not stay in the house. */
async function cancelWalkIn(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const room = await walkIn(kiosk, testRooms);
  await kiosk.cancelCheckIn(idsOf(room), UNUSUAL);
  await kiosk.stay({ roomId: room.roomId }, unusual('empty-room'));
  await unlessBlocked(() => lookUp(kiosk, room.booking));
  // Its room is still its own if it can be checked in again.
  const next = await unlessBlocked(() =>
    walkIn(kiosk, testRooms, undefined, { roomType: shownOf(room).room.roomType }),
  );
  if (room.state === 'due') await unlessBlocked(() => checkIn(kiosk, room, DISPOSABLE_CONDITIONS));
  for (const each of [next, room]) if (each) await release(kiosk, each);
  await lookAround(kiosk);
}

/** Before its first check-in. */
export async function leaveBeforeArriving(kiosk: Kiosk, room: Room): Promise<void> {
  if (nameOf(room)) await withReadBack(kiosk, room, kiosk.checkOut(departureOf(room), nonsense('room-not-checked-in')));
}

const WRITES: MoveName[] = [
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
    title: 'Make every write after every other',
    operations: [...WRITES, 'selectedCultureName'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => inEveryOrder(kiosk, room, room === testRooms.reusable), {
        fallback: testRooms.reusable,
        extendable: true,
      }),
  },
  {
    title: 'Follow a guest who has left',
    operations: ['checkOut', 'stay', 'walkInCheckIn', ...WRITES],
    run: afterTheyLeave,
  },
  { title: 'Cancel a walk-in', operations: ['walkInCheckIn', 'cancelCheckIn'], run: cancelWalkIn },
];
