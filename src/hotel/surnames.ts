// The look-up by surname and departure, and the index that keeps it quick in a large hotel.
import { type Day, dayOf } from '../../contract/dates.js';
import type { Guest } from '../../contract/models.js';
import { Refusal } from '../../contract/refusal.js';
import { allCodes, deleteSurnames, findBySurname } from '../store/bookings.js';
import { guestsOfBooking } from '../store/guests.js';
import { insert } from '../store/query.js';
import { findBooking } from './bookings.js';
import type { HotelContext } from './context.js';
import type { GuestRecord } from './guest-identity.js';
import { joinedSpellings, spellings, surnameForms } from './names.js';

/** A guest with only one name searches by that name. */
const formsOf = ({ firstName, lastName1, lastName2, idNumber }: Guest): string[] => [
  ...surnameForms(spellings(lastName1, lastName2)),
  ...[lastName1, lastName2, !lastName1 && idNumber ? firstName : ''].flatMap((name) =>
    joinedSpellings(spellings(name)),
  ),
];

/** Call this whenever a booking's names, departure or cancellation change. */
export async function indexSurnames(context: HotelContext, code: string): Promise<void> {
  await deleteSurnames(context.tx, { code });
  const booking = await findBooking(context, code);
  if (!booking) return;
  const guests = (await guestsOfBooking(context.tx, { code })).filter((guest) =>
    booking.some(({ position }) => position === guest.position),
  );
  const people: GuestRecord[] = [booking[0].holder, ...guests.map(({ details }) => details)].map((json) =>
    JSON.parse(json),
  );
  const surnames = new Set([...people, ...people.flatMap(({ bookedAs }) => bookedAs ?? [])].flatMap(formsOf));
  for (const departure of new Set(booking.map((stay) => dayOf(stay.departure))))
    for (const surname of surnames) await insert(context.tx, 'surnames', { surname, departure, code });
}

/** Rebuilds the surname index for data stored by an earlier release. */
export async function indexAllSurnames(context: HotelContext): Promise<void> {
  for (const { code } of await allCodes(context.tx, {})) await indexSurnames(context, code);
}

export async function codeForSurname(
  context: HotelContext,
  lastName: string,
  departure: Day,
): Promise<string | undefined> {
  const codes = new Set<string>();
  for (const surname of joinedSpellings(spellings(lastName))) {
    for (const { code } of await findBySurname(context.tx, { surname, departure })) codes.add(code);
  }
  // Picking one could show the guest another person's booking.
  if (codes.size > 1)
    throw new Refusal('severalBookings', 'Several bookings have that surname and departure; ask for the booking code');
  return [...codes][0];
}
