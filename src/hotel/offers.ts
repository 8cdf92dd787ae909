// What a kiosk asks before a walk-in: what is on sale, and for how much.
import { addDays, addMinutes, at, daysBetween, type Moment } from '../../contract/dates.js';
import { limits } from '../../contract/limits.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import type { Desk } from './desk.js';
import { unsoldRooms, vacantRooms } from './inventory.js';
import { firstNight, nightOf } from './nights.js';
import { boardPrice, stayPrice, touristTax } from './pricing.js';
import { boardOf, rateOf, requireSpace, roomTypeOf, timeSlotOf } from './setup.js';
import { roomTypeView } from './views.js';

const nextCheckOut = ({ setup, now }: Desk): Moment => at(addDays(nightOf(setup, now), 1), setup.checkOutTime);

export function guestTypes({ setup }: Desk): ResultOf<'guestTypes'> {
  return { guestType: setup.guestTypes.map(({ id, name }) => ({ guestTypeId: id, guestTypeName: name })) };
}

export function rates({ setup }: Desk): ResultOf<'rates'> {
  return [...setup.rates.values()].map(({ id, name, available }) => ({
    rateId: id,
    name,
    isAvailable: available ?? true,
  }));
}

export async function roomTypes(desk: Desk): Promise<ResultOf<'roomTypes'>> {
  const vacant = await vacantRooms(desk, desk.now, nextCheckOut(desk));
  const types = [...desk.setup.roomTypes.values()];
  return {
    roomType: types.map((type) => ({ ...roomTypeView(type), isAvailable: vacant.some((room) => room.type === type) })),
  };
}

export async function timeSlots(desk: Desk): Promise<ResultOf<'timeSlots'>> {
  const slots = [];
  for (const { id, name, description, hours } of desk.setup.timeSlots.values()) {
    const vacant = await vacantRooms(desk, desk.now, hours ? addMinutes(desk.now, hours * 60) : nextCheckOut(desk));
    slots.push({ timeSlotId: id, timeSlotName: name, description: description ?? '', isAvailable: vacant.length > 0 });
  }
  return { timeSlots: slots };
}

export function boardTypes({ setup }: Desk, request: RequestOf<'boardTypes'>): ResultOf<'boardTypes'> {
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
export async function totalPrice(desk: Desk, request: RequestOf<'totalPrice'>): Promise<ResultOf<'totalPrice'>> {
  const { setup, now } = desk;
  // A kiosk that has no choice to offer sends 0.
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
      'numberOfNights must be at least 1 in a slot that is sold by the night, but 0 came',
    );
  const first = firstNight(setup, now, request.arrivalDate);
  // A kiosk takes the money for whatever is quoted.
  const tonight = first <= nightOf(setup, now);
  const from = tonight ? now : at(first, setup.checkInTime);
  const to = terms.slot?.hours
    ? addMinutes(from, terms.slot.hours * 60)
    : at(addDays(first, nights), setup.checkOutTime);
  if (!(await (tonight ? vacantRooms : unsoldRooms)(desk, from, to)).some(({ type }) => type === terms.roomType))
    throw new Refusal(
      'soldOut',
      `No room of type ${terms.roomType.id} (${terms.roomType.name}) is free on those nights`,
    );
  return {
    stayPrice: stayPrice(setup, terms, first, nights),
    currency: setup.currency,
  };
}

export function taxQuote({ setup, now }: Desk, request: RequestOf<'touristTax'>): ResultOf<'touristTax'> {
  const { arrivalDate, departureDate, numberOfAdults, roomTypeId } = request;
  const nights = daysBetween(firstNight(setup, now, arrivalDate), departureDate);
  if (departureDate < arrivalDate || nights > limits.nights) {
    throw new Refusal(
      'invalidDates',
      `departureDate must be 0 to ${limits.nights} nights after ${arrivalDate}, but ${departureDate} came`,
    );
  }
  const roomType = roomTypeId ? roomTypeOf(setup, roomTypeId) : undefined;
  return { price: touristTax(setup, roomType, numberOfAdults, nights), currency: setup.currency };
}
