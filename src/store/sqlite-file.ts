import { closeSync, existsSync, openSync, readSync, realpathSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { codeOf, messageOf, SetupError } from '../setup/errors.js';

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

/**
 * Takes an operating system lock on an empty file next to the database. The lock is released whenever the process
 * ends.
 */
function own(Sqlite: new (path: string, options: object) => Database, path: string): Database {
  const real = existsSync(path) ? realpathSync(path) : path;
  const lock = new Sqlite(`${real}-lock`, { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    return lock.exec('begin exclusive');
  } catch (error) {
    lock.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new SetupError(
      `${path} is in use by another roommatik-pms. Stop that one, choose another --db, or share a PostgreSQL database.`,
    );
  }
}

export interface SqliteFile {
  db: Database;
  close(): void;
}

export async function openSqliteFile(path: string): Promise<SqliteFile> {
  let lock: Database | undefined;
  try {
    if (path !== ':memory:' && existsSync(path) && !isOursOrEmpty(path)) {
      throw new SetupError(
        `${path} is not a roommatik-pms database, and was left as it is. Choose another file with --db.`,
      );
    }
    // Loaded here, so that commands without a database work where the addon was never compiled.
    const { default: Sqlite } = await import('better-sqlite3');
    if (path !== ':memory:') lock = own(Sqlite, path);
    const db = new Sqlite(path);
    // Set before the switch to WAL, so that the application id is in the database file and not only in the log.
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
      db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    // On macOS a plain fsync leaves the data in the drive's cache.
    db.pragma('fullfsync = ON');
    db.pragma('temp_store = MEMORY');
    // With a longer log (32 MiB), a page that changes often is written only once per checkpoint.
    db.pragma('wal_autocheckpoint = 8000');
    // Memory mapping reads pages from the operating system's cache, so SQLite's own cache does not limit a large
    // hotel.
    db.pragma(`mmap_size = ${2 ** 30}`);
    // SQLite's own wait for a lock would stop the event loop, so the store does the waiting.
    db.pragma('busy_timeout = 0');
    return {
      db,
      close() {
        db.close();
        lock?.close();
      },
    };
  } catch (error) {
    lock?.close();
    if (error instanceof SetupError) throw error;
    // The `bindings` package lists the paths that it searched in `tries`.
    const addonIsMissing = error instanceof Error && 'tries' in error;
    if (addonIsMissing || codeOf(error) === 'ERR_DLOPEN_FAILED') {
      throw new SetupError('The SQLite addon is not compiled for this Node. Run: npm rebuild better-sqlite3');
    }
    throw new SetupError(`Cannot open the database ${path}: ${messageOf(error)}`);
  }
}
