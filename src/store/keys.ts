import { type InHotel, query } from './query.js';

/** The one query that looks across hotels for a kiosk: its answer says which hotel is the kiosk's. */
export const findKey = query((db, p: InHotel<{ hash: string }>) =>
  db.selectFrom('apiKeys').selectAll().where('hash', '=', p.hash),
);

export const deleteKey = query((db, p: InHotel<{ keyId: string }>) =>
  db.deleteFrom('apiKeys').where('hotelId', '=', p.hotelId).where('keyId', '=', p.keyId).returning('keyId'),
);

export const setLanguage = query((db, p: InHotel<{ keyId: string; language: string }>) =>
  db.updateTable('apiKeys').set({ language: p.language }).where('hotelId', '=', p.hotelId).where('keyId', '=', p.keyId),
);
