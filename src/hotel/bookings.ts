import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import { findStays, type StoredStay } from '../store/bookings.js';
import type { Desk, HotelEvent } from './desk.js';
import type { Terms } from './pricing.js';
import { boardOf, rateOf, roomOf, type Setup } from './setup.js';

/** One room of a booking, from arrival to departure. */
export type Stay = StoredStay;

/** A booking is its stays: at least one, each carrying the booking's own columns too. */
export type Booking = [Stay, ...Stay[]];

export const isCancelled = (booking: Booking): boolean => booking[0].status === 'Cancelled';

export async function findBooking({ tx, now }: Desk, code: string): Promise<Booking | undefined> {
  const stays = await findStays(tx, { code: code.toUpperCase(), now });
  return stays.length > 0 ? (stays as Booking) : undefined;
}

/** Even a cancelled one, which the front desk sees and a kiosk does not. */
export async function anyBooking(desk: Desk, code: string): Promise<Booking> {
  const booking = await findBooking(desk, code);
  if (!booking) throw new Refusal('unknownBooking', `No booking has the code ${quote(code)}`);
  return booking;
}

export async function requireBooking(desk: Desk, code: string): Promise<Booking> {
  const booking = await anyBooking(desk, code);
  if (isCancelled(booking)) throw new Refusal('bookingCancelled', `Booking ${booking[0].code} is cancelled`);
  return booking;
}

export function stayIn(booking: Booking, roomId: string): Stay {
  const stay = booking.find((candidate) => candidate.roomId === roomId);
  if (stay) return stay;
  const rooms = booking.map((each) => each.roomId).join(', ');
  throw new Refusal('roomNotInBooking', `roomId is ${quote(roomId)}, but booking ${booking[0].code} has only ${rooms}`);
}

export async function requireStay(desk: Desk, code: string, roomId: string): Promise<Stay> {
  return stayIn(await requireBooking(desk, code), roomId);
}

export function notCheckedOut(stay: Stay): Stay {
  if (stay.status === 'CheckOut')
    throw new Refusal('alreadyCheckedOut', `That room of booking ${stay.code} has been checked out`);
  return stay;
}

export function termsOf(setup: Setup, { roomId, rateId, boardId, adults, children }: Stay): Terms {
  return {
    roomType: roomOf(setup, roomId).type,
    rate: rateOf(setup, rateId),
    board: boardOf(setup, boardId),
    adults,
    children,
  };
}

export function announce(
  desk: Desk,
  type: HotelEvent['type'],
  stay: Pick<Stay, 'code' | 'roomId'>,
  more: HotelEvent['data'] = {},
): void {
  const { id, name } = roomOf(desk.setup, stay.roomId);
  desk.events.push({ type, data: { reservationId: stay.code, roomId: id, roomName: name, ...more } });
}
