// Concurrent requests, as from two kiosks: each write with itself and with other writes, and different reads.

import type { RoomType } from '../../../../contract/models.js';
import type { Call } from '../../ledger/call.js';
import { nameOf, type Room } from '../../ledger/room.js';
import { UNUSUAL } from '../../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { lineOf } from '../steps/extras.js';
import { guestsIn } from '../steps/guests.js';
import { departureOf, payAllRooms } from '../steps/leaving.js';
import { quote, typesOnSale } from '../steps/offers.js';
import { paymentOf } from '../steps/payments.js';
import { codeOf, idsOf, lookUp, readBack, withReadBack } from '../steps/read-back.js';
import { roomSoldBy, saleOf } from '../steps/walk-in.js';
import type { Visit } from '../visit.js';
import { actionsFor, atOnce, changesState, runAction, runActionsAtOnce } from './actions.js';
import { randomGuest } from './guests.js';
import { inRoom, isReusable, release, requireWalkInSetup, type TestRooms, walkIn } from './test-rooms.js';

const twice = <T>(send: () => Promise<T>): Promise<(T | undefined)[]> => atOnce([send(), send()]);

async function writeAtOnce(kiosk: Kiosk, room: Room, reusable: boolean): Promise<void> {
  const names = actionsFor(kiosk, room, reusable).filter(
    (name) => !changesState(name) && name !== 'selectedCultureName' && name !== 'bookingFormId',
  );
  for (const first of [0, 4])
    await runActionsAtOnce(
      kiosk,
      [0, 1, 2, 3].map((size) => [room, 'addPayment', first + size]),
    );
  for (const [index, name] of names.entries())
    for (const other of names.slice(index))
      await runActionsAtOnce(kiosk, [
        [room, name, 2],
        [room, other, 3],
      ]);
  const payment = paymentOf(kiosk, room, { generic: 17 });
  await withReadBack(
    kiosk,
    room,
    twice(() => kiosk.addPayment(payment, UNUSUAL)),
  );
  const charge = { bookingCode: codeOf(room), extraCharge: [lineOf(kiosk, room, 'juice', 80, 8)] };
  if (names.includes('extraChargeToFolio'))
    await withReadBack(
      kiosk,
      room,
      twice(() => kiosk.extraChargeToFolio(charge, UNUSUAL)),
    );
}

async function registerAtOnce(kiosk: Kiosk, room: Room, same: boolean): Promise<void> {
  const one = randomGuest(kiosk);
  const guests = [one, same ? one : randomGuest(kiosk)];
  await withReadBack(kiosk, room, atOnce(guests.map((guest) => kiosk.newGuest({ ...idsOf(room), guest }, UNUSUAL))));
  const guestIds = guestsIn(room)
    .flatMap(({ guestId }) => guestId ?? [])
    .slice(-4);
  const print = (guestId: string): Promise<Call> => kiosk.bookingFormId({ reservationId: room.booking.id, guestId });
  await atOnce((same ? guestIds.slice(-1).flatMap((guestId) => [guestId, guestId]) : guestIds).map(print));
  for (const guestId of guestIds) await print(guestId);
}

async function checkInAtOnce(kiosk: Kiosk, { reusable, group }: TestRooms): Promise<void> {
  const rooms = group.slice(0, 2);
  if (kiosk.ledger.capabilities.of('cancelCheckIn').missing) throw new VisitBlocked('It needs Cancel CheckIn.');
  for (const name of rooms.length > 0 ? (['addPayment', 'checkIn', 'cancelCheckIn'] as const) : [])
    await runActionsAtOnce(
      kiosk,
      rooms.map((room) => [room, name, 1]),
    );
  if (!reusable) return;
  for (const name of ['checkIn', 'cancelCheckIn'] as const)
    await runActionsAtOnce(kiosk, [
      [reusable, name, 0],
      [reusable, name, 0],
    ]);
  for (const other of ['addPayment', 'newGuest'] as const)
    for (const name of ['checkIn', 'cancelCheckIn'] as const)
      await runActionsAtOnce(kiosk, [
        [reusable, other, 5],
        [reusable, name, 0],
      ]);
  if (reusable.state !== 'due') await runAction(kiosk, reusable, 'cancelCheckIn', 0);
}

