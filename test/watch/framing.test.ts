import { once } from 'node:events';
import { text as textOf } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { connectTo, OK, READ, tcpServer } from '../kiosk/peers.js';
import { certificate } from '../support/certificates.js';
import { oddReplies } from '../support/odd-replies.js';
import { broken, success } from '../support/proxy.js';
import { rawSocket } from '../support/socket.js';
import { watching } from '../support/watch.js';

const BODY = JSON.stringify(success(true).json);
const POST = 'POST /v2/basic/CheckIn HTTP/1.1\r\nHost: a\r\nAPI-Key: key\r\n';
const httpFindings = ({ kioskFindings }) => kioskFindings.filter((each) => each.rule === 'kiosk.http');

test.each(oddReplies)('the checker reads a reply with %s', async (_name, fault, build) => {
  const pms = await tcpServer((socket) => socket.write(build(BODY)));
  const connection = connectTo(pms.url);
  for (const _call of [1, 2])
    expect(await connection.send(READ, {})).toMatchObject({
      reply: { body: BODY },
      framingFaults: fault ? [fault] : [],
    });
  expect(pms.sockets).toHaveLength(fault ? 2 : 1);
});

test('replies that arrive byte by byte are read the same', async () => {
  for (const [, , build] of oddReplies) {
    const pms = await tcpServer(async (socket) => {
      for (const character of build('{}')) {
        socket.setNoDelay().write(character);
        await nextTurn();
      }
    });
    expect((await connectTo(pms.url).send(READ, {})).reply?.body).toBe('{}');
  }
});

test('watch repairs each reply, warns, and does not reuse the connection', async () => {
  const faulty = oddReplies.filter(([, fault]) => fault);
  const queue = [...faulty];
  const pms = await tcpServer((socket) => socket.write(queue.shift()[2](BODY)));
  const { call, stop, printed } = await watching(pms.url);
  for (const _reply of faulty) expect((await call('dateTime')).returnCode).toBe(0);
  expect(pms.sockets).toHaveLength(faulty.length);
  const warnings = broken(await stop()).filter(({ rule }) => rule === 'wire.framing');
  expect(warnings).toHaveLength(new Set(faulty.map(([, fault]) => fault)).size);
  expect(printed()).toMatch(/more than one Content-Length.*without\s+watch/s);
});

test('watch closes a connection on which bytes arrive after the reply', async () => {
  const pms = await tcpServer((socket) => socket.write(OK));
  const { call } = await watching(pms.url);
  await call('dateTime');
  pms.sockets[0].write(OK.replace('200', '500'));
  await once(pms.sockets[0], 'close');
  expect((await call('dateTime')).status).toBe(200);
});

test.each([
  ['two lengths', 'Content-Length: 2\r\nContent-Length: 3\r\n\r\n{}'],
  ['a length beside chunks', 'Content-Length: 2\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n'],
  ['an unknown coding', 'Transfer-Encoding: chunks\r\n\r\n0\r\n\r\n'],
  ['a space before a colon', 'Content-Length : 2\r\n\r\n{}'],
  ['a bare line feed', 'X-A: 1\nContent-Length: 2\r\n\r\n{}'],
])('a request with %s is rejected, and is a finding of the kiosk', async (_name, rest) => {
  const received = [];
  const pms = await tcpServer((_socket, text) => received.push(text));
  const { url, stop } = await watching(pms.url);
  const { socket, reply } = await rawSocket(url);
  socket.write(POST + rest);
  expect(await reply).toMatch(/^HTTP\/1.1 400 /);
  const report = await stop();
  expect([received, broken(report), httpFindings(report).length]).toEqual([[], [], 1]);
});

test.each([
  ['Roca', 'Roca', 0],
  ['de la Roca', 'de%20la%20Roca', 1],
])('a kiosk that asks for %s and closes its sending side gets the reply', async (sent, forwarded, findings) => {
  const received = [];
  const pms = await tcpServer((socket, text) => received.push(text) && socket.write(OK));
  const { url, stop } = await watching(pms.url);
  const { socket, reply } = await rawSocket(url);
  socket.end(`GET /v2/basic/Reservation?surname=${sent} HTTP/1.1\r\nHost: a\r\n\r\n`);
  expect(await reply).toMatch(/^HTTP\/1.1 200 .*\{\}$/s);
  expect(received).toEqual([expect.stringContaining(`surname=${forwarded} HTTP/1.1`)]);
  expect(httpFindings(await stop())).toHaveLength(findings);
});

test('a space in the URL and a closed sending side also work over TLS', async () => {
  const tls = certificate();
  const pms = await tcpServer((socket) => socket.write(OK));
  const { url } = await watching(pms.url, { listening: { port: 0, tls } });
  for (const surname of ['Roca', 'de la Roca']) {
    const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), ca: tls.cert });
    await once(socket, 'secureConnect');
    socket.end(`GET /v2/basic/Reservation?surname=${surname} HTTP/1.1\r\nHost: a\r\n\r\n`);
    expect(await textOf(socket)).toMatch(/^HTTP\/1.1 200 .*\{\}$/s);
  }
});
