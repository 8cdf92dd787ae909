// The ledger takes what a read shows as the room's new state. So each write is checked independently of earlier ones.
import type { ReservationComponent } from '../../../contract/models.js';
import { isWrite, operations } from '../../../contract/operations/index.js';
import type { Call } from './call.js';
import { addRoom, type Booking, type Change, type Room, type View } from './room.js';
import { stateSaidBy } from './status.js';
import type { ReadResult } from './visibility.js';

/** A room in a read that no write overlapped. */
export interface Observation {
  room: Room;
  was: ReservationComponent | undefined;
  is: ReservationComponent;
  /** The JSON path of the room in the reply. */
  path: string;
  since: Call | undefined;
  changes: Change[];
}

const writes = ({ pending }: View<unknown>): Call[] =>
  pending.map(({ call }) => call).filter(({ name }) => isWrite(operations[name]));

export const isQuiet = (view: View<unknown>, read: Call): boolean =>
  read.started >= view.settledAt && writes(view).every(({ ended }) => ended <= read.started);

export function adopt<Shown>(view: View<Shown>, shown: Shown | undefined, read: Call, result: ReadResult): void {
  const { comparisons, postponed } = result;
  for (const comparison of comparisons)
    for (const change of comparison.expectedFrom) change.comparisons.push(comparison);
  view.settledAt = Math.max(view.settledAt, ...writes(view).map(({ ended }) => ended));
  // The PMS may still apply a write that got no reply and that no read has shown.
  const mayStillArrive = (change: Change): boolean =>
    change.call.trouble === 'silence' &&
    !!change.effect.must &&
    !comparisons.some(({ expectedFrom, is, expected }) => expectedFrom.includes(change) && is === expected);
  Object.assign(view, {
    shown,
    read,
    pending: view.pending.filter((change) => mayStillArrive(change) || postponed.includes(change)),
  });
}

export function adoptState(room: Room, is: ReservationComponent): void {
  const said = stateSaidBy(is.room.status);
  const { lastStateChange } = room;
  if (said === 'in' || said === 'out') room.state = said;
  else if ((is.room.isAvailable ?? said === 'due') && room.state !== 'out') room.state = 'due';
  else if (lastStateChange?.from === 'due' && room.whenDue?.room.isAvailable) room.state ??= 'in';
  else room.state ??= lastStateChange?.effect.state === 'due' ? lastStateChange.from : said;
  room.first ??= is;
  if (room.state === 'due' && (is.room.isAvailable || !lastStateChange)) room.whenDue = is;
}

/** A hotel that assigns the room at check-in may give it another id then. */
export function roomFor(booking: Booking, shown: ReservationComponent[], index: number): Room | undefined {
  const roomId = shown[index]?.room.roomId;
  // A booking may have the same room twice, for consecutive dates. Requests can refer only to the first.
  if (!roomId || shown.findIndex(({ room }) => room.roomId === roomId) < index) return undefined;
  const known = booking.rooms.find((room) => room.roomId === roomId);
  const before = booking.rooms[index];
  const reassigned =
    before?.booked.pending.some(({ effect }) => effect.may?.includes('room.roomName')) &&
    !shown.some(({ room }) => room.roomId === before.roomId);
  return known ?? (before && reassigned ? Object.assign(before, { roomId }) : addRoom(booking, roomId));
}
