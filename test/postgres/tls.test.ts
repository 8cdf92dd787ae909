import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { openStore } from '../../src/store/open.js';
import { openPool } from '../../src/store/postgres-pool.js';
import { lastingDatabase, postgres, sql } from '../support/database.js';

const PASSWORD = 'hunter2';
const versions = readdirSync('/usr/lib/postgresql').sort((a, b) => Number(b) - Number(a));
const bin = `/usr/lib/postgresql/${versions[0]}/bin`;
const isRoot = process.getuid() === 0;
let folder = '';
let port = 0;

/** PostgreSQL refuses to run as root. */
function run(command) {
  const [program, ...words] = `${isRoot ? 'runuser -u postgres -- ' : ''}${command}`.split(' ');
  execFileSync(program, words, { cwd: folder, stdio: 'ignore' });
}

async function listen(onConnection) {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'tls-'));
  if (isRoot) execFileSync('chown', ['postgres', folder]);
  run(`${bin}/initdb -D data --username test --auth trust --encoding UTF8 --locale C.UTF-8 --no-sync`);
  for (const name of ['server', 'other'])
    run(
      `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -out data/${name}.crt -keyout data/${name}.key`,
    );
  const free = await listen();
  port = free.address().port;
  await once(free.close(), 'close');
  writeFileSync(
    join(folder, 'data/postgresql.auto.conf'),
    `ssl = on\nfsync = off\nport = ${port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = '${folder}'\n`,
  );
  const rules = ['hostssl all secure', 'hostnossl all plain', 'host all either'];
  writeFileSync(
    join(folder, 'data/pg_hba.conf'),
    `local all all trust\nhost all test 127.0.0.1/32 trust\n${rules.map((rule) => `${rule} 127.0.0.1/32 scram-sha-256\n`).join('')}`,
  );
  run(`${bin}/pg_ctl -D data --wait --log log start`);
  for (const user of ['secure', 'plain', 'either'])
    await sql(`postgres://test@127.0.0.1:${port}/postgres`, `create user ${user} superuser password '${PASSWORD}'`);
});

afterAll(() => {
  run(`${bin}/pg_ctl -D data -m immediate stop`);
  rmSync(folder, { recursive: true });
});

const urlOf = (who, query) =>
  `postgres://${who.replace('@', `:${PASSWORD}@`)}:${port}/postgres?${query.replace('DATA', join(folder, 'data'))}`;

async function ask(pool, text) {
  const client = await pool.connect();
  return (await client.query(text).finally(() => client.release(true))).rows[0];
}

const UNVERIFIED = expect.stringMatching(/^Warning: The certificate of db is not verified.*verify-full/);
const NO_HOST_NAME = expect.stringMatching(/host name .* is not verified/);
const NO_TLS = expect.stringMatching(/has no TLS/);

test.each([
  ['secure@localhost', '', true, UNVERIFIED],
  ['either@localhost', '', true, UNVERIFIED],
  ['plain@localhost', '', false, NO_TLS],
  ['either@localhost', 'sslmode=disable', false, NO_TLS],
  ['either@localhost', 'sslmode=allow', false, NO_TLS],
  ['secure@localhost', 'sslmode=allow', true, UNVERIFIED],
  ['secure@localhost', 'sslmode=require', true, UNVERIFIED],
  ['secure@localhost', 'sslmode=no-verify&gssencmode=disable', true, UNVERIFIED],
  ['secure@localhost', 'sslmode=require&channel_binding=require', true, UNVERIFIED],
  ['secure@127.0.0.1', 'sslmode=verify-ca&sslrootcert=DATA/server.crt', true, NO_HOST_NAME],
  ['secure@localhost', 'sslmode=verify-full&sslrootcert=DATA/server.crt', true, undefined],
  ['secure@localhost', 'sslrootcert=DATA/server.crt', true, undefined],
  ['secure@localhost', 'sslmode=require&host=DATA/..', false, undefined],
])('%s connects with "%s", and TLS is %s', async (who, query, ssl, warning) => {
  const pool = await openPool(urlOf(who, query));
  onTestFinished(() => pool.end());
  expect(await ask(pool, 'select ssl from pg_stat_ssl where pid = pg_backend_pid()')).toEqual({ ssl });
  expect(pool.warning('db')).toEqual(warning);
});

test.each([
  ['either@localhost', 'sslmode=verify-full', /self.signed/],
  ['either@localhost', 'sslmode=verify-ca', /self.signed/],
  ['either@localhost', 'ssl=true', /self.signed/],
  ['either@localhost', 'sslrootcert=system', /self.signed/],
  ['either@localhost', 'sslmode=require&sslrootcert=DATA/other.crt', /certificate/],
  ['either@127.0.0.1', 'sslmode=verify-full&sslrootcert=DATA/server.crt', /does not match/],
  ['plain@localhost', 'sslmode=require', /pg_hba/],
  ['test@localhost', 'channel_binding=require', /did not use channel binding/],
  ['either@localhost', 'sslmode=disable&channel_binding=require', /did not use channel binding/],
  ['either@localhost', `password=x@${PASSWORD}`, /password authentication failed/],
  ['either@localhost', 'sslrootcert=DATA/none', /sslrootcert.*ENOENT/],
  ['either@localhost', 'sslmode=verify', /sslmode has an unsupported value/],
  ['either@localhost', 'gssencmode=require', /gssencmode has an unsupported value/],
  ['either@localhost', `sslpassword=${PASSWORD}`, /sslpassword is not supported/],
  ['either@localhost', 'port=1,2', /one port for each host/],
  [`either:${PASSWORD}/@localhost`, '', /URL is not valid/],
])('%s is refused with "%s", and the message has no password', async (who, query, reason) => {
  const error = await openStore(urlOf(who, query)).catch((error) => error);
  expect(error).toMatchObject({ name: 'SetupError', message: expect.stringMatching(reason) });
  expect(error.message).not.toContain(PASSWORD);
});

test('the warning is printed once at start, without the password', async () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => printed.mockRestore());
  await (await openStore(urlOf('secure@localhost', 'sslmode=require'))).close();
  expect(printed.mock.calls).toEqual([[expect.stringContaining(`of postgres://localhost:${port}/postgres is not`)]]);
});

test('sslmode=require refuses a server without TLS', async () => {
  await expect(openStore(`${await lastingDatabase()}&sslmode=require`)).rejects.toThrow(/does not support SSL/);
});

test('of several hosts, one that is down or read-only is skipped, also after the start', async () => {
  const down = await listen((socket) => socket.destroy());
  onTestFinished(() => void down.close());
  const name = `hosts_${process.pid}`;
  const [first, second] = [`postgres://test@127.0.0.1:${port}/postgres`, postgres];
  for (const url of [first, second]) await sql(url, `create database ${name}`);
  onTestFinished(() => sql(second, `drop database ${name} with (force)`));
  const { host, port: secondPort, username } = new URL(second);
  const pool = await openPool(
    `postgres://${username}@127.0.0.1:${down.address().port},127.0.0.1:${port},${host}/${name}`,
  );
  onTestFinished(() => pool.end());
  expect(await ask(pool, 'show port')).toEqual({ port: String(port) });
  await sql(first, `alter database ${name} set default_transaction_read_only = on`);
  expect(await ask(pool, 'show port')).toEqual({ port: secondPort });
});
