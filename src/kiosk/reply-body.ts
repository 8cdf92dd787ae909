import type { Readable } from 'node:stream';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { codeOf } from '../setup/errors.js';
import type { ReceivedReply } from '../transcript/exchange.js';

const MAX_REPLY_BYTES = 2 * 1024 * 1024;

const tooLarge = (): Error => new Error(`the reply is larger than the limit of ${MAX_REPLY_BYTES} bytes`);

async function collect(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function unzip(bytes: Buffer, encoding = 'identity'): Buffer {
  if (!/gzip|deflate|br/i.test(encoding) || bytes.length === 0) return bytes;
  try {
    return (/br/i.test(encoding) ? brotliDecompressSync : unzipSync)(bytes, { maxOutputLength: MAX_REPLY_BYTES });
  } catch (error) {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
      ? tooLarge()
      : new Error(`the reply claims to be ${encoding}, and is not`);
  }
}

export async function readReplyBody(
  stream: Readable,
  headers: Record<string, string>,
): Promise<Pick<ReceivedReply, 'body' | 'misencoded'>> {
  const bytes = unzip(await collect(stream), headers['content-encoding']);
  const charset = /charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1] ?? 'utf-8';
  try {
    return { body: new TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    // Nearly always Latin-1. Reading it so lets the rest of the reply be judged.
    return { body: bytes.toString('latin1'), misencoded: true };
  }
}
