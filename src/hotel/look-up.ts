import type { Call } from '../../contract/adapter.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { findBooking } from './bookings.js';
import { obstacle } from './check-in.js';
import type { Desk } from './desk.js';
import { guestMessage } from './messages.js';
import { codeForSurname } from './surnames.js';
import { reservationView } from './views.js';

export async function lookUp(
  desk: Desk,
  language: string,
  request: RequestOf<'reservation'>,
  call: Call,
): Promise<ResultOf<'reservation'>> {
  const code = request.bookingCode ?? (await codeForSurname(desk, request.lastName ?? '', request.departure ?? ''));
  const booking = code ? await findBooking(desk, code) : undefined;
  if (!booking) {
    call.tellGuest(guestMessage('unknownBooking', language));
    return null;
  }
  // A room that is already checked in is news only when no other is left.
  const waiting = booking.filter(({ status }) => status === 'Confirmed');
  const reason = (waiting.length > 0 ? waiting : booking).map((stay) => obstacle(desk, stay)).find(Boolean);
  if (reason) call.tellGuest(guestMessage(reason, language));
  return reservationView(desk, booking);
}
