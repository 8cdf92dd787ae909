// The servers to compare: this product and the mock servers. Each mock serves the example Reservation reply of our
// OpenAPI file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { success } from '../contract/envelope.js';
import { operations } from '../contract/operations/index.js';
import type { Launch } from './processes.js';

const reply = success(operations.reservation.example.result);

export const ours =
  (db: string, ...more: string[]): Launch =>
  (port) => ['dist/cli.js', 'serve', '--port', port, '--db', db, '--admin-key', 'admin', ...more];

/** One operation with one example: the least work that a mock can be given. */
function mockSpec(folder: string): string {
  const get = {
    responses: {
      200: { description: 'Success', content: { 'application/json': { example: reply, schema: { example: reply } } } },
    },
  };
  const file = join(folder, 'mock.json');
  writeFileSync(
    file,
    JSON.stringify({
      openapi: '3.0.3',
      info: { title: 'Mock', version: '1' },
      paths: { [operations.reservation.path]: { get } },
    }),
  );
  return file;
}

export const prism =
  (folder: string): Launch =>
  (port) => [
    'bench/node_modules/@stoplight/prism-cli/dist/index.js',
    'mock',
    mockSpec(folder),
    '--port',
    port,
    '-v',
    'silent',
  ];

export const mockoon =
  (folder: string): Launch =>
  (port) => [
    'bench/node_modules/@mockoon/cli/bin/run.js',
    'start',
    '--data',
    mockSpec(folder),
    '--port',
    port,
    '--hostname',
    '127.0.0.1',
    '--disable-log-to-file',
    '--disable-admin-api',
  ];

export const bareKoa: Launch = (port) => [
  '-e',
  `const reply = ${JSON.stringify(reply)}; new (require('koa'))().use((ctx) => { ctx.body = reply; }).listen(${port}, '127.0.0.1');`,
];

export const watch =
  (url: string): Launch =>
  (port) => ['dist/cli.js', 'watch', url, '--port', port];

export const bareProxy =
  (url: string): Launch =>
  (port) => [
    '-e',
    `const http = require('node:http'), agent = new http.Agent({ keepAlive: true }), { port } = new URL('${url}');
    http.createServer((request, response) => request.pipe(http.request(
      { host: '127.0.0.1', port, agent, method: request.method, path: request.url, headers: request.headers },
      (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    ).on('error', () => response.destroy()))).listen(${port}, '127.0.0.1');`,
  ];

/** One-row commits a second, with our journal and sync settings and no HTTP. */
export function bareCommits(folder: string): number {
  const db = new Sqlite(join(folder, 'bare.db'));
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  const insert = db
    .exec('create table if not exists payments (amount integer)')
    .prepare('insert into payments values (?)');
  const started = performance.now();
  let commits = 0;
  while (performance.now() - started < 3000) insert.run(++commits);
  db.close();
  return commits / 3;
}
