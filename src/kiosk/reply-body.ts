import type { Readable } from 'node:stream';
import { brotliDecompressSync, inflateRawSync, unzipSync, type ZlibOptions } from 'node:zlib';
import { codeOf } from '../setup/errors.js';
import { decodeCharset, type ReplyText } from './charsets.js';

export const MAX_REPLY_BYTES = 2 * 1024 * 1024;

const tooLarge = (): Error => new Error(`the reply is larger than the limit of ${MAX_REPLY_BYTES} bytes`);

export async function collectBody(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const unpackers = new Map<string, ((bytes: Buffer, options: ZlibOptions) => Buffer)[]>([
  ['gzip', [unzipSync]],
  ['x-gzip', [unzipSync]],
  // IIS and others leave zlib's wrapper off.
  ['deflate', [unzipSync, inflateRawSync]],
  ['br', [brotliDecompressSync]],
]);

function unpack(bytes: Buffer, coding: string): Buffer {
  const ways = unpackers.get(coding);
  if (!ways || bytes.length === 0) return bytes;
  for (const way of ways) {
    try {
      return way(bytes, { maxOutputLength: MAX_REPLY_BYTES });
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    }
  }
  throw new Error(`the reply claims to be ${coding}, and is not`);
}

/** Header names are in lower case. Rejects if the bytes do not unzip, or unzip past the size limit. */
export async function decodeBody(
  bytes: Buffer,
  headers: { 'content-encoding'?: string; 'content-type'?: string },
): Promise<ReplyText> {
  const codings = (headers['content-encoding'] ?? '').toLowerCase().split(/[\s,]+/);
  return decodeCharset(codings.reduceRight(unpack, bytes), headers['content-type']);
}
