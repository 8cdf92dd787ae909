// The guest scans a document, corrects it, and signs a form.
import { dayOf } from '../../../../contract/dates.js';
import type { Guest } from '../../../../contract/models.js';
import { type Call, UNREADABLE } from '../../ledger/call.js';
import { changesBy, documentOf, freePlacesIn, partyOf, type Room, sameDocument } from '../../ledger/room.js';
import { nonsense, type Tag, UNUSUAL } from '../../ledger/tags.js';
import { blockedBy, resultOf, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { companions, testGuest, withEmptyFields } from '../people.js';
import { idsOf, shownOf, withReadBack } from './read-back.js';

const LARGEST_PARTY = 12;

export const guestsIn = (room: Room): Guest[] => shownOf(room).room.guest;

export const guestFor = (kiosk: Kiosk, { booking, roomId }: Room): Guest =>
  testGuest(`${booking.id} ${roomId}`, kiosk.now());

export const register = (kiosk: Kiosk, room: Room, guest: Guest, tag?: Tag): Promise<Call<'newGuest'>> =>
  withReadBack(kiosk, room, kiosk.newGuest({ ...idsOf(room), guest }, tag));

export const isListed = (room: Room, guest: Guest): boolean =>
  guestsIn(room).some((known) => sameDocument(known, guest) || known.lastName1 === guest.lastName1);

/** Is there a booked place that no other guest has? */
export const hasPlace = (kiosk: Kiosk, room: Room): boolean =>
  isListed(room, guestFor(kiosk, room)) || freePlacesIn(shownOf(room)) > shownOf(room).numberOfChildren;

/** Returns a guest that the checker invented for this room, as first registered. Registers one if there is none. */
export async function ourGuestIn(kiosk: Kiosk, room: Room): Promise<Guest> {
  const own = guestFor(kiosk, room);
  const sent = changesBy(room.history, 'newGuest').flatMap(({ call }) => (call.tag ? [] : call.request.guest));
  const candidates = [
    ...sent.filter((guest) => sameDocument(guest, own)).reverse(),
    own,
    ...(room.booking.sale?.request.guests ?? []),
    ...sent,
  ];
  const listed = candidates.find((guest) => isListed(room, guest));
  if (listed) return listed;
  if (!hasPlace(kiosk, room)) throw new VisitBlocked('Every place in the room is taken.');
  resultOf(await register(kiosk, room, own));
  return own;
}

/** Updates the guest with each set of details, and searches for the new surname. Then restores the guest. */
export async function tryDetails(kiosk: Kiosk, room: Room, guest: Guest, sets: Record<string, Guest>): Promise<void> {
  const [present, departure] = [guestsIn(room).length, dayOf(shownOf(room).departureDateTime ?? '')];
  for (const [guestValues, details] of Object.entries(sets)) {
    const { outcome } = await register(kiosk, room, { ...guest, ...details }, { kind: 'unusual', guestValues });
    if (guestsIn(room).length > present) break;
    if (outcome === 'done' && details.lastName1 && departure)
      await kiosk.reservation({ lastName: details.lastName1, departure }, UNUSUAL);
  }
  await register(kiosk, room, guest, UNUSUAL);
}

export async function registerAndCorrect(kiosk: Kiosk, room: Room): Promise<void> {
  const guest = guestFor(kiosk, room);
  const ask = 'Supply a booking with fewer guests registered than booked.';
  if (!hasPlace(kiosk, room) && guestsIn(room).length >= shownOf(room).room.roomType.maxOccupancy)
    throw new VisitBlocked(`Every place in the room is taken. ${ask}`);
  const first = await register(kiosk, room, guest);
  const isThere = isListed(room, guest) || guestsIn(room).some(({ guestId }) => guestId === first.result?.guestId);
  if (!isThere || first.outcome === 'refused') throw blockedBy(first, hasPlace(kiosk, room) ? '' : ask);
  const present = guestsIn(room).length;
  const corrected = { ...guest, lastName1: `${guest.lastName1}z`, email: `new.${guest.email}`, mobile: '+34600000071' };
  const second = await register(kiosk, room, corrected);
  if (second.outcome === 'refused') throw blockedBy(second);
  if (guestsIn(room).length > present)
    throw new VisitBlocked('The PMS adds the same guest again, and more requests would fill the room.');
  await register(kiosk, room, withEmptyFields(corrected));
  // Do not read until the valid data is restored. Otherwise the PMS would be blamed for the checker's invalid date.
  const impossible = { ...corrected, birthdate: '19841345' };
  await kiosk.newGuest({ ...idsOf(room), guest: impossible }, nonsense('impossible-date'));
  await register(kiosk, room, corrected);
}

/** Registers people until the room has this many with a document. True if it registered any. */
export async function registerParty(kiosk: Kiosk, room: Room, size = partyOf(shownOf(room))): Promise<boolean> {
  const onFile = (): number => guestsIn(room).filter(documentOf).length;
  const before = onFile();
  for (let place = before; guestsIn(room) !== UNREADABLE && place < Math.min(size, LARGEST_PARTY); place++) {
    const [adult, child] = companions(`${room.booking.id} ${room.roomId} ${place}`, kiosk.now());
    // A guest who was booked with only a name now gets a document with that name.
    const { firstName, lastName1, lastName2 } = guestsIn(room).find((guest) => !documentOf(guest)) ?? {};
    const isFull = freePlacesIn(shownOf(room)) <= 0;
    if (isFull && !lastName1) break;
    const person = place < shownOf(room).numberOfAdults ? adult : child;
    await register(kiosk, room, isFull ? { ...person, firstName, lastName1, lastName2 } : person);
    if (onFile() <= place) break;
  }
  return onFile() > before;
}

export async function printForms(kiosk: Kiosk, room: Room, times = 1): Promise<void> {
  if (kiosk.readOnly) throw new VisitBlocked('It would use a new form number. Run without --read-only.');
  const guestIds = guestsIn(room).flatMap(({ guestId }) => guestId ?? []);
  if (guestIds.length === 0) throw new VisitBlocked('No booking has a registered guest.');
  for (const guestId of guestIds)
    for (let time = 0; time < times; time++)
      resultOf(await kiosk.bookingFormId({ reservationId: room.booking.id, guestId }), 'Supply --disposable-code.');
}
