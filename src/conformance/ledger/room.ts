// The ledger's pages: a booking, its rooms, and what has been done to them.
import type { Guest, Reservation, ReservationComponent } from '../../../contract/models.js';
import type { OperationName, ResultOf } from '../../../contract/operations/index.js';
import type { Call } from './call.js';
import type { Comparison } from './comparison.js';
import type { Effect } from './effects.js';

export type State = 'due' | 'in' | 'out';
export type Stay = ResultOf<'stay'>;

/** One call's bearing on one room. */
export interface Change<N extends OperationName = OperationName> {
  call: Call<N>;
  room: Room;
  effect: Effect;
  /** The room's state when it came. */
  from: State | undefined;
  /** The room as it then stood, if no write had come since it was last shown. */
  before?: ReservationComponent;
  /** How the reads that settled it came out. */
  comparisons: Comparison[];
}

/** A room as one operation last showed it, and what has happened since. */
export interface View<Shown> {
  shown?: Shown;
  read?: Call;
  pending: Change[];
  /** A read that began before this may show an older state than `shown`. */
  settledAt: number;
}

export interface Room {
  booking: Booking;
  roomId: string;
  /** Undefined where neither the PMS's words nor the calls so far tell. */
  state: State | undefined;
  /** The last call that may have changed the state. */
  move?: Change;
  first?: ReservationComponent;
  /** As it was last shown before its check-in. */
  whenDue?: ReservationComponent;
  booked: View<ReservationComponent>;
  stay: View<Stay>;
  /** Its latest writes, whatever came of them. */
  history: Change[];
}

export interface Booking {
  id: string;
  /** A code that has found it. It need not be the id. */
  code?: string;
  /** Absent for a stay that only Stay has shown. */
  shown?: Reservation;
  /** The walk-in that made it. */
  sale?: Call<'walkInCheckIn'>;
  foundBySurname?: true;
  rooms: Room[];
}

export function addRoom(booking: Booking, roomId: string): Room {
  const view = (): View<never> => ({ pending: [], settledAt: 0 });
  const room = { booking, roomId, state: undefined, booked: view(), stay: view(), history: [] };
  booking.rooms.push(room);
  return room;
}

/** In lower case, with no spaces, hyphens or underscores. */
const KNOWN_STATUSES: Record<State, string[]> = {
  due: ['confirmed', 'reserved', 'confirmada', 'confirmado', 'reservada', 'reservado'],
  in: ['checkin', 'checkedin', 'inhouse', 'dueout'],
  out: ['checkout', 'checkedout', 'departed', 'cancel', 'cancelled', 'canceled', 'cancelada', 'cancelado', 'noshow'],
};
const stateByStatus = new Map(
  (['due', 'in', 'out'] as const).flatMap((state) => KNOWN_STATUSES[state].map((status) => [status, state] as const)),
);

/** A status is free text. Only a whole status that equals a known value has a meaning of its own. */
export const stateSaidBy = (status: string | undefined = ''): State | undefined =>
  stateByStatus.get(status.toLowerCase().replace(/[\s_.-]/g, ''));

export const nameOf = ({ booked, stay }: Room): string => booked.shown?.room.roomName || stay.shown?.roomName || '';

export const partyOf = ({ numberOfAdults, numberOfChildren }: ReservationComponent): number =>
  numberOfAdults + numberOfChildren;

export const documentOf = ({ idNumber }: Guest): string => (idNumber ?? '').toUpperCase().replace(/[\s\p{P}]/gu, '');

export const sameDocument = (one: Guest, other: Guest): boolean =>
  !!documentOf(one) && documentOf(one) === documentOf(other);

export const changesBy = <N extends OperationName>(changes: readonly Change[], name: N): Change<N>[] =>
  changes.filter((change) => change.call.name === name) as Change<N>[];

/** Nothing has happened since the read that could have changed what it showed. */
export const isFresh = ({ shown, pending }: View<unknown>): boolean =>
  shown !== undefined && pending.every(({ effect }) => !effect.must && !effect.may);
