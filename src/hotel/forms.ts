import { quote } from '../../contract/json.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { nextNumber } from '../store/counters.js';
import { findForm, guestsOfBooking } from '../store/guests.js';
import { insert } from '../store/query.js';
import { keepRoom, requireBooking } from './bookings.js';
import type { Desk } from './desk.js';

/** Registration forms are numbered without gaps in each year, and a reprint keeps its number. */
export async function bookingFormId(
  desk: Desk,
  request: RequestOf<'bookingFormId'>,
): Promise<ResultOf<'bookingFormId'>> {
  const booking = await requireBooking(desk, request.reservationId);
  const [{ code }] = booking;
  const guest = (await guestsOfBooking(desk.tx, { code })).find(({ guestId }) => String(guestId) === request.guestId);
  if (!guest)
    throw new Refusal('unknownGuest', `guestId is ${quote(request.guestId)}, but booking ${code} has no such guest`);
  for (const stay of booking) if (stay.position === guest.position) await keepRoom(desk, stay);

  const [printed] = await findForm(desk.tx, { code, guestId: guest.guestId });
  if (printed) return { bookingFormId: printed.formId };
  const year = desk.now.slice(0, 4);
  const formId = `${desk.setup.formSeries}/${year}/${await nextNumber(desk.tx, `forms ${year}`)}`;
  await insert(desk.tx, 'forms', { code, guestId: guest.guestId, formId });
  return { bookingFormId: formId };
}
