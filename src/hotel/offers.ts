// What a kiosk asks before a walk-in: what is on sale, and for how much.
import { addDays, addMinutes, at, daysBetween, type Moment } from '../../contract/dates.js';
import { limits } from '../../contract/limits.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import type { HotelContext } from './context.js';
import { findSpace } from './inventory.js';
import { firstNight, nightOf } from './nights.js';
import { boardPrice, stayPrice } from './pricing.js';
import { boardOf, type RoomType, rateOf, requireSpace, roomTypeOf, timeSlotOf } from './setup.js';
import { touristTax } from './tourist-tax.js';
import { roomTypeView } from './views.js';

const nextCheckOut = ({ setup, now }: HotelContext): Moment => at(addDays(nightOf(setup, now), 1), setup.checkOutTime);

export function guestTypes({ setup }: HotelContext): ResultOf<'guestTypes'> {
  return { guestType: setup.guestTypes.map(({ id, name }) => ({ guestTypeId: id, guestTypeName: name })) };
}

export function rates({ setup }: HotelContext): ResultOf<'rates'> {
  return [...setup.rates.values()].map(({ id, name, available }) => ({
    rateId: id,
    name,
    isAvailable: available ?? true,
  }));
}

const isVacant = async (context: HotelContext, type: RoomType, departure = nextCheckOut(context)): Promise<boolean> =>
  !!(await findSpace(context, { type, arrival: context.now, departure, vacant: true }));

export async function roomTypes(context: HotelContext): Promise<ResultOf<'roomTypes'>> {
  const roomType = [];
  for (const type of context.setup.roomTypes.values())
    roomType.push({ ...roomTypeView(type), isAvailable: await isVacant(context, type) });
  return { roomType };
}

export async function timeSlots(context: HotelContext): Promise<ResultOf<'timeSlots'>> {
  const slots = [];
  for (const { id, name, description, hours } of context.setup.timeSlots.values()) {
    let isAvailable = false;
    for (const type of context.setup.roomTypes.values())
      isAvailable ||= await isVacant(context, type, hours ? addMinutes(context.now, hours * 60) : undefined);
    slots.push({ timeSlotId: id, timeSlotName: name, description: description ?? '', isAvailable });
  }
  return { timeSlots: slots };
}

export function boardTypes({ setup }: HotelContext, request: RequestOf<'boardTypes'>): ResultOf<'boardTypes'> {
  const { maxOccupancy } = roomTypeOf(setup, request.RoomTypeId);
  return {
    boardType: setup.boardsOnSale.map((board) => ({
      boardTypeId: board.id,
      boardTypeName: board.name,
      description: board.description ?? '',
      isAvailable: request.NumberGuests <= maxOccupancy,
      price: boardPrice(board, request.NumberGuests, Math.max(request.Nights, 1)),
    })),
  };
}

/** Room and board. The tourist tax has its own quote. */
export async function totalPrice(
  context: HotelContext,
  request: RequestOf<'totalPrice'>,
): Promise<ResultOf<'totalPrice'>> {
  const { setup, now } = context;
  // A kiosk that shows the guest no choice sends 0.
  const chosen = (id: string | null | undefined, known: Map<string, unknown>): id is string =>
    !!id && (id !== '0' || known.has(id));
  const terms = {
    roomType: roomTypeOf(setup, request.roomTypeId),
    board: boardOf(setup, request.boardTypeId),
    rate: chosen(request.rateId, setup.rates) ? rateOf(setup, request.rateId) : setup.defaultRate,
    slot: chosen(request.timeSlotId, setup.timeSlots) ? timeSlotOf(setup, request.timeSlotId) : undefined,
    adults: request.numberOfAdults,
    children: request.numberOfChildren ?? 0,
  };
  if (terms.rate.available === false)
    throw new Refusal('unknownRate', `rateId is ${terms.rate.id}, a rate that is not on sale`);
  requireSpace(terms.roomType, terms.adults + terms.children);
  const nights = terms.slot?.hours ? 1 : request.numberOfNights;
  if (nights === 0)
    throw new Refusal(
      'invalidDates',
      'numberOfNights must be at least 1 in a slot that is sold by the night, but 0 was received',
    );
  const first = firstNight(setup, now, request.arrivalDate);
  // A kiosk charges the guest for any quote, so do not quote a room that is not free.
  const tonight = first <= nightOf(setup, now);
  const from = tonight ? now : at(first, setup.checkInTime);
  const to = terms.slot?.hours
    ? addMinutes(from, terms.slot.hours * 60)
    : at(addDays(first, nights), setup.checkOutTime);
  if (!(await findSpace(context, { type: terms.roomType, arrival: from, departure: to, vacant: tonight })))
    throw new Refusal(
      'soldOut',
      `No room of type ${terms.roomType.id} (${terms.roomType.name}) is free on those nights`,
    );
  return {
    stayPrice: stayPrice(setup, terms, first, nights),
    currency: setup.currency,
  };
}

export function taxQuote({ setup, now }: HotelContext, request: RequestOf<'touristTax'>): ResultOf<'touristTax'> {
  const { arrivalDate, departureDate, numberOfAdults, roomTypeId } = request;
  const first = firstNight(setup, now, arrivalDate);
  const nights = daysBetween(first, departureDate);
  if (departureDate < arrivalDate || nights > limits.nights) {
    throw new Refusal(
      'invalidDates',
      `departureDate must be 0 to ${limits.nights} nights after ${arrivalDate}, but ${departureDate} was received`,
    );
  }
  // Without a room type, use the hotel's general tax. A percentage applies to the first room type's price.
  const [usual] = setup.roomTypes.values();
  const roomType =
    roomTypeId || !usual ? roomTypeOf(setup, roomTypeId ?? '') : { ...usual, id: '', touristTax: undefined };
  const taxed = { roomType, adults: numberOfAdults, children: request.numberOfChildren ?? 0 };
  return { price: touristTax(setup, taxed, first, nights), currency: setup.currency };
}
