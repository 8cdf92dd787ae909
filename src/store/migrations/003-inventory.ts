import type { Migration } from './table.js';

export const inventory: Migration = (db) => [
  // No stay of an earlier format is ever moved.
  db.schema.alterTable('stays').addColumn('movable', 'integer', (column) => column.notNull().defaultTo(0)),
  db.schema.createIndex('roomsOfType').on('rooms').columns(['hotelId', 'typeId', 'rank']),
  db.schema.alterTable('webhooks').addColumn('headers', 'text', (column) => column.notNull().defaultTo('{}')),
  // A surname now has more forms. Filing them is the hotel's work, which the server does when it starts.
  db.schema.alterTable('hotels').addColumn('staleSurnames', 'integer', (column) => column.notNull().defaultTo(0)),
  db.updateTable('hotels').set({ staleSurnames: 1 }),
];
