import type { Call } from '../../contract/adapter.js';
import { at, dayOf, type Moment, timeOf } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { sum } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { bookingsOfGuest } from '../store/guests.js';
import { announce, keepRoom, notCheckedOut, requireBooking, type Stay, stayIn, stayToChange } from './bookings.js';
import type { HotelContext } from './context.js';
import { post, postOnce } from './folio.js';
import { nightsOf, nightsSpent } from './nights.js';
import { type Extra, extraOf, type RoomType, requireCurrency, roomOf, roomTypeOf, toTime } from './setup.js';

interface Timed {
  startDateTime?: Moment | null;
  endDateTime?: Moment | null;
}

const unitRange = ({ minUnits, maxUnits }: Extra): { minUnits: number; maxUnits: number } => ({
  minUnits: minUnits ?? 1,
  maxUnits: maxUnits ?? minUnits ?? 1,
});

const soldWith = ({ roomTypes }: Extra, type: RoomType | undefined): boolean =>
  !type || !roomTypes || roomTypes.includes(type.id);

export async function upsellingOptions(
  context: HotelContext,
  request: RequestOf<'upsellingOptions'>,
): Promise<ResultOf<'upsellingOptions'>> {
  const { setup } = context;
  const { bookingCode, roomId, RoomTypeId } = request;
  const booking = bookingCode ? await requireBooking(context, bookingCode) : undefined;
  const stay = booking && roomId ? stayIn(booking, roomId) : booking?.[0];
  const askedRoom = stay?.roomId ?? roomId;
  const type = RoomTypeId ? roomTypeOf(setup, RoomTypeId) : askedRoom ? roomOf(setup, askedRoom).type : undefined;
  const first = dayOf(stay?.arrival ?? request.Arrival ?? context.now);
  const last = dayOf(stay?.departure ?? request.Departure ?? first);
  return [...setup.extras.values()]
    .filter((extra) => soldWith(extra, type))
    .map((extra) => ({
      upsellingId: extra.id,
      name: extra.name,
      description: extra.description ?? '',
      price: extra.price,
      currency: setup.currency,
      isAService: Boolean(extra.service || extra.hours),
      startDateTime: extra.hours ? at(first, toTime(extra.hours.from)) : null,
      endDateTime: extra.hours ? at(last, toTime(extra.hours.to)) : null,
      ...unitRange(extra),
      appliesPerGuest: extra.perGuest ?? false,
      appliesPerDay: extra.perDay ?? false,
    }));
}

function requireOrder({ startDateTime: start, endDateTime: end }: Timed, field: string): void {
  if (start && end && end < start)
    throw new Refusal('invalidDates', `${field}.endDateTime must not be before ${start}, but ${end} was received`);
}

/** A service without a time is still sold. The guest arranges the time at reception. */
function requireServiceTimes({ hours }: Extra, stay: Stay, order: Timed, field: string): void {
  requireOrder(order, field);
  const [opens, closes] = [toTime(hours?.from ?? '00:00'), toTime(hours?.to ?? '23:59')];
  const [first, last] = [dayOf(stay.arrival), dayOf(stay.departure)];
  for (const name of ['startDateTime', 'endDateTime'] as const) {
    const time = order[name];
    if (time && (dayOf(time) < first || dayOf(time) > last || timeOf(time) < opens || timeOf(time) > closes)) {
      throw new Refusal(
        'outsideServiceHours',
        `${field}.${name} must be from ${opens} to ${closes} on a day from ${first} to ${last}, but ${time} was received`,
      );
    }
  }
}

/** The charge goes to the room, so any guest of the hotel may order it. */
async function requireKnownGuest(
  context: HotelContext,
  stay: Stay,
  guestId: string | null | undefined,
  call: Call,
): Promise<void> {
  if (!guestId || guestId === '0') return;
  const bookings = /^\d{1,9}$/.test(guestId) ? await bookingsOfGuest(context.tx, { guestId: Number(guestId) }) : [];
  if (bookings.length === 0)
    throw new Refusal('unknownGuest', `guestId is ${quote(guestId)}, but the hotel has no such guest`);
  if (!bookings.some(({ code }) => code === stay.code))
    call.note(`Guest ${guestId} is not on this booking; the room was charged.`);
}

export async function buyExtras(context: HotelContext, request: RequestOf<'upselling'>, call: Call): Promise<void> {
  const { setup } = context;
  const stay = notCheckedOut(await stayToChange(context, request.bookingCode, request.roomId));
  await requireKnownGuest(context, stay, request.guestId, call);
  for (const [index, order] of request.upsellingProduct.entries()) {
    const field = `upsellingProduct[${index}]`;
    const extra = extraOf(setup, order.upsellingId);
    if (!soldWith(extra, roomOf(setup, stay.roomId).type))
      throw new Refusal('unknownExtra', `${extra.name} is not sold with this room type`);
    const { minUnits, maxUnits } = unitRange(extra);
    const units = sum(
      request.upsellingProduct.filter(({ upsellingId }) => upsellingId === extra.id).map(({ count }) => count),
    );
    if (units < minUnits || units > maxUnits) {
      throw new Refusal(
        'unitsOutOfRange',
        `${field}.count must be from ${minUnits} to ${maxUnits} for ${extra.name}, but ${units} was received`,
      );
    }
    if (extra.service || extra.hours) requireServiceTimes(extra, stay, order, field);
    const guests = extra.perGuest ? stay.adults + stay.children : 1;
    const days = extra.perDay ? Math.max(nightsOf(setup, stay) - nightsSpent(setup, context.now, stay), 1) : 1;
    const concept = `${order.count} × ${extra.name}${order.startDateTime ? ` at ${order.startDateTime}` : ''}`;
    await post(context, stay, { kind: 'extra', concept, amount: extra.price * order.count * guests * days });
  }
  announce(context, 'reservation.updated', stay, { change: 'extras bought' });
}

export async function chargeToFolio(
  context: HotelContext,
  request: RequestOf<'extraChargeToFolio'>,
  call: Call,
): Promise<void> {
  const booking = await requireBooking(context, request.bookingCode);
  for (const [index, charge] of request.extraCharge.entries()) {
    const field = `extraCharge[${index}]`;
    const { grossValue, netAmount, taxAmount, chargeReference } = charge;
    const stay = await keepRoom(context, notCheckedOut(stayIn(booking, charge.roomId)));
    requireCurrency(context.setup, charge.currency, `${field}.currency`);
    requireOrder(charge, field);
    await requireKnownGuest(context, stay, charge.guestId, call);
    if (netAmount && netAmount + (taxAmount ?? 0) !== grossValue)
      call.note(`${field}: netAmount and taxAmount do not add up to grossValue, which was charged.`);
    const reference = chargeReference ? `chargeReference ${chargeReference}` : undefined;
    const posted = await postOnce(context, stay, {
      kind: 'extra',
      concept: charge.concept ?? 'Extra charge',
      amount: grossValue,
      reference,
    });
    if (posted) announce(context, 'reservation.updated', stay, { change: 'charge posted' });
    else call.note(`${field}: this room already has that chargeReference. It was not charged again.`);
  }
}
