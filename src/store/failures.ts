import { type InHotel, query } from './query.js';

export const listFailures = query((db, p: InHotel) =>
  db.selectFrom('failures').selectAll().where('hotelId', '=', p.hotelId).orderBy('failureId'),
);

export const setRemaining = query((db, p: InHotel<{ failureId: number; remaining: number }>) =>
  db
    .updateTable('failures')
    .set({ remaining: p.remaining })
    .where('hotelId', '=', p.hotelId)
    .where('failureId', '=', p.failureId),
);

export const deleteFailure = query((db, p: InHotel<{ failureId: number }>) =>
  db.deleteFrom('failures').where('hotelId', '=', p.hotelId).where('failureId', '=', p.failureId),
);
