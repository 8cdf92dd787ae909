// Loads the data for the front desk. The control API's amounts are decimals.
import type { Static } from '@sinclair/typebox';
import { addDays, type Day, dayOf, type Moment } from '../../../../contract/dates.js';
import type { Reservation, ReservationComponent } from '../../../../contract/models.js';
import type { Rooms } from '../../../sandbox/control/front-desk.js';
import type { Failures } from '../../../sandbox/control/traffic.js';
import type { Control } from '../api.js';

export const DAYS_SHOWN = 14;
const MAX_PAGES = 4;

export interface Stay extends ReservationComponent {
  booking: Reservation;
}

export interface HotelDay extends Static<typeof Rooms>, Static<typeof Failures> {
  now: Moment;
  held: boolean;
  /** The chart's first day. */
  from: Day;
  stays: Stay[];
  /** There are more bookings than were read. */
  isTruncated: boolean;
}

export const owedOn = ({ price, taxPrice, extrasPrice, deposit }: ReservationComponent): number =>
  Math.round((price + taxPrice + extrasPrice - deposit) * 1000) / 1000;

export async function readDay(control: Control): Promise<HotelDay> {
  const clock = await control<{ now: Moment; held: boolean }>('GET', '/clock');
  const from = addDays(dayOf(clock.now), -2);
  const bookings = new Map<string, Reservation>();
  let isTruncated = false;
  // A guest can still be checked in after the departure date, so checked-in bookings are read separately.
  for (const filter of [`from=${from}&to=${addDays(from, DAYS_SHOWN - 1)}`, 'status=CheckIn']) {
    let cursor: string | null = '';
    for (let pages = 0; cursor !== null && pages < MAX_PAGES; pages++) {
      const page: { bookings: Reservation[]; nextCursor: string | null } = await control(
        'GET',
        `/bookings?${filter}&limit=500&cursor=${cursor}`,
      );
      for (const booking of page.bookings) bookings.set(booking.reservationId, booking);
      cursor = page.nextCursor;
    }
    isTruncated ||= cursor !== null;
  }
  const stays = [...bookings.values()].flatMap((booking) =>
    booking.reservationComponent.map((component) => ({ ...component, booking })),
  );
  const [rooms, failures] = await Promise.all([
    control<Static<typeof Rooms>>('GET', '/rooms'),
    control<Static<typeof Failures>>('GET', '/failures'),
  ]);
  return {
    ...clock,
    ...rooms,
    ...failures,
    from,
    isTruncated,
    stays: stays.filter(({ room }) => room.status !== 'Cancelled'),
  };
}
