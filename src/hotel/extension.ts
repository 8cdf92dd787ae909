import { addDays, at, dayOf, type Moment, timeOf } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { limits } from '../../contract/limits.js';
import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { announce, findBooking, type Stay, termsOf } from './bookings.js';
import type { Desk } from './desk.js';
import { post } from './folio.js';
import { unsoldRooms } from './inventory.js';
import { nightsOf } from './nights.js';
import { stayPrice, touristTax } from './pricing.js';
import { roomNamed } from './setup.js';
import { fileSurnames } from './surnames.js';

interface Extension {
  stay: Stay;
  departure: Moment;
  price: Money;
  tax: Money;
}

/** The guide gives these two operations one code, -1, whatever the cause (9.2, 9.3). */
const cannot = (why: string): Refusal => new Refusal('cannotExtend', `The stay cannot be extended: ${why}`);

async function planExtension(
  desk: Desk,
  { reservationCode, roomName, nights }: RequestOf<'extendStay'>,
): Promise<Extension> {
  const { setup } = desk;
  const booking = await findBooking(desk, reservationCode);
  if (!booking) throw cannot(`no booking has the reservationCode ${quote(reservationCode)}`);
  const room = roomNamed(setup, roomName);
  const stay = booking.find(({ roomId }) => roomId === room?.id);
  if (!room || !stay) throw cannot(`booking ${booking[0].code} has no room with the roomName ${quote(roomName)}`);
  const live = stay.status === 'CheckIn' || (stay.status === 'Confirmed' && stay.departure > desk.now);
  if (!live) throw cannot('it is cancelled or over');
  const booked = nightsOf(setup, stay);
  if (booked + nights > limits.nights) throw cannot(`a stay has at most ${limits.nights} nights`);

  // The guest keeps their hour of departure, unless that is in the night or the room is needed before it.
  const lastDay = addDays(dayOf(stay.departure), nights);
  const keepsHour = timeOf(stay.departure) >= setup.nightCutOff;
  for (const time of new Set([keepsHour ? timeOf(stay.departure) : setup.checkOutTime, setup.checkOutTime])) {
    const departure = at(lastDay, time);
    if (!(await unsoldRooms(desk, stay.departure, departure)).includes(room)) continue;
    const taxFor = (total: number): Money => touristTax(setup, room.type, stay.adults, total);
    const price = stayPrice(setup, termsOf(setup, stay), dayOf(stay.departure), nights);
    return { stay, departure, price, tax: taxFor(booked + nights) - taxFor(booked) };
  }
  throw cannot(`room ${room.name} is booked for those nights`);
}

export async function extendStayOption(
  desk: Desk,
  request: RequestOf<'extendStayOption'>,
): Promise<ResultOf<'extendStayOption'>> {
  const { price, tax } = await planExtension(desk, request);
  return { totalPriceIncrement: price, totalTouristTaxIncrement: tax, currency: desk.setup.currency };
}

export async function extendStay(desk: Desk, request: RequestOf<'extendStay'>): Promise<void> {
  const { stay, departure, price, tax } = await planExtension(desk, request);
  await updateStay(desk.tx, { ...stay, departure });
  await post(desk, stay, { kind: 'room', concept: `Extension by ${request.nights}`, amount: price });
  await post(desk, stay, { kind: 'tax', concept: 'Tourist tax', amount: tax });
  await fileSurnames(desk, stay.code);
  announce(desk, 'reservation.updated', stay, { change: 'extended', departureDateTime: departure });
}
