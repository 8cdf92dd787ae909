import { addDays, dayOf, daysBetween, latest } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { formatMoney, type Money, sum } from '../../contract/money.js';
import type { RequestOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { linesOfBooking } from '../store/folio.js';
import { announce, findBooking, notCheckedOut, type Stay, termsOf } from './bookings.js';
import type { HotelContext } from './context.js';
import { folioTotals, owed, post } from './folio.js';
import { vacate } from './housekeeping.js';
import { nightOf, nightsOf } from './nights.js';
import { stayPrice } from './pricing.js';
import { requireRoom } from './stay.js';
import { indexSurnames } from './surnames.js';
import { touristTax } from './tourist-tax.js';

/** On an early check-out, credits the unused nights. */
async function creditUnusedNights(context: HotelContext, stay: Stay): Promise<void> {
  const { setup, now, tx } = context;
  const [terms, first, booked] = [termsOf(setup, stay), nightOf(setup, stay.arrival), nightsOf(setup, stay)];
  const used = Math.max(daysBetween(first, now), 0);
  const lines = (await linesOfBooking(tx, stay)).filter(({ position }) => position === stay.position);
  const posted = (kind: string): Money => sum(lines.filter((line) => line.kind === kind).map(({ amount }) => amount));
  const tax = Math.min(touristTax(setup, terms, first, booked, used), posted('tax'));
  await post(context, stay, { kind: 'tax', concept: 'Tourist tax of unused nights', amount: -tax });
  if (!setup.creditUnusedNights) return;
  const unused = stayPrice(setup, terms, addDays(first, used), booked - used);
  // An agreed price is credited in proportion. After an upgrade the nights have different prices, so each uses its
  // list price.
  const isUpgraded = lines.some(({ isUpgrade }) => isUpgrade);
  const price = isUpgraded
    ? unused
    : Math.round((posted('room') * unused) / (stayPrice(setup, terms, first, booked) || 1));
  await post(context, stay, { kind: 'room', concept: 'Unused nights', amount: -Math.min(price, posted('room')) });
}

export async function checkOut(context: HotelContext, request: RequestOf<'checkOut'>): Promise<void> {
  const { setup, now } = context;
  const room = requireRoom(setup, request, 'roomNameNotFound');
  const booking = await findBooking(context, request.bookingCode);
  if (!booking)
    throw new Refusal('bookingCodeNotFound', `No booking has the bookingCode ${quote(request.bookingCode)}`);
  const stay = booking.find(({ roomId }) => roomId === room.id);
  if (!stay) throw new Refusal('bookingRoomMismatch', `Room ${room.name} is not in booking ${booking[0].code}`);
  if (request.roomId && request.roomId !== room.id) {
    throw new Refusal(
      'bookingRoomMismatch',
      `Room ${room.name} has the roomId ${room.id}, but ${quote(request.roomId)} was received`,
    );
  }
  if (notCheckedOut(stay).status !== 'CheckIn')
    throw new Refusal('notCheckedIn', `Room ${room.name} is not checked in`);

  const isEarly = dayOf(now) < dayOf(stay.departure);
  if (isEarly) await creditUnusedNights(context, stay);
  // Credit on one room pays the balance of another room in the booking, so the guest does not pay twice.
  const totalsOf = await folioTotals(context, stay.code);
  const balance = Math.min(owed(totalsOf(stay)), sum(booking.map((each) => owed(totalsOf(each)))));
  if (balance > 0)
    throw new Refusal('balanceDue', `Room ${room.name} still owes ${formatMoney(balance, setup.currency)}`);

  // A guest who checked in before the arrival time may also check out before that time.
  const departure = isEarly ? latest(now, stay.arrival) : stay.departure;
  await updateStay(context.tx, { ...stay, status: 'CheckOut', departure });
  if (isEarly) await indexSurnames(context, stay.code);
  await vacate(context, room.id);
  announce(context, 'reservation.checked_out', stay, isEarly ? { departureDateTime: departure } : {});
}
