// Recovers a body from the text that a capture tool saved. The recorded sizes show what the tool changed.
import { isUtf8 } from 'node:buffer';
import { type JsonObject, parseJson } from '../../../contract/json.js';
import { decodeCharset } from '../../kiosk/charsets.js';
import { decodeBody, MAX_REPLY_BYTES } from '../../kiosk/reply-body.js';
import { isBlanked } from '../../transcript/blanks.js';
import type { ReceivedReply } from '../../transcript/exchange.js';
import type { Flaw } from './har-notes.js';

type Body = Pick<ReceivedReply, 'body' | 'misencoded'>;

/** The size of an unzipped body in bytes. A size that is not known is undefined. */
export interface Sizes {
  /** From the sender's Content-Length. */
  sent: number | undefined;
  /** From the capture tool. */
  saved: number | undefined;
}

const BASE64 = /^[\w+/\r\n-]*={0,2}\s*$/;

/** The bytes of a text that looks like UTF-8 read as Latin-1 or Windows-1252. */
async function misreadBytes(text: string): Promise<Buffer | undefined> {
  if (!/[\xC2-\xF4][^ -~]/.test(text)) return undefined;
  const highBytes = Buffer.from(Array.from({ length: 32 }, (_unused, index) => 0x80 + index));
  const { body: windows } = await decodeCharset(highBytes, 'text/plain; charset=windows-1252');
  const latin1 = text.replace(/[\u0100-\uFFFF]/g, (character) =>
    windows.includes(character) ? String.fromCharCode(0x80 + windows.indexOf(character)) : character,
  );
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) && bytes.toString('latin1') === latin1 ? bytes : undefined;
}

/** Most tools unzip a body and keep the header that says it is zipped. */
const decodeBytes = (bytes: Buffer, headers: Record<string, string>): Promise<Body | undefined> =>
  decodeBody(bytes, headers).catch(() =>
    bytes[0] === 0x1f ? undefined : decodeCharset(bytes, headers['content-type']),
  );

function isCut(body: string, length: number, { sent, saved }: Sizes, comment: unknown): boolean {
  if (body.trimEnd().endsWith('}') && parseJson(body) !== undefined) return false;
  if (sent !== undefined && length <= sent) return length < sent;
  if (length < (saved ?? 0) || (body.length < 40 && isBlanked(body.trim()))) return true;
  const startsAsJson = /^\s*\{/.test(body);
  if (startsAsJson && length !== saved) return true;
  // A tool may save the size of the text that it kept. Then only its words show the cut.
  if (/truncat|omitted|too (large|long|big)/i.test(String(comment))) return true;
  return (startsAsJson || length !== saved) && /(\.\.\.|…|truncated\W*)$/i.test(body.slice(-200));
}

/** Returns undefined if the tool did not save the whole body, or if its text is uncertain. */
export async function bodyIn(
  { text, encoding, comment }: JsonObject,
  sizes: Sizes,
  headers: Record<string, string>,
  note: (flaw: Flaw) => void,
): Promise<Body | undefined> {
  if (typeof text !== 'string' || text === '') return (sizes.saved ?? sizes.sent) === 0 ? { body: '' } : undefined;
  if (text.length > 2 * MAX_REPLY_BYTES) return undefined;
  const textSize = Buffer.byteLength(text);
  let bytes: Buffer | undefined;
  if (encoding === 'base64') {
    // A word such as "Unauthorized" is also valid base64.
    const isPlain = !BASE64.test(text) || (sizes.sent === textSize && !headers['content-encoding']);
    if (isPlain) note('base64');
    else bytes = Buffer.from(text, 'base64');
  }
  const misread = bytes ? undefined : await misreadBytes(text);
  if (misread) {
    const size = [sizes.sent, sizes.saved].find((each) => each === misread.length || each === textSize);
    if (size === undefined) {
      note('charset');
      return undefined;
    }
    // With the other size, the sender really encoded the text twice.
    if (size === misread.length) bytes = misread;
  }
  const read = bytes ? await decodeBytes(bytes, headers) : { body: text };
  if (!read || isCut(read.body, bytes?.length ?? textSize, sizes, comment)) return undefined;
  if (misread && read.body !== text) note('latin1');
  return read;
}
