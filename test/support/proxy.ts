import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { Pool } from 'undici';
import { onTestFinished } from 'vitest';
import { operationList, operations } from '../../contract/operations/index.js';
import { checkConformance } from '../../src/conformance/check.js';
import { readDirectly } from './direct-read.js';
import { openHotel } from './hotel.js';

/** For what is too slow for every run: 50 seeds, a whole check of each broken PMS, and each finding's curl line and recheck. */
export const LONG = !!process.env.ROOMMATIK_TEST_LONG;

export const CODES = { bookingCode: 'DUE002', multiRoomCode: 'MULTI3', disposableCode: 'FAMILY4' };

/** A busy machine causes no finding, and a check does not wait for a write that is lost on purpose. */
const TIME_LIMITS = { slowMs: 600_000, timeoutMs: 100_000, lateReadMs: 0 };

/** A bare server on a free port, closed when the test ends. */
export async function serve(handle, tls?) {
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(server, { url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}` });
}

export const success = (result) => ({
  status: 200,
  json: { returnCode: 0, description: 'Success', result, pmsMessage: null, userMessage: null },
});
export const refusal = (returnCode, description = 'Refused', status = 200) => ({
  status,
  json: { ...success(null).json, returnCode, description },
});

/**
 * Another PMS, made by standing in front of the reference. `rewrite` gets each call and returns
 * `{ status, json }` or `{ status, raw }`, with optional `headers`; returning nothing passes the call on.
 */
export async function otherPms(rewrite = (_call) => undefined, { tls = undefined, ...hotelOptions } = {}) {
  const hotel = await openHotel(hotelOptions);
  const pool = new Pool(hotel.url);
  onTestFinished(() => pool.destroy());
  const calls = [];
  const memory = {};
  async function answer(request, response) {
    const url = new URL(request.url, 'http://pms');
    const body = await text(request);
    const name = operationList.find(({ path, method }) => path === url.pathname && method === request.method)?.name;
    const fields = body ? JSON.parse(body) : Object.fromEntries(url.searchParams);
    const key = request.headers['api-key'];
    async function send(operation, sent, apiKey = 'key') {
      const { method, path } = operations[operation] ?? { method: 'GET', path: url.pathname };
      const isRead = method === 'GET' && operation in operations;
      const direct = isRead && (await readDirectly(hotel.hotels, operations[operation], sent, apiKey));
      if (direct) return direct;
      const reply = await pool.request({
        method,
        path,
        headers: { 'API-Key': apiKey },
        ...(method === 'GET' ? { query: sent } : { body: JSON.stringify(sent) }),
      });
      return { status: reply.statusCode, headers: { date: reply.headers.date }, json: await reply.body.json() };
    }
    const forward = (changes = {}) => send(name, { ...fields, ...changes }, key ?? '');
    const call = { name, fields, key, body, forward, send, memory, request, response, url, answer: undefined };
    calls.push(call);
    const { status, json, raw, headers } = (await Promise.resolve(rewrite(call))) ?? (await forward());
    const content = raw ?? JSON.stringify(json);
    call.answer = { status: response.destroyed ? 0 : status, body: String(content) };
    if (!response.destroyed)
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(content);
  }
  // A PMS that has hung up may still be at work when its test ends.
  const server = await serve(
    (request, response) => answer(request, response).catch((error) => pool.destroyed || Promise.reject(error)),
    tls,
  );
  const check = (options = {}) =>
    checkConformance({ url: server.url, apiKey: 'key', ...CODES, ...TIME_LIMITS, ...options });
  return { url: server.url, hotel, calls, check };
}

/** Rewrites only the named operations, and only with the right key. */
export const on = (names, rewrite) => (call) =>
  names.split(' ').includes(call.name) && call.key === 'key' ? rewrite(call) : undefined;

/** Changes every reply in place. */
export const replies = (change) => async (call) => {
  const reply = await call.forward();
  return change(reply, call) ?? reply;
};

/** Changes the successful results of the named operations in place. */
export const results = (names, change) =>
  on(
    names,
    replies(({ json }, call) => {
      if (json.returnCode === 0) change(json.result, call, json);
    }),
  );

export const RESERVATIONS = 'reservation walkInCheckIn';

export const components = (change, names = RESERVATIONS) =>
  results(names, (result, call) => {
    for (const component of result.reservationComponent) change(component, result, call);
  });

/** Replaces each value of every reply, given its key. Undefined drops the field. */
export const values = (change) => replies((reply) => ({ ...reply, raw: JSON.stringify(reply.json, change) }));

export const broken = ({ results }) => results.filter(({ status }) => status === 'fail' || status === 'warn');
