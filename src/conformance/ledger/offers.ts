// Finds the prices that the PMS offered before a write. The write is compared with them.
import { daysBetween } from '../../../contract/dates.js';
import type { ReservationComponent } from '../../../contract/models.js';
import { type Money, sum } from '../../../contract/money.js';
import type { OperationName, RequestOf, ResultOf } from '../../../contract/operations/index.js';
import { type Call, mayHaveActed } from './call.js';
import type { Capabilities } from './capabilities.js';
import { changesBy, type Room } from './room.js';

/** The longest time that a guest is expected to spend at the kiosk. */
export const VISIT_MS = 15 * 60_000;

export type Extra = ResultOf<'upsellingOptions'>[number];
export type Order = { extra: Extra; count: number }[];

export function offerBefore<N extends OperationName>(
  capabilities: Capabilities,
  name: N,
  { started }: Call,
  fits: (offer: Call<N>) => boolean = () => true,
): Call<N> | undefined {
  return capabilities
    .results(name)
    .findLast((offer) => offer.ended <= started && started - offer.ended < VISIT_MS && fits(offer));
}

/** Undefined unless every product was listed. */
export function orderOf(capabilities: Capabilities, call: Call<'upselling'>): Order | undefined {
  const { bookingCode, roomId, upsellingProduct = [] } = call.request;
  const list = offerBefore(
    capabilities,
    'upsellingOptions',
    call,
    ({ request }) => (request.bookingCode ?? bookingCode) === bookingCode && (request.roomId ?? roomId) === roomId,
  );
  const order = upsellingProduct.flatMap(({ upsellingId, count }) => {
    const extra = list?.result?.find((listed) => listed.upsellingId === upsellingId);
    return extra?.appliesPerDay === undefined || extra.appliesPerGuest === undefined ? [] : { extra, count };
  });
  return order.length === upsellingProduct.length ? order : undefined;
}

export const costOf = (order: Order, guests: number, nights: number): Money =>
  sum(
    order.map(
      ({ extra, count }) =>
        extra.price * count * (extra.appliesPerGuest ? guests : 1) * (extra.appliesPerDay ? nights : 1),
    ),
  );

export const nightsOf = (
  { arrivalDateTime, departureDateTime }: ReservationComponent,
  from = arrivalDateTime,
): number => (from && departureDateTime ? Math.max(daysBetween(from, departureDateTime), 1) : Number.NaN);

/** A quote is for the nights after the current departure. So it is no longer valid after another extension. */
export function quoteFor(
  capabilities: Capabilities,
  room: Room,
  call: Call<'extendStay'>,
): Call<'extendStayOption'> | undefined {
  const { reservationCode, roomName, nights } = call.request;
  const quote = offerBefore(
    capabilities,
    'extendStayOption',
    call,
    ({ request }) =>
      request.reservationCode === reservationCode && request.roomName === roomName && request.nights === nights,
  );
  const overtaken = changesBy(room.history, 'extendStay').some(
    (other) => other.call !== call && mayHaveActed(other.call) && other.call.ended > (quote?.started ?? 0),
  );
  return overtaken ? undefined : quote;
}

/** The tourist tax that the PMS has quoted for exactly this stay. */
export function taxQuotedFor(capabilities: Capabilities, stay: ReservationComponent): Money | undefined {
  return capabilities
    .results('touristTax')
    .findLast(
      ({ request }) =>
        stay.arrivalDateTime?.startsWith(request.arrivalDate) &&
        stay.departureDateTime?.startsWith(request.departureDate) &&
        request.numberOfAdults === stay.numberOfAdults &&
        (request.numberOfChildren ?? 0) === stay.numberOfChildren &&
        request.roomTypeId === stay.room.roomType.roomTypeId,
    )?.result?.price;
}

/** The latest BoardTypes reply before `call` for the room type, party and nights of a quote. */
export function boardsFor(
  capabilities: Capabilities,
  { roomTypeId, numberOfNights, numberOfAdults, numberOfChildren }: RequestOf<'totalPrice'>,
  call: Call,
): Call<'boardTypes'> | undefined {
  return offerBefore(
    capabilities,
    'boardTypes',
    call,
    ({ request }) =>
      request.RoomTypeId === roomTypeId &&
      request.Nights === numberOfNights &&
      request.NumberGuests === numberOfAdults + (numberOfChildren ?? 0),
  );
}

/** NaN if the board is not in the list. */
export const boardPriceIn = (list: Call<'boardTypes'> | undefined, id: string | null | undefined): Money =>
  list?.result?.boardType.find(({ boardTypeId }) => boardTypeId === id)?.price ?? Number.NaN;

/** The checker compares the prices of at most this many rates. */
export const MOST_RATES = 4;
