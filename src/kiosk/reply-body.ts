import { messageOf } from '../setup/errors.js';
import { TooLarge, unzip } from '../text/unzip.js';
import { decodeCharset, type ReplyText } from './charsets.js';

export const MAX_REPLY_BYTES = 2 * 1024 * 1024;

/** The body does not match its Content-Encoding, or we cannot decode that encoding. */
export class BadEncoding extends Error {}

/** Real compressions that we cannot decode. Node 20 has no zstd. */
const UNSUPPORTED = /\b(zstd|compress|dcb|dcz)\b/i;

function decompress(bytes: Buffer, contentEncoding: string | undefined): Buffer {
  const [unsupported] = UNSUPPORTED.exec(contentEncoding ?? '') ?? [];
  if (unsupported && bytes.length > 0)
    throw new BadEncoding(`the reply is compressed with ${unsupported}, which roommatik-pms cannot decode`);
  try {
    return unzip(bytes, contentEncoding, 'the reply', MAX_REPLY_BYTES);
  } catch (error) {
    throw error instanceof TooLarge ? error : new BadEncoding(messageOf(error));
  }
}

/** Header names are in lower case. Rejects if the bytes cannot be decompressed within the size limit. */
export async function decodeBody(
  bytes: Buffer,
  headers: { 'content-encoding'?: string; 'content-type'?: string },
): Promise<ReplyText> {
  return decodeCharset(decompress(bytes, headers['content-encoding']), headers['content-type']);
}
