import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { listen } from '../../src/server/listen.js';
import { DUE, kioskAt, openHotel, person } from '../support/hotel.js';
import { rawSocket } from '../support/socket.js';

const ENVELOPE = ['returnCode', 'description', 'result', 'pmsMessage', 'userMessage'];

async function send(url, method, path, body?, headers = {}) {
  const response = await fetch(url + path, { method, body, headers: { 'API-Key': 'key', ...headers } });
  const envelope = await response.json();
  expect(Object.keys(envelope)).toEqual(ENVELOPE);
  return { ...envelope, status: response.status, headers: response.headers };
}

test('every operation refuses a wrong or empty key, and the key is stored only as a hash', async () => {
  const hotel = await openHotel({ apiKey: 'plain-secret' });
  for (const { name, example } of operationList) {
    for (const key of ['', 'plain-secre', 'PLAIN-SECRET']) {
      expect(await kioskAt(hotel.url, key).call(name, example.request), name).toMatchObject({
        status: 401,
        returnCode: -102,
        result: null,
      });
    }
  }
  expect(JSON.stringify(await hotel.rows('apiKeys'))).not.toContain('plain-secret');
});

const CHECK_IN = '/v2/basic/CheckIn';

test.each(
  [
    ['GET', '/v2/Nothing', undefined, 404, /Nothing is served/],
    ['GET', '/v2/%E0%A4%A', undefined, 404, /Nothing is served/],
    ['PUT', CHECK_IN, '{}', 405, /POST or DELETE/],
    ['GET', '/v2/basic/Reservation?lastName=X', undefined, 400, /bookingCode, or lastName and departure/],
    ['GET', '/v2/basic/Reservation?bookingCode=A&BOOKINGCODE=B', undefined, 400, /bookingCode .*a list of 2/],
    ['GET', '/v2/basic/Reservation?bookingCode=A%00B', undefined, 400, /NUL/],
    [
      'POST',
      CHECK_IN,
      '{"reservationId": "4111111111111111", oops',
      400,
      /^The body is not valid JSON( \(at position \d+\))?$/,
    ],
    ['POST', CHECK_IN, '[]', 400, /JSON object/],
    ['POST', CHECK_IN, '{"__proto__": {"roomId": 1}}', 400, /JSON/],
    ['POST', CHECK_IN, undefined, 400, /reservationId is missing/],
    [
      'POST',
      CHECK_IN,
      '{"reservationId": true, "roomId": 1}',
      400,
      /reservationId must be a string or a whole number, but true came/,
    ],
    ['POST', CHECK_IN, '{"reservationId": "\\ud800", "roomId": 1}', 400, /UTF-8/],
    ['POST', CHECK_IN, Buffer.from('{"reservationId": "Muñoz", "roomId": 1}', 'latin1'), 400, /UTF-8/],
    ['POST', CHECK_IN, JSON.stringify({ ...DUE, roomId: 'x'.repeat(201) }), 400, /at most 200 characters/],
    ['POST', CHECK_IN, `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, 400, /nests deeper/],
    ['POST', CHECK_IN, JSON.stringify({ pad: 'x'.repeat(3_000_000) }), 413, /limit of 262144 bytes/],
    [
      'POST',
      '/v2/upselling/Upselling',
      JSON.stringify({ bookingCode: 'A', roomId: 1, upsellingProduct: Array(101).fill({}) }),
      400,
      /1 to 100 items/,
    ],
    ['GET', `/v2/Rates?${'x'.repeat(20_000)}`, undefined, 413, /URL and headers/],
  ].map((row) => [row[4], ...row]),
)('a refusal that matches %s is an envelope', async (_name, method, path, body, status, words) => {
  const reply = await send((await openHotel()).url, method, path, body);
  expect(reply).toMatchObject({ status, result: null, description: expect.stringMatching(words) });
  expect(reply.returnCode).toBeLessThanOrEqual(-100);
});

test('paths, query keys and body keys match in any case, and ids may be numbers', async () => {
  const { url } = await openHotel();
  expect(
    (await send(url, 'GET', '/V2/boardtypes/?roomtypeid=2&NUMBERGUESTS=2&nights=2')).result.boardType[0].price,
  ).toBe(46);
  expect((await send(url, 'POST', '/v2/BASIC/checkin', '{"RESERVATIONID": "DUE002", "roomid": 1202}')).result).toBe(
    true,
  );
});

test('a cancel whose body was dropped is read from the query', async () => {
  const hotel = await openHotel();
  await hotel.ok('checkIn', DUE);
  await send(hotel.url, 'DELETE', `${CHECK_IN}?${new URLSearchParams(DUE)}`);
  expect((await hotel.room('DUE002')).room.status).toBe('Confirmed');
});

/** Sends the head of a POST and waits until the server asks for the body. */
async function headOfPost(url, path, body) {
  const raw = await rawSocket(url);
  raw.socket.write(
    `POST ${path} HTTP/1.1\r\nHost: x\r\nAPI-Key: key\r\nExpect: 100-continue\r\nConnection: close\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n`,
  );
  await once(raw.socket, 'data');
  return raw;
}

test("a .NET client's mark, PascalCase and Expect: 100-continue read as the clean request", async () => {
  const [dotNet, plain] = [await openHotel(), await openHotel()];
  const request = { ...DUE, guest: person() };
  const body = `\uFEFF${JSON.stringify(request).replace(/"(\w)(\w*)":/g, (_all, first, rest) => `"${first.toUpperCase()}${rest}":`)}`;
  const { socket, reply } = await headOfPost(dotNet.url, '/v2/basic/NewGuest', body);
  socket.write(body);
  expect(await reply).toMatch(/100 Continue[\s\S]*"returnCode":0/);
  await plain.ok('newGuest', request);
  expect(await dotNet.state()).toEqual(await plain.state());
});

test('a shutdown finishes the request in flight, and does not wait for a silent connection', async () => {
  const hotel = await openHotel();
  const body = JSON.stringify(DUE);
  const silent = await rawSocket(hotel.url);
  const { socket, reply } = await headOfPost(hotel.url, CHECK_IN, body);
  const closed = hotel.close();
  expect(await silent.reply).toBe('');
  socket.write(body);
  expect(await reply).toContain('"result":true');
  await closed;
});

test('bytes that are not HTTP get an envelope', async () => {
  const { socket, reply } = await rawSocket((await openHotel()).url);
  socket.write('hello\r\n\r\n');
  expect(await reply).toMatch(/^HTTP\/1.1 400[\s\S]*"returnCode":-101/);
});

test('a request that never ends is cut off with an envelope', async () => {
  const server = await listen({ port: 0 }, async () => [], 100);
  onTestFinished(server.close);
  const { socket, reply } = await rawSocket(server.origin);
  socket.write('GET /v2/Rates HTTP/1.1\r\n');
  expect(await reply).toMatch(/^HTTP\/1.1 408[\s\S]*"returnCode":-106/);
});

test('a crash is an envelope whose request id leads to the log, and whose cause stays there', async () => {
  const errors = [];
  const crash = () => {
    throw new Error('secret cause');
  };
  const server = await listen({ port: 0, log: { info() {}, error: (line) => errors.push(line) } }, async () => [crash]);
  onTestFinished(server.close);
  const reply = await send(server.origin, 'GET', '/', undefined, { 'X-Request-Id': 'kiosk-7' });
  expect([reply.status, reply.returnCode, reply.headers.get('x-request-id')]).toEqual([500, -108, 'kiosk-7']);
  expect(JSON.stringify(reply)).not.toContain('secret');
  expect(errors).toMatchObject([{ requestId: 'kiosk-7', err: { message: 'secret cause' } }]);
});

test('a base path moves every operation', async () => {
  const hotel = await openHotel({ basePath: 'pms/api/' });
  expect([new URL(hotel.url).pathname, await hotel.code('rates')]).toEqual(['/pms/api', 0]);
  expect((await kioskAt(new URL(hotel.url).origin).call('rates')).description).toContain('/pms/api/v2/');
});
