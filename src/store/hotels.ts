import { sql } from 'kysely';
import { type InHotel, query } from './query.js';
import type { HotelRow } from './tables.js';

export type ClockColumns = Pick<HotelRow, 'heldAt' | 'clockOffset' | 'heldByFlag'>;

export const findHotel = query((db, p: InHotel) =>
  db.selectFrom('hotels').selectAll().where('hotelId', '=', p.hotelId),
);

export const findSetup = query((db, p: InHotel) =>
  db.selectFrom('hotelFiles').select('setup').where('hotelId', '=', p.hotelId),
);

export const findHotelFile = query((db, p: InHotel) =>
  db.selectFrom('hotelFiles').selectAll().where('hotelId', '=', p.hotelId),
);

/** Enough of the file's bookings, as JSON text, to read the first codes from. */
export const findFirstBookings = query((db, p: InHotel) =>
  db
    .selectFrom('hotelFiles')
    .select(sql<string>`substr(bookings, 1, 65536)`.as('start'))
    .where('hotelId', '=', p.hotelId),
);

export const markSurnamesIndexed = query((db, p: InHotel) =>
  db.updateTable('hotels').set({ staleSurnames: 0 }).where('hotelId', '=', p.hotelId),
);

export const reviseHotel = query((db, p: InHotel<{ name: string; revision: string }>) =>
  db.updateTable('hotels').set({ name: p.name, revision: p.revision }).where('hotelId', '=', p.hotelId),
);

export const setClock = query((db, p: InHotel<ClockColumns>) =>
  db
    .updateTable('hotels')
    .set({ heldAt: p.heldAt, clockOffset: p.clockOffset, heldByFlag: p.heldByFlag })
    .where('hotelId', '=', p.hotelId),
);

/** Across hotels. */
export const listHotels = query((db, _p: InHotel) =>
  db.selectFrom('hotels').selectAll().orderBy('createdAt').orderBy('hotelId'),
);
