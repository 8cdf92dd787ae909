import { type InHotel, query } from './query.js';

export const findFirstReply = query((db, p: InHotel<{ keyId: string; idempotencyKey: string }>) =>
  db
    .selectFrom('firstReplies')
    .select(['fingerprint', 'reply'])
    .where('hotelId', '=', p.hotelId)
    .where('keyId', '=', p.keyId)
    .where('idempotencyKey', '=', p.idempotencyKey),
);

export const deleteExpiredReplies = query((db, p: InHotel<{ now: number }>) =>
  db.deleteFrom('firstReplies').where('hotelId', '=', p.hotelId).where('expiresAt', '<=', p.now),
);

export const ageFirstReplies = query((db, p: InHotel<{ milliseconds: number }>) =>
  db
    .updateTable('firstReplies')
    .set((eb) => ({ expiresAt: eb('expiresAt', '-', p.milliseconds) }))
    .where('hotelId', '=', p.hotelId),
);
