// The look-up by surname and departure, and the index that keeps it quick in a large hotel.
import { type Day, dayOf } from '../../contract/dates.js';
import type { Guest } from '../../contract/models.js';
import { Refusal } from '../../contract/refusal.js';
import { allCodes, deleteSurnames, findBySurname } from '../store/bookings.js';
import { guestsOfBooking } from '../store/guests.js';
import { insert } from '../store/query.js';
import { type Booking, findBooking } from './bookings.js';
import type { HotelContext } from './context.js';
import type { GuestRecord } from './guest-identity.js';
import { joinedSpellings, meet, spellings, surnameForms } from './names.js';

/** A guest with only one name searches by that name. */
const formsOf = ({ firstName, lastName1, lastName2, idNumber }: Guest, spell = spellings): string[] => [
  ...surnameForms(spell(lastName1, lastName2)),
  ...[lastName1, lastName2, !lastName1 && idNumber ? firstName : ''].flatMap((name) => joinedSpellings(spell(name))),
];

/** The holder and the guests, under their current names and as they were booked. */
async function namesIn(context: HotelContext, booking: Booking): Promise<Guest[]> {
  const guests = (await guestsOfBooking(context.tx, { code: booking[0].code })).filter((guest) =>
    booking.some(({ position }) => position === guest.position),
  );
  const people: GuestRecord[] = [booking[0].holder, ...guests.map(({ details }) => details)].map((json) =>
    JSON.parse(json),
  );
  return [...people, ...people.flatMap(({ bookedAs }) => bookedAs ?? [])];
}

const CYRILLIC = /\p{Script=Cyrillic}/u;

/** Two Cyrillic names can share a passport spelling: Голод in Ukraine and Холод in Bulgaria are both HOLOD. */
async function hasCyrillicSurname(context: HotelContext, code: string, typed: string): Promise<boolean> {
  const booking = await findBooking(context, code);
  const spell: typeof spellings = (...parts) =>
    spellings(...parts).slice(0, CYRILLIC.test(parts.join('')) ? 1 : undefined);
  return (booking ? await namesIn(context, booking) : []).some((person) => {
    const isCyrillic = CYRILLIC.test(`${person.lastName1 || person.firstName}${person.lastName2}`);
    return meet(joinedSpellings(isCyrillic ? spell(typed) : spellings(typed)), formsOf(person, spell));
  });
}

/** Call this whenever a booking's names, departure or cancellation change. */
export async function indexSurnames(context: HotelContext, code: string): Promise<void> {
  await deleteSurnames(context.tx, { code });
  const booking = await findBooking(context, code);
  if (!booking) return;
  const surnames = new Set((await namesIn(context, booking)).flatMap((person) => formsOf(person)));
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
  if (CYRILLIC.test(lastName))
    for (const code of codes) if (!(await hasCyrillicSurname(context, code, lastName))) codes.delete(code);
  // Picking one could show the guest another person's booking.
  if (codes.size > 1)
    throw new Refusal('severalBookings', 'Several bookings have that surname and departure; ask for the booking code');
  return [...codes][0];
}
