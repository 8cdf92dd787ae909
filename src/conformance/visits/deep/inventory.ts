// Sells all rooms of a type and then frees them. In between, it calls every operation that offers a room.
import { addDays, at, dayOf } from '../../../../contract/dates.js';
import type { RoomType } from '../../../../contract/models.js';
import type { Call } from '../../ledger/call.js';
import type { Room } from '../../ledger/room.js';
import { type Nonsense, nearMiss, nonsense, UNUSUAL, unusual } from '../../ledger/tags.js';
import { resultOf, unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { nightsMore } from '../steps/leaving.js';
import { typesOnSale } from '../steps/offers.js';
import { idsOf, readBack } from '../steps/read-back.js';
import { roomSoldBy, saleOf, sell } from '../steps/walk-in.js';
import type { Visit } from '../visit.js';
import { readOpenBookings } from '../without-booking.js';
import { randomGuest } from './guests.js';
import { sellAtOnce } from './races.js';
import { release, requireWalkInSetup, type Sale, type TestRooms, walkIn } from './test-rooms.js';

/** The checker does not sell out a type that has more free rooms than this. */
export const MOST_ROOMS = 12;
const MOST_TYPES = 5;
const LONG_STAY = 21;
const SOLD_OUT = unusual('sold-out');

const isOnSale = async (kiosk: Kiosk, { roomTypeId }: RoomType): Promise<boolean> =>
  (await typesOnSale(kiosk)).some((type) => type.roomTypeId === roomTypeId);

async function sellWhile(sellOne: () => Promise<Room | undefined>): Promise<Room[]> {
  const rooms: Room[] = [];
  for (let room = await unlessBlocked(sellOne); room; room = await unlessBlocked(sellOne))
    if (rooms.push(room) === MOST_ROOMS) break;
  return rooms;
}

/** Sends a walk-in that the PMS should refuse. If the PMS accepts it, the room is checked out again. */
async function tryToSell(
  kiosk: Kiosk,
  testRooms: TestRooms,
  change: (sale: Sale) => Partial<Sale>,
  tag = SOLD_OUT,
): Promise<void> {
  const { offer, saleOptions } = requireWalkInSetup(testRooms).first;
  const sale = await saleOf(kiosk, { ...offer, size: 1 }, saleOptions);
  const call = await kiosk.walkInCheckIn({ ...sale, numberOfAdults: 1, numberOfChildren: 0, ...change(sale) }, tag);
  const room = await unlessBlocked(() => roomSoldBy(kiosk, call));
  if (room) await release(kiosk, room);
  // A refused walk-in must not create a booking.
  else if (call.outcome === 'refused')
    await kiosk.reservation(
      { lastName: sale.guests?.[0]?.lastName1, departure: dayOf(call.request.departure) },
      nearMiss('refused-walk-in'),
    );
}

async function askWhenSoldOut(kiosk: Kiosk, testRooms: TestRooms, { roomTypeId }: RoomType): Promise<void> {
  const { request } = requireWalkInSetup(testRooms).first.offer;
  if (testRooms.reusable && kiosk.ledger.capabilities.has('upselling'))
    await kiosk.roomUpgradeOptions(idsOf(testRooms.reusable), SOLD_OUT);
  const stay = { roomTypeId, numberOfNights: 1, numberOfAdults: 1, numberOfChildren: 0 };
  await kiosk.totalPrice({ ...request, ...stay }, SOLD_OUT);
  await tryToSell(kiosk, testRooms, () => ({ roomTypeId, departure: at(addDays(request.arrivalDate, 1), '1200') }));
}

/** Finds where the room's next booking begins, and then tries to extend into that booking. */
export async function extendTooFar(kiosk: Kiosk, room: Room, most: number): Promise<void> {
  const ask = (nights: number): Promise<Call<'extendStayOption'>> =>
    kiosk.extendStayOption(nightsMore(room, nights), UNUSUAL);
  if ((await ask(most)).outcome !== 'refused') return;
  // Use the shortest refused extension. The PMS is least likely to refuse that one because of its length.
  for (const nights of [1, 3, 7, 12, most]) {
    const { outcome, request } = await ask(nights);
    if (outcome !== 'refused') continue;
    await kiosk.extendStay(request, nonsense('unavailable-nights'));
    return readBack(kiosk, room);
  }
}

/** Returns false if the rooms did not become available again, for example because they wait for housekeeping. */
async function sellOut(kiosk: Kiosk, testRooms: TestRooms, roomType: RoomType): Promise<boolean> {
  const { catalogue, first } = requireWalkInSetup(testRooms);
  const query = { roomType, nights: first.offer.nights > 2 ? first.offer.nights : 1, size: 1 };
  const rooms = await sellWhile(async () =>
    (await isOnSale(kiosk, roomType)) ? (await sell(kiosk, catalogue, [query], [first.saleOptions])).room : undefined,
  );
  const isSmall = rooms.length < MOST_ROOMS;
  if (isSmall) await askWhenSoldOut(kiosk, testRooms, roomType);
  await readOpenBookings(kiosk);
  for (const room of isSmall ? rooms : []) await extendTooFar(kiosk, room, LONG_STAY - query.nights);
  // Free one room. Two concurrent walk-ins will ask for it.
  const last = isSmall ? rooms.pop() : undefined;
  if (last) await release(kiosk, last);
  // A refused walk-in must not take that room.
  const impossible = ({ guests }: Sale): Partial<Sale> => ({
    roomTypeId: roomType.roomTypeId,
    guests: [{ ...guests?.[0], birthdate: '19841345' }],
  });
  if (last && (await isOnSale(kiosk, roomType)))
    await tryToSell(kiosk, testRooms, impossible, nonsense('impossible-date'));
  if (last && (await isOnSale(kiosk, roomType))) rooms.push(...(await sellAtOnce(kiosk, testRooms, roomType, 2)));
  for (const room of rooms) await release(kiosk, room);
  if (!(await isOnSale(kiosk, roomType))) return false;
  const longStays = isSmall
    ? await sellWhile(() => walkIn(kiosk, testRooms, undefined, { ...query, nights: LONG_STAY }))
    : [];
  for (const room of longStays) await release(kiosk, room);
  return true;
}

async function sellTypesOut(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  requireWalkInSetup(testRooms);
  const listed = resultOf(await kiosk.roomTypes()).roomType;
  for (const type of listed.filter(({ isAvailable }) => isAvailable === false).slice(0, 2))
    await askWhenSoldOut(kiosk, testRooms, type);
  // Start at the end of the list. Hotels list their suites last, and have few of them.
  for (const type of listed
    .filter(({ isAvailable }) => isAvailable)
    .reverse()
    .slice(0, MOST_TYPES))
    if (!(await sellOut(kiosk, testRooms, type))) return;
}

async function impossibleWalkIns(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const { maxOccupancy } = requireWalkInSetup(testRooms).first.offer.roomType;
  const closed = kiosk.ledger.capabilities
    .of('boardTypes')
    .done?.result?.boardType.find(({ isAvailable }) => isAvailable === false);
  const wrongs: Partial<Record<Nonsense, (sale: Sale) => Partial<Sale>>> = {
    'too-many-guests': () => ({ numberOfAdults: maxOccupancy, numberOfChildren: 2 }),
    'departure-before-arrival': ({ arrival }) => ({ departure: at(addDays(dayOf(arrival), -1), '1200') }),
    'impossible-date': ({ guests }) => ({
      numberOfAdults: 2,
      guests: [...(guests ?? []), randomGuest(kiosk, { birthdate: '19841345' })],
    }),
    'unavailable-board': closed && (() => ({ boardTypeId: closed.boardTypeId })),
  };
  for (const [what, change] of Object.entries(wrongs))
    if (change) await tryToSell(kiosk, testRooms, change, nonsense(what as Nonsense));
}

/** Asks for the price of boards, rates and time slots that are listed with isAvailable: false. */
async function quoteUnavailableItems(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const { request, size, nights } = requireWalkInSetup(testRooms).first.offer;
  const unavailable = <T extends { isAvailable: boolean }>(items: readonly T[] = []): T[] =>
    items.filter(({ isAvailable }) => isAvailable === false).slice(0, 2);
  // The earlier walk-ins may have taken the last room of the offer's type.
  const [{ roomTypeId, maxOccupancy } = requireWalkInSetup(testRooms).first.offer.roomType] = await typesOnSale(kiosk);
  const numberOfAdults = Math.min(size, maxOccupancy || 1, 2);
  const numberOfNights = nights > 2 ? nights : 1;
  const stay = { ...request, roomTypeId, numberOfAdults, numberOfChildren: 0, numberOfNights };
  const boards = await kiosk.boardTypes(
    { RoomTypeId: roomTypeId, NumberGuests: numberOfAdults, Nights: numberOfNights },
    UNUSUAL,
  );
  const changes = [
    ...unavailable(boards.result?.boardType).map(({ boardTypeId }) => ({ boardTypeId })),
    ...unavailable((await kiosk.rates()).result).map(({ rateId }) => ({ rateId })),
    ...unavailable((await kiosk.timeSlots()).result?.timeSlots).map(({ timeSlotId }) => ({ timeSlotId })),
  ];
  for (const change of changes) await kiosk.totalPrice({ ...stay, ...change }, UNUSUAL);
}

export const inventory: Visit<TestRooms>[] = [
  {
    title: 'Extend into the next booking',
    operations: ['extendStay'],
    async run(kiosk, { disposable, departing }) {
      for (const room of [disposable, departing]) if (room?.state === 'in') await extendTooFar(kiosk, room, 28);
    },
  },
  {
    title: 'Quote items that are not available',
    operations: ['totalPrice', 'boardTypes', 'rates', 'timeSlots'],
    run: quoteUnavailableItems,
  },
  { title: 'Ask for impossible walk-ins', operations: ['walkInCheckIn'], run: impossibleWalkIns },
  {
    title: 'Sell all rooms of a type, and free them again',
    operations: ['walkInCheckIn', 'roomTypes', 'totalPrice', 'roomUpgradeOptions', 'extendStayOption'],
    run: sellTypesOut,
  },
];
