import { Refusal } from '../../contract/refusal.js';
import { messageOf, SetupError } from '../setup/errors.js';
import { migrate } from './migrate.js';
import type { PostgresStore } from './postgres.js';
import { SqliteStore } from './sqlite.js';
import { openSqliteFile } from './sqlite-file.js';
import type { Store } from './store.js';

async function openPostgres(location: string): Promise<PostgresStore> {
  const [{ PostgresStore }, { openPool }] = await Promise.all([import('./postgres.js'), import('./postgres-pool.js')]);
  return new PostgresStore(await openPool(location));
}

/** Opens a SQLite file, `:memory:` or a `postgres://` URL, in the current format. */
export async function openStore(location: string): Promise<Store> {
  const scheme = /^(\w\w+):\/\//.exec(location)?.[1];
  if (scheme && !/^postgres(ql)?$/.test(scheme))
    throw new SetupError(`--db takes a file, :memory: or a postgres:// URL, but it is a ${scheme}:// URL.`);
  // The URL may hold a password, before its @ or in its query.
  const name = scheme ? location.replace(/\/\/.*@/, '//').replace(/\?.*/, '') : location;
  const postgres = scheme ? await openPostgres(location) : undefined;
  const store = postgres ?? new SqliteStore(await openSqliteFile(location));
  try {
    await postgres?.inspect(name);
    await migrate(store, name);
    return store;
  } catch (error) {
    await store.close();
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `Cannot use the database ${name}: ${error instanceof Refusal ? error.texts.pmsMessage : messageOf(error)}`,
    );
  }
}
