import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { SetupError } from '../setup/errors.js';

/** The line of the first byte that is not UTF-8, in a file that has accents in UTF-8 too. */
function lineOfStrayByte(bytes: Buffer): number | undefined {
  const lines = bytes.toString('latin1').split('\n');
  if (!lines.some((line) => /[\xC2-\xC5][\x80-\xBF]|\xE2[\x80-\x82][\x80-\xBF]|^\xEF\xBB\xBF/.test(line)))
    return undefined;
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
}

function encodingOf(bytes: Buffer, name: string): string {
  const [first, second] = bytes;
  // Such a file starts with an ASCII character, so UTF-16 shows even without its mark.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf16be';
  if (isUtf8(bytes)) return 'utf8';
  const line = lineOfStrayByte(bytes);
  // Either reading would garble some of its names.
  if (line)
    throw new SetupError(
      `${name}, line ${line}: the file is UTF-8, but this line is not. Save it again in one encoding.`,
    );
  return 'windows1252';
}

/** The text of a file as editors really save it, without its byte-order mark and with plain line ends. */
export function decodeText(bytes: Buffer, name: string): string {
  return iconv.decode(bytes, encodingOf(bytes, name)).replace(/\r\n?/g, '\n');
}
