// Measures the bodies that a booking keeps in memory, in characters.
import { sizeOf } from '../../transcript/exchange.js';
import type { Call } from './call.js';
import type { Booking, Change, Room } from './room.js';

function callsOfChange({ call, comparisons, visibility }: Change): (Call | undefined)[] {
  return [
    call,
    ...comparisons.flatMap(({ read, since }) => [read, since]),
    ...Object.values(visibility).flatMap(({ missedBy, missedAgainBy, shownBy }) => [missedBy, missedAgainBy, shownBy]),
  ];
}

function callsOfRoom({ booked, stay, history, lastStateChange }: Room): (Call | undefined)[] {
  const waiting = [booked, stay].flatMap(({ pending, overdue }) => [...pending, ...overdue]);
  const changes = new Set([...history, ...waiting, ...(lastStateChange ? [lastStateChange] : [])]);
  return [booked.read, stay.read, ...[...changes].flatMap(callsOfChange)];
}

/** A call counts once, even if several bookings keep it. */
export function sizeKeptBy(bookings: Booking[], ...more: Call[]): number {
  const kept = bookings.flatMap(({ sale, missedById, rooms }) => [sale, missedById, ...rooms.flatMap(callsOfRoom)]);
  return [...new Set([...kept, ...more])].reduce((total, call) => total + (call ? sizeOf(call.exchange) : 0), 0);
}
