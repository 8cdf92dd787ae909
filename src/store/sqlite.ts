// One connection serves every request. Requests that arrive together share one SQLite transaction. So their writes
// need only one flush to disk, and their reads lock the file only once. The transaction begins after the last request
// has arrived. No request is answered before the commit.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { SqliteDialect } from 'kysely';
import { codeOf } from '../setup/errors.js';
import { builderFor } from './query.js';
import type { SqliteFile } from './sqlite-file.js';
import { type Execute, executor } from './sqlite-statements.js';
import type { Builder, Store, Work } from './store.js';

/** For a lock that another program holds. */
const LOCK_WAIT_MS = 5000;
const RETRY_MS = 5;

interface Waiting {
  /** When it first found the file locked. */
  since?: number;
  hotelId: string;
  work: Work<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class SqliteStore implements Store {
  readonly shared = false;
  private readonly db: Database;
  private readonly builder: Builder;
  private readonly execute: Execute;
  private readonly reads: Waiting[] = [];
  private readonly writes: Waiting[] = [];
  private serving: Promise<void> | undefined;

  constructor(private readonly file: SqliteFile) {
    const { db } = file;
    this.db = db;
    this.builder = builderFor(new SqliteDialect({ database: db }));
    this.execute = executor(db);
  }

  read<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.wait(this.reads, hotelId, work);
  }

  /** A shared transaction locks the file once, which costs less than one lock for each query. */
  readOne<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.read(hotelId, work);
  }

  write<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.wait(this.writes, hotelId, work);
  }

  async close(): Promise<void> {
    await this.serving;
    this.file.close();
  }

  private wait<T>(queue: Waiting[], hotelId: string, work: Work<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      queue.push({ hotelId, work, resolve, reject });
      this.serving ??= this.serve();
    });
  }

  private async serve(): Promise<void> {
    do {
      await new Promise(setImmediate);
      await this.transaction(this.reads, false);
      // A kiosk's call reads its key first. The work that follows need not wait for the next batch.
      await new Promise(process.nextTick);
      await this.transaction(this.reads, false);
      await this.transaction(this.writes, true);
      if ((this.reads[0] ?? this.writes[0])?.since) await sleep(RETRY_MS);
    } while (this.reads.length + this.writes.length > 0);
    this.serving = undefined;
  }

  private async transaction(queue: Waiting[], writing: boolean): Promise<void> {
    if (queue.length === 0) return;
    const batch = queue.splice(0);
    let hasBegun = false;
    try {
      this.execute(writing ? 'begin immediate' : 'begin');
      hasBegun = true;
      const answers: (() => void)[] = [];
      for (const waiting of batch) answers.push(await this.attempt(waiting, writing));
      this.execute('commit');
      for (const answer of answers) answer();
    } catch (error) {
      const isLocked = !hasBegun && codeOf(error).startsWith('SQLITE_BUSY');
      for (const waiting of batch) {
        waiting.since ??= performance.now();
        if (isLocked && performance.now() - waiting.since < LOCK_WAIT_MS) queue.push(waiting);
        else waiting.reject(error);
      }
      if (this.db.inTransaction) this.execute('rollback');
    }
  }

  /** Runs one request's work, and rolls it back if it throws. Returns a function that gives the caller the result. */
  private async attempt({ hotelId, work, resolve, reject }: Waiting, writing: boolean): Promise<() => void> {
    if (writing) this.execute('savepoint request');
    try {
      const result = await work({
        hotelId,
        builder: this.builder,
        run: async (sql, parameters) => this.execute(sql, parameters),
      });
      return () => resolve(result);
    } catch (error) {
      // A full disk can undo the whole transaction, and with it the writes before this one.
      if (!this.db.inTransaction) throw error;
      if (writing) this.execute('rollback to request');
      return () => reject(error);
    } finally {
      if (writing && this.db.inTransaction) this.execute('release request');
    }
  }
}
