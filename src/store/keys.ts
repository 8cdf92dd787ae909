import { type InHotel, query } from './query.js';

/** The only query of a kiosk's call that searches all hotels. Its result identifies the kiosk's hotel. */
export const findKey = query((db, p: InHotel<{ hash: string }>) =>
  db
    .selectFrom('apiKeys')
    .selectAll()
    // Whether any failure is armed, which saves every other call a query.
    .select((eb) =>
      eb
        .selectFrom('failures')
        .select('failureId')
        .whereRef('failures.hotelId', '=', 'apiKeys.hotelId')
        .limit(eb.lit(1))
        .as('armed'),
    )
    .where('hash', '=', p.hash),
);

export const deleteKey = query((db, p: InHotel<{ keyId: string }>) =>
  db.deleteFrom('apiKeys').where('hotelId', '=', p.hotelId).where('keyId', '=', p.keyId).returning('keyId'),
);

export const setLanguage = query((db, p: InHotel<{ keyId: string; language: string }>) =>
  db.updateTable('apiKeys').set({ language: p.language }).where('hotelId', '=', p.hotelId).where('keyId', '=', p.keyId),
);

export const listKeys = query((db, p: InHotel) =>
  db.selectFrom('apiKeys').selectAll().where('hotelId', '=', p.hotelId).orderBy('keyId'),
);

export const forgetLanguages = query((db, p: InHotel) =>
  db.updateTable('apiKeys').set({ language: 'en' }).where('hotelId', '=', p.hotelId),
);

export const setWindow = query((db, p: InHotel<{ keyId: string; windowEnd: number; used: number }>) =>
  db
    .updateTable('apiKeys')
    .set({ windowEnd: p.windowEnd, used: p.used })
    .where('hotelId', '=', p.hotelId)
    .where('keyId', '=', p.keyId),
);
