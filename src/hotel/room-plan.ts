// Makes space in one type's rooms by moving stays between them. It knows no clock and no database.
import { latest } from '../../contract/dates.js';
import type { Period } from './nights.js';

export interface Placed extends Period {
  code: string;
  roomId: string;
  fixed: boolean;
  /** It could move, but the stays around it are not all known. */
  atEdge?: boolean;
}

/** Where stays are fixed far ahead, the search is a hard problem. Past this many wrong turns it gives up. */
const MAX_BACKTRACKS = 2000;

const overlap = (one: Period, other: Period): boolean => one.arrival < other.departure && other.arrival < one.departure;

/** A kiosk tells the rooms of a booking apart by roomId alone, so two of them never share one. */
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
 * Puts the newcomer in one of `choices`, and whoever that displaces in another room, and so on. The homeless
 * are housed in order of arrival, by preference where they displace only later arrivals. Unless a night is full
 * there always is such a room, so where all may move it takes no wrong turn. Gives each moved stay's new room.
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
      // The sooner the displaced leave, the sooner the moving ends.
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
