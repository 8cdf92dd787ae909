import type { Readable } from 'node:stream';
import { TooLarge, unzip } from '../text/unzip.js';
import { decodeCharset, type ReplyText } from './charsets.js';

export const MAX_REPLY_BYTES = 2 * 1024 * 1024;

export async function collectBody(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new TooLarge('the reply', MAX_REPLY_BYTES);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Header names are in lower case. Rejects if the bytes do not unzip, or unzip past the size limit. */
export async function decodeBody(
  bytes: Buffer,
  headers: { 'content-encoding'?: string; 'content-type'?: string },
): Promise<ReplyText> {
  return decodeCharset(
    unzip(bytes, headers['content-encoding'], 'the reply', MAX_REPLY_BYTES),
    headers['content-type'],
  );
}
