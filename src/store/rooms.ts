import { type SelectQueryBuilder, sql } from 'kysely';
import type { Moment } from '../../contract/dates.js';
import { type InHotel, query } from './query.js';
import type { Builder } from './store.js';
import type { Tables } from './tables.js';

// A literal, not a parameter: a partial index is used only if the query repeats its condition.
const holdsRoom = sql<boolean>`other.status in ('Confirmed', 'CheckIn')`;
const inHouse = sql<boolean>`other.status = 'CheckIn'`;

type Others = SelectQueryBuilder<Tables & { other: Tables['stays'] }, 'other', object>;

/** The stays in the room of the outer query's `rooms` row. */
const staysInRoom = (db: Builder): Others =>
  db
    .selectFrom('stays as other')
    .where(sql<boolean>`other."hotelId" = rooms."hotelId" and other."roomId" = rooms."roomId"`);

export const occupant = (db: Builder): Others => staysInRoom(db).where(inHouse);

/** Stays in one room never overlap, so only the first stay that ends after a given time needs to be checked. */
export const nextStay = (db: Builder, after: Moment): Others =>
  staysInRoom(db).where(holdsRoom).where('other.departure', '>', after).orderBy('other.departure').limit(sql.lit(1));

type RoomState = { roomId: string; ready: number; occupant: string | null; nextArrival: Moment | null };

/** Each room: is it clean, who is in it, and when does the next stay that ends after `from` begin? */
const states = (db: Builder, p: InHotel<{ from: Moment }>): SelectQueryBuilder<Tables, 'rooms', RoomState> =>
  db
    .selectFrom('rooms')
    .select(['roomId', 'ready'])
    .select(occupant(db).select('other.code').as('occupant'))
    .select(nextStay(db, p.from).select('other.arrival').as('nextArrival'))
    .where('hotelId', '=', p.hotelId)
    .orderBy('rank');

export const roomStates = query(states);

export const roomStatesOfType = query((db, p: InHotel<{ from: Moment; typeId: string }>) =>
  states(db, p).where('typeId', '=', p.typeId),
);

/** The stays that hold a room of this type between two moments, and the other rooms of their bookings. */
export const staysOfType = query((db, p: InHotel<{ typeId: string; from: Moment; to: Moment }>) => {
  // Both dates limit the index range, so the query does not get slower as the hotel stores more years.
  const lastDeparture = sql<Moment>`coalesce(${nextStay(db, p.to).select('other.departure')}, ${p.to})`;
  const codes = db
    .selectFrom('rooms')
    .crossJoin('stays as held')
    .select('held.code')
    .where('rooms.hotelId', '=', p.hotelId)
    .where('typeId', '=', p.typeId)
    .whereRef('held.hotelId', '=', 'rooms.hotelId')
    .whereRef('held.roomId', '=', 'rooms.roomId')
    .where(sql<boolean>`held.status in ('Confirmed', 'CheckIn')`)
    .where('held.departure', '>', p.from)
    .where('held.departure', '<=', lastDeparture);
  return db
    .selectFrom('stays')
    .select(['code', 'position', 'roomId', 'status', 'arrival', 'departure', 'movable'])
    .where('hotelId', '=', p.hotelId)
    .where('code', 'in', codes)
    .where(sql<boolean>`status <> 'Cancelled'`)
    .orderBy('code')
    .orderBy('position');
});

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
