import type { Call } from '../../contract/adapter.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { together } from '../store/query.js';
import { findBooking } from './bookings.js';
import { checkInBlocker } from './check-in.js';
import type { HotelContext } from './context.js';
import { guestMessage } from './messages.js';
import { codeForSurname } from './surnames.js';
import { loadDetails, reservationView } from './views.js';

export async function lookUp(
  context: HotelContext,
  language: string,
  request: RequestOf<'reservation'>,
  call: Call,
): Promise<ResultOf<'reservation'>> {
  const code = request.bookingCode ?? (await codeForSurname(context, request.lastName ?? '', request.departure ?? ''));
  const [booking, details] = code
    ? await together([findBooking(context, code), loadDetails(context, code.toUpperCase())])
    : [];
  if (!booking) {
    call.tellGuest(guestMessage('unknownBooking', language));
    return null;
  }
  // Report "already checked in" only if no other room is waiting for check-in.
  const waiting = booking.filter(({ status }) => status === 'Confirmed');
  const reason = (waiting.length > 0 ? waiting : booking).map((stay) => checkInBlocker(context, stay)).find(Boolean);
  if (reason) call.tellGuest(guestMessage(reason, language));
  return reservationView(context, booking, details);
}
