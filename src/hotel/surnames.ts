// The look-up by surname and departure, and the index that keeps it quick in a large hotel.
import { type Day, dayOf } from '../../contract/dates.js';
import type { Guest, ReservationHolder } from '../../contract/models.js';
import { Refusal } from '../../contract/refusal.js';
import { deleteSurnames, findBySurname } from '../store/bookings.js';
import { guestsOfBooking } from '../store/guests.js';
import { insert } from '../store/query.js';
import { findBooking, isCancelled } from './bookings.js';
import type { Desk } from './desk.js';
import { spellings } from './names.js';

/** Call this whenever a booking's names, departure or cancellation change. */
export async function fileSurnames(desk: Desk, code: string): Promise<void> {
  await deleteSurnames(desk.tx, { code });
  const booking = await findBooking(desk, code);
  if (!booking || isCancelled(booking)) return;
  const guests = await guestsOfBooking(desk.tx, { code });
  const people: (Guest | ReservationHolder)[] = [booking[0].holder, ...guests.map(({ details }) => details)].map(
    (json) => JSON.parse(json),
  );
  const surnames = people.flatMap(({ lastName1, lastName2 }) => [
    lastName1,
    lastName2,
    `${lastName1 ?? ''}${lastName2 ?? ''}`,
  ]);
  for (const departure of new Set(booking.map((stay) => dayOf(stay.departure)))) {
    for (const surname of new Set(surnames.flatMap(spellings)))
      await insert(desk.tx, 'surnames', { surname, departure, code });
  }
}

export async function codeForSurname(desk: Desk, lastName: string, departure: Day): Promise<string | undefined> {
  const codes = new Set<string>();
  for (const surname of spellings(lastName)) {
    for (const { code } of await findBySurname(desk.tx, { surname, departure })) codes.add(code);
  }
  // Picking one would show a guest a stranger's booking.
  if (codes.size > 1)
    throw new Refusal('severalBookings', 'Several bookings have that surname and departure; ask for the booking code');
  return [...codes][0];
}
