import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import { findStays, type StoredStay, updateStay } from '../store/bookings.js';
import type { Desk, HotelEvent } from './desk.js';
import type { Terms } from './pricing.js';
import { boardOf, rateOf, roomOf, type Setup } from './setup.js';

/** One room of a booking, from arrival to departure. */
export type Stay = StoredStay;

/** A booking is its stays: at least one, each carrying the booking's own columns too. */
export type Booking = [Stay, ...Stay[]];

export const allStays = ({ tx, now }: Desk, code: string): Promise<Stay[]> =>
  findStays(tx, { code: code.toUpperCase(), now });

export const standing = (stays: Stay[]): Booking | undefined => {
  const [first, ...others] = stays.filter(({ status }) => status !== 'Cancelled');
  return first && [first, ...others];
};

/** As a kiosk sees it: without the rooms that are cancelled, and not at all if every one is. */
export const findBooking = async (desk: Desk, code: string): Promise<Booking | undefined> =>
  standing(await allStays(desk, code));

/** As the front desk sees it. */
export async function anyBooking(desk: Desk, code: string): Promise<Booking> {
  const [first, ...others] = await allStays(desk, code);
  if (!first) throw new Refusal('unknownBooking', `No booking has the code ${quote(code)}`);
  return [first, ...others];
}

export async function requireBooking(desk: Desk, code: string): Promise<Booking> {
  const booking = standing(await anyBooking(desk, code));
  if (!booking) throw new Refusal('bookingCancelled', `Booking ${code.toUpperCase()} is cancelled`);
  return booking;
}

export function stayIn(booking: Booking, roomId: string): Stay {
  const stay = booking.find((candidate) => candidate.roomId === roomId);
  if (stay) return stay;
  const rooms = booking.map((each) => each.roomId).join(', ');
  throw new Refusal('roomNotInBooking', `roomId is ${quote(roomId)}, but booking ${booking[0].code} has only ${rooms}`);
}

/** A kiosk that has written to a stay knows it by its room, so that room is kept. A refusal undoes this too. */
export async function keepRoom(desk: Desk, stay: Stay): Promise<Stay> {
  if (stay.movable) await updateStay(desk.tx, stay);
  return stay;
}

export async function stayToChange(desk: Desk, code: string, roomId: string): Promise<Stay> {
  return keepRoom(desk, stayIn(await requireBooking(desk, code), roomId));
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
