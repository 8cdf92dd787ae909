import { markUpgradesByText } from '../folio.js';
import type { Migration } from './table.js';

export const documents: Migration = (db) => [
  // Two stored guests may be one document in two spellings. Both are kept.
  db.schema.dropIndex('guestsByDocument'),
  db.schema.createIndex('guestsByDocument').on('guests').columns(['hotelId', 'document']),
  db.schema.alterTable('folio').addColumn('isUpgrade', 'integer', (column) => column.notNull().defaultTo(0)),
  markUpgradesByText(db),
  // Rebuilding the surname and document keys needs hotel logic, so the server does it at start-up.
  db.updateTable('hotels').set({ staleSurnames: 1 }),
];
