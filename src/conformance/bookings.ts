// The bookings that the run may touch, as the PMS last showed them.
import { timeOf } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import type { Reservation, ReservationComponent } from '../../contract/models.js';
import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import type { Exchange } from '../transcript/exchange.js';
import { Halt } from './line.js';
import { rules } from './rules/index.js';
import type { Run } from './run.js';
import { allowedTotals } from './totals.js';

export type Role = '--booking-code' | '--multi-room-code' | '--disposable-code' | 'walk-in';

export interface Booking {
  role: Role;
  /** What the guest types. It need not be the reservationId. */
  code: string;
  /** How to read it again. Absent for a walk-in that no look-up finds. */
  lookUp: RequestOf<'reservation'> | undefined;
  first: Reservation;
  seen: Reservation;
  /** True from a write until the next read. */
  stale: boolean;
  /** What Stay last said of the rooms that are in the house. */
  stays: Map<string, ResultOf<'stay'>>;
  /** The rooms that the run has tried to check in. */
  checkedIn: Set<string>;
  /** For the list of what the run leaves behind. */
  paid: Money;
  remarks: Set<string>;
}

/** One room of one booking, with the ids that requests want. */
export interface Lodging {
  booking: Booking;
  roomId: string;
  ids: { reservationId: string; roomId: string };
  roomName: string;
}

export function keep(run: Run, role: Role, code: string, reservation: Reservation): Booking {
  const booking = {
    role,
    code,
    lookUp: { bookingCode: code },
    first: reservation,
    seen: reservation,
    stale: false,
    stays: new Map(),
    checkedIn: new Set<string>(),
    paid: 0,
    remarks: new Set<string>(),
  };
  run.bookings.push(booking);
  run.currency ||= reservation.currency ?? reservation.reservationComponent[0]?.currency ?? '';
  return booking;
}

export function lodgingIn(booking: Booking, component: ReservationComponent | undefined): Lodging {
  const { reservationId } = booking.first;
  const roomId = component?.room.roomId;
  if (!reservationId || !roomId) throw new Halt('The reservation came with no reservationId or no roomId.');
  return { booking, roomId, ids: { reservationId, roomId }, roomName: component.room.roomName };
}

export const roomIn = (reservation: Reservation, roomId: string): ReservationComponent | undefined =>
  reservation.reservationComponent.find(({ room }) => room.roomId === roomId);

/** The room as it was last read. */
export function roomOf({ booking, roomId }: Lodging): ReservationComponent {
  const component = roomIn(booking.seen, roomId);
  if (!component) throw new Halt(`Room ${roomId} is no longer in the reservation.`);
  return component;
}

export function pathTo(reservation: Reservation, roomId: string, field = ''): string {
  const index = reservation.reservationComponent.findIndex(({ room }) => room.roomId === roomId);
  return `$.result.reservationComponent${index < 0 ? '' : `[${index}]${field && '.'}${field}`}`;
}

export const saysCheckedIn = (status: string | undefined): boolean =>
  /^(check(ed)?.?in|in.?house)$/i.test(status ?? '');

export const saysConfirmed = (status: string | undefined): boolean => /^confirm/i.test(status ?? '');

/** Checked out, or cancelled. */
export const saysOver = (status: string | undefined): boolean => /out|cancel/i.test(status ?? '');

/** What must hold within any one reservation. */
export function judgeReservation(run: Run, reservation: Reservation, exchange: Exchange = run.latest): void {
  const { reservationComponent: rooms, totalPrice, currency } = reservation;
  const { distrusted } = run.findings;
  if (rooms.length === 0) return;
  run.judgeAmount(rules.total, totalPrice, allowedTotals(reservation), {
    exchange,
    what: 'a total of',
    path: '$.result.totalPrice',
  });
  for (const [index, component] of rooms.entries()) {
    const {
      arrivalDateTime: arrival,
      departureDateTime: departure,
      numberOfAdults,
      numberOfChildren,
      room,
    } = component;
    const coherent = (holds: boolean, field: string, expected: string, actual: unknown, cause?: string): boolean =>
      run.judge(rules.coherent, holds, {
        exchange,
        path: `$.result.reservationComponent[${index}].${field}`,
        expected,
        actual: quote(actual),
        cause,
        fault: field,
      });
    if (arrival && departure && !distrusted.has('arrivalDateTime') && !distrusted.has('departureDateTime')) {
      run.judge(rules.datesInOrder, departure > arrival, {
        exchange,
        path: `$.result.reservationComponent[${index}].departureDateTime`,
        expected: `later than ${arrival}`,
        actual: departure,
      });
      const smallHours =
        room.isAvailable === true &&
        /^0[1-5][03]0$/.test(timeOf(arrival)) &&
        !run.bookings.some((each) => each.role === 'walk-in' && each.code === reservation.reservationId);
      coherent(
        !smallHours,
        'arrivalDateTime',
        'an hour at which hotels take arrivals',
        arrival,
        'The format probably has hh, a 12-hour clock, for HH.',
      );
    }
    if (currency && component.currency)
      coherent(component.currency === currency, 'currency', currency, component.currency);
    // One room may be booked twice over, for dates that follow each other.
    const twin = rooms
      .slice(0, index)
      .some((other) => other.room.roomId === room.roomId && other.arrivalDateTime === arrival);
    if (room.roomId)
      run.judge(rules.ownRooms, !twin, {
        exchange,
        path: `$.result.reservationComponent[${index}].room.roomId`,
        expected: 'each room once',
        actual: `${room.roomId} again`,
      });
    coherent(
      !(numberOfAdults < 1 || numberOfAdults > room.roomType.maxOccupancy),
      'numberOfAdults',
      `from 1 to ${room.roomType.maxOccupancy}`,
      numberOfAdults,
      numberOfChildren > 0 ? 'Are adults and children swapped?' : undefined,
    );
    if (!run.failed(rules.checkInUnavailable) && !run.bookings.some(({ checkedIn }) => checkedIn.has(room.roomId))) {
      coherent(
        !(saysCheckedIn(room.status) && room.isAvailable),
        'room.isAvailable',
        'false for a checked-in room',
        room.isAvailable,
      );
    }
  }
}

/** Reads a booking that has been seen before, and must therefore be there. */
export async function reread(run: Run, booking: Booking): Promise<Reservation> {
  if (!booking.lookUp) throw new Halt('The walk-in cannot be looked up. Supply --disposable-code.');
  const reservation = await run.kiosk.reservation(booking.lookUp);
  const same = reservation !== null && reservation.reservationId === booking.first.reservationId;
  run.judge(rules.found, same, {
    expected: `reservation ${booking.first.reservationId}, as before`,
    actual: reservation ? `reservation ${reservation.reservationId}` : 'an empty reservation',
    path: '$.result',
    cause:
      booking.checkedIn.size > 0
        ? 'Checked-in rooms are filtered out. They must stay, with isAvailable: false.'
        : undefined,
  });
  if (!reservation || !same) throw new Halt('The booking could no longer be read.');
  Object.assign(booking, { seen: reservation, stale: false });
  judgeReservation(run, reservation);
  return reservation;
}

/** The last room that is ready, since a PMS that ignores roomId takes the first. */
export function lodgingOf(booking: Booking): Lodging {
  const rooms = booking.seen.reservationComponent;
  return lodgingIn(booking, rooms.findLast(({ room }) => room.isAvailable) ?? rooms.at(-1));
}
