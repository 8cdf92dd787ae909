// The test bookings that the user supplied. The checker reads each one first, and never writes to an unusable one.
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
    wanted: 'a booking that arrives today or is checked in, and that the checker may charge and check out',
    reusable: false,
  },
  departingCode: { flag: '--departing-code', wanted: 'a booking that is checked in and leaves today', reusable: false },
} satisfies Partial<Record<keyof CheckOptions, unknown>>;

export type Role = keyof typeof roles;

export interface TestBooking {
  role: Role;
  code: string;
  booking?: Booking;
  /** The rooms that the checker may write to. */
  rooms: Room[];
  /** Why it cannot be used, and what to supply instead. */
  unusableReason?: string;
  /** True for a disposable booking that is checked out, for example by an earlier run. */
  alreadyUsed?: boolean;
}

function whyUnusable(kiosk: Kiosk, room: Room, role: Role): string | undefined {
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
  // Without the Stay module, the checker cannot know whether the room is checked in or checked out.
  if (room.state === undefined && !roles[role].reusable && !kiosk.ledger.capabilities.has('stay')) return undefined;
  if (role === 'departingCode') return `is not checked in${dates}`;
  // Another guest may be in that room. The checker must not check it in, or cancel its check-in.
  return isAvailable === false && stateSaidBy(status) !== 'due'
    ? `has isAvailable: false, with the status ${status}${dates}`
    : undefined;
}

export async function find(kiosk: Kiosk, role: Role, code: string): Promise<TestBooking> {
  const call = await kiosk.reservation({ bookingCode: code });
  const booking = kiosk.ledger.bookings.withId(call.result?.reservationId);
  if (booking?.rooms.length) return { role, code, booking, rooms: [] };
  // The missing operation is a separate finding. The booking is not the cause.
  if (call.trouble === 'missing') return { role, code, rooms: [], unusableReason: blockedBy(call).message };
  const ask = 'Check the code. If it is correct, the search by code does not work.';
  const why = call.result
    ? 'The reply has no reservationId or no roomId.'
    : call.outcome === 'done'
      ? ask
      : blockedBy(call, ask).message;
  return { role, code, rooms: [], unusableReason: `The PMS shows no booking for ${roles[role].flag} ${code}. ${why}` };
}

/** Prefers the last room that is ready, because a PMS that ignores roomId uses the first room. */
export const roomOf = ({ rooms }: TestBooking): Room | undefined =>
  rooms.findLast(({ state }) => state === 'in') ??
  rooms.findLast(({ booked }) => booked.shown?.room.isAvailable) ??
  rooms.at(-1);

/**
 * The checker also tries a booking that arrived on an earlier day.
 * If its check-in is refused, the date is the likely cause.
 */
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
  testBooking.unusableReason = `${flag} ${testBooking.code} arrived on ${readable(arrival)}, and the PMS's date is ${readable(today)}. ${blockedBy(first.call, `Supply ${wanted}.`).message}`;
}

/** Decides which rooms of a test booking the checker may write to. */
export async function validateTestBooking(
  kiosk: Kiosk,
  testBooking: TestBooking,
  others: TestBooking[],
): Promise<void> {
  const { role, code, booking } = testBooking;
  const { flag, wanted, reusable } = roles[role];
  if (!booking) return;
  // If the status is not a known value, Stay shows whether the room is checked in or checked out.
  for (const room of booking.rooms) if (!room.state) await readStay(kiosk, room, UNUSUAL);
  const reasons = booking.rooms.map((room) => whyUnusable(kiosk, room, role));
  const usable = booking.rooms.filter((_room, index) => !reasons[index]);
  const duplicate =
    !reusable &&
    others.find(
      (other) =>
        other !== testBooking && other.booking === booking && (roles[other.role].reusable || other.rooms.length > 0),
    );
  const reason = duplicate
    ? `is the same booking as ${roles[duplicate.role].flag} ${duplicate.code}`
    : usable.length < (role === 'multiRoomCode' ? 2 : 1) &&
      (reasons.find(Boolean) ??
        'has only one room with its own roomId in the reply. If the booking has more rooms, the PMS does not return them');
  if (reason) testBooking.unusableReason = `${flag} ${code} ${reason}. Supply ${wanted}.`;
  else testBooking.rooms = usable;
  testBooking.alreadyUsed = !reusable && booking.rooms.every(({ state }) => state === 'out' || state === undefined);
}
