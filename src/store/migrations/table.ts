import type { Compilable, CreateTableBuilder } from 'kysely';
import type { Builder } from '../store.js';

/** The statements that take a database from the previous format to this one. Never edit a released one. */
export type Migration = (db: Builder) => Compilable[];

type ColumnType = 'text' | 'integer' | 'bigint';

/** A table whose rows each belong to a hotel. A type that ends in `?` allows null. */
export function hotelTable(
  db: Builder,
  name: string,
  key: string[],
  columns: Record<string, ColumnType | `${ColumnType}?`>,
): Compilable {
  let table: CreateTableBuilder<string, string> = db.schema.createTable(name);
  for (const [column, type] of Object.entries({ hotelId: 'text', ...columns })) {
    table = table.addColumn(column, type.replace('?', '') as ColumnType, (made) =>
      type.endsWith('?') ? made : made.notNull(),
    );
  }
  return table.addPrimaryKeyConstraint(`${name}Key`, ['hotelId', ...key]);
}
