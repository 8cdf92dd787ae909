// The rooms that the deep visits may use, and how they come by a fresh one.
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Room } from '../../ledger/room.js';
import { UNUSUAL } from '../../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { checkOut, nightsMore, payUp } from '../steps/leaving.js';
import { type Catalogue, typesOnSale, type Wish } from '../steps/offers.js';
import { type Sold, sell } from '../steps/walk-in.js';

export interface TestRooms {
  reusable?: Room;
  /** The lent rooms of one booking. */
  group: Room[];
  /** Checked in if the hotel allowed it. It is checked out after the deep visits. */
  disposable?: Room;
  /** Likewise. It keeps its room until then, which no walk-in may be given. */
  departing?: Room;
  /** What is on sale, and the first walk-in, whose terms the hotel is known to take. */
  shop?: { catalogue: Catalogue; first: Sold };
}

export type Sale = RequestOf<'walkInCheckIn'>;

/** No more rooms are sold where they could not be given back. */
export function shopOf({ shop }: TestRooms): NonNullable<TestRooms['shop']> {
  if (shop?.first.room.state !== 'out') throw new VisitBlocked('It needs walk-ins that can be checked out again.');
  return shop;
}

export async function walkIn(
  kiosk: Kiosk,
  testRooms: TestRooms,
  change: (sale: Sale) => Partial<Sale> = () => ({}),
  wish: Partial<Wish> = {},
): Promise<Room> {
  const { catalogue, first } = shopOf(testRooms);
  const types = wish.roomType ? [wish.roomType] : await typesOnSale(kiosk);
  const wishes = types.slice(0, 3).map((roomType) => ({
    roomType,
    nights: wish.nights ?? first.offer.nights,
    size: Math.min(wish.size ?? first.offer.size, roomType.maxOccupancy || 1),
  }));
  return (await sell(kiosk, catalogue, wishes, [{ ...first.terms, change, tag: UNUSUAL }])).room;
}

export async function release(kiosk: Kiosk, room: Room): Promise<void> {
  if (room.state !== 'in') return;
  await unlessBlocked(() => payUp(kiosk, room));
  await unlessBlocked(() => checkOut(kiosk, room));
}

/** A room that is checked in and may be spoiled, where no fresh one can be had. */
export const standingRoom = ({ shop, disposable }: TestRooms): Room | undefined =>
  [shop?.first.room, disposable].find((room) => room?.state === 'in' && room.booking.code);

/** A walk-in whose room is not booked again soon, if any type has one. */
async function walkInWithNightsToSpare(kiosk: Kiosk, testRooms: TestRooms): Promise<Room> {
  shopOf(testRooms);
  for (const roomType of (await typesOnSale(kiosk)).slice(0, 4)) {
    const room = await walkIn(kiosk, testRooms, undefined, { roomType });
    if ((await kiosk.extendStayOption(nightsMore(room, 12), UNUSUAL)).result) return room;
    await release(kiosk, room);
  }
  return walkIn(kiosk, testRooms);
}

interface Needs {
  /** For work that a lent room can bear. */
  fallback?: Room;
  /** Only the first guest of the party is registered. */
  withPlaces?: true;
  extendable?: true;
}

/** Works on a fresh walk-in, or else on a standing room. */
export async function inRoom(
  kiosk: Kiosk,
  testRooms: TestRooms,
  work: (room: Room) => Promise<unknown>,
  { fallback, withPlaces, extendable }: Needs = {},
): Promise<void> {
  const leadOnly = ({ guests }: Sale): Partial<Sale> => ({ guests: guests?.slice(0, 1) });
  const fresh = await unlessBlocked(() =>
    extendable ? walkInWithNightsToSpare(kiosk, testRooms) : walkIn(kiosk, testRooms, withPlaces && leadOnly),
  );
  const room = fresh ?? standingRoom(testRooms) ?? fallback;
  if (!room) throw new VisitBlocked('It needs a walk-in, or --disposable-code.');
  try {
    await work(room);
  } finally {
    if (fresh) await release(kiosk, fresh);
  }
}

export const isReusable = ({ reusable, group }: TestRooms, room: Room): boolean =>
  room === reusable || group.includes(room);
