import { Refusal } from '../../contract/refusal.js';
import { SetupError } from '../errors.js';
import { migrate } from './migrate.js';
import { SqliteStore } from './sqlite.js';
import { openSqliteFile } from './sqlite-file.js';
import type { Store } from './store.js';

/** Opens a file or `:memory:`, in the current format. */
export async function openStore(location: string): Promise<Store> {
  const store = new SqliteStore(await openSqliteFile(location));
  try {
    await migrate(store, location);
    return store;
  } catch (error) {
    await store.close();
    throw error instanceof Refusal
      ? new SetupError(`Cannot use the database ${location}: ${error.texts.pmsMessage}`)
      : error;
  }
}
