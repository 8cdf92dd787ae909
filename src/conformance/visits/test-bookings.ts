// The bookings that the vendor named. Each is read first, and one that is plainly unfit gets no write.
import { dayOf, readable } from '../../../contract/dates.js';
import { isValidRequest } from '../ledger/call.js';
import { type Booking, changesBy, type Room } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { UNUSUAL } from '../ledger/tags.js';
import type { CheckOptions } from '../options.js';
import { blockedBy } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import { readStay, shownOf } from './steps/read-back.js';

export const roles = {
  bookingCode: { flag: '--booking-code', wanted: 'a booking that arrives today and is not checked in', reusable: true },
  multiRoomCode: {
    flag: '--multi-room-code',
    wanted: 'a booking with two rooms that arrives today and is not checked in',
    reusable: true,
  },
  disposableCode: {
    flag: '--disposable-code',
    wanted: 'a booking that arrives today or is checked in, and may be used up',
    reusable: false,
  },
  departingCode: { flag: '--departing-code', wanted: 'a booking that is checked in and leaves today', reusable: false },
} satisfies Partial<Record<keyof CheckOptions, unknown>>;

export type Role = keyof typeof roles;

export interface TestBooking {
  role: Role;
  code: string;
  booking?: Booking;
  /** Those that the check may write to. */
  rooms: Room[];
  /** Why it cannot be used, and what to supply instead. */
  unfit?: string;
  /** Checked out, as an earlier run leaves it. */
  usedUp?: boolean;
}

function unfitness(kiosk: Kiosk, room: Room, role: Role): string | undefined {
  const {
    arrivalDateTime: arrival,
    departureDateTime: departure,
    room: { status, isAvailable },
  } = shownOf(room);
  const today = dayOf(kiosk.now());
  const dates =
    arrival && departure
      ? ` (it runs from ${readable(dayOf(arrival))} to ${readable(dayOf(departure))}, and the PMS's date is ${readable(today)})`
      : '';
  if (room.state === 'out') return `is already over, with the status ${status}${dates}`;
  if (room.state === 'in') return roles[role].reusable ? `is already checked in${dates}` : undefined;
  if (departure && dayOf(departure) < today) return `is already over${dates}`;
  if (arrival && dayOf(arrival) > today) return `arrives later${dates}`;
  // With no Stay module, nothing can tell a room in the house from one that has left.
  if (room.state === undefined && !roles[role].reusable && !kiosk.ledger.capabilities.has('stay')) return undefined;
  if (role === 'departingCode') return `is not checked in${dates}`;
  // Whoever is in that room now is not ours to check in, or to cancel afterwards.
  return isAvailable === false && stateSaidBy(status) !== 'due'
    ? `has isAvailable: false, with the status ${status}${dates}`
    : undefined;
}

export async function find(kiosk: Kiosk, role: Role, code: string): Promise<TestBooking> {
  const call = await kiosk.reservation({ bookingCode: code });
  const booking = kiosk.ledger.bookings.withId(call.result?.reservationId);
  if (booking?.rooms.length) return { role, code, booking, rooms: [] };
  // That is a finding of its own, and no fault of the booking.
  if (call.trouble === 'missing') return { role, code, rooms: [], unfit: blockedBy(call).message };
  const ask = 'Check the code; if it is right, the look-up is broken.';
  const why = call.result
    ? 'It came with no reservationId or no roomId.'
    : call.outcome === 'done'
      ? ask
      : blockedBy(call, ask).message;
  return { role, code, rooms: [], unfit: `The PMS shows no booking for ${roles[role].flag} ${code}. ${why}` };
}

/** The last room that is ready, since a PMS that ignores roomId takes the first. */
export const roomOf = ({ rooms }: TestBooking): Room | undefined =>
  rooms.findLast(({ state }) => state === 'in') ??
  rooms.findLast(({ booked }) => booked.shown?.room.isAvailable) ??
  rooms.at(-1);

/** A booking that arrived on an earlier day is tried all the same. If it is refused, the date is the likely cause. */
export function noteLateArrival(kiosk: Kiosk, testBooking: TestBooking): void {
  const attempts = testBooking.rooms
    .flatMap(({ history }) => changesBy(history, 'checkIn'))
    .filter(({ call }) => isValidRequest(call));
  const [first] = attempts;
  const [arrival, today] = [
    dayOf(first?.room.first?.arrivalDateTime ?? ''),
    dayOf(kiosk.ledger.timeAt(Date.now()) ?? ''),
  ];
  if (!first || !arrival || arrival >= today || attempts.some(({ call }) => call.outcome !== 'refused')) return;
  const { flag, wanted } = roles[testBooking.role];
  testBooking.unfit = `${flag} ${testBooking.code} arrived on ${readable(arrival)}, and the PMS's date is ${readable(today)}. ${blockedBy(first.call, `Supply ${wanted}.`).message}`;
}

/** Decides which rooms of a booking that was found may be written to. */
export async function vet(kiosk: Kiosk, testBooking: TestBooking, others: TestBooking[]): Promise<void> {
  const { role, code, booking } = testBooking;
  const { flag, wanted, reusable } = roles[role];
  if (!booking) return;
  // For a status that we cannot read, Stay tells a room that is checked in from one that is checked out.
  for (const room of booking.rooms) if (!room.state) await readStay(kiosk, room, UNUSUAL);
  const reasons = booking.rooms.map((room) => unfitness(kiosk, room, role));
  const fit = booking.rooms.filter((_room, index) => !reasons[index]);
  const twin =
    !reusable &&
    others.find(
      (other) =>
        other !== testBooking && other.booking === booking && (roles[other.role].reusable || other.rooms.length > 0),
    );
  const reason = twin
    ? `is the same booking as ${roles[twin.role].flag} ${twin.code}`
    : fit.length < (role === 'multiRoomCode' ? 2 : 1) &&
      (reasons.find(Boolean) ??
        'came with one room that can be told from the others; if it has more, the PMS leaves them out');
  if (reason) testBooking.unfit = `${flag} ${code} ${reason}. Supply ${wanted}.`;
  else testBooking.rooms = fit;
  testBooking.usedUp = !reusable && booking.rooms.every(({ state }) => state === 'out' || state === undefined);
}
