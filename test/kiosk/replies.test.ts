import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { serve } from '../support/proxy.js';
import { connectTo, READ } from './peers.js';

async function read(bytes, headers) {
  const { url } = await serve((_request, response) => response.writeHead(200, headers).end(bytes));
  const { reply, failure } = await connectTo(url).send(READ, {});
  return failure ?? [reply.body, reply.misencoded];
}
const labelled = (label) => ({ 'content-type': `application/json; ${label}` });
const NAME = '"O’Šea €"';

test.each([
  ['charset=windows-1252', 'cp1252', NAME],
  ['Charset="Windows-1252"', 'cp1252', NAME],
  ["charset = 'CP1252'; v=1", 'cp1252', NAME],
  ['charset=ISO-8859-1', 'cp1252', NAME],
  ['charset=ISO_8859-1:1987', 'cp1252', NAME],
  ['charset=latin1', 'latin1', '"\x81ñ"'],
  ['charset=iso-8859-15', 'iso885915', '"Šœ€"'],
  ['charset=iso-8859-16', 'iso885916', '"Ștefan"'],
  ['charset=windows-1250', 'cp1250', '"Łódź Š"'],
  ['charset=windows-1251', 'cp1251', '"Иван"'],
  ['charset=Shift_JIS', 'shiftjis', '"山田"'],
  ['charset=ibm850', 'cp850', '"Muñoz"'],
  ['charset=utf-16', 'utf16le', NAME],
  ['charset=utf-16', 'utf16be', NAME],
  ['charset=UTF-16BE', 'utf16be', NAME],
  ['charset=utf-32', 'utf32le', NAME],
  ['charset=UTF8', 'utf8', NAME],
  ['charset=utf8mb4', 'utf8', NAME],
  ['charset=utf-8', 'utf8', `\uFEFF${NAME}`],
  ['charset=utf-16', 'utf8', ''],
])('%s is read from %s', async (label, encoding, text) => {
  expect(await read(iconv.encode(text, encoding), labelled(label))).toEqual([text, undefined]);
});

test.each(['utf16le', 'utf16be'])('the mark of %s is no part of the text', async (encoding) => {
  const bytes = iconv.encode(NAME, encoding, { addBOM: true });
  expect(await read(bytes, labelled('charset=utf-16'))).toEqual([NAME, undefined]);
  expect(await read(bytes, {})).toEqual([NAME, true]);
});

test.each([
  ['charset=utf-8', 'cp1252'],
  ['charset=utf-16', 'utf8'],
])('%s that is really %s is read, and marked', async (label, encoding) => {
  expect(await read(iconv.encode(NAME, encoding), labelled(label))).toEqual([NAME, true]);
});

test.each([
  ['GZIP', gzipSync],
  ['X-Gzip', gzipSync],
  ['deflate', deflateSync],
  ['Deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
  ['identity', Buffer.from],
])('Content-Encoding: %s is read', async (coding, pack) => {
  expect(await read(pack(NAME), { 'content-encoding': coding })).toEqual([NAME, undefined]);
});

test('a false Content-Encoding, and raw deflate past the limit, are failures', async () => {
  expect(await read('{}', { 'content-encoding': 'gzip' })).toMatch(/^HTTP: .*claims to be gzip/);
  expect(await read(deflateRawSync(' '.repeat(3e6)), { 'content-encoding': 'deflate' })).toMatch(/^HTTP: .*limit/);
});
