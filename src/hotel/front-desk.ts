// Front desk actions that a kiosk cannot do.
import type { Static } from '@sinclair/typebox';
import { closed, id, object, optional } from '../../contract/fields.js';
import { quote } from '../../contract/json.js';
import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { allStays, announce, requireBooking, type Stay, stayIn } from './bookings.js';
import type { HotelContext } from './context.js';
import { draftBooking } from './file/draft.js';
import { bookingSpecFields } from './file/schema.js';
import { folioTotals, post } from './folio.js';
import { book } from './new-booking.js';
import { indexSurnames } from './surnames.js';

/** A booking in the hotel file's format, but the code is optional. */
export const NewBooking = object({ ...bookingSpecFields, code: optional(id('Default: a generated one.')) }, closed);

export async function createBooking(context: HotelContext, spec: Static<typeof NewBooking>): Promise<string> {
  const code = spec.code ?? context.newCode();
  if ((await allStays(context, code)).length > 0)
    throw new Refusal('codeTaken', `A booking has the code ${quote(code)} already`);
  const draft = draftBooking(context.setup, context.now, { ...spec, code }, []);
  const over = draft.stays.findIndex(({ status, departure }) => status === 'CheckIn' && departure <= context.now);
  if (over >= 0) throw new InvalidField(['rooms', over, 'checkedIn'], 'cannot be true for a stay that is over');
  await book(context, draft);
  return draft.code;
}

/** Credits the room's charges, and moves its payments to a room that is not cancelled. */
async function cancelRoom(context: HotelContext, stay: Stay, heir: Stay): Promise<void> {
  const totals = (await folioTotals(context, stay.code))(stay);
  for (const kind of ['room', 'tax', 'extra', 'payment'] as const)
    await post(context, stay, { kind, concept: 'Room cancelled', amount: -totals[kind] });
  await post(context, heir, { kind: 'payment', concept: 'Paid on a cancelled room', amount: totals.payment });
  announce(context, 'reservation.updated', stay, { change: 'room cancelled' });
}

/** Cancels the whole booking, or one room. */
export async function cancelBooking(context: HotelContext, code: string, roomId?: string | null): Promise<void> {
  const booking = await requireBooking(context, code);
  const cancelled = roomId ? [stayIn(booking, roomId)] : booking;
  if (cancelled.some(({ status }) => status !== 'Confirmed'))
    throw new Refusal('alreadyCheckedIn', 'A room cannot be cancelled once it has checked in');
  for (const stay of cancelled) await updateStay(context.tx, { ...stay, status: 'Cancelled' });
  const standing = booking.filter((stay) => !cancelled.includes(stay));
  const heir = standing.find(({ status }) => status !== 'CheckOut') ?? standing[0];
  if (heir) for (const stay of cancelled) await cancelRoom(context, stay, heir);
  else context.events.push({ type: 'reservation.cancelled', data: { reservationId: booking[0].code } });
  await indexSurnames(context, booking[0].code);
}
