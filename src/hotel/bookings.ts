import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import { findStays, type StoredStay, updateStay } from '../store/bookings.js';
import type { HotelContext, HotelEvent } from './context.js';
import type { Terms } from './pricing.js';
import { boardOf, rateOf, roomOf, type Setup } from './setup.js';

/** One room of a booking, from arrival to departure. */
export type Stay = StoredStay;

/** A booking is a list of one or more stays. Each stay also has the booking's columns. */
export type Booking = [Stay, ...Stay[]];

export const allStays = ({ tx, now }: HotelContext, code: string): Promise<Stay[]> =>
  findStays(tx, { code: code.toUpperCase(), now });

export const standing = (stays: Stay[]): Booking | undefined => {
  const [first, ...others] = stays.filter(({ status }) => status !== 'Cancelled');
  return first && [first, ...others];
};

/** The booking as a kiosk sees it: without cancelled rooms. It is not found if all rooms are cancelled. */
export const findBooking = async (context: HotelContext, code: string): Promise<Booking | undefined> =>
  standing(await allStays(context, code));

/** The booking as the front desk sees it, with cancelled rooms. */
export async function anyBooking(context: HotelContext, code: string): Promise<Booking> {
  const [first, ...others] = await allStays(context, code);
  if (!first) throw new Refusal('unknownBooking', `No booking has the code ${quote(code)}`);
  return [first, ...others];
}

export async function requireBooking(context: HotelContext, code: string): Promise<Booking> {
  const booking = standing(await anyBooking(context, code));
  if (!booking) throw new Refusal('bookingCancelled', `Booking ${code.toUpperCase()} is cancelled`);
  return booking;
}

export function stayIn(booking: Booking, roomId: string): Stay {
  const stay = booking.find((candidate) => candidate.roomId === roomId);
  if (stay) return stay;
  const rooms = booking.map((each) => each.roomId).join(', ');
  throw new Refusal('roomNotInBooking', `roomId is ${quote(roomId)}, but booking ${booking[0].code} has only ${rooms}`);
}

/** After a write, the kiosk identifies the stay by its room, so the stay must not move. A refusal rolls this back. */
export async function keepRoom(context: HotelContext, stay: Stay): Promise<Stay> {
  if (stay.movable) await updateStay(context.tx, stay);
  return stay;
}

export async function stayToChange(context: HotelContext, code: string, roomId: string): Promise<Stay> {
  return keepRoom(context, stayIn(await requireBooking(context, code), roomId));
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
  context: HotelContext,
  type: HotelEvent['type'],
  stay: Pick<Stay, 'code' | 'roomId'>,
  more: HotelEvent['data'] = {},
): void {
  const { id, name } = roomOf(context.setup, stay.roomId);
  context.events.push({ type, data: { reservationId: stay.code, roomId: id, roomName: name, ...more } });
}
