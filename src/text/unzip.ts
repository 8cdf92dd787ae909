import { brotliDecompressSync, inflateRawSync, unzipSync, type ZlibOptions } from 'node:zlib';
import { codeOf } from '../setup/errors.js';

const unpackers = new Map<string, ((bytes: Buffer, options: ZlibOptions) => Buffer)[]>([
  ['gzip', [unzipSync]],
  ['x-gzip', [unzipSync]],
  // IIS and some other servers omit the zlib header.
  ['deflate', [unzipSync, inflateRawSync]],
  ['br', [brotliDecompressSync]],
]);

export class TooLarge extends Error {
  constructor(what: string, limit: number) {
    super(`${what} is larger than the limit of ${limit} bytes`);
  }
}

/** Decodes a Content-Encoding, ignoring case. A value that is not a compression, such as UTF-8, is ignored. */
export function unzip(zipped: Buffer, contentEncoding: string | undefined, what: string, limit: number): Buffer {
  const unpack = (bytes: Buffer, coding: string): Buffer => {
    const ways = unpackers.get(coding);
    if (!ways || bytes.length === 0) return bytes;
    for (const way of ways) {
      try {
        return way(bytes, { maxOutputLength: limit });
      } catch (error) {
        if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw new TooLarge(what, limit);
      }
    }
    throw new Error(`${what} claims to be ${coding}, and is not`);
  };
  return contentEncoding
    ? contentEncoding
        .toLowerCase()
        .split(/[\s,]+/)
        .reduceRight(unpack, zipped)
    : zipped;
}
