import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { messageOf, SetupError } from '../setup/errors.js';

/** "RMTK", which SQLite keeps at byte 68 of the file. */
const APPLICATION_ID = 0x524d544b;

// Read as bytes, since even opening somebody else's database with SQLite can change it.
function isOursOrEmpty(path: string): boolean {
  const header = Buffer.alloc(100);
  const file = openSync(path, 'r');
  try {
    if (readSync(file, header) === 0) return true;
    return header.toString('latin1', 0, 15) === 'SQLite format 3' && header.readUInt32BE(68) === APPLICATION_ID;
  } finally {
    closeSync(file);
  }
}

export async function openSqliteFile(path: string): Promise<Database> {
  try {
    if (path !== ':memory:' && existsSync(path) && !isOursOrEmpty(path)) {
      throw new SetupError(
        `${path} is not a roommatik-pms database, and was left as it is. Choose another file with --db.`,
      );
    }
    // Loaded here, so that commands without a database work where the addon was never compiled.
    const { default: Sqlite } = await import('better-sqlite3');
    const db = new Sqlite(path);
    // Before the switch to WAL, so that the mark is in the file itself and not only in its log.
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
      db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('temp_store = MEMORY');
    // A longer log, of 32 MiB, lets one checkpoint write a much-changed page once.
    db.pragma('wal_autocheckpoint = 8000');
    // Pages are read where the system has them, so a large hotel does not outgrow SQLite's own cache.
    db.pragma(`mmap_size = ${2 ** 30}`);
    return db;
  } catch (error) {
    if (error instanceof SetupError) throw error;
    if (/bindings file|NODE_MODULE_VERSION/.test(messageOf(error))) {
      throw new SetupError('The SQLite addon is not compiled for this Node. Run: npm rebuild better-sqlite3');
    }
    throw new SetupError(`Cannot open the database ${path}: ${messageOf(error)}`);
  }
}
