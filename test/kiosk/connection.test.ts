import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createKiosk } from '../../src/kiosk/client.js';
import { openHotel } from '../support/hotel.js';
import { cli } from '../support/process.js';
import { otherPms, serve } from '../support/proxy.js';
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

test('undici sends the requests of the check and of the exported client', async () => {
  const sent = [];
  const record = ({ request }) => sent.push(request);
  subscribe('undici:client:sendHeaders', record);
  onTestFinished(() => void unsubscribe('undici:client:sendHeaders', record));
  const pathsAt = (url) => sent.filter(({ origin }) => origin === new URL(url).origin).map(({ path }) => path);

  const { url } = await openHotel();
  const kiosk = createKiosk({ url, apiKey: 'key' });
  await kiosk.dateTime();
  await kiosk.close();
  expect(pathsAt(url)).toEqual(['/v2/basic/DateTime']);

  const pms = await otherPms();
  expect((await pms.check({ modules: ['basic'] })).verdict).toBe('pass');
  expect(pathsAt(pms.url).sort()).toEqual(pms.calls.map(({ request }) => request.url).sort());
});

test('a 100 Continue that arrives byte by byte is skipped, and the same text in a body is kept', async () => {
  const interim = 'HTTP/1.1 100 Continue\r\nX: y\r\n\r\n';
  const { url } = await tcpServer(async (socket) => {
    socket.setNoDelay();
    for (const piece of [...interim, `HTTP/1.1 200 OK\r\nContent-Length: ${interim.length}\r\n\r\n`, interim]) {
      socket.write(piece);
      await sleep(1);
    }
  });
  const connection = connectTo(url);
  for (const _ of [1, 2]) expect((await connection.send(READ, {})).reply.body).toBe(interim);
});

const CLOSING = 'HTTP/1.1 200 OK\r\nConnection: close\r\n';

test.each([
  ['reset', 'nothing', ''],
  ['reset', 'only a 100', 'HTTP/1.1 100 Continue\r\n\r\n'],
  ['reset', 'a short body', `${CLOSING}Content-Length: 9\r\n\r\n{}`],
  ['reset', 'no last chunk', `${CLOSING}Transfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n`],
  ['bad-http', 'two lengths', `${CLOSING}Content-Length: 2\r\nContent-Length: 3\r\n\r\n{}`],
  ['bad-http', 'headers over the limit', `${CLOSING}X: ${'x'.repeat(200_000)}\r\n\r\n`],
  ['bad-http', 'a 100 with headers over the limit', `HTTP/1.1 100 Continue\r\nX: ${'x'.repeat(200_000)}`],
  ['bad-encoding', 'false gzip', `${CLOSING}Content-Encoding: gzip\r\n\r\n{}`],
  ['too-large', 'a body over the limit', `${CLOSING}\r\n${' '.repeat(3e6)}`],
])('the failure code is %s for %s', async (failureCode, _name, reply) => {
  const { url, sockets } = await tcpServer((socket) => socket.end(reply));
  expect([(await connectTo(url).send(WRITE, {})).failureCode, sockets.length]).toEqual([failureCode, 1]);
});

test('a timeout, an abort, a TLS failure and a closed port each have a code', async () => {
  const [silent, plain] = [await tcpServer(), await tcpServer((socket) => socket.write(OK))];
  const codeAt = async (url, options?, sending?) => (await connectTo(url, options).send(READ, {}, sending)).failureCode;
  expect(await codeAt(silent.url, { timeoutMs: 20 })).toBe('timeout');
  expect(await codeAt(silent.url, {}, { signal: AbortSignal.abort() })).toBe('aborted');
  expect(await codeAt(`https://${plain.host}`)).toBe('tls');
  await silent.close();
  expect(await codeAt(silent.url)).toBe('refused');
});

test('an aborted write is not sent again, and a parallel request is not affected', async () => {
  const [stop, requests] = [new AbortController(), []];
  const { url } = await tcpServer((socket, text) => {
    requests.push(text.split(' ')[0]);
    if (text.startsWith('POST')) stop.abort();
    else socket.write(OK);
  });
  const connection = connectTo(url);
  const both = await Promise.all([connection.send(WRITE, {}, { signal: stop.signal }), connection.send(READ, {})]);
  const [write, read] = both;
  expect([write.failureCode, write.unsent, read.reply.status]).toEqual(['aborted', undefined, 200]);
  await connection.send(READ, {});
  expect(requests.sort()).toEqual(['GET', 'GET', 'POST']);
});

test('headers that undici reserves do not stop a request', async () => {
  const { url } = await tcpServer((socket) => socket.write(OK));
  const headers = { Expect: '', 'Keep-Alive': 'timeout=5', Upgrade: 'h2c' };
  expect((await connectTo(url, { headers }).send(WRITE, {})).reply.status).toBe(200);
});
