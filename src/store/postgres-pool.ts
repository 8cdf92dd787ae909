// Connects as libpq would, and with no start-up parameter that a pooler might refuse.
import pg from 'pg';
import { codeOf, messageOf, SetupError } from '../setup/errors.js';
import { NO_CHANNEL_BINDING, PostgresClient, tlsFailures } from './postgres-client.js';
import { type Security, securityOf } from './postgres-tls.js';
import { invalidUrl, splitUrl } from './postgres-url.js';

/** Amounts and instants are bigint, and stay far below 2^53. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

/** pg_hba.conf can refuse a connection because it has TLS, or because it has none. */
const NOT_AUTHORIZED = '28000';

function poolFor(config: pg.PoolConfig): pg.Pool {
  // The server has its own time limits. `query_timeout` is for a server that stops responding.
  const pool = new pg.Pool({
    Client: PostgresClient,
    types,
    connectionTimeoutMillis: 10_000,
    query_timeout: 35_000,
    keepAlive: true,
    // Sends a query without waiting for the reply to the previous one.
    pipeline: true,
    ...config,
  });
  // The next query reports a lost connection. Without a listener, the error event would end the process.
  return pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
}

interface Host {
  isSocket: boolean;
  /** One pool for each transport. The one that worked last is first. */
  pools: pg.Pool[];
}

function isSocketUrl(connectionString: string): boolean {
  try {
    return new pg.Client({ connectionString, ssl: false, sslnegotiation: 'postgres' }).host.startsWith('/');
  } catch {
    throw invalidUrl();
  }
}

function hostOf(connectionString: string, security: Security, mustBeWritable: boolean): Host {
  const isSocket = isSocketUrl(connectionString);
  const onConnect = async (client: pg.ClientBase): Promise<void> => {
    if (security.needsChannelBinding && !(client instanceof PostgresClient && client.channelBound))
      throw new Error(NO_CHANNEL_BINDING);
    if (!mustBeWritable) return;
    client.on('error', () => undefined);
    const { rows } = await client.query('show transaction_read_only');
    if (rows[0].transaction_read_only === 'on') throw new Error('The server is read-only');
  };
  const transports: Security['transports'] = isSocket ? [false] : security.transports;
  const pools = transports.map((ssl) =>
    poolFor({
      connectionString,
      ssl,
      sslnegotiation: ssl ? security.negotiation : 'postgres',
      enableChannelBinding: security.needsChannelBinding,
      onConnect,
    }),
  );
  return { isSocket, pools };
}

const withFirst = <T>(first: T, all: T[]): T[] =>
  all[0] === first ? all : [first, ...all.filter((one) => one !== first)];

async function connectTo(host: Host): Promise<pg.PoolClient> {
  let refusal: unknown;
  let tlsFailure: unknown;
  for (const pool of host.pools) {
    try {
      const client = await pool.connect();
      host.pools = withFirst(pool, host.pools);
      return client;
    } catch (error) {
      if (error instanceof Error && tlsFailures.has(error)) tlsFailure = error;
      else if (codeOf(error) === NOT_AUTHORIZED) refusal ??= error;
      // A wrong password or a busy server is no reason to try without TLS.
      else throw error;
    }
  }
  throw refusal ?? tlsFailure;
}

/** Gives connections to the host that worked last. If that host fails, it tries the others. */
export class PostgresPool {
  constructor(
    private hosts: Host[],
    private readonly verifies: Security['verifies'],
  ) {}

  async connect(): Promise<pg.PoolClient> {
    const errors: unknown[] = [];
    for (const host of this.hosts) {
      try {
        const client = await connectTo(host);
        this.hosts = withFirst(host, this.hosts);
        return client;
      } catch (error) {
        errors.push(error instanceof AggregateError ? error.errors[0] : error);
      }
    }
    throw errors.length === 1 ? errors[0] : new Error(errors.map(messageOf).join('; '));
  }

  async end(): Promise<void> {
    await Promise.all(this.hosts.flatMap(({ pools }) => pools.map((pool) => pool.end())));
  }

  /** Call it after the first connection. A Unix socket does not cross a network, so it needs no warning. */
  warning(name: string): string | undefined {
    const host = this.hosts.find(({ isSocket }) => !isSocket);
    if (!host || this.verifies === 'issuer-and-host') return undefined;
    let problem = `The certificate of ${name} is not verified`;
    if (this.verifies === 'issuer') problem = `The host name in the certificate of ${name} is not verified`;
    if (!host.pools[0]?.options.ssl) problem = `The connection to ${name} has no TLS, so the server is not verified`;
    return `Warning: ${problem}. Use sslmode=verify-full, with sslrootcert=FILE for a private certificate authority.`;
  }
}

export async function openPool(location: string): Promise<PostgresPool> {
  const url = splitUrl(location);
  const security = securityOf(url.security);
  if (security.negotiation === 'direct' && security.transports.includes(false))
    throw new SetupError('The PostgreSQL parameter sslnegotiation=direct needs TLS. Use sslmode=verify-full.');
  const hosts = url.hostUrls.map((hostUrl) => hostOf(hostUrl, security, url.hostUrls.length > 1));
  return new PostgresPool(hosts, security.verifies);
}
