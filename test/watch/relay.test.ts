import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DUE } from '../support/hotel.js';
import { broken, otherPms, serve, success } from '../support/proxy.js';
import { eventually } from '../support/receiver.js';
import { watching } from '../support/watch.js';

async function send(url, path, { body = undefined, ...options } = {}) {
  const [reply] = await once(request(url, { path, agent: false, ...options }).end(body), 'response');
  return Object.assign(reply, { bytes: await buffer(reply) });
}

async function recording(answer = (response) => response.end()) {
  const seen = [];
  const server = await serve(async (incoming, response) => {
    const { method, url, rawHeaders } = incoming;
    seen.push({ method, url, rawHeaders, bytes: await buffer(incoming) });
    answer(response);
  });
  return { url: server.url, seen };
}

test('a DELETE with a body, and a zipped reply, pass byte for byte with their end-to-end headers', async () => {
  const zipped = gzipSync(JSON.stringify(success(null).json));
  const headers = [
    'Content-Encoding',
    'gzip',
    'Set-Cookie',
    'a=1',
    'Set-Cookie',
    'b=2',
    'Content-Length',
    `${zipped.length}`,
  ];
  const pms = await recording((response) => {
    response.sendDate = false;
    response.writeHead(202, 'Fine', [...headers, 'Connection', 'X-Hop', 'X-Hop', '1']).end(zipped);
  });
  const { url } = await watching(`${pms.url}/api/`);
  const body = Buffer.from('{ "reservationId" : "caf\xe9" }', 'latin1');
  const sent = { 'aPi-KeY': 'k', 'Content-Length': body.length, Connection: 'close, X-Mine', 'X-Mine': '1' };
  const reply = await send(url, '/v2/basic/CheckIn?a=%7e+b', { method: 'DELETE', headers: sent, body });
  expect([reply.statusCode, reply.statusMessage, reply.rawHeaders, reply.bytes]).toEqual([
    202,
    'Fine',
    [...headers, 'Connection', 'close'],
    zipped,
  ]);
  expect(pms.seen).toEqual([
    {
      method: 'DELETE',
      url: '/api/v2/basic/CheckIn?a=%7e+b',
      rawHeaders: [
        'Host',
        new URL(pms.url).host,
        'aPi-KeY',
        'k',
        'Content-Length',
        `${body.length}`,
        'Connection',
        'keep-alive',
      ],
      bytes: body,
    },
  ]);
});

test('a chunked body and 100 Continue pass, and a redirect is not followed', async () => {
  const pms = await recording((response) => response.writeHead(307, { Location: '/elsewhere' }).end());
  const { url } = await watching(pms.url);
  const outgoing = request(`${url}/v2/basic/CheckIn`, {
    method: 'DELETE',
    headers: { Expect: '100-continue', 'Transfer-Encoding': 'chunked' },
  });
  await once(outgoing, 'continue');
  const [reply] = await once(outgoing.end('{}'), 'response');
  expect([reply.resume().statusCode, pms.seen.map(({ bytes }) => String(bytes))]).toEqual([307, ['{}']]);
});

test('whatever a request names, it goes only to the one URL', async () => {
  const [pms, other] = [await recording(), await recording()];
  const { url } = await watching(`${pms.url}/api`);
  const statuses = [];
  for (const path of [`${other.url}/v2/Rates`, `//${new URL(other.url).host}/x`, '/../admin', '/v2/%2E%2e/%2e./admin'])
    statuses.push((await send(url, path, { headers: { Host: new URL(other.url).host } })).statusCode);
  expect([statuses, other.seen, pms.seen.map((each) => each.url.slice(0, 10))]).toEqual([
    [200, 200, 400, 400],
    [],
    ['/api/v2/Ra', '/api//127.'],
  ]);
});

test('a PMS that hangs up, or is down, looks so; nothing is repeated; and that is no pass', async () => {
  const pms = await otherPms(({ response }) => response.destroy() && success(true));
  const closed = await serve(() => undefined);
  await once(closed.close(), 'close');
  for (const target of [pms.url, closed.url]) {
    const { call, stop } = await watching(target);
    await expect(call('checkIn', DUE)).rejects.toThrow('fetch failed');
    expect((await stop()).verdict).toBe('incomplete');
  }
  expect(pms.calls).toHaveLength(1);
});

test('a reply that comes after --timeout still reaches the kiosk, and the write counts as unknown', async () => {
  let answer: () => void;
  const held = new Promise<void>((resolve) => {
    answer = resolve;
  });
  const pms = await otherPms(({ name }) => (name === 'addPayment' ? held : undefined));
  const { cash, printed } = await watching(pms.url, { target: { timeoutMs: 50 } });
  const paying = cash(DUE, 5);
  await eventually(printed).toMatch(/AddPayment .* Timeout/);
  answer();
  expect((await paying).returnCode).toBe(0);
});

test('bodies over the limit pass unjudged, and the write in one is no surprise later', async () => {
  const padding = 'x'.repeat(3_000_000);
  const pms = await otherPms(({ name, fields, forward }) =>
    name === 'rates' ? success(padding) : fields.padding && forward({ padding: undefined }),
  );
  const { ok, call, cash, booking, stop } = await watching(pms.url);
  await booking('DUE002');
  expect((await ok('rates')).length).toBe(padding.length);
  await call('addPayment', { ...DUE, padding, paymentType: { cashPayment: { amount: 5 } } });
  await cash(DUE, 5);
  await booking('DUE002');
  const report = await stop();
  expect([broken(report), report.kioskFindings, report.notes]).toEqual([
    [],
    [],
    [expect.stringMatching(/^2 calls not judged/)],
  ]);
});

test('judging that fails, or never ends, leaves the traffic alone', async () => {
  const pms = await otherPms();
  for (const analyze of [() => Promise.reject(new Error('broken')), () => new Promise(() => undefined)]) {
    const { booking, stop } = await watching(pms.url, { changeWorker: (worker) => Object.assign(worker, { analyze }) });
    for (const _call of [1, 2, 3]) expect((await booking('DUE002')).reservationId).toBe('DUE002');
    expect((await stop()).verdict).toBe('incomplete');
  }
});
