import { quote } from '../../contract/json.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { nextNumber } from '../store/counters.js';
import { findForm, guestsOfBooking } from '../store/guests.js';
import { insert } from '../store/query.js';
import { keepRoom, requireBooking } from './bookings.js';
import type { HotelContext } from './context.js';

/** Registration forms are numbered without gaps in each year, and a reprint keeps its number. */
export async function bookingFormId(
  context: HotelContext,
  request: RequestOf<'bookingFormId'>,
): Promise<ResultOf<'bookingFormId'>> {
  const booking = await requireBooking(context, request.reservationId);
  const [{ code }] = booking;
  const guest = (await guestsOfBooking(context.tx, { code })).find(
    ({ guestId }) => String(guestId) === request.guestId,
  );
  if (!guest)
    throw new Refusal('unknownGuest', `guestId is ${quote(request.guestId)}, but booking ${code} has no such guest`);
  for (const stay of booking) if (stay.position === guest.position) await keepRoom(context, stay);

  const [printed] = await findForm(context.tx, { code, guestId: guest.guestId });
  if (printed) return { bookingFormId: printed.formId };
  const year = context.now.slice(0, 4);
  const formId = `${context.setup.formSeries}/${year}/${await nextNumber(context.tx, `forms ${year}`)}`;
  await insert(context.tx, 'forms', { code, guestId: guest.guestId, formId });
  return { bookingFormId: formId };
}
