import { type InHotel, query } from './query.js';
import type { GuestRow, StayKey } from './tables.js';

export const guestsOfBooking = query((db, p: InHotel<{ code: string }>) =>
  db
    .selectFrom('stayGuests')
    .innerJoin('guests', (on) =>
      on.onRef('guests.hotelId', '=', 'stayGuests.hotelId').onRef('guests.guestId', '=', 'stayGuests.guestId'),
    )
    .select(['position', 'guests.guestId', 'details', 'rank'])
    .where('stayGuests.hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .orderBy('rank'),
);

export const findByDocument = query((db, p: InHotel<{ document: string }>) =>
  db
    .selectFrom('guests')
    .select(['guestId', 'details'])
    .where('hotelId', '=', p.hotelId)
    .where('document', '=', p.document),
);

export const allGuests = query((db, p: InHotel) =>
  db.selectFrom('guests').select(['guestId', 'document', 'details']).where('hotelId', '=', p.hotelId),
);

export const bookingsOfGuest = query((db, p: InHotel<{ guestId: number }>) =>
  db
    .selectFrom('stayGuests')
    .select('code')
    .distinct()
    .where('hotelId', '=', p.hotelId)
    .where('guestId', '=', p.guestId),
);

export const updateGuest = query((db, p: GuestRow) =>
  db
    .updateTable('guests')
    .set({ document: p.document, details: p.details })
    .where('hotelId', '=', p.hotelId)
    .where('guestId', '=', p.guestId),
);

export const removeFromStay = query((db, p: InHotel<StayKey & { guestId: number }>) =>
  db
    .deleteFrom('stayGuests')
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .where('position', '=', p.position)
    .where('guestId', '=', p.guestId),
);

export const findForm = query((db, p: InHotel<{ code: string; guestId: number }>) =>
  db
    .selectFrom('forms')
    .select('formId')
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .where('guestId', '=', p.guestId),
);
