// Decodes a reply in the charset that it declares. Charset labels mean the same as in a browser.
import { isUtf8 } from 'node:buffer';
import type { ReceivedReply } from '../transcript/exchange.js';

export type ReplyText = Pick<ReceivedReply, 'body' | 'misencoded'>;

// Loaded only when needed: nearly every PMS speaks UTF-8.
const loadIconv = async (): Promise<typeof import('iconv-lite')> => (await import('iconv-lite')).default;

/** Node's TextDecoder treats this charset as Latin-1. Its five unassigned bytes keep their own code points. */
async function windows1252(bytes: Buffer): Promise<string> {
  const text = (await loadIconv()).decode(bytes, 'windows-1252');
  return text.replace(/\uFFFD/g, (_unassigned, index: number) => bytes.toString('latin1', index, index + 1));
}

/** The web's name for a label, if Node knows it. */
function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function strictly(bytes: Buffer, encoding: string): string | undefined {
  try {
    // A byte-order mark belongs in UTF-16. In UTF-8 it stays, to be reported.
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: encoding === 'utf-8' }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A reply starts with a mark or an ASCII character, and either shows the byte order. */
function utf16(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 2);
  if (start === '\xFE\xFF' || bytes[0] === 0) return strictly(bytes, 'utf-16be');
  return start === '\xFF\xFE' || bytes[1] === 0 ? strictly(bytes, 'utf-16le') : undefined;
}

/** Undefined if the bytes are not valid in that charset. */
async function asLabelled(bytes: Buffer, label: string): Promise<string | undefined> {
  const name = standardName(label);
  if (name === 'windows-1252') return windows1252(bytes);
  if (name) return name.startsWith('utf-16') ? utf16(bytes) : strictly(bytes, name);
  const iconv = await loadIconv();
  // An unknown label, such as utf8mb4, selects the default.
  if (!iconv.encodingExists(label)) return strictly(bytes, 'utf-8');
  const text = iconv.decode(bytes, label);
  return text.includes('\uFFFD') ? undefined : text;
}

export async function decodeCharset(bytes: Buffer, contentType = ''): Promise<ReplyText> {
  if (bytes.length === 0) return { body: '' };
  const declared = /\bcharset\s*=\s*["']?\s*([\w.:-]+)/i.exec(contentType)?.[1];
  const marked = bytes.toString('latin1', 0, 3) === '\xEF\xBB\xBF';
  const body = await asLabelled(bytes, declared && !marked ? declared : 'utf-8');
  if (body !== undefined) return { body };
  // Use the most likely charset, so that the rest of the reply can still be checked.
  return { body: utf16(bytes) ?? (isUtf8(bytes) ? bytes.toString() : await windows1252(bytes)), misencoded: true };
}