/** Returns the rooms that were sold and that belong to no other booking. */
export async function sellAtOnce(
  kiosk: Kiosk,
  testRooms: TestRooms,
  roomType: RoomType,
  count: number,
): Promise<Room[]> {
  const { catalogue, first } = requireWalkInSetup(testRooms);
  const offer = await quote(kiosk, catalogue, {
    roomType,
    nights: first.offer.nights > 2 ? first.offer.nights : 1,
    size: 1,
  });
  const sales = [];
  while (offer && sales.length < count) sales.push(await saleOf(kiosk, offer, first.saleOptions));
  const rooms = [];
  for (const call of await atOnce(sales.map((sale) => kiosk.walkInCheckIn(sale, UNUSUAL))))
    rooms.push(call && (await unlessBlocked(() => roomSoldBy(kiosk, call))));
  return rooms.filter((room) => room !== undefined);
}

async function arriveAndLeaveAtOnce(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const [roomType] = await typesOnSale(kiosk);
  const rooms = roomType ? await sellAtOnce(kiosk, testRooms, roomType, 3) : [];
  await readAtOnce(kiosk);
  await runActionsAtOnce(
    kiosk,
    rooms.map((room, size) => [room, 'addPayment', size]),
  );
  await runActionsAtOnce(
    kiosk,
    rooms.map((room) => [room, 'bookingFormId', 0]),
  );
  for (const room of rooms) await payAllRooms(kiosk, room);
  await atOnce([...rooms, ...rooms.slice(0, 1)].map((room) => kiosk.checkOut(departureOf(room), UNUSUAL)));
  for (const room of rooms) {
    await kiosk.stay({ roomId: room.roomId });
    await unlessBlocked(() => lookUp(kiosk, room.booking));
    await release(kiosk, room);
  }
}

/** The reply to a walk-in is lost, and the kiosk sends it again. The PMS may return the same room or another one. */
async function walkInTwice(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const room = await walkIn(kiosk, testRooms);
  const { sale } = room.booking;
  const again = sale?.outcome === 'done' && (await kiosk.walkInCheckIn(sale.request, UNUSUAL));
  const second = again && (await unlessBlocked(() => roomSoldBy(kiosk, again)));
  await readBack(kiosk, room);
  for (const each of [second, room]) if (each) await release(kiosk, each);
}

async function readAtOnce(kiosk: Kiosk): Promise<void> {
  const rooms = kiosk.ledger.bookings
    .rooms()
    .filter(({ state, booking }) => booking.code && (state === 'in' || state === 'due'));
  const codes = [...new Set(rooms.map(codeOf))].slice(-4);
  const inHouse = kiosk.ledger.capabilities.has('stay') ? rooms.filter(({ state }) => state === 'in').slice(-4) : [];
  for (let round = 0; round < 2; round++) {
    await atOnce(codes.map((bookingCode) => kiosk.reservation({ bookingCode })));
    await atOnce(inHouse.map((room) => kiosk.stay(round ? { roomName: nameOf(room) } : { roomId: room.roomId })));
  }
}

export const races: Visit<TestRooms>[] = [
  {
    title: 'Write to one room concurrently',
    operations: ['addPayment', 'newGuest', 'upselling', 'extraChargeToFolio', 'extendStay'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => writeAtOnce(kiosk, room, isReusable(testRooms, room)), {
        fallback: testRooms.reusable,
        extendable: true,
      }),
  },
  {
    title: 'Register guests and print forms concurrently',
    operations: ['newGuest', 'bookingFormId'],
    async run(kiosk, testRooms) {
      for (const same of [false, true])
        await inRoom(kiosk, testRooms, (room) => registerAtOnce(kiosk, room, same), { withPlaces: true });
    },
  },
  { title: 'Check in concurrently', operations: ['checkIn', 'cancelCheckIn', 'addPayment'], run: checkInAtOnce },
  { title: 'Read different bookings concurrently', operations: ['reservation', 'stay'], run: readAtOnce },
  {
    title: 'Walk in and check out concurrently',
    operations: ['walkInCheckIn', 'checkOut', 'stay'],
    run: arriveAndLeaveAtOnce,
  },
  { title: 'Send a walk-in twice', operations: ['walkInCheckIn'], run: walkInTwice },
];
