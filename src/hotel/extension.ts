import { addDays, at, dayOf, type Moment, timeOf } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { limits } from '../../contract/limits.js';
import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { announce, findBooking, type Stay, termsOf } from './bookings.js';
import type { HotelContext } from './context.js';
import { post } from './folio.js';
import { clearSpace, findSpace, type Space } from './inventory.js';
import { nightOf, nightsOf } from './nights.js';
import { stayPrice } from './pricing.js';
import { roomNamed } from './setup.js';
import { indexSurnames } from './surnames.js';
import { touristTax } from './tourist-tax.js';

interface Extension {
  stay: Stay;
  space: Space;
  departure: Moment;
  price: Money;
  tax: Money;
}

/** The guide gives these two operations one code, -1, whatever the cause (9.2, 9.3). */
const cannot = (why: string): Refusal => new Refusal('cannotExtend', `The stay cannot be extended: ${why}`);

async function planExtension(
  context: HotelContext,
  { reservationCode, roomName, nights }: RequestOf<'extendStay'>,
): Promise<Extension> {
  const { setup } = context;
  const booking = await findBooking(context, reservationCode);
  if (!booking) throw cannot(`no booking has the reservationCode ${quote(reservationCode)}`);
  const room = roomNamed(setup, roomName);
  const stay = booking.find(({ roomId }) => roomId === room?.id);
  if (!room || !stay) throw cannot(`booking ${booking[0].code} has no room with the roomName ${quote(roomName)}`);
  const live = stay.status === 'CheckIn' || (stay.status === 'Confirmed' && stay.departure > context.now);
  if (!live) throw cannot('it is over');
  const booked = nightsOf(setup, stay);
  if (booked + nights > limits.nights) throw cannot(`a stay has at most ${limits.nights} nights`);

  // The departure time stays the same, unless it is in the night or the room is needed earlier.
  const lastDay = addDays(dayOf(stay.departure), nights);
  const keepsHour = timeOf(stay.departure) >= setup.nightCutOff;
  for (const time of new Set([keepsHour ? timeOf(stay.departure) : setup.checkOutTime, setup.checkOutTime])) {
    const departure = at(lastDay, time);
    const accepts = (roomId: string): boolean => roomId === room.id;
    const space = await findSpace(context, {
      type: room.type,
      arrival: stay.departure,
      departure,
      accepts,
      code: stay.code,
    });
    if (!space) continue;
    const terms = termsOf(setup, stay);
    const price = stayPrice(setup, terms, dayOf(stay.departure), nights);
    const tax = touristTax(setup, terms, nightOf(setup, stay.arrival), booked + nights, booked);
    return { stay, space, departure, price, tax };
  }
  throw cannot(`room ${room.name} is booked for those nights`);
}

export async function extendStayOption(
  context: HotelContext,
  request: RequestOf<'extendStayOption'>,
): Promise<ResultOf<'extendStayOption'>> {
  const { price, tax } = await planExtension(context, request);
  return { totalPriceIncrement: price, totalTouristTaxIncrement: tax, currency: context.setup.currency };
}

export async function extendStay(context: HotelContext, request: RequestOf<'extendStay'>): Promise<void> {
  const { stay, space, departure, price, tax } = await planExtension(context, request);
  await clearSpace(context, space);
  await updateStay(context.tx, { ...stay, departure });
  await post(context, stay, { kind: 'room', concept: `Extension by ${request.nights}`, amount: price });
  await post(context, stay, { kind: 'tax', concept: 'Tourist tax', amount: tax });
  await indexSurnames(context, stay.code);
  announce(context, 'reservation.updated', stay, { change: 'extended', departureDateTime: departure });
}
