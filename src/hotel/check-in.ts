import { at, dayOf, readable } from '../../contract/dates.js';
import type { Guest } from '../../contract/models.js';
import type { RequestOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import type { Reason } from '../../contract/return-codes.js';
import { updateStay } from '../store/bookings.js';
import { announce, notCheckedOut, requireStay, type Stay } from './bookings.js';
import type { Desk } from './desk.js';
import { ageOf } from './guest-checks.js';
import { lodgers } from './guests.js';
import { roomOf } from './setup.js';

/** Why a room cannot be checked in now. `isAvailable` and CheckIn both ask this, so they agree. */
export function obstacle({ setup, now }: Desk, stay: Stay): Reason | undefined {
  if (stay.status === 'CheckIn') return 'alreadyCheckedIn';
  if (stay.status === 'CheckOut') return 'alreadyCheckedOut';
  if (now >= stay.departure) return 'stayOver';
  if (now < stay.arrival && now < at(dayOf(stay.arrival), setup.earliestCheckIn)) return 'tooEarly';
  // An early guest cannot take the room from whoever holds it until this morning.
  const heldByAnother = stay.occupant !== null || stay.nextDeparture !== stay.departure;
  return stay.ready && !heldByAnother ? undefined : 'roomNotReady';
}

/** The kinship may be written on the minor or on the adult, so it can be judged only once all are registered. */
export function requireKinship({ setup, now }: Desk, guests: Guest[]): void {
  const hasMinor = guests.some((guest) => (ageOf(guest, dayOf(now)) ?? 18) < 18);
  if (setup.strictGuests && hasMinor && !guests.some(({ relationShip }) => relationShip)) {
    throw new Refusal('invalidGuest', 'A minor is in the room, but no guest has a relationShip');
  }
}

export async function checkIn(desk: Desk, { reservationId, roomId }: RequestOf<'checkIn'>): Promise<void> {
  const stay = await requireStay(desk, reservationId, roomId);
  const reason = obstacle(desk, stay);
  if (reason) {
    const pmsMessage = `Room ${roomOf(desk.setup, roomId).name} is booked from ${readable(stay.arrival)} to ${readable(stay.departure)}.`;
    throw new Refusal(reason, undefined, { pmsMessage });
  }
  requireKinship(
    desk,
    (await lodgers(desk, stay.code))(stay).map(({ details }) => details),
  );
  await updateStay(desk.tx, { ...stay, status: 'CheckIn' });
  announce(desk, 'reservation.checked_in', stay);
}

export async function cancelCheckIn(desk: Desk, { reservationId, roomId }: RequestOf<'cancelCheckIn'>): Promise<void> {
  const stay = notCheckedOut(await requireStay(desk, reservationId, roomId));
  // A kiosk that lost the reply to its CheckIn cannot know whether there is anything to cancel.
  if (stay.status !== 'CheckIn') return;
  await updateStay(desk.tx, { ...stay, status: 'Confirmed' });
  announce(desk, 'reservation.updated', stay, { change: 'check-in cancelled' });
}
