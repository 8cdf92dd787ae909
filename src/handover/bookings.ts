// The test bookings that Roommatik can still use after the check.
import { type Day, dayOf } from '../../contract/dates.js';
import type { Ledger } from '../conformance/ledger/ledger.js';
import { nameOf, type Room } from '../conformance/ledger/room.js';
import { mayBeCheckedIn } from '../conformance/visits/clean-up.js';
import { type Role, roles } from '../conformance/visits/test-bookings.js';

export type BookingCodes = Partial<Record<Role, string>>;

export interface UsableRoom {
  name: string;
  arrival: Day;
  departure: Day;
  checkedIn: boolean;
}

export interface SuppliedBooking {
  role: Role;
  code: string;
  /** Empty if the booking cannot be used any more. */
  rooms: UsableRoom[];
}

function usableRoom(room: Room, role: Role, today: Day | undefined): UsableRoom | [] {
  const arrival = dayOf(room.booked.shown?.arrivalDateTime ?? '');
  const departure = dayOf(room.booked.shown?.departureDateTime ?? '');
  if (!arrival || !departure || (today && departure < today)) return [];
  const isDue = room.state === 'due' && !mayBeCheckedIn(room);
  // A reusable booking is for testing the check-in, so it is of no use while it is checked in.
  const checkedIn = room.state === 'in' && !roles[role].reusable;
  return isDue || checkedIn ? { name: nameOf(room), arrival, departure, checkedIn } : [];
}

export function suppliedBookings(codes: BookingCodes, ledger: Ledger, today: Day | undefined): SuppliedBooking[] {
  return (Object.keys(roles) as Role[]).flatMap((role) => {
    const code = codes[role];
    if (!code) return [];
    const rooms = ledger.bookings.withCode(code)?.rooms.flatMap((room) => usableRoom(room, role, today)) ?? [];
    return { role, code, rooms: role === 'multiRoomCode' && rooms.length < 2 ? [] : rooms };
  });
}
