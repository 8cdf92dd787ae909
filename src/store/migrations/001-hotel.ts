import { sql } from 'kysely';
import { hotelTable, type Migration } from './table.js';

const stayKey = { code: 'text', position: 'integer' } as const;

export const hotel: Migration = (db) => [
  hotelTable(db, 'hotels', [], {
    name: 'text',
    createdAt: 'bigint',
    revision: 'text',
    heldAt: 'bigint?',
    clockOffset: 'bigint',
    heldByFlag: 'integer',
  }),
  hotelTable(db, 'hotelFiles', [], { setup: 'text', bookings: 'text' }),
  hotelTable(db, 'apiKeys', ['keyId'], { keyId: 'text', hash: 'text', language: 'text' }),
  db.schema.createIndex('keysByHash').unique().on('apiKeys').column('hash'),

  hotelTable(db, 'rooms', ['roomId'], { roomId: 'text', typeId: 'text', rank: 'integer', ready: 'integer' }),
  hotelTable(db, 'bookings', ['code'], {
    code: 'text',
    holder: 'text',
    partialPayments: 'integer',
    collectiveType: 'text',
  }),
  hotelTable(db, 'stays', ['code', 'position'], {
    ...stayKey,
    roomId: 'text',
    status: 'text',
    arrival: 'text',
    departure: 'text',
    adults: 'integer',
    children: 'integer',
    boardId: 'text',
    rateId: 'text',
    notes: 'text',
  }),
  db.schema
    .createIndex('staysHoldingRoom')
    .on('stays')
    .columns(['hotelId', 'roomId', 'departure', 'arrival'])
    .where(sql<boolean>`status in ('Confirmed', 'CheckIn')`),
  // A final safeguard: the database itself refuses two checked-in stays in one room.
  db.schema
    .createIndex('staysInHouse')
    .unique()
    .on('stays')
    .columns(['hotelId', 'roomId'])
    .where(sql<boolean>`status = 'CheckIn'`),

  hotelTable(db, 'guests', ['guestId'], { guestId: 'integer', document: 'text?', details: 'text' }),
  db.schema.createIndex('guestsByDocument').unique().on('guests').columns(['hotelId', 'document']),
  hotelTable(db, 'stayGuests', ['code', 'position', 'guestId'], { ...stayKey, guestId: 'integer', rank: 'integer' }),
  db.schema.createIndex('staysOfGuest').on('stayGuests').columns(['hotelId', 'guestId', 'code']),
  hotelTable(db, 'surnames', ['surname', 'departure', 'code'], { surname: 'text', departure: 'text', code: 'text' }),
  db.schema.createIndex('surnamesOfBooking').on('surnames').columns(['hotelId', 'code', 'surname', 'departure']),

  hotelTable(db, 'folio', ['code', 'line'], {
    ...stayKey,
    line: 'integer',
    kind: 'text',
    concept: 'text',
    amount: 'bigint',
    reference: 'text?',
    postedAt: 'text',
  }),
  db.schema
    .createIndex('folioByReference')
    .on('folio')
    .columns(['hotelId', 'code', 'position', 'reference', 'amount'])
    .where(sql<boolean>`reference is not null`),
  hotelTable(db, 'forms', ['code', 'guestId'], { code: 'text', guestId: 'integer', formId: 'text' }),
  hotelTable(db, 'counters', ['name'], { name: 'text', value: 'integer' }),
];
