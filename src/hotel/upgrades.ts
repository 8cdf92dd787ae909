import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { notCheckedOut, requireStay, type Stay, termsOf } from './bookings.js';
import type { Desk } from './desk.js';
import { unsoldRooms, vacantRooms } from './inventory.js';
import { nightOf, nightsOf } from './nights.js';
import { stayPrice, touristTax } from './pricing.js';
import type { Room, RoomType } from './setup.js';
import { roomTypeView } from './views.js';

interface Upgrade {
  type: RoomType;
  /** A room of that type that is free for the whole stay, if there is one. */
  room: Room | undefined;
  price: Money;
  tax: Money;
}

/** The dearer room types that sleep the party. */
async function upgradesFor(desk: Desk, stay: Stay): Promise<Upgrade[]> {
  const { setup } = desk;
  const terms = termsOf(setup, stay);
  const nights = nightsOf(setup, stay);
  const priceIn = (roomType: RoomType): Money =>
    stayPrice(setup, { ...terms, roomType }, nightOf(setup, stay.arrival), Math.max(nights, 1));
  const taxIn = (roomType: RoomType): Money => touristTax(setup, roomType, stay.adults, nights);
  const begun = nightOf(setup, stay.arrival) <= nightOf(setup, desk.now);
  const free = await (begun ? vacantRooms : unsoldRooms)(desk, stay.arrival, stay.departure);
  return [...setup.roomTypes.values()]
    .filter((type) => type.maxOccupancy >= stay.adults + stay.children && priceIn(type) > priceIn(terms.roomType))
    .map((type) => ({
      type,
      room: free.find((room) => room.type === type),
      price: priceIn(type) - priceIn(terms.roomType),
      tax: Math.max(0, taxIn(type) - taxIn(terms.roomType)),
    }));
}

export async function roomUpgradeOptions(
  desk: Desk,
  request: RequestOf<'roomUpgradeOptions'>,
): Promise<ResultOf<'roomUpgradeOptions'>> {
  const stay = notCheckedOut(await requireStay(desk, request.reservationId, request.roomId));
  return (await upgradesFor(desk, stay)).map(({ type, room, price, tax }) => ({
    roomType: { ...roomTypeView(type), isAvailable: room !== undefined },
    priceIncrement: price,
    touristTaxIncrement: tax,
    currency: desk.setup.currency,
  }));
}
