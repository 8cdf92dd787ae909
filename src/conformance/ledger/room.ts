// What the ledger keeps: a booking, its rooms, and the calls that named them.
import type { Guest, Reservation, ReservationComponent } from '../../../contract/models.js';
import type { OperationName, ResultOf } from '../../../contract/operations/index.js';
import type { Call } from './call.js';
import type { Effect } from './effect.js';
import type { Fact, Value } from './facts.js';
import { type State, stateSaidBy } from './status.js';

export type Stay = ResultOf<'stay'>;

/** The two operations that show a room. */
export type ViewName = 'reservation' | 'stay';

/** How the reads of one operation showed a write. With both `missedBy` and `shownBy`, the write showed late. */
export interface Visibility {
  /** The first read that did not show the write. */
  missedBy?: Call;
  /** The latest of the other reads that did not show the write. */
  missedAgainBy?: Call;
  shownBy?: Call;
}

/** What one call means for one room. */
export interface Change<N extends OperationName = OperationName> {
  call: Call<N>;
  room: Room;
  effect: Effect;
  /** The room's state when the call arrived. */
  from: State | undefined;
  /** The room before the call. Set only if there was no write since the last read. */
  before?: ReservationComponent;
  /** The results of the reads that had to show it. */
  comparisons: Comparison[];
  visibility: Partial<Record<ViewName, Visibility>>;
}

/** One fact in one read. Either a write had to change it, or it changed although no write had to. */
export interface Comparison {
  room: Room;
  read: Call;
  /** The read that it is compared with. */
  since: Call | undefined;
  fact: Fact | 'charges';
  was: Value;
  is: Value;
  expected: Value;
  fits: boolean;
  /** The changes that had to change this fact. Empty if the fact had to stay the same. */
  expectedFrom: Change[];
  /** All changes to the room between the two reads. */
  changes: Change[];
  /** The deposit rose by exactly the new charges, as if an account had paid them. */
  isPrepaid?: true;
}

/** A room as one operation last showed it, and what has happened since. */
export interface View<Shown> {
  shown?: Shown;
  read?: Call;
  pending: Change[];
  /** Writes that succeeded, and that the reads have not shown so far. */
  overdue: Change[];
  /** A read that began before this may show an older state than `shown`. */
  settledAt: number;
}

export interface Room {
  booking: Booking;
  roomId: string;
  /** Undefined if neither the PMS's replies nor the calls so far show the state. */
  state: State | undefined;
  /** The last call that may have changed the state. */
  lastStateChange?: Change;
  first?: ReservationComponent;
  /** As it was last shown before its check-in. */
  whenDue?: ReservationComponent;
  booked: View<ReservationComponent>;
  stay: View<Stay>;
  /** Its latest writes, with any outcome. */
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
  /** For a walk-in: a look-up by its id that did not find it. */
  missedById?: Call<'reservation'>;
  rooms: Room[];
}

export function addRoom(booking: Booking, roomId: string): Room {
  const view = (): View<never> => ({ pending: [], overdue: [], settledAt: 0 });
  const room = { booking, roomId, state: undefined, booked: view(), stay: view(), history: [] };
  booking.rooms.push(room);
  return room;
}

export const nameOf = ({ booked, stay }: Room): string => booked.shown?.room.roomName || stay.shown?.roomName || '';

export const partyOf = ({ numberOfAdults, numberOfChildren }: ReservationComponent): number =>
  numberOfAdults + numberOfChildren;

/** The number of booked places that have no registered guest. */
export const freePlacesIn = (component: ReservationComponent): number =>
  partyOf(component) - component.room.guest.length;

/** Does this Stay reply show a room that is checked in? */
export function isOccupied({ status, isAvailable, guests }: Stay): boolean {
  const state = stateSaidBy(status);
  return state ? state === 'in' : isAvailable === false && guests.length > 0;
}

/** Has Stay answered with another room than the one that it was asked for? */
export const showsOtherRoom = (room: Room, { roomId, roomName }: Stay): boolean =>
  !!roomId && !!roomName && !!nameOf(room) && roomId !== room.roomId && roomName !== nameOf(room);

/** Does Stay show the guests of this room? Undefined if one of the two lists is empty. */
export function showsPartyOf({ booked, stay: view }: Room, stay: Stay): boolean | undefined {
  const known = [...(booked.shown?.room.guest ?? []), ...(view.shown?.guests ?? [])];
  if (known.length === 0 || stay.guests.length === 0) return undefined;
  return stay.guests.some(({ guestId }) => known.some((guest) => guest.guestId === guestId));
}

export const documentOf = ({ idNumber }: Guest = {}): string =>
  (idNumber ?? '').toUpperCase().replace(/[\s\p{P}]/gu, '');

export const sameDocument = (one: Guest, other: Guest): boolean =>
  !!documentOf(one) && documentOf(one) === documentOf(other);

export const changesBy = <N extends OperationName>(changes: readonly Change[], name: N): Change<N>[] =>
  changes.filter((change) => change.call.name === name) as Change<N>[];

/** Nothing has happened since the read that could have changed what it showed. */
export const isFresh = ({ shown, pending }: View<unknown>): boolean =>
  shown !== undefined && pending.every(({ effect }) => !effect.must && !effect.may);
