import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import { clear, insert } from '../store/query.js';
import { stateTables } from '../store/tables.js';
import type { HotelContext } from './context.js';
import { checkBookings, draftBooking } from './file/draft.js';
import type { BookingSpec } from './file/schema.js';
import { type BookingDraft, book } from './new-booking.js';

/** Deletes the hotel's data and loads the bookings from its file. "today" is the current day. */
export async function loadInitialBookings(context: HotelContext, bookings: BookingSpec[]): Promise<void> {
  const { tx, setup, now } = context;
  checkBookings(setup, now, bookings);
  await clear(tx, stateTables);
  for (const [rank, { id, type, startsReady }] of [...setup.rooms.values()].entries())
    await insert(tx, 'rooms', { roomId: id, typeId: type.id, rank, ready: Number(startsReady) });

  // Drafts are created again when needed, because they would not all fit in memory.
  const draftOf = (spec: BookingSpec): BookingDraft => draftBooking(setup, now, spec, []);
  // Place named rooms first, then the others by arrival. In this order no stay needs to be moved.
  const turnOf = (spec: BookingSpec): string =>
    spec.rooms.every(({ room }) => room)
      ? ''
      : `${spec.rooms.some(({ room }) => room) ? 1 : 2} ${draftOf(spec).stays[0]?.arrival}`;
  const queue = bookings.map((spec, index) => ({ spec, index, turn: turnOf(spec) }));
  // The events of bookings from the file are not published.
  for (const { spec, index, turn } of queue.sort((one, other) => one.turn.localeCompare(other.turn)))
    await book({ ...context, events: [] }, draftOf(spec), !turn).catch((error: unknown) => {
      throw error instanceof Refusal && error.reason === 'soldOut'
        ? new InvalidField(['bookings', index, 'rooms'], `cannot be sold: ${error.message}`)
        : error;
    });
}
