import { Refusal } from '../../contract/refusal.js';
import { messageOf, SetupError } from '../setup/errors.js';
import { printable } from '../text/escape.js';
import { migrate } from './migrate.js';
import type { PostgresStore } from './postgres.js';
import type { PostgresPool } from './postgres-pool.js';
import { SqliteStore } from './sqlite.js';
import { openSqliteFile } from './sqlite-file.js';
import type { Store } from './store.js';

async function openPostgres(location: string): Promise<{ store: PostgresStore; pool: PostgresPool }> {
  const [{ PostgresStore }, { openPool }] = await Promise.all([import('./postgres.js'), import('./postgres-pool.js')]);
  const pool = await openPool(location);
  return { store: new PostgresStore(pool), pool };
}

/** Opens a SQLite file, `:memory:` or a `postgres://` URL, in the current format. */
export async function openStore(location: string): Promise<Store> {
  const scheme = /^(\w\w+):\/\//.exec(location)?.[1];
  if (scheme && !/^postgres(ql)?$/.test(scheme))
    throw new SetupError(`--db takes a file, :memory: or a postgres:// URL, but it is a ${scheme}:// URL.`);
  // The URL may hold a password, before its @ or in its query.
  const name = scheme
    ? location
        .replace(/(?<=[?&])password=[^&]*/g, '')
        .replace(/\/\/.*@/, '//')
        .replace(/\?.*/, '')
    : location;
  const postgres = scheme ? await openPostgres(location) : undefined;
  const store = postgres?.store ?? new SqliteStore(await openSqliteFile(location));
  try {
    await postgres?.store.inspect(name);
    await migrate(store, name);
    const warning = postgres?.pool.warning(name);
    if (warning) console.error(printable(warning));
    return store;
  } catch (error) {
    await store.close();
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `Cannot use the database ${name}: ${error instanceof Refusal ? error.texts.pmsMessage : messageOf(error)}`,
    );
  }
}
