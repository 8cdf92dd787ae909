import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { limits } from '../../contract/limits.js';
import { operations } from '../../contract/operations/index.js';
import { perform } from '../../src/server/perform.js';
import { openHotel } from '../support/hotel.js';
import { rawSocket } from '../support/socket.js';

const PATH = '/v2/basic/SelectedCultureName';
const JSON_BODY = '{"cultureName":"ES"}';
const TOO_LARGE = `The body is larger than the limit of ${limits.bodyBytes} bytes`;

/** A Buffer is sent without a Content-Type, and a stream also without a Content-Length. */
async function descriptionsOf(url, body, headers) {
  const descriptions = [];
  for (const sent of [Buffer.from(body), new Blob([body]).stream()]) {
    const request = { method: 'PUT', headers: { 'API-Key': 'key', ...headers }, body: sent, duplex: 'half' };
    descriptions.push((await (await fetch(url + PATH, request)).json()).description);
  }
  return descriptions;
}

test('a body is read as JSON in UTF-8, whatever its Content-Type says', async () => {
  const { url } = await openHotel();
  for (const type of ['', 'application/x-www-form-urlencoded', 'application/json; charset=utf-16', ';;/'])
    expect(await descriptionsOf(url, JSON_BODY, type ? { 'Content-Type': type } : {}), type).toEqual([
      'Success',
      'Success',
    ]);
});

test('blank, padded, compressed and oversized bodies get the same reply with and without a Content-Length', async () => {
  const { url } = await openHotel();
  const missingField = 'cultureName is missing or empty; it must be a string';
  const protoKey = 'The JSON may not have a key __proto__';
  for (const [name, body, encoding, description] of [
    ['blank', ' \r\n', '', missingField],
    ['unusual white space', `\u00A0${JSON_BODY}\f`, '', 'Success'],
    ['an empty JSON string', '""', '', 'The body must be a JSON object, but a single value came'],
    ['nested __proto__', '{"a":{"__proto__":1}}', '', protoKey],
    ['escaped __proto__', '{"\\u005f_proto__":1}', '', protoKey],
    ['at the limit', JSON_BODY.padEnd(limits.bodyBytes), '', 'Success'],
    ['over the limit', JSON_BODY.padEnd(limits.bodyBytes + 1), '', TOO_LARGE],
    ['deflate', deflateSync(JSON_BODY), 'deflate', 'Success'],
    ['deflate without a header', deflateRawSync(JSON_BODY), 'deflate', 'Success'],
    ['two encodings', brotliCompressSync(gzipSync(JSON_BODY)), 'gzip, br', 'Success'],
    ['a charset as the encoding', JSON_BODY, 'UTF-8', 'Success'],
    ['empty gzip', '', 'gzip', missingField],
    [
      'too large while compressed',
      Buffer.concat([gzipSync(JSON_BODY), Buffer.alloc(limits.bodyBytes)]),
      'gzip',
      TOO_LARGE,
    ],
  ]) {
    const headers = encoding ? { 'Content-Encoding': encoding } : {};
    expect(await descriptionsOf(url, body, headers), name).toEqual([description, description]);
  }
});

test('a Content-Length above 2 GiB is refused before the body is sent', async () => {
  const { socket, reply } = await rawSocket((await openHotel()).url);
  socket.write(`PUT ${PATH} HTTP/1.1\r\nAPI-Key: key\r\nConnection: close\r\nContent-Length: 3000000000\r\n\r\n`);
  expect(await reply).toContain(TOO_LARGE);
});

test('a known path answers every other method with 405 and Allow, before the key is checked', async () => {
  const { url } = await openHotel();
  for (const [method, path, status, allow] of [
    ['HEAD', '/v2/Rates', 405, 'GET'],
    ['OPTIONS', '/V2/RATES/', 405, 'GET'],
    ['PROPFIND', '/v2/basic/CheckIn', 405, 'POST, DELETE'],
    ['GET', '/v2/Rates//', 404, null],
    ['GET', '/v2/%52ates', 404, null],
  ]) {
    const response = await fetch(url + path, { method });
    expect([response.status, response.headers.get('Allow')], `${method} ${path}`).toEqual([status, allow]);
  }
});

test("the error for an adapter's invalid result names the field and omits its value", async () => {
  const adapter = { currency: 'EUR', basic: { reservation: () => 'private value' } };
  const error = await perform(adapter, operations.reservation, { bookingCode: 'A' }, 'id').catch((thrown) => thrown);
  expect(error.message).toMatch(/breaks the protocol: The input must be/);
  expect(error.message).not.toContain('private');
});
