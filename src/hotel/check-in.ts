import { at, dayOf, readable } from '../../contract/dates.js';
import type { Guest } from '../../contract/models.js';
import type { RequestOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import type { Reason } from '../../contract/return-codes.js';
import { updateStay } from '../store/bookings.js';
import { announce, notCheckedOut, requireBooking, type Stay, stayToChange } from './bookings.js';
import type { HotelContext } from './context.js';
import { ageOf, missingFields, suspiciousValues } from './guest-checks.js';
import { loadRoomGuests } from './guests.js';
import { roomOf } from './setup.js';

/** Why a room cannot be checked in now. `isAvailable` and CheckIn both ask this, so they agree. */
export function checkInBlocker({ setup, now }: HotelContext, stay: Stay): Reason | undefined {
  if (stay.status === 'CheckIn') return 'alreadyCheckedIn';
  if (stay.status === 'CheckOut') return 'alreadyCheckedOut';
  if (now >= stay.departure) return 'stayOver';
  if (now < stay.arrival && now < at(dayOf(stay.arrival), setup.earliestCheckIn)) return 'tooEarly';
  // An early guest cannot check in while an earlier stay still has the room.
  const heldByAnother = stay.occupant !== null || stay.nextDeparture !== stay.departure;
  return stay.ready && !heldByAnother ? undefined : 'roomNotReady';
}

/** A strict hotel requires every adult to be registered. `relationShip` may be on any guest of the booking. */
export function requireRegister(
  { setup, now }: HotelContext,
  adults: number,
  guests: Guest[],
  inBooking: Guest[] = guests,
): void {
  if (!setup.strictGuests) return;
  const today = dayOf(now);
  // A guest from the original booking was not validated by NewGuest.
  const [problem] = guests.flatMap((guest) => [...missingFields(guest, today), ...suspiciousValues(guest, today)]);
  if (problem) throw new Refusal('invalidGuest', `A guest of the room is not fully registered: ${problem}`);
  const minors = guests.filter((guest) => (ageOf(guest, today) ?? 18) < 18);
  // A booking may count a teenager as an adult.
  const counted = guests.filter((guest) => (ageOf(guest, today) ?? 18) >= 12).length;
  if (counted < Math.max(adults, 1))
    throw new Refusal(
      'invalidGuest',
      `Every adult must be registered first. Registered adults: ${counted} of ${adults}`,
    );
  if (minors.length > 0 && !inBooking.some(({ relationShip }) => relationShip))
    throw new Refusal('invalidGuest', 'A minor is in the room, but no guest of the booking has a relationShip');
}

export async function checkIn(context: HotelContext, { reservationId, roomId }: RequestOf<'checkIn'>): Promise<void> {
  const stay = await stayToChange(context, reservationId, roomId);
  const reason = checkInBlocker(context, stay);
  if (reason) {
    const pmsMessage = `Room ${roomOf(context.setup, roomId).name} is booked from ${readable(stay.arrival)} to ${readable(stay.departure)}.`;
    throw new Refusal(reason, undefined, { pmsMessage });
  }
  if (context.setup.strictGuests) {
    const roomGuests = await loadRoomGuests(context, stay.code);
    const guestsOf = (room: Stay): Guest[] => roomGuests(room).map(({ details }) => details);
    const booking = await requireBooking(context, stay.code);
    requireRegister(context, stay.adults, guestsOf(stay), booking.flatMap(guestsOf));
  }
  await updateStay(context.tx, { ...stay, status: 'CheckIn' });
  announce(context, 'reservation.checked_in', stay);
}

export async function cancelCheckIn(
  context: HotelContext,
  { reservationId, roomId }: RequestOf<'cancelCheckIn'>,
): Promise<void> {
  const stay = notCheckedOut(await stayToChange(context, reservationId, roomId));
  // A kiosk that lost the reply to its CheckIn cannot know whether there is anything to cancel.
  if (stay.status !== 'CheckIn') return;
  await updateStay(context.tx, { ...stay, status: 'Confirmed' });
  announce(context, 'reservation.updated', stay, { change: 'check-in cancelled' });
}
