// Connects as libpq would, and with no start-up parameter that a pooler might refuse.
import pg from 'pg';
import { messageOf } from '../setup/errors.js';

/** Amounts and instants are bigint, and stay far below 2^53. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

function poolFor(connectionString: string, more: pg.PoolConfig = {}): pg.Pool {
  // The server has limits of its own. `query_timeout` is for one that has gone silent.
  const pool = new pg.Pool({
    connectionString,
    types,
    connectionTimeoutMillis: 10_000,
    query_timeout: 35_000,
    keepAlive: true,
    ...more,
  });
  // A lost connection shows in the next query. Unheard, its event would end the process.
  return pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
}

/** The driver takes `prefer` and `allow` for `verify-full`. They mean TLS if the server has it. */
export async function openPool(location: string): Promise<pg.Pool> {
  const mode = /[?&]sslmode=([^&]*)/.exec(location)?.[1] ?? process.env.PGSSLMODE;
  if (mode !== 'prefer' && mode !== 'allow') return poolFor(location);
  const inMode = (other: string): string =>
    `${location.replace(/(?<=[?&])sslmode=[^&]*&?/, '')}${location.includes('?') ? '&' : '?'}sslmode=${other}`;
  const secured = poolFor(inMode('no-verify'));
  const hasTls = await secured.query('select 1').then(
    () => true,
    (error: unknown) => !/does not support SSL/.test(messageOf(error)),
  );
  if (hasTls) return secured;
  await secured.end();
  return poolFor(inMode('disable'));
}
