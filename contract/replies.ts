import { isObject } from './json.js';

/** Null, `{}` and a reservation with no rooms all say that nothing was found (6.3). */
export function isEmptyReservation(result: unknown): boolean {
  if (!isObject(result))
    return result === null || result === undefined || (Array.isArray(result) && result.length === 0);
  const field = (name: string): unknown => Object.entries(result).find(([key]) => key.toLowerCase() === name)?.[1];
  const rooms = field('reservationcomponent');
  // A result with an id but no list is a reservation whose list is missing or has the wrong name.
  return Array.isArray(rooms) ? rooms.length === 0 : !rooms && (rooms === null || !field('reservationid'));
}
