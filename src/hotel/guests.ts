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
import type { Desk } from './desk.js';
import { doubts, impossibility, omissions } from './guest-checks.js';
import { completed, documentOf, recordOf } from './guest-identity.js';
import { requireSpace, roomOf } from './setup.js';
import { fileSurnames } from './surnames.js';

export interface Lodger {
  guestId: number;
  rank: number;
  details: Guest;
}

/** Reads a booking's guests once, and gives those of any of its rooms. */
export async function lodgers(desk: Desk, code: string): Promise<(stay: StayKey) => Lodger[]> {
  const rows = await guestsOfBooking(desk.tx, { code });
  return ({ position }) =>
    rows
      .filter((row) => row.position === position)
      .map(({ guestId, rank, details }) => ({ guestId, rank, details: JSON.parse(details) }));
}

/** Refuses what cannot be, and says what is doubtful. */
export function vet({ setup, now }: Desk, guest: Guest, field: string, call: Call): void {
  const today = dayOf(now);
  const impossible = impossibility(guest, today);
  if (impossible) throw new Refusal('invalidGuest', `${field}.${impossible}`);
  const problems = [...doubts(guest, today), ...(setup.strictGuests ? omissions(guest, today) : [])];
  if (problems.length === 0) return;
  const text = problems.map((problem) => `${field}.${problem}`).join('; ');
  if (setup.strictGuests) throw new Refusal('invalidGuest', text);
  call.note(`Accepted, though ${text}.`);
}

/**
 * Puts a guest in a room, as a new record or as an update of the one that is theirs. Only one who is
 * `arriving` is also known by name: of the guests that a new booking lists, no two are one unless their document is.
 */
export async function lodge(
  desk: Desk,
  stay: StayKey & { roomId: string },
  { guestId: _ignored, ...guest }: Guest,
  arriving = false,
): Promise<number> {
  const { tx } = desk;
  const { code, position } = stay;
  const inRoom = (await lodgers(desk, code))(stay);
  const { type } = roomOf(desk.setup, stay.roomId);
  const document = documentOf(guest);
  const [holderOfDocument] = document ? await findByDocument(tx, { document }) : [];
  const roommate =
    inRoom.find(({ guestId }) => guestId === holderOfDocument?.guestId) ??
    (arriving ? recordOf(guest, inRoom, type.maxOccupancy) : undefined);
  if (!roommate) requireSpace(type, inRoom.length + 1);

  const before: Guest | undefined = holderOfDocument ? JSON.parse(holderOfDocument.details) : roommate?.details;
  const details = completed(completed(roommate?.details ?? {}, before ?? {}), guest);
  const knownId = holderOfDocument?.guestId ?? roommate?.guestId;
  const guestId = knownId ?? (await nextNumber(tx, 'guest'));
  const row = { guestId, document: documentOf(details), details: JSON.stringify(details) };
  await (knownId ? updateGuest(tx, row) : insert(tx, 'guests', row));

  if (roommate?.guestId !== guestId) {
    // A returning guest takes the place that was kept under their name.
    if (roommate) await removeFromStay(tx, { code, position, guestId: roommate.guestId });
    await insert(tx, 'stayGuests', { code, position, guestId, rank: roommate?.rank ?? inRoom.length });
  }
  // The caller files this booking's surnames, once.
  if (before && (before.lastName1 !== details.lastName1 || before.lastName2 !== details.lastName2))
    for (const other of await bookingsOfGuest(tx, { guestId }))
      if (other.code !== code) await fileSurnames(desk, other.code);
  announce(desk, knownId ? 'guest.updated' : 'guest.created', stay, { guestId: String(guestId) });
  return guestId;
}

export async function newGuest(desk: Desk, request: RequestOf<'newGuest'>, call: Call): Promise<ResultOf<'newGuest'>> {
  const stay = notCheckedOut(await stayToChange(desk, request.reservationId, request.roomId));
  vet(desk, request.guest, 'guest', call);
  const guestId = await lodge(desk, stay, request.guest, true);
  await fileSurnames(desk, stay.code);
  return { guestId: String(guestId) };
}
