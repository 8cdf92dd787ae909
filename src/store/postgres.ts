import { PostgresDialect } from 'kysely';
import pg from 'pg';
import { messageOf } from '../setup/errors.js';
import { builderFor } from './query.js';
import { type Builder, databaseTrouble, type Store, type Work } from './store.js';

/** Amounts and instants are bigint, and stay far below 2^53. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

/** Connection, resources, shutdown, disk, read-only and privileges: none is a fault of the SQL. */
const TROUBLE = /^(08|28|3D|53|57|58|25006|25P03|42501)/;

function troubleOr(error: unknown): unknown {
  const ofTheSql = error instanceof pg.DatabaseError && !TROUBLE.test(error.code ?? '');
  // The driver's error also holds the failing row, which is not for a log.
  return ofTheSql
    ? new Error(error.message)
    : databaseTrouble(messageOf(error instanceof AggregateError ? error.errors[0] : error));
}

export class PostgresStore implements Store {
  readonly shared = true;
  private readonly pool: pg.Pool;
  private readonly builder: Builder;
  private readonly statementNames = new Map<string, string>();

  constructor(connectionString: string) {
    this.pool = new pg.Pool({
      connectionString,
      types,
      connectionTimeoutMillis: 10_000,
      query_timeout: 30_000,
      // A server that freezes must not keep its hotel locked.
      idle_in_transaction_session_timeout: 30_000,
      keepAlive: true,
    });
    // A lost connection shows in the next query. Unheard, its event would end the process.
    this.pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
    this.builder = builderFor(new PostgresDialect({ pool: this.pool }));
  }

  read<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.transaction('begin isolation level repeatable read read only', hotelId, work);
  }

  /** Read committed, whatever the default: each statement must see what the lock's last holder wrote. */
  write<T>(hotelId: string, work: Work<T>): Promise<T> {
    return this.transaction('begin isolation level read committed', hotelId, async (tx) => {
      await tx.run(
        "select pg_advisory_xact_lock(hashtext('roommatik-pms'), hashtext(concat(current_schema(), $1::text)))",
        [hotelId],
      );
      return work(tx);
    });
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async transaction<T>(begin: string, hotelId: string, work: Work<T>): Promise<T> {
    const client = await this.pool.connect().catch((error: unknown) => Promise.reject(troubleOr(error)));
    let failed = false;
    const run = async <Row>(text: string, values: readonly unknown[] = []): Promise<Row[]> => {
      try {
        return (
          await client.query({ text, values: [...values], name: values.length > 0 ? this.nameOf(text) : undefined })
        ).rows;
      } catch (error) {
        failed = true;
        throw troubleOr(error);
      }
    };
    try {
      await run(begin);
      const result = await work({ hotelId, builder: this.builder, run });
      // After an error, PostgreSQL answers a commit by rolling back, and does not complain.
      if (failed) throw databaseTrouble('A statement of the transaction failed');
      await run('commit');
      return result;
    } catch (error) {
      if (!failed) await run('rollback').catch(() => undefined);
      throw error;
    } finally {
      // Closing a connection that has failed also rolls it back.
      client.release(failed);
    }
  }

  /** A named statement is planned once for each connection. */
  private nameOf(sql: string): string {
    const name = this.statementNames.get(sql) ?? `s${this.statementNames.size}`;
    this.statementNames.set(sql, name);
    return name;
  }
}
