import type { Call } from '../../contract/adapter.js';
import { dayOf } from '../../contract/dates.js';
import type { Guest } from '../../contract/models.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { nextNumber } from '../store/counters.js';
import { bookingsOfGuest, findByDocument, guestsOfBooking, removeFromStay, updateGuest } from '../store/guests.js';
import { insert } from '../store/query.js';
import type { StayKey } from '../store/tables.js';
import { announce, notCheckedOut, stayToChange } from './bookings.js';
import type { HotelContext } from './context.js';
import { documentOf } from './documents.js';
import { impossibleValue, missingFields, suspiciousValues } from './guest-checks.js';
import { completed, recordOf } from './guest-identity.js';
import { requireSpace, roomOf } from './setup.js';
import { indexSurnames } from './surnames.js';

export interface RoomGuest {
  guestId: number;
  rank: number;
  details: Guest;
}

/** Reads a booking's guests once, and gives those of any of its rooms. */
export async function loadRoomGuests(context: HotelContext, code: string): Promise<(stay: StayKey) => RoomGuest[]> {
  const rows = await guestsOfBooking(context.tx, { code });
  return ({ position }) =>
    rows
      .filter((row) => row.position === position)
      .map(({ guestId, rank, details }) => ({ guestId, rank, details: JSON.parse(details) }));
}

/** Refuses impossible values, and reports suspicious ones. */
export function validateGuest({ setup, now }: HotelContext, guest: Guest, field: string, call: Call): void {
  const today = dayOf(now);
  const impossible = impossibleValue(guest, today);
  if (impossible) throw new Refusal('invalidGuest', `${field}.${impossible}`);
  const problems = [...suspiciousValues(guest, today), ...(setup.strictGuests ? missingFields(guest, today) : [])];
  if (problems.length === 0) return;
  const text = problems.map((problem) => `${field}.${problem}`).join('; ');
  if (setup.strictGuests) throw new Refusal('invalidGuest', text);
  call.note(`Accepted, though ${text}.`);
}

/**
 * The stored guest who has this document. Data from an earlier release may have several. The order of preference is
 * a guest of the room, then one whose document is written the same way, then the oldest.
 */
async function findHolder(
  { tx }: HotelContext,
  guest: Guest,
  inRoom: RoomGuest[],
): Promise<Omit<RoomGuest, 'rank'> | undefined> {
  const document = documentOf(guest);
  if (!document) return undefined;
  const all = (await findByDocument(tx, { document }))
    .map(({ guestId, details }): Omit<RoomGuest, 'rank'> => ({ guestId, details: JSON.parse(details) }))
    .sort((one, other) => one.guestId - other.guestId);
  const here = all.filter((holder) => inRoom.some(({ guestId }) => guestId === holder.guestId));
  const holders = here.length > 0 ? here : all;
  return (
    holders.find(({ details }) => details.idNumber === guest.idNumber && details.nationality === guest.nationality) ??
    holders[0]
  );
}

/**
 * Adds a guest to a room, or updates the guest's existing record. Only an `arriving` guest is also matched by name.
 * The guests listed in a new booking are matched only by document.
 */
export async function addGuestToRoom(
  context: HotelContext,
  stay: StayKey & { roomId: string },
  { guestId: _ignored, ...guest }: Guest,
  arriving = false,
): Promise<number> {
  const { tx } = context;
  const { code, position } = stay;
  const inRoom = (await loadRoomGuests(context, code))(stay);
  const { type } = roomOf(context.setup, stay.roomId);
  const holderOfDocument = await findHolder(context, guest, inRoom);
  const roommate =
    inRoom.find(({ guestId }) => guestId === holderOfDocument?.guestId) ??
    (arriving ? recordOf(guest, inRoom, type.maxOccupancy) : undefined);
  if (!roommate) requireSpace(type, inRoom.length + 1);

  const before = (holderOfDocument ?? roommate)?.details;
  const details = completed(completed(roommate?.details ?? {}, before ?? {}), guest);
  const knownId = holderOfDocument?.guestId ?? roommate?.guestId;
  const guestId = knownId ?? (await nextNumber(tx, 'guest'));
  const row = { guestId, document: documentOf(details), details: JSON.stringify(details) };
  await (knownId ? updateGuest(tx, row) : insert(tx, 'guests', row));

  if (roommate?.guestId !== guestId) {
    // A returning guest replaces the record that the booking has under their name.
    if (roommate) await removeFromStay(tx, { code, position, guestId: roommate.guestId });
    await insert(tx, 'stayGuests', { code, position, guestId, rank: roommate?.rank ?? inRoom.length });
  }
  // The caller indexes this booking's surnames, once.
  if (before && (before.lastName1 !== details.lastName1 || before.lastName2 !== details.lastName2))
    for (const other of await bookingsOfGuest(tx, { guestId }))
      if (other.code !== code) await indexSurnames(context, other.code);
  announce(context, knownId ? 'guest.updated' : 'guest.created', stay, { guestId: String(guestId) });
  return guestId;
}

export async function newGuest(
  context: HotelContext,
  request: RequestOf<'newGuest'>,
  call: Call,
): Promise<ResultOf<'newGuest'>> {
  const stay = notCheckedOut(await stayToChange(context, request.reservationId, request.roomId));
  validateGuest(context, request.guest, 'guest', call);
  const guestId = await addGuestToRoom(context, stay, request.guest, true);
  await indexSurnames(context, stay.code);
  return { guestId: String(guestId) };
}
