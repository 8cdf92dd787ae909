import { PostgresDialect } from 'kysely';
import pg from 'pg';
import { messageOf, SetupError } from '../setup/errors.js';
import type { PostgresPool } from './postgres-pool.js';
import { builderFor, together } from './query.js';
import { ALL_HOTELS, type Builder, databaseTrouble, type Store, type Work } from './store.js';

/** Errors that the SQL did not cause: connection, resources, shutdown, time limits, disk, read-only and privileges. */
const TROUBLE = /^(08|28|3D|53|55P03|57|58|25006|25P03|42501)/;
const LOCK_NOT_AVAILABLE = '55P03';

/** Set in each transaction, because a pooler may change the session. A frozen server must not keep its hotel locked. */
const LIMITS = "set local statement_timeout = '30s'; set local idle_in_transaction_session_timeout = '30s'";
const BEGIN_READ = `begin isolation level repeatable read read only; ${LIMITS}`;
/** A write waits for its hotel's lock in short attempts. Between attempts, other hotels can use the connection. */
const SLICE_MS = 250;

function troubleOr(error: unknown): unknown {
  const ofTheSql = error instanceof pg.DatabaseError && !TROUBLE.test(error.code ?? '');
  // The driver's error also holds the failing row, which is not for a log.
  return ofTheSql
    ? new Error(error.message)
    : databaseTrouble(messageOf(error instanceof AggregateError ? error.errors[0] : error));
}

/** Statements that start in the same turn of the event loop are sent in one write to the socket. */
function collectWrites({ connection: { stream } }: pg.PoolClient): void {
  if (stream.writableCorked) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

export class PostgresStore implements Store {
  readonly shared = true;
  private readonly builder: Builder;
  /** Only without a pooler: a named statement lives in one session, where it is planned once. */
  private statementNames: Map<string, string> | undefined;
  /** Each hotel's last write. The next write waits for it here, without using a connection. */
  private readonly lastWrites = new Map<string, Promise<unknown>>();

  constructor(
    private readonly pool: PostgresPool,
    private readonly lockWaitMs = 15_000,
  ) {
    this.builder = builderFor(new PostgresDialect({ pool }));
  }

  /** Call it before anything else. */
  async inspect(name: string): Promise<void> {
    const client = await this.connect();
    const asking = client.query("select current_setting('server_encoding') as encoding, pg_backend_pid() as pid");
    const [{ encoding, pid }] = (await asking.finally(() => client.release())).rows;
    // SQL_ASCII keeps any bytes as they are.
    if (!/^(UTF8|SQL_ASCII)$/.test(encoding))
      throw new SetupError(
        `${name} has the encoding ${encoding}, which cannot hold every guest's name. Use a database with ENCODING UTF8.`,
      );
    // A pooler reports an invented process id to its clients.
    if (pid === Reflect.get(client, 'processID')) this.statementNames = new Map();
  }

  async read<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.finish(await this.connect(), hotelId, work, { begin: BEGIN_READ });
  }

  async readOne<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.finish(await this.connect(), hotelId, work, { inTransaction: false });
  }

  write<T>(hotelId: string, work: Work<T>): Promise<T> {
    const deadline = performance.now() + this.lockWaitMs;
    const turn = async (): Promise<T> => this.finish(await this.lock(hotelId, deadline), hotelId, work);
    const written = (this.lastWrites.get(hotelId) ?? Promise.resolve()).then(turn);
    const settled: Promise<unknown> = written
      .catch(() => undefined)
      .then(() => this.lastWrites.get(hotelId) === settled && this.lastWrites.delete(hotelId));
    this.lastWrites.set(hotelId, settled);
    return written;
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private connect(): Promise<pg.PoolClient> {
    return this.pool.connect().catch((error: unknown) => Promise.reject(troubleOr(error)));
  }

  /** Read committed, whatever the default: each statement must see what the lock's last holder wrote. */
  private async lock(hotelId: string, deadline: number): Promise<pg.PoolClient> {
    const begin = `begin isolation level read committed; ${LIMITS}; set local lock_timeout = ${SLICE_MS};
      select pg_advisory_xact_lock(hashtext('roommatik-pms'), hashtext(concat(current_schema(), ${pg.escapeLiteral(hotelId)})));
      set local lock_timeout = ${this.lockWaitMs}`;
    while (performance.now() < deadline) {
      const client = await this.connect();
      try {
        await client.query(begin);
        return client;
      } catch (error) {
        const isHeld = error instanceof pg.DatabaseError && error.code === LOCK_NOT_AVAILABLE;
        client.release(
          !isHeld ||
            (await client.query('rollback').then(
              () => false,
              () => true,
            )),
        );
        if (!isHeld) throw troubleOr(error);
      }
    }
    const what = hotelId === ALL_HOTELS ? 'database' : 'hotel';
    throw databaseTrouble(`The ${what} has been locked for ${this.lockWaitMs / 1000} s`);
  }

  private async finish<T>(
    client: pg.PoolClient,
    hotelId: string,
    work: Work<T>,
    { begin, inTransaction = true }: { begin?: string; inTransaction?: boolean } = {},
  ): Promise<T> {
    let failure: unknown;
    const run = async <Row>(text: string, values: readonly unknown[] = []): Promise<Row[]> => {
      try {
        const name = values.length > 0 ? this.nameOf(text) : undefined;
        collectWrites(client);
        return (await client.query({ text, values: [...values], name })).rows;
      } catch (error) {
        // The first error is the cause. The statements that were sent with it fail only because of it.
        failure ??= troubleOr(error);
        throw failure;
      }
    };
    try {
      const [, result] = await together([
        begin && run(begin),
        (async () => work({ hotelId, builder: this.builder, run }))(),
      ]);
      // After an error, PostgreSQL turns a commit into a rollback, and reports no error.
      if (failure) throw databaseTrouble('A statement of the transaction failed');
      if (inTransaction) await run('commit');
      return result;
    } catch (error) {
      if (inTransaction && !failure) await run('rollback').catch(() => undefined);
      throw error;
    } finally {
      // Closing a connection that has failed also rolls it back.
      client.release(failure !== undefined);
    }
  }

  private nameOf(sql: string): string | undefined {
    const names = this.statementNames;
    if (names && !names.has(sql)) names.set(sql, `s${names.size}`);
    return names?.get(sql);
  }
}
