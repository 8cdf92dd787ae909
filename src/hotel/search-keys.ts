import { allGuests, updateGuest } from '../store/guests.js';
import type { HotelContext } from './context.js';
import { documentOf } from './documents.js';
import { indexAllSurnames } from './surnames.js';

/**
 * Rebuilds the document and surname keys of data that an earlier release stored. Guests who now have the same
 * document stay separate, because kiosks and registration forms already use their ids.
 */
export async function rebuildSearchKeys(context: HotelContext): Promise<void> {
  for (const guest of await allGuests(context.tx, {})) {
    const document = documentOf(JSON.parse(guest.details));
    if (document !== guest.document) await updateGuest(context.tx, { ...guest, document });
  }
  await indexAllSurnames(context);
}
