// The current state of the hotel's first bookings, for the start-up banner.
import type { Moment } from '../../contract/dates.js';
import type { Reservation } from '../../contract/models.js';
import { allStays, type Booking, standing } from '../hotel/bookings.js';
import { checkInBlocker } from '../hotel/check-in.js';
import { reservationView } from '../hotel/views.js';
import { findFirstBookings } from '../store/hotels.js';
import { FIRST_HOTEL, type Hotels } from './hotels.js';

const SHOWN = 15;

export interface BookingOverview {
  reservation: Reservation;
  state: 'ready' | 'in house' | 'checked out' | 'cancelled' | 'arrives later' | 'room not ready' | 'dates passed';
}

export interface Overview {
  name: string;
  now: Moment;
  held: boolean;
  bookings: BookingOverview[];
}

const states: Record<string, BookingOverview['state']> = {
  alreadyCheckedIn: 'in house',
  alreadyCheckedOut: 'checked out',
  tooEarly: 'arrives later',
  roomNotReady: 'room not ready',
  stayOver: 'dates passed',
};

export function overview(hotels: Hotels): Promise<Overview> {
  return hotels.read(FIRST_HOTEL, async (context) => {
    const bookings: BookingOverview[] = [];
    // Parsing all of a large hotel's bookings would slow its start. A quote within a JSON string is escaped.
    const [{ start } = { start: '' }] = await findFirstBookings(context.tx, {});
    for (const [, code = ''] of [...start.matchAll(/"code":("(?:[^"\\]|\\.)*")/g)].slice(0, SHOWN)) {
      const [first, ...others] = await allStays(context, JSON.parse(code));
      if (!first) continue;
      const booking: Booking = standing([first, ...others]) ?? [first, ...others];
      const reason = booking.map((stay) => checkInBlocker(context, stay)).find(Boolean);
      const state = booking[0].status === 'Cancelled' ? 'cancelled' : (states[reason ?? ''] ?? 'ready');
      bookings.push({ reservation: await reservationView(context, booking), state });
    }
    return { name: context.setup.name, now: context.now, held: context.hotel.heldAt !== null, bookings };
  });
}
