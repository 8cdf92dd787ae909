// Room availability for every offer and sale. It is calculated from the stays, and never stored.
import { addDays, at, dayOf, type Moment } from '../../contract/dates.js';
import { moveStay } from '../store/bookings.js';
import { roomStatesOfType, staysOfType } from '../store/rooms.js';
import type { StayKey } from '../store/tables.js';
import { announce } from './bookings.js';
import type { HotelContext } from './context.js';
import { nightOf, type Period } from './nights.js';
import { isFull, makeSpace, type Placed } from './room-plan.js';
import { type Room, type RoomType, roomOf } from './setup.js';

export interface Wish extends Period {
  type: RoomType;
  /** Default: any of the type. */
  accepts?(roomId: string): boolean;
  /** The guest enters now, so the room must be clean and the previous guest must have left. */
  vacant?: boolean;
  /** The booking that needs the room. Its other rooms are not moved. */
  code?: string;
}

/** A room, and the moves that free it. */
export interface Space {
  room: Room;
  moves: (StayKey & { roomId: string; from: string })[];
}

/** The search first loads only the stays within this many days of the requested dates. That is nearly always enough. */
const FIRST_REACH = 7;

const shifted = (moment: Moment, days: number): Moment => at(addDays(dayOf(moment), days), '0000');

const arrivesAfterToday = ({ setup, now }: HotelContext, arrival: Moment): boolean =>
  nightOf(setup, arrival) > dayOf(now);

async function byMoving(
  context: HotelContext,
  wish: Wish,
  roomIds: string[],
  choices: string[],
  reach: number,
): Promise<Space | undefined> {
  const { arrival, departure, type, code } = wish;
  const [from, to] = [shifted(arrival, -reach), shifted(departure, reach)];
  const stays = (await staysOfType(context.tx, { typeId: type.id, from, to }))
    .filter(({ roomId }) => roomIds.includes(roomId))
    .map((stay): Placed & StayKey => ({
      ...stay,
      // A checked-out stay blocks no night. It stays in the list, because its booking cannot use that room again.
      departure: stay.status === 'CheckOut' ? '' : stay.departure,
      fixed:
        !stay.movable || stay.status !== 'Confirmed' || stay.code === code || !arrivesAfterToday(context, stay.arrival),
      atEdge: stay.arrival < from || stay.departure > to,
    }));
  if (isFull(stays, wish, roomIds.length)) return undefined;
  const newcomer = { arrival, departure, code: '', roomId: '', fixed: false };
  const assigned = makeSpace(roomIds, stays, newcomer, choices);
  if (assigned === 'look further') return byMoving(context, wish, roomIds, choices, 4 * reach);
  if (!assigned) return undefined;
  const moves = stays.flatMap((stay) => {
    const roomId = assigned.get(stay) ?? stay.roomId;
    return roomId === stay.roomId ? [] : { code: stay.code, position: stay.position, roomId, from: stay.roomId };
  });
  return { room: roomOf(context.setup, assigned.get(newcomer) ?? ''), moves };
}

/** Finds a room without changing any data, so an offer and a sale can use the same search. */
export async function findSpace(context: HotelContext, asked: Wish): Promise<Space | undefined> {
  const { tx, setup, now } = context;
  const wish = asked.vacant && now < asked.arrival ? { ...asked, arrival: now } : asked;
  const rooms = await roomStatesOfType(tx, { typeId: wish.type.id, from: wish.arrival });
  const choices = rooms
    .filter(({ roomId }) => wish.accepts?.(roomId) ?? true)
    .filter(({ ready, occupant }) => !wish.vacant || (ready === 1 && occupant === null));
  const free = choices.find(({ nextArrival }) => nextArrival === null || nextArrival >= wish.departure);
  if (free) return { room: roomOf(setup, free.roomId), moves: [] };
  const clearable = choices.filter(({ nextArrival }) => nextArrival && arrivesAfterToday(context, nextArrival));
  const idsOf = (some: typeof rooms): string[] => some.map(({ roomId }) => roomId);
  return clearable.length > 0 ? byMoving(context, wish, idsOf(rooms), idsOf(clearable), FIRST_REACH) : undefined;
}

export async function clearSpace(context: HotelContext, { room, moves }: Space): Promise<Room> {
  for (const { from, ...stay } of moves) {
    await moveStay(context.tx, stay);
    announce(context, 'reservation.updated', stay, { change: 'moved', fromRoomId: from });
  }
  return room;
}
