import type { Day, Moment } from '../../contract/dates.js';
import { type InHotel, query, runOnce } from './query.js';
import { nextStay, occupant } from './rooms.js';
import type { Tx } from './store.js';
import type { StayKey, StayRow } from './tables.js';

/** A booking's stays, each with the state of its room. */
export const findStays = query((db, p: InHotel<{ code: string; now: Moment }>) =>
  db
    .selectFrom('stays')
    .innerJoin('bookings', (on) =>
      on.onRef('bookings.hotelId', '=', 'stays.hotelId').onRef('bookings.code', '=', 'stays.code'),
    )
    .innerJoin('rooms', (on) =>
      on.onRef('rooms.hotelId', '=', 'stays.hotelId').onRef('rooms.roomId', '=', 'stays.roomId'),
    )
    .select(['stays.code', 'position', 'stays.roomId', 'status', 'arrival', 'departure', 'adults', 'children'])
    .select(['boardId', 'rateId', 'notes', 'movable', 'holder', 'partialPayments', 'collectiveType', 'ready'])
    .select(occupant(db).select('other.code').as('occupant'))
    .select(nextStay(db, p.now).select('other.departure').as('nextDeparture'))
    .where('stays.hotelId', '=', p.hotelId)
    .where('stays.code', '=', p.code)
    .orderBy('position'),
);

export type StoredStay = Awaited<ReturnType<typeof findStays>>[number];

/** After a stay is updated, it is never moved to another room automatically. */
export const updateStay = query((db, p: InHotel<StayKey & Pick<StayRow, 'status' | 'departure' | 'roomId'>>) =>
  db
    .updateTable('stays')
    .set({ status: p.status, departure: p.departure, roomId: p.roomId, movable: 0 })
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .where('position', '=', p.position),
);

export const moveStay = query((db, p: InHotel<StayKey & { roomId: string }>) =>
  db
    .updateTable('stays')
    .set({ roomId: p.roomId })
    .where('hotelId', '=', p.hotelId)
    .where('code', '=', p.code)
    .where('position', '=', p.position),
);

export const allCodes = query((db, p: InHotel) =>
  db.selectFrom('bookings').select('code').where('hotelId', '=', p.hotelId),
);

/** Two rows are enough to know that a surname is ambiguous. */
export const findBySurname = query((db, p: InHotel<{ surname: string; departure: Day }>) =>
  db
    .selectFrom('surnames')
    .select('code')
    .where('hotelId', '=', p.hotelId)
    .where('surname', '=', p.surname)
    .where('departure', '=', p.departure)
    .limit((eb) => eb.lit(2)),
);

export const deleteSurnames = query((db, p: InHotel<{ code: string }>) =>
  db.deleteFrom('surnames').where('hotelId', '=', p.hotelId).where('code', '=', p.code),
);

interface Page {
  after: string;
  from?: Moment | null;
  to?: Moment | null;
  status?: string | null;
  limit: number;
}

export async function listCodes(tx: Tx, { after, from, to, status, limit }: Page): Promise<string[]> {
  let codes = tx.builder
    .selectFrom('stays')
    .select('code')
    .distinct()
    .where('hotelId', '=', tx.hotelId)
    .where('code', '>', after);
  if (from) codes = codes.where('departure', '>=', from);
  if (to) codes = codes.where('arrival', '<=', to);
  if (status) codes = codes.where('status', '=', status as StayRow['status']);
  return (await runOnce(tx, codes.orderBy('code').limit(limit))).map(({ code }) => code);
}
