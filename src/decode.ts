import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  // Such a file starts with an ASCII character, so UTF-16 shows even without its mark.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf16be';
  return isUtf8(bytes) ? 'utf8' : 'windows1252';
}

/** The text of a file as editors really save it, without its byte-order mark and with plain line ends. */
export function decodeText(bytes: Buffer): string {
  return iconv.decode(bytes, encodingOf(bytes)).replace(/\r\n?/g, '\n');
}
