// Books by room type in a large hotel. The bookings fill a week, so the last ones move other stays or are refused.
import { addDays } from '../contract/dates.js';
import { TODAY } from './large-hotel.js';
import { HEADERS } from './processes.js';

const BOOKINGS = 280;

/** Sequential bookings per second. Each round uses its own ten days. */
export async function bookingRate(url: string, round: number): Promise<number> {
  const started = performance.now();
  for (let index = 0; index < BOOKINGS; index++) {
    const arrival = addDays(TODAY, 3 + 10 * round + (index % 7));
    const rooms = [{ roomType: (index % 4) + 1, arrival, nights: 1 + (index % 3) }];
    const body = JSON.stringify({ holder: { lastName1: 'Roe' }, rooms });
    const reply = await fetch(`${url}/sandbox/bookings`, { method: 'POST', headers: HEADERS, body });
    const text = await reply.text();
    if (reply.status !== 201 && !text.includes('-222')) throw new Error(`A booking failed: ${text}`);
  }
  return (1000 * BOOKINGS) / (performance.now() - started);
}
