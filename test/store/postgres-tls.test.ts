import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { openPool } from '../../src/store/postgres-pool.js';

test.each([
  ['N', 'disable'],
  ['S', 'no-verify'],
  ['E', 'no-verify'],
])('with sslmode=prefer, a server that answers the TLS request with %s gets sslmode=%s', async (answer, mode) => {
  const server = createServer((socket) => socket.on('error', () => undefined).once('data', () => socket.end(answer)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const pool = await openPool(`postgres://user@127.0.0.1:${server.address().port}/hotel?sslmode=prefer`);
  onTestFinished(() => pool.end());
  expect(new URL(pool.options.connectionString).searchParams.get('sslmode')).toBe(mode);
});
