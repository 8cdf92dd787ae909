// What a read does to a room's page. Whatever it showed is adopted, so that one fault is one finding.
import type { ReservationComponent } from '../../../contract/models.js';
import { isWrite, operations } from '../../../contract/operations/index.js';
import type { Call } from './call.js';
import type { Comparison } from './comparison.js';
import { addRoom, type Booking, type Change, type Room, type Stay, stateSaidBy, type View } from './room.js';

/** A room in a read that no write overlapped. */
export interface Observation {
  room: Room;
  was: ReservationComponent | undefined;
  is: ReservationComponent;
  /** Into the reply. */
  path: string;
  since: Call | undefined;
  changes: Change[];
}

const writes = ({ pending }: View<unknown>): Call[] =>
  pending.map(({ call }) => call).filter(({ name }) => isWrite(operations[name]));

export const isQuiet = (view: View<unknown>, read: Call): boolean =>
  read.started >= view.settledAt && writes(view).every(({ ended }) => ended <= read.started);

export function adopt<Shown>(view: View<Shown>, shown: Shown | undefined, read: Call, comparisons: Comparison[]): void {
  for (const check of comparisons) for (const change of check.expectedFrom) change.comparisons.push(check);
  view.settledAt = Math.max(view.settledAt, ...writes(view).map(({ ended }) => ended));
  // A write that got no reply, and has left no trace, may still be on its way.
  const traceless = (change: Change): boolean =>
    change.call.trouble === 'silence' &&
    !!change.effect.must &&
    !comparisons.some(({ expectedFrom, is, expected }) => expectedFrom.includes(change) && is === expected);
  Object.assign(view, { shown, read, pending: view.pending.filter(traceless) });
}

export function adoptState(room: Room, is: ReservationComponent): void {
  const said = stateSaidBy(is.room.status);
  const { move } = room;
  if (said === 'in' || said === 'out') room.state = said;
  else if ((is.room.isAvailable ?? said === 'due') && room.state !== 'out') room.state = 'due';
  else if (move?.from === 'due' && room.whenDue?.room.isAvailable) room.state ??= 'in';
  else room.state ??= move?.effect.state === 'due' ? move.from : said;
  room.first ??= is;
  if (room.state === 'due' && (is.room.isAvailable || !move)) room.whenDue = is;
}

/** A hotel that assigns the room at check-in may give it another id then. */
export function roomFor(booking: Booking, shown: ReservationComponent[], index: number): Room | undefined {
  const roomId = shown[index]?.room.roomId;
  // One room may be booked twice over, for dates that follow each other. Calls can name only the first.
  if (!roomId || shown.findIndex(({ room }) => room.roomId === roomId) < index) return undefined;
  const known = booking.rooms.find((room) => room.roomId === roomId);
  const before = booking.rooms[index];
  const reassigned =
    before?.booked.pending.some(({ effect }) => effect.may?.includes('room.roomName')) &&
    !shown.some(({ room }) => room.roomId === before.roomId);
  return known ?? (before && reassigned ? Object.assign(before, { roomId }) : addRoom(booking, roomId));
}

/** Is it this room's party that Stay shows? Undefined if either has no guests to go by. */
export function showsPartyOf({ booked, stay: view }: Room, stay: Stay): boolean | undefined {
  const known = [...(booked.shown?.room.guest ?? []), ...(view.shown?.guests ?? [])];
  if (known.length === 0 || stay.guests.length === 0) return undefined;
  return stay.guests.some(({ guestId }) => known.some((guest) => guest.guestId === guestId));
}
