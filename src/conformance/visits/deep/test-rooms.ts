// The rooms that the deep visits may use, and the functions that create a new walk-in.
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Room } from '../../ledger/room.js';
import { UNUSUAL } from '../../ledger/tags.js';
import { unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { checkOut, nightsMore, payAllRooms } from '../steps/leaving.js';
import { type Catalogue, type StayQuery, typesOnSale } from '../steps/offers.js';
import { type Sold, sell } from '../steps/walk-in.js';

export interface TestRooms {
  reusable?: Room;
  /** The rooms of the reusable multi-room booking. */
  group: Room[];
  /** It is checked in if the PMS allowed that. It is checked out after the deep visits. */
  disposable?: Room;
  /** It is also checked out after the deep visits. Until then, the PMS must not give its room to a walk-in. */
  departing?: Room;
  /** The catalogue, and the first walk-in. The PMS is known to accept the options of that walk-in. */
  walkInSetup?: { catalogue: Catalogue; first: Sold };
}

export type Sale = RequestOf<'walkInCheckIn'>;

/** Throws unless the first walk-in has checked out. The checker does not sell rooms that it cannot free again. */
export function requireWalkInSetup({ walkInSetup }: TestRooms): NonNullable<TestRooms['walkInSetup']> {
  if (walkInSetup?.first.room.state !== 'out')
    throw new VisitBlocked('It needs walk-ins that can be checked out again.');
  return walkInSetup;
}

export async function walkIn(
  kiosk: Kiosk,
  testRooms: TestRooms,
  change: (sale: Sale) => Partial<Sale> = () => ({}),
  query: Partial<StayQuery> = {},
): Promise<Room> {
  const { catalogue, first } = requireWalkInSetup(testRooms);
  const types = query.roomType ? [query.roomType] : await typesOnSale(kiosk);
  const queries = types.slice(0, 3).map((roomType) => ({
    roomType,
    nights: query.nights ?? first.offer.nights,
    size: Math.min(query.size ?? first.offer.size, roomType.maxOccupancy || 1),
  }));
  return (await sell(kiosk, catalogue, queries, [{ ...first.saleOptions, change, tag: UNUSUAL }])).room;
}

export async function release(kiosk: Kiosk, room: Room): Promise<void> {
  if (room.state !== 'in') return;
  await unlessBlocked(() => payAllRooms(kiosk, room));
  await unlessBlocked(() => checkOut(kiosk, room));
}

/** A disposable room that is already checked in. It is used when a new walk-in is not possible. */
export const checkedInDisposableRoom = ({ walkInSetup, disposable }: TestRooms): Room | undefined =>
  [walkInSetup?.first.room, disposable].find((room) => room?.state === 'in' && room.booking.code);

/** Prefers a walk-in whose room is free for the following nights, if any room type has one. */
async function walkInWithNightsToSpare(kiosk: Kiosk, testRooms: TestRooms): Promise<Room> {
  requireWalkInSetup(testRooms);
  for (const roomType of (await typesOnSale(kiosk)).slice(0, 4)) {
    const room = await walkIn(kiosk, testRooms, undefined, { roomType });
    if ((await kiosk.extendStayOption(nightsMore(room, 12), UNUSUAL)).result) return room;
    await release(kiosk, room);
  }
  return walkIn(kiosk, testRooms);
}

interface Needs {
  /** A reusable room. Set it only if the work is safe for a reusable booking. */
  fallback?: Room;
  /** Only the first guest of the party is registered. */
  withPlaces?: true;
  extendable?: true;
}

/** Runs `work` on a new walk-in, or else on a disposable room that is already checked in. */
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
  const room = fresh ?? checkedInDisposableRoom(testRooms) ?? fallback;
  if (!room) throw new VisitBlocked('It needs a walk-in, or --disposable-code.');
  try {
    await work(room);
  } finally {
    if (fresh) await release(kiosk, fresh);
  }
}

export const isReusable = ({ reusable, group }: TestRooms, room: Room): boolean =>
  room === reusable || group.includes(room);
