import { quote } from '../../contract/json.js';
import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { announce, type Booking, notCheckedOut, requireBooking, type Stay, stayIn, termsOf } from './bookings.js';
import type { Desk } from './desk.js';
import { post } from './folio.js';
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
async function upgradesFor(desk: Desk, booking: Booking, stay: Stay): Promise<Upgrade[]> {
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
      room: free.find((room) => room.type === type && !booking.some(({ roomId }) => roomId === room.id)),
      price: priceIn(type) - priceIn(terms.roomType),
      tax: Math.max(0, taxIn(type) - taxIn(terms.roomType)),
    }));
}

export async function roomUpgradeOptions(
  desk: Desk,
  request: RequestOf<'roomUpgradeOptions'>,
): Promise<ResultOf<'roomUpgradeOptions'>> {
  const booking = await requireBooking(desk, request.reservationId);
  return (await upgradesFor(desk, booking, notCheckedOut(stayIn(booking, request.roomId)))).map(
    ({ type, room, price, tax }) => ({
      roomType: { ...roomTypeView(type), isAvailable: room !== undefined },
      priceIncrement: price,
      touristTaxIncrement: tax,
      currency: desk.setup.currency,
    }),
  );
}

/** The protocol has no call for this, so it is the front desk's. It charges what was quoted. */
export async function moveToUpgrade(
  desk: Desk,
  code: string,
  roomId: string | null | undefined,
  roomTypeId: string,
): Promise<void> {
  const booking = await requireBooking(desk, code);
  if (!roomId && booking.length > 1)
    throw new Refusal('invalidRequest', 'roomId is missing, and the booking has several rooms');
  const stay = notCheckedOut(stayIn(booking, roomId ?? booking[0].roomId));
  const upgrades = await upgradesFor(desk, booking, stay);
  const upgrade = upgrades.find(({ type }) => type.id === roomTypeId);
  if (!upgrade)
    throw new Refusal(
      'invalidRequest',
      `roomTypeId must be an upgrade of this room (${upgrades.map(({ type }) => type.id).join(', ') || 'it has none'}), but ${quote(roomTypeId)} came`,
    );
  if (!upgrade.room) throw new Refusal('soldOut', `No ${upgrade.type.name} is free for the whole stay`);
  const moved = { ...stay, roomId: upgrade.room.id };
  await updateStay(desk.tx, moved);
  await post(desk, stay, { kind: 'room', concept: `Upgrade to ${upgrade.type.name}`, amount: upgrade.price });
  await post(desk, stay, { kind: 'tax', concept: 'Tourist tax', amount: upgrade.tax });
  announce(desk, 'reservation.updated', moved, { change: 'upgraded' });
}
