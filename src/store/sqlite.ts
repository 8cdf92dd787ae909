import type { Database, Statement } from 'better-sqlite3';
import { SqliteDialect } from 'kysely';
import { codeOf, messageOf } from '../errors.js';
import { builderFor } from './query.js';
import { type Builder, databaseTrouble, type Store, type Tx, type Work } from './store.js';

interface WaitingWrite {
  /** Does the work, and returns what tells its caller once it is committed. */
  attempt(): Promise<() => void>;
  reject(error: unknown): void;
}

export class SqliteStore implements Store {
  readonly shared = false;
  private readonly builder: Builder;
  private readonly statements = new Map<string, Statement>();
  private readonly waiting: WaitingWrite[] = [];
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly db: Database) {
    this.builder = builderFor(new SqliteDialect({ database: db }));
  }

  read<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.inTurn(async () => {
      this.execute('begin');
      try {
        return await work(this.on(hotelId));
      } finally {
        if (this.db.inTransaction) this.execute('commit');
      }
    });
  }

  write<T>(hotelId: string, work: Work<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const attempt = async (): Promise<() => void> => {
        const result = await work(this.on(hotelId));
        return () => resolve(result);
      };
      // Writes that arrive together share one flush to disk, and none is answered before it.
      if (this.waiting.push({ attempt, reject }) === 1) setImmediate(() => this.inTurn(() => this.commitWaiting()));
    });
  }

  async close(): Promise<void> {
    await this.inTurn(async () => {
      await this.commitWaiting();
      this.db.close();
    });
  }

  private async commitWaiting(): Promise<void> {
    const batch = this.waiting.splice(0);
    if (batch.length === 0) return;
    try {
      this.execute('begin immediate');
      const answers: (() => void)[] = [];
      for (const write of batch) answers.push(await this.inSavepoint(write));
      this.execute('commit');
      for (const answer of answers) answer();
    } catch (error) {
      for (const write of batch) write.reject(error);
      if (this.db.inTransaction) this.execute('rollback');
    }
  }

  private async inSavepoint(write: WaitingWrite): Promise<() => void> {
    this.execute('savepoint request');
    const answer = await write.attempt().catch((error: unknown) => {
      // A full disk can undo the whole transaction, and with it the writes before this one.
      if (!this.db.inTransaction) throw error;
      this.execute('rollback to request');
      return () => write.reject(error);
    });
    this.execute('release request');
    return answer;
  }

  /** There is one connection, so transactions take turns on it. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private on(hotelId: string): Tx {
    return { hotelId, builder: this.builder, run: async (sql, parameters) => this.execute(sql, parameters) };
  }

  private execute<Row>(sql: string, parameters: readonly unknown[] = []): Row[] {
    try {
      let statement = this.statements.get(sql);
      if (!statement) {
        statement = this.db.prepare(sql);
        this.statements.set(sql, statement);
      }
      if (statement.reader) return statement.all(parameters) as Row[];
      statement.run(parameters);
      return [];
    } catch (error) {
      const storage = /^SQLITE_(FULL|READONLY|IOERR|BUSY|CANTOPEN|CORRUPT|NOTADB)/.test(codeOf(error));
      throw storage ? databaseTrouble(messageOf(error)) : error;
    }
  }
}
