import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import { clear, insert } from '../store/query.js';
import { stateTables } from '../store/tables.js';
import type { Desk } from './desk.js';
import { draftBookings } from './file/draft.js';
import type { BookingSpec } from './file/schema.js';
import { type BookingDraft, book } from './new-booking.js';

/** Empties the hotel and fills it from its file, with "today" as it is now. */
export async function openForBusiness(desk: Desk, bookings: BookingSpec[]): Promise<void> {
  const drafts = draftBookings(desk.setup, desk.now, bookings);
  await clear(desk.tx, stateTables);
  for (const [rank, { id, type, startsReady }] of [...desk.setup.rooms.values()].entries()) {
    await insert(desk.tx, 'rooms', { roomId: id, typeId: type.id, rank, ready: Number(startsReady) });
  }
  // Named rooms first. The others by arrival, in which order no stay needs to be moved.
  const isNamed = ({ stays }: BookingDraft): boolean => stays.every(({ room }) => room);
  const turnOf = (draft: BookingDraft): string =>
    isNamed(draft) ? '' : `${draft.stays.some(({ room }) => room) ? 1 : 2} ${draft.stays[0]?.arrival}`;
  // What was in the file is not news, so its events go nowhere.
  for (const [index, draft] of [...drafts.entries()].sort(([, one], [, other]) =>
    turnOf(one).localeCompare(turnOf(other)),
  ))
    await book({ ...desk, events: [] }, draft, isNamed(draft)).catch((error: unknown) => {
      throw error instanceof Refusal && error.reason === 'soldOut'
        ? new InvalidField(['bookings', index, 'rooms'], `cannot be sold: ${error.message}`)
        : error;
    });
}
