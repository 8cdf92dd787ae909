import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import stripJsonComments from 'strip-json-comments';
import { SetupError } from '../setup/errors.js';
import { printable } from './escape.js';

const UTF8_ACCENT = /[\xC2-\xC5][\x80-\xBF]|\xE2[\x80-\x82][\x80-\xBF]|^\xEF\xBB\xBF/;
/** Patterns that Western text does not have: unassigned or rare bytes, a series or two-letter word of high bytes, or a symbol inside a word. */
const NOT_WESTERN =
  /[\x81\x83\x86-\x89\x8D\x8F\x90\x98\x9D]|[\xC0-\xFF][\xA1-\xFF]{2}|(?<![A-Za-z])[\xA1-\xFF]{2}(?![A-Za-z])|[A-Za-z\xC0-\xFF][\xA1-\xA9\xAC\xAF\xB1-\xB3\xB5\xB6\xB8\xB9\xBC-\xBF\xD7\xF7][A-Za-z\xC0-\xFF]/;

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

/** Such a file does not declare its code page. Windows-1252 is the most likely, and the user is told about this guess. */
function asWindows1252(bytes: Buffer, name: string, warn: (text: string) => void): string {
  const raw = bytes.toString('latin1');
  if (UTF8_ACCENT.test(raw) && !/[\xC0-\xFF]{3}/.test(raw)) {
    const line = raw.split('\n').findIndex((each) => !isUtf8(Buffer.from(each, 'latin1'))) + 1;
    throw new SetupError(
      `${name}, line ${line}: the file is UTF-8, but this line is not. Save it again in one encoding.`,
    );
  }
  const foreign = NOT_WESTERN.exec(raw);
  if (foreign)
    throw new SetupError(
      `${name}, line ${lineAt(raw, foreign.index)}: the encoding of the file cannot be detected. Save it as UTF-8.`,
    );
  const text = iconv.decode(bytes, 'windows1252');
  const first = raw.search(/[\x80-\xFF]/);
  warn(
    `${name} is not UTF-8, and was read as Windows-1252, in which line ${lineAt(raw, first)} has "${printable(text[first] ?? '')}". If that is wrong, save it as UTF-8.`,
  );
  return text;
}

function decode(bytes: Buffer, name: string, warn: (text: string) => void): string {
  const [first, second, third, fourth] = bytes;
  // Such a file starts with a byte-order mark or an ASCII character. Its zero bytes show the width and byte order.
  if (third === 0 && fourth === 0) return iconv.decode(bytes, 'utf32le');
  if (first === 0 && second === 0) return iconv.decode(bytes, 'utf32be');
  if ((first === 0xff && second === 0xfe) || second === 0) return iconv.decode(bytes, 'utf16le');
  if ((first === 0xfe && second === 0xff) || first === 0) return iconv.decode(bytes, 'utf16be');
  return isUtf8(bytes) ? bytes.toString().replace(/^\uFEFF/, '') : asWindows1252(bytes, name, warn);
}

/** Decodes a file in the encodings that editors use. Removes the byte-order mark and normalises line ends. */
export function decodeText(bytes: Buffer, name: string, warn: (text: string) => void = console.error): string {
  const text = decode(bytes, name, warn);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Replaces the comments and trailing commas in JSON with spaces. Undefined if the text is not JSON. */
export function withoutComments(text: string): string | undefined {
  return /^\s*(\/[/*]|\{\s*("|\/[/*])|\[\s*("|\/[/*]))/.test(text)
    ? stripJsonComments(text, { trailingCommas: true })
    : undefined;
}
