// Availability is never stored. It is worked out from the stays each time.
import type { Moment } from '../../contract/dates.js';
import { roomStates } from '../store/rooms.js';
import type { Desk } from './desk.js';
import { type Room, roomOf } from './setup.js';

/** The rooms that no stay holds at any time from `from` to `to`. */
export async function unsoldRooms(desk: Desk, from: Moment, to: Moment): Promise<Room[]> {
  return freeRooms(desk, from, to, false);
}

/** The unsold rooms that a guest could also walk into now: clean, and with nobody overstaying. */
export async function vacantRooms(desk: Desk, from: Moment, to: Moment): Promise<Room[]> {
  return freeRooms(desk, from < desk.now ? from : desk.now, to, true);
}

async function freeRooms({ tx, setup }: Desk, from: Moment, to: Moment, now: boolean): Promise<Room[]> {
  const states = await roomStates(tx, { from });
  return states
    .filter(({ nextArrival }) => nextArrival === null || nextArrival >= to)
    .filter(({ ready, occupant }) => !now || (ready === 1 && occupant === null))
    .map(({ roomId }) => roomOf(setup, roomId));
}
