import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { cli } from '../support/process.js';
import { serve } from '../support/proxy.js';
import { connectTo, OK, READ, tcpServer, WRITE } from './peers.js';

const marks = ({ failure, unsent, reused }) => [failure?.split(':')[0], unsent, reused];

test.each([
  'HTTP/1.1 100 Continue\r\n\r\n',
  'HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 100 Continue\r\n\r\n',
  'HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n',
])('an unasked %j is read past', async (interim) => {
  const { url } = await tcpServer((socket) => socket.write(interim + OK));
  const connection = connectTo(url);
  for (const target of [READ, WRITE, READ])
    expect((await connection.send(target, {})).reply).toEqual({
      status: 200,
      headers: { 'content-length': '2' },
      body: '{}',
    });
});

test.each([
  ['ends with the connection', 'HTTP/1.0 200 OK\r\n\r\n{}', undefined],
  ['has bytes after it', `${OK}junk`, undefined],
  ['has long headers', OK.replace('\r\n', `\r\nX: ${'x'.repeat(40_000)}\r\n`), undefined],
  ['is cut short', OK.slice(0, -1), 'Connection reset'],
  ['has a broken chunk', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n', 'HTTP'],
  ['switches protocol', 'HTTP/1.1 101 Go\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n', 'HTTP'],
  ['is not HTTP', 'SSH-2.0\r\n', 'HTTP'],
])('a reply that %s', async (_name, reply, failure) => {
  const { url } = await tcpServer((socket) => socket.end(reply));
  expect(marks(await connectTo(url).send(READ, {}))).toEqual([failure, undefined, undefined]);
});

test('every method carries its body, sends may overlap, and connections are kept', async () => {
  const server = await serve(async (request, response) => response.end(await text(request)));
  let opened = 0;
  server.on('connection', () => opened++);
  const connection = connectTo(server.url);
  for (let round = 0; round < 10; round++) {
    const methods = ['POST', 'PUT', 'DELETE', 'POST'];
    const sent = await Promise.all(methods.map((method, ñ) => connection.send({ method, path: '/' }, { ñ })));
    expect(sent.map(({ reply }) => JSON.parse(reply.body).ñ)).toEqual([0, 1, 2, 3]);
  }
  expect(opened).toBeLessThan(20);
});

test('a hang-up on a kept connection is marked, not repeated, and ends the keeping', async () => {
  const served = new Set();
  const { url, sockets } = await tcpServer((socket) =>
    served.has(socket) ? socket.destroy() : served.add(socket) && socket.write(OK),
  );
  const connection = connectTo(url);
  await connection.send(READ, {});
  expect([marks(await connection.send(WRITE, {})), sockets.length]).toEqual([['Connection reset', undefined, true], 1]);
  for (let count = 0; count < 3; count++) expect((await connection.send(WRITE, {})).failure).toBeUndefined();
});

test('a connection that was closed unannounced gets no request', async () => {
  const { url } = await tcpServer((socket) => socket.write(OK, () => socket.destroy()));
  const connection = connectTo(url);
  for (let count = 0; count < 20; count++) expect((await connection.send(WRITE, {})).failure).toBeUndefined();
});

test('an idle connection is dropped', async () => {
  const { url, sockets } = await tcpServer((socket) => socket.write(OK));
  await connectTo(url).send(READ, {});
  await once(sockets[0], 'close');
});

test('only a request that cannot have arrived is unsent', async () => {
  const server = await tcpServer((socket) => socket.destroy());
  const send = async (url, sending?) => marks(await connectTo(url).send(WRITE, {}, sending));
  expect(await send(server.url, { signal: AbortSignal.abort() })).toEqual(['HTTP', true, undefined]);
  expect(server.sockets).toEqual([]);
  expect(await send(server.url)).toEqual(['Connection reset', undefined, undefined]);
  expect(await send(`https://${server.host}`)).toEqual(['Connection reset', true, undefined]);
  await server.close();
  expect(await send(server.url)).toEqual(['Connection refused', true, undefined]);
});

test('--header replaces ours, in any case', async () => {
  let seen: unknown;
  const { url } = await serve((request, response) => {
    seen = request.headersDistinct;
    response.writeHead(404).end();
  });
  const headers = ['user-agent: X', 'ACCEPT: */*', 'host: pms.invalid', 'X-Gate: a', 'x-gate: b'];
  await cli(['check', url, '--api-key', 'key', ...headers.flatMap((header) => ['--header', header])]);
  expect(seen).toMatchObject({ 'user-agent': ['X'], accept: ['*/*'], host: ['pms.invalid'], 'x-gate': ['b'] });
  expect(await cli(['check', url, '--api-key', 'key', '--header', 'content-length: 1'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^--header cannot set/),
  });
});
