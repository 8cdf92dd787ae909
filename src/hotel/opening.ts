import { clear, insert } from '../store/query.js';
import { stateTables } from '../store/tables.js';
import type { Desk } from './desk.js';
import { draftBookings } from './file/draft.js';
import type { BookingSpec } from './file/schema.js';
import { book } from './new-booking.js';

/** Empties the hotel and fills it from its file, with "today" as it is now. */
export async function openForBusiness(desk: Desk, bookings: BookingSpec[]): Promise<void> {
  const drafts = draftBookings(desk.setup, desk.now, bookings);
  await clear(desk.tx, stateTables);
  for (const [rank, { id, type, startsReady }] of [...desk.setup.rooms.values()].entries()) {
    await insert(desk.tx, 'rooms', { roomId: id, typeId: type.id, rank, ready: Number(startsReady) });
  }
  // What was in the file is not news, so its events go nowhere.
  for (const draft of drafts) await book({ ...desk, events: [] }, draft);
}
