// The folio is append-only: no hotel operation changes or removes a line.
import type { UpdateQueryBuilder, UpdateResult } from 'kysely';
import { type InHotel, query } from './query.js';
import type { Builder } from './store.js';
import type { FolioRow, StayKey, Tables } from './tables.js';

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
    isUpgrade: p.isUpgrade,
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

/** Across hotels. Before database format 4 and export format 3, only a line's text showed that it was an upgrade. */
export const markUpgradesByText = (db: Builder): UpdateQueryBuilder<Tables, 'folio', 'folio', UpdateResult> =>
  db.updateTable('folio').set({ isUpgrade: 1 }).where('kind', '=', 'room').where('concept', 'like', 'Upgrade to %');

export const markImportedUpgrades = query((db, p: InHotel) => markUpgradesByText(db).where('hotelId', '=', p.hotelId));
