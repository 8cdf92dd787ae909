// Frees a room by moving stays between rooms of one type. It uses no clock and no database.
import { latest } from '../../contract/dates.js';
import type { Period } from './nights.js';

export interface Placed extends Period {
  code: string;
  roomId: string;
  fixed: boolean;
  /** The stay could move, but not all the stays around it were loaded. */
  atEdge?: boolean;
}

/** With fixed stays far in the future, the search can be very slow. It stops after this many backtracks. */
const MAX_BACKTRACKS = 2000;

const overlap = (one: Period, other: Period): boolean => one.arrival < other.departure && other.arrival < one.departure;

/** A kiosk identifies the rooms of a booking only by roomId, so two stays of one booking never share a room. */
const clash = (one: Placed, other: Placed): boolean => one.code === other.code || overlap(one, other);

/** Is every room taken at some moment of this period? Then no move can help. */
export function isFull(stays: Period[], period: Period, rooms: number): boolean {
  const within = stays.filter((stay) => overlap(stay, period));
  const moments = new Set(within.map(({ arrival }) => latest(arrival, period.arrival)));
  return [...moments].some(
    (at) => within.filter(({ arrival, departure }) => arrival <= at && at < departure).length >= rooms,
  );
}

/**
 * Puts the new stay in one of `choices`, then moves each displaced stay to another room, and so on. Displaced stays
 * are placed in order of arrival, preferably where they displace only later arrivals. Such a room always exists unless
 * a night is full, so the search never backtracks if all stays may move. Returns the new room of each moved stay.
 */
export function makeSpace(
  roomIds: string[],
  stays: Placed[],
  newcomer: Placed,
  choices: string[],
): Map<Placed, string> | 'look further' | undefined {
  const inRoom = new Map(roomIds.map((roomId) => [roomId, stays.filter((stay) => stay.roomId === roomId)]));
  const assigned = new Map<Placed, string>();
  let [backtracks, metEdge] = [0, false];

  function assign([stay, ...waiting]: Placed[]): boolean {
    if (!stay) return true;
    const options = (stay === newcomer ? choices : roomIds).flatMap((roomId) => {
      const displaced = inRoom.get(roomId)?.filter((other) => clash(stay, other)) ?? [];
      if (displaced.some((other) => other.fixed || assigned.has(other))) return [];
      metEdge ||= displaced.some(({ atEdge }) => atEdge);
      if (displaced.some(({ atEdge }) => atEdge)) return [];
      const reachesBack = displaced.some(({ arrival }) => arrival <= stay.arrival);
      // Prefer to displace stays that end early, because fewer moves follow.
      const until = latest(...displaced.map(({ departure }) => departure));
      return { roomId, displaced, cost: `${Number(reachesBack)} ${until}` };
    });
    for (const { roomId, displaced } of options.sort((one, other) => one.cost.localeCompare(other.cost))) {
      const before = inRoom.get(roomId) ?? [];
      inRoom.set(roomId, [...before.filter((other) => !displaced.includes(other)), stay]);
      assigned.set(stay, roomId);
      if (assign([...waiting, ...displaced].sort((one, other) => one.arrival.localeCompare(other.arrival))))
        return true;
      inRoom.set(roomId, before);
      assigned.delete(stay);
      if (++backtracks > MAX_BACKTRACKS) break;
    }
    return false;
  }
  if (assign([newcomer])) return assigned;
  return metEdge ? 'look further' : undefined;
}
