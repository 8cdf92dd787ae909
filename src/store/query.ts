// Building a query is slower than running it, so each query is built once, with placeholders for its values.
import { type Compilable, type CompiledQuery, type Dialect, DummyDriver, Kysely } from 'kysely';
import type { Builder, Tx } from './store.js';
import type { HotelTable, Tables } from './tables.js';

/** A query's values, with the transaction's hotel added. */
export type InHotel<Values = unknown> = Values & { hotelId: string };
export type Query<Values, Row> = (tx: Tx, values: Omit<Values, 'hotelId'>) => Promise<Row[]>;

class Slot {
  constructor(readonly name: string) {}
}

const slots = new Proxy({}, { get: (_target, name) => new Slot(String(name)) });

export function query<Values extends InHotel, Row>(
  build: (db: Builder, values: Values) => Compilable<Row>,
): Query<Values, Row> {
  const compiled = new WeakMap<Builder, CompiledQuery>();
  return (tx, values) => {
    let statement = compiled.get(tx.builder);
    if (!statement) {
      statement = build(tx.builder, slots as Values).compile();
      compiled.set(tx.builder, statement);
    }
    const fill = ({ name }: Slot): unknown => (name === 'hotelId' ? tx.hotelId : Reflect.get(values, name));
    return tx.run<Row>(
      statement.sql,
      statement.parameters.map((value) => (value instanceof Slot ? fill(value) : value)),
    );
  };
}

/** Builds and runs a query without caching it. For rare queries, and queries whose structure varies. */
export function runOnce<Row>(tx: Tx, statement: Compilable<Row>): Promise<Row[]> {
  const { sql, parameters } = statement.compile();
  return tx.run<Row>(sql, parameters);
}

/**
 * Waits for queries that were started together, and so share one round trip. Unlike `Promise.all`, it reports an error
 * only after all work has ended. So no query can run after the rollback.
 */
export async function together<T extends readonly unknown[] | []>(
  started: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  try {
    return await Promise.all(started);
  } catch (error) {
    await Promise.allSettled(started);
    throw error;
  }
}

const inserts = new Map<string, Query<InHotel, unknown>>();

export async function insert<T extends HotelTable>(tx: Tx, table: T, row: Omit<Tables[T], 'hotelId'>): Promise<void> {
  const columns = [...Object.keys(row), 'hotelId'];
  const shape = `${table} ${columns}`;
  let statement = inserts.get(shape);
  if (!statement) {
    const values = Object.fromEntries(columns.map((column) => [column, new Slot(column)]));
    statement = query((db) => db.insertInto<HotelTable>(table).values(values as never));
    inserts.set(shape, statement);
  }
  await statement(tx, row);
}

export async function allRows(tx: Tx, table: HotelTable): Promise<object[]> {
  const rows = await runOnce(tx, tx.builder.selectFrom(table).selectAll().where('hotelId', '=', tx.hotelId));
  return rows.map(({ hotelId: _hotelId, ...row }) => row);
}

export async function clear(tx: Tx, tables: readonly HotelTable[]): Promise<void> {
  for (const table of tables) await runOnce(tx, tx.builder.deleteFrom(table).where('hotelId', '=', tx.hotelId));
}

/** A Kysely that only writes SQL. The stores run it themselves, to keep prepared statements. */
export function builderFor(dialect: Dialect): Builder {
  return new Kysely<Tables>({
    dialect: {
      createDriver: () => new DummyDriver(),
      createAdapter: () => dialect.createAdapter(),
      createQueryCompiler: () => dialect.createQueryCompiler(),
      createIntrospector: (db) => dialect.createIntrospector(db),
    },
  });
}
