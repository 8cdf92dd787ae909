import { SetupError } from '../setup/errors.js';
import { hotel } from './migrations/001-hotel.js';
import { sandbox } from './migrations/002-sandbox.js';
import { inventory } from './migrations/003-inventory.js';
import { documents } from './migrations/004-documents.js';
import type { Migration } from './migrations/table.js';
import { runOnce } from './query.js';
import { ALL_HOTELS, type Store } from './store.js';

const migrations: Migration[] = [hotel, sandbox, inventory, documents];

export const FORMAT_VERSION = migrations.length;

/** Migrates a database to the current format in one transaction, so only one server does it if two start together. */
export function migrate(store: Store, name: string): Promise<void> {
  return store.write(ALL_HOTELS, async (tx) => {
    const db = tx.builder;
    await runOnce(tx, db.schema.createTable('roommatikFormat').ifNotExists().addColumn('version', 'integer'));
    const [{ version } = { version: 0 }] = await runOnce(tx, db.selectFrom('roommatikFormat').select('version'));
    if (version > FORMAT_VERSION) {
      throw new SetupError(
        `${name} has format ${version}, which is newer than this roommatik-pms reads (${FORMAT_VERSION}). Upgrade roommatik-pms, or use another --db.`,
      );
    }
    if (version === FORMAT_VERSION) return;
    for (const statement of migrations.slice(version).flatMap((migration) => migration(db)))
      await runOnce(tx, statement);
    await runOnce(tx, db.deleteFrom('roommatikFormat'));
    await runOnce(tx, db.insertInto('roommatikFormat').values({ version: FORMAT_VERSION }));
  });
}
