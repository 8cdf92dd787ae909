import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { scratch } from './scratch.js';

/** Set in the `postgres` project of vitest.config.mjs, which runs the same tests on that store. */
export const postgres = process.env.TEST_STORE === 'postgres' ? process.env.ROOMMATIK_TEST_POSTGRES : undefined;

export async function sql(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** An empty database that outlives a server: a file, or a schema of its own. */
export async function lastingDatabase() {
  if (!postgres) return scratch()('hotel.db');
  const schema = `test_${randomBytes(6).toString('hex')}`;
  await sql(postgres, `create schema ${schema}`);
  onTestFinished(() => sql(postgres, `drop schema ${schema} cascade`));
  const url = new URL(postgres);
  url.searchParams.set('options', `-c search_path=${schema}`);
  return url.href;
}

export const passingDatabase = async () => (postgres ? lastingDatabase() : ':memory:');
