import type { Call } from '../../contract/adapter.js';
import { at, dayOf, daysBetween, type Moment, minutesBetween, timeOf } from '../../contract/dates.js';
import { limits } from '../../contract/limits.js';
import { formatMoney } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { requireBooking } from './bookings.js';
import { requireRegister } from './check-in.js';
import type { HotelContext } from './context.js';
import { validateGuest } from './guests.js';
import { clearSpace, findSpace } from './inventory.js';
import { book } from './new-booking.js';
import { nightOf, nightsOf, type Period } from './nights.js';
import { boardOf, type Room, type RoomType, requireCurrency, requireSpace, roomTypeOf } from './setup.js';
import { touristTax } from './tourist-tax.js';
import { reservationView } from './views.js';

function requireStayFromNow({ setup, now }: HotelContext, { arrival, departure }: Period): void {
  const today = dayOf(arrival) === dayOf(now) || nightOf(setup, arrival) === nightOf(setup, now);
  if (!today)
    throw new Refusal(
      'invalidDates',
      `arrival must be today, as a walk-in checks in now (${now}), but ${arrival} was received`,
    );
  if (departure <= arrival || departure <= now || daysBetween(arrival, departure) > limits.nights) {
    throw new Refusal(
      'invalidDates',
      `departure must be after the arrival and after now, by at most ${limits.nights} nights, but ${departure} was received`,
    );
  }
}

/** When the stay could end, best first. */
function possibleDepartures({ setup, now }: HotelContext, { arrival, departure }: Period): Moment[] {
  const checkOut = at(nightOf(setup, departure), setup.checkOutTime);
  const minutes = minutesBetween(arrival, departure);
  const isSlot = [...setup.timeSlots.values()].some(({ hours }) => hours && hours * 60 === minutes);
  if (isSlot || checkOut >= departure || checkOut <= arrival || checkOut <= now) return [departure];
  // 01:30 plus one day is one night, and that night ends at noon today.
  if (timeOf(departure) < setup.nightCutOff) return [checkOut];
  // A late departure is granted unless the room is needed that afternoon.
  return [departure, checkOut];
}

async function findRoom(
  context: HotelContext,
  type: RoomType,
  period: Period,
): Promise<{ room: Room; departure: Moment }> {
  for (const departure of possibleDepartures(context, period)) {
    const space = await findSpace(context, { type, arrival: period.arrival, departure, vacant: true });
    if (space) return { room: await clearSpace(context, space), departure };
  }
  throw new Refusal(
    'soldOut',
    `No room of type ${type.id} (${type.name}) is free from ${period.arrival} to ${period.departure}`,
  );
}

export async function walkInCheckIn(
  context: HotelContext,
  request: RequestOf<'walkInCheckIn'>,
  call: Call,
): Promise<ResultOf<'walkInCheckIn'>> {
  const { setup } = context;
  const { arrival, price, outstanding, numberOfAdults: adults } = request;
  const children = request.numberOfChildren ?? 0;
  const guests = request.guests ?? [];
  const type = roomTypeOf(setup, request.roomTypeId);
  const board = boardOf(setup, request.boardTypeId);
  requireCurrency(setup, request.currency, 'currency');
  requireSpace(type, Math.max(adults + children, guests.length));
  requireStayFromNow(context, request);
  if (outstanding > price) {
    const [most, came] = [price, outstanding].map((amount) => formatMoney(amount, setup.currency));
    throw new Refusal('invalidRequest', `outstanding must be at most the price, ${most}, but ${came} was received`);
  }
  for (const [index, guest] of guests.entries()) validateGuest(context, guest, `guests[${index}]`, call);
  requireRegister(context, adults, guests);

  const { room, departure } = await findRoom(context, type, request);
  // The request has no rate, so its price is accepted as agreed. The tax is treated as part of that price.
  const nights = nightsOf(setup, { arrival, departure });
  const tax = Math.min(price, touristTax(setup, { roomType: type, adults, children }, nightOf(setup, arrival), nights));
  const code = context.newCode();
  const [lead] = guests;
  await book(
    context,
    {
      code,
      holder: { name: lead?.firstName, lastName1: lead?.lastName1, lastName2: lead?.lastName2, isACompany: false },
      partialPayments: true,
      collectiveType: '',
      prepaid: price - outstanding,
      stays: [
        {
          room,
          types: [type],
          status: 'CheckIn',
          arrival,
          departure,
          adults,
          children,
          boardId: board.id,
          rateId: setup.defaultRate.id,
          notes: request.notes_remarks ?? '',
          billIn: () => ({ price: price - tax, tax }),
          charges: [],
          guests,
        },
      ],
    },
    true,
  );
  return reservationView(context, await requireBooking(context, code));
}
