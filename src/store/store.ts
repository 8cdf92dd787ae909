import type { Kysely } from 'kysely';
import { Refusal } from '../../contract/refusal.js';
import type { Tables } from './tables.js';

export type Builder = Kysely<Tables>;

/** One transaction, on one hotel. */
export interface Tx {
  readonly hotelId: string;
  /** Builds SQL in this database's dialect. It has no connection: `run` executes the SQL. */
  readonly builder: Builder;
  run<Row>(sql: string, parameters: readonly unknown[]): Promise<Row[]>;
}

export type Work<T> = (tx: Tx) => Promise<T>;

export interface Store {
  /** True if other servers may be using the same database. */
  readonly shared: boolean;
  /** Sees one committed state throughout. */
  read<T>(hotelId: string, work: Work<T>): Promise<T>;
  /** For work that runs exactly one query. One query is consistent without a transaction. */
  readOne<T>(hotelId: string, work: Work<T>): Promise<T>;
  /** One at a time for each hotel. Resolves once on disk; if the work throws, nothing is kept. */
  write<T>(hotelId: string, work: Work<T>): Promise<T>;
  close(): Promise<void>;
}

/** The hotel id for work across hotels, such as finding the hotel of a key. */
export const ALL_HOTELS = '';

/** `code` is the driver's error code. */
export function databaseTrouble(message: string, code?: string): Refusal {
  return Object.assign(new Refusal('unavailable', undefined, { pmsMessage: message }), { code });
}
