import type { Migration } from './table.js';

export const inventory: Migration = (db) => [
  // No stay of an earlier format is ever moved.
  db.schema.alterTable('stays').addColumn('movable', 'integer', (column) => column.notNull().defaultTo(0)),
  db.schema.createIndex('roomsOfType').on('rooms').columns(['hotelId', 'typeId', 'rank']),
  db.schema.alterTable('webhooks').addColumn('headers', 'text', (column) => column.notNull().defaultTo('{}')),
  // A surname now has more forms. Indexing them needs hotel logic, so the server does it at start-up.
  db.schema.alterTable('hotels').addColumn('staleSurnames', 'integer', (column) => column.notNull().defaultTo(0)),
  db.updateTable('hotels').set({ staleSurnames: 1 }),
];
