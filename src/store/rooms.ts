import { type SelectQueryBuilder, sql } from 'kysely';
import type { Moment } from '../../contract/dates.js';
import { type InHotel, query } from './query.js';
import type { Builder } from './store.js';
import type { Tables } from './tables.js';

// Written out, not bound: a partial index is used only if the query repeats its condition.
const holdsRoom = sql<boolean>`other.status in ('Confirmed', 'CheckIn')`;
const inHouse = sql<boolean>`other.status = 'CheckIn'`;

type Others = SelectQueryBuilder<Tables & { other: Tables['stays'] }, 'other', object>;

/** The stays in the room of the outer query's `rooms` row. */
const staysInRoom = (db: Builder): Others =>
  db
    .selectFrom('stays as other')
    .where(sql<boolean>`other."hotelId" = rooms."hotelId" and other."roomId" = rooms."roomId"`);

export const occupant = (db: Builder): Others => staysInRoom(db).where(inHouse);

/** Stays that hold a room never overlap, so the first to end after a moment is the only one to ask about. */
export const nextStay = (db: Builder, after: Moment): Others =>
  staysInRoom(db).where(holdsRoom).where('other.departure', '>', after).orderBy('other.departure').limit(sql.lit(1));

/** Each room: is it clean, who is in it, and when does the next stay that ends after `from` begin? */
export const roomStates = query((db, p: InHotel<{ from: Moment }>) =>
  db
    .selectFrom('rooms')
    .select(['roomId', 'ready'])
    .select(occupant(db).select('other.code').as('occupant'))
    .select(nextStay(db, p.from).select('other.arrival').as('nextArrival'))
    .where('hotelId', '=', p.hotelId)
    .orderBy('rank'),
);

export const findOccupant = query((db, p: InHotel<{ roomId: string }>) =>
  db
    .selectFrom('stays as other')
    .select(['code', 'position'])
    .where('hotelId', '=', p.hotelId)
    .where('roomId', '=', p.roomId)
    .where(inHouse),
);

export const setReady = query((db, p: InHotel<{ roomId: string; ready: number }>) =>
  db.updateTable('rooms').set({ ready: p.ready }).where('hotelId', '=', p.hotelId).where('roomId', '=', p.roomId),
);
