// The guide does not say how a reservation's amounts add up, and its example and its rule differ (6.3).
import type { Reservation, ReservationComponent } from '../../contract/models.js';
import { type Money, sum } from '../../contract/money.js';

function totalsBy({ reservationComponent: rooms }: Reservation, taxInPrice: boolean): Money[] {
  const gross = sum(rooms.map((room) => charged(room, taxInPrice)));
  const net = gross - sum(rooms.map(({ deposit }) => deposit));
  const netByRoom = sum(rooms.map((room) => Math.max(0, charged(room, taxInPrice) - room.deposit)));
  return [gross, net, Math.max(0, net), netByRoom];
}

export const charged = ({ price, taxPrice, extrasPrice }: ReservationComponent, taxInPrice: boolean): Money =>
  price + extrasPrice + (taxInPrice ? 0 : taxPrice);

/** Every totalPrice that some reading allows. */
export const allowedTotals = (reservation: Reservation): Money[] => [
  ...totalsBy(reservation, false),
  ...totalsBy(reservation, true),
];

/** Is `taxPrice` a part of `price` in this PMS? Both answers are given if the total does not tell. */
export function taxReadings(reservation: Reservation): boolean[] {
  const fitting = [false, true].filter((taxInPrice) =>
    totalsBy(reservation, taxInPrice).includes(reservation.totalPrice),
  );
  return fitting.length > 0 ? fitting : [false, true];
}

/** The least that the room can be said to owe. */
export function owedOn(reservation: Reservation, room: ReservationComponent): Money {
  return Math.min(...taxReadings(reservation).map((taxInPrice) => charged(room, taxInPrice) - room.deposit));
}
