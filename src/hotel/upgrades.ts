import { addDays } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import type { Money } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { moveStay } from '../store/bookings.js';
import { announce, type Booking, notCheckedOut, requireBooking, type Stay, stayIn, termsOf } from './bookings.js';
import type { HotelContext } from './context.js';
import { post } from './folio.js';
import { vacate } from './housekeeping.js';
import { clearSpace, findSpace, type Space } from './inventory.js';
import { nightOf, nightsOf, nightsSpent } from './nights.js';
import { stayPrice } from './pricing.js';
import type { RoomType } from './setup.js';
import { touristTax } from './tourist-tax.js';
import { roomTypeView } from './views.js';

interface Upgrade {
  type: RoomType;
  /** A room of that type that is free for the rest of the stay, if there is one. */
  space: Space | undefined;
  price: Money;
  tax: Money;
}

/** The room types that are large enough for the guests, and cost more for the remaining nights. */
async function upgradesFor(context: HotelContext, booking: Booking, stay: Stay): Promise<Upgrade[]> {
  const { setup, now } = context;
  const terms = termsOf(setup, stay);
  const [first, nights, spent] = [nightOf(setup, stay.arrival), nightsOf(setup, stay), nightsSpent(setup, now, stay)];
  const priceIn = (roomType: RoomType): Money =>
    stayPrice(setup, { ...terms, roomType }, addDays(first, spent), Math.max(nights, 1) - spent);
  const taxIn = (roomType: RoomType): Money => touristTax(setup, { ...terms, roomType }, first, nights, spent);
  const vacant = first <= nightOf(setup, now) || stay.status === 'CheckIn';
  const accepts = (id: string): boolean => !booking.some(({ roomId }) => roomId === id);
  const wish = { arrival: vacant ? now : stay.arrival, departure: stay.departure, vacant, accepts, code: stay.code };
  const upgrades = [];
  for (const type of setup.roomTypes.values()) {
    const price = priceIn(type) - priceIn(terms.roomType);
    if (type.maxOccupancy < stay.adults + stay.children || price <= 0) continue;
    const tax = Math.max(0, taxIn(type) - taxIn(terms.roomType));
    upgrades.push({ type, space: await findSpace(context, { ...wish, type }), price, tax });
  }
  return upgrades;
}

export async function roomUpgradeOptions(
  context: HotelContext,
  request: RequestOf<'roomUpgradeOptions'>,
): Promise<ResultOf<'roomUpgradeOptions'>> {
  const booking = await requireBooking(context, request.reservationId);
  return (await upgradesFor(context, booking, notCheckedOut(stayIn(booking, request.roomId)))).map(
    ({ type, space, price, tax }) => ({
      roomType: { ...roomTypeView(type), isAvailable: space !== undefined },
      priceIncrement: price,
      touristTaxIncrement: tax,
      currency: context.setup.currency,
    }),
  );
}

/** A front desk action, because the protocol has no operation for it. It charges the quoted price. */
export async function moveToUpgrade(
  context: HotelContext,
  code: string,
  roomId: string | null | undefined,
  roomTypeId: string,
): Promise<void> {
  const booking = await requireBooking(context, code);
  if (!roomId && booking.length > 1)
    throw new Refusal('invalidRequest', 'roomId is missing, and the booking has several rooms');
  const stay = notCheckedOut(stayIn(booking, roomId ?? booking[0].roomId));
  const upgrades = await upgradesFor(context, booking, stay);
  const upgrade = upgrades.find(({ type }) => type.id === roomTypeId);
  if (!upgrade)
    throw new Refusal(
      'invalidRequest',
      `roomTypeId must be an upgrade of this room (${upgrades.map(({ type }) => type.id).join(', ') || 'it has none'}), but ${quote(roomTypeId)} was received`,
    );
  if (!upgrade.space) throw new Refusal('soldOut', `No ${upgrade.type.name} is free for the rest of the stay`);
  const moved = { ...stay, roomId: (await clearSpace(context, upgrade.space)).id };
  if (stay.status === 'CheckIn') await vacate(context, stay.roomId);
  await moveStay(context.tx, moved);
  await post(context, stay, {
    kind: 'room',
    concept: `Upgrade to ${upgrade.type.name}`,
    amount: upgrade.price,
    isUpgrade: true,
  });
  await post(context, stay, { kind: 'tax', concept: 'Tourist tax', amount: upgrade.tax });
  announce(context, 'reservation.updated', moved, { change: 'upgraded' });
}
