// A connection under test, and the bare servers that it talks to.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { Connection } from '../../src/kiosk/connection.js';

export const READ = { method: 'GET', path: '/read' };
export const WRITE = { method: 'POST', path: '/write' };
export const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{}';

/** Sees no proxy variable but those in `env`. */
export function connectTo(url, { env = {}, ...options } = {}) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  const connection = new Connection({ url, apiKey: 'secret-key', timeoutMs: 100_000, ...options });
  onTestFinished(() => connection.close());
  return connection;
}

/** A TCP server. `answer` gets each chunk with its socket; `spokenTo` resolves at the first. */
export async function tcpServer(answer = (_socket, _text) => undefined) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    socket.on('error', () => undefined);
    socket.on('data', (chunk) => {
      server.emit('spoken');
      answer(socket, chunk.toString('latin1'));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, sockets, close, spokenTo: once(server, 'spoken') };
}
