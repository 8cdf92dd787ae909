// Connects as libpq would, and with no start-up parameter that a pooler might refuse.
import { Socket } from 'node:net';
import pg from 'pg';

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
  // The driver's error for a server without TLS has no code. The server's first byte says it: N for no.
  let declinesTls = false;
  const stream = (): Socket =>
    new Socket().once('data', (reply: Buffer) => {
      declinesTls = reply.toString('latin1', 0, 1) === 'N';
    });
  const secured = poolFor(inMode('no-verify'), { stream });
  // Any other error is reported by the first real query.
  await secured.query('select 1').catch(() => undefined);
  if (!declinesTls) return secured;
  await secured.end();
  return poolFor(inMode('disable'));
}
