// What a receptionist does and a kiosk cannot.
import type { Static } from '@sinclair/typebox';
import { closed, id, object, optional } from '../../contract/fields.js';
import { quote } from '../../contract/json.js';
import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { allStays, announce, requireBooking, type Stay, stayIn } from './bookings.js';
import type { Desk } from './desk.js';
import { draftBooking } from './file/draft.js';
import { bookingSpecFields } from './file/schema.js';
import { folioTotals, post } from './folio.js';
import { book } from './new-booking.js';
import { fileSurnames } from './surnames.js';

/** A booking as a hotel file has it, except that the hotel can pick the code. */
export const NewBooking = object({ ...bookingSpecFields, code: optional(id('Default: a generated one.')) }, closed);

export async function createBooking(desk: Desk, spec: Static<typeof NewBooking>): Promise<string> {
  const code = spec.code ?? desk.newCode();
  if ((await allStays(desk, code)).length > 0)
    throw new Refusal('codeTaken', `A booking has the code ${quote(code)} already`);
  const draft = draftBooking(desk.setup, desk.now, { ...spec, code }, []);
  const over = draft.stays.findIndex(({ status, departure }) => status === 'CheckIn' && departure <= desk.now);
  if (over >= 0) throw new InvalidField(['rooms', over, 'checkedIn'], 'cannot be true for a stay that is over');
  await book(desk, draft);
  return draft.code;
}

/** Its charges are credited, and what was paid on it goes to a room that stands. */
async function cancelRoom(desk: Desk, stay: Stay, heir: Stay): Promise<void> {
  const totals = (await folioTotals(desk, stay.code))(stay);
  for (const kind of ['room', 'tax', 'extra', 'payment'] as const)
    await post(desk, stay, { kind, concept: 'Room cancelled', amount: -totals[kind] });
  await post(desk, heir, { kind: 'payment', concept: 'Paid on a cancelled room', amount: totals.payment });
  announce(desk, 'reservation.updated', stay, { change: 'room cancelled' });
}

/** All of it, or one room. */
export async function cancelBooking(desk: Desk, code: string, roomId?: string | null): Promise<void> {
  const booking = await requireBooking(desk, code);
  const cancelled = roomId ? [stayIn(booking, roomId)] : booking;
  if (cancelled.some(({ status }) => status !== 'Confirmed'))
    throw new Refusal('alreadyCheckedIn', 'A room cannot be cancelled once it has checked in');
  for (const stay of cancelled) await updateStay(desk.tx, { ...stay, status: 'Cancelled' });
  const standing = booking.filter((stay) => !cancelled.includes(stay));
  const heir = standing.find(({ status }) => status !== 'CheckOut') ?? standing[0];
  if (heir) for (const stay of cancelled) await cancelRoom(desk, stay, heir);
  else desk.events.push({ type: 'reservation.cancelled', data: { reservationId: booking[0].code } });
  await fileSurnames(desk, booking[0].code);
}
