// The folio is append-only: there is no query here that changes or removes a line.
import { type InHotel, query } from './query.js';
import type { FolioRow, StayKey } from './tables.js';

export const appendLine = query((db, p: Omit<FolioRow, 'line'>) =>
  db.insertInto('folio').values({
    hotelId: p.hotelId,
    code: p.code,
    position: p.position,
    line: db
      .selectFrom('folio')
      .select((eb) => eb(eb.fn.coalesce(eb.fn.max('line'), eb.lit(0)), '+', eb.lit(1)).as('next'))
      .where('hotelId', '=', p.hotelId)
      .where('code', '=', p.code),
    kind: p.kind,
    concept: p.concept,
    amount: p.amount,
    reference: p.reference,
    postedAt: p.postedAt,
  }),
);

export const amountsOfBooking = query((db, p: InHotel<{ code: string }>) =>
  db
    .selectFrom('folio')
    .select(['position', 'kind', 'amount'])
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code),
);

export const findByReference = query((db, p: InHotel<StayKey & { reference: string }>) =>
  db
    .selectFrom('folio')
    .select('amount')
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .where('position', '=', p.position)
    .where('reference', '=', p.reference)
    .limit((eb) => eb.lit(1)),
);

export const linesOfBooking = query((db, p: InHotel<{ code: string }>) =>
  db.selectFrom('folio').selectAll().where('hotelId', '=', p.hotelId).where('code', '=', p.code).orderBy('line'),
);
