// Connects as libpq would, and with no start-up parameter that a pooler might refuse.
import { Socket } from 'node:net';
import pg from 'pg';

/** Amounts and instants are bigint, and stay far below 2^53. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

function poolFor(connectionString: string, more: pg.PoolConfig = {}): pg.Pool {
  // The server has its own time limits. `query_timeout` is for a server that stops responding.
  const pool = new pg.Pool({
    connectionString,
    types,
    connectionTimeoutMillis: 10_000,
    query_timeout: 35_000,
    keepAlive: true,
    // Sends a query without waiting for the reply to the previous one.
    pipeline: true,
    ...more,
  });
  // The next query reports a lost connection. Without a listener, the error event would end the process.
  return pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
}

/** The driver treats `prefer` and `allow` as `verify-full`. They should mean: use TLS if the server supports it. */
export async function openPool(location: string): Promise<pg.Pool> {
  const mode = /[?&]sslmode=([^&]*)/.exec(location)?.[1] ?? process.env.PGSSLMODE;
  if (mode !== 'prefer' && mode !== 'allow') return poolFor(location);
  const inMode = (other: string): string =>
    `${location.replace(/(?<=[?&])sslmode=[^&]*&?/, '')}${location.includes('?') ? '&' : '?'}sslmode=${other}`;
  // The driver's error for a server without TLS has no code. Such a server sends N as its first byte.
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
