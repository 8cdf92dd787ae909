import { readFileSync, statSync } from 'node:fs';
import { isObject } from '../../../contract/json.js';
import { InvalidField, parse } from '../../../contract/parse.js';
import { messageOf, SetupError } from '../../setup/errors.js';
import { decodeText } from '../../text/decode.js';
import { checkHotel } from './check.js';
import { BookingSpec, HotelFile, MAX_BOOKINGS } from './schema.js';
import { type HotelSource, lineOf, valuesOf } from './values.js';

export type { HotelSource };

export const MAX_FILE_BYTES = 64 * 1024 * 1024;

export function readSource(path: string): HotelSource {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES} bytes`);
    return { name: path, text: decodeText(readFileSync(path), path) };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot read the hotel file ${path}: ${messageOf(error)}`);
  }
}

/** Runs `work` on the file's contents, and adds the line number to any error about a field. */
export async function withLines<T>(source: HotelSource, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InvalidField)) throw error;
    const line = lineOf(source.text, error.path);
    throw new SetupError(`${source.name}${line ? `, line ${line}` : ''}: ${error.message}`);
  }
}

export function parseHotel(source: HotelSource): HotelFile {
  const values = valuesOf(source);
  if (!isObject(values))
    throw new SetupError(
      `${source.name}, line 1: a hotel file is a mapping with name, timeZone, currency, roomTypes and rooms`,
    );
  const bookings: unknown[] = Array.isArray(values.bookings) ? values.bookings.splice(0) : [];
  if (bookings.length > MAX_BOOKINGS)
    throw new SetupError(`${source.name} has ${bookings.length} bookings, more than the limit of ${MAX_BOOKINGS}`);
  const file = parse(HotelFile, values, '');
  // Converts the bookings one by one and in place, so that a large hotel is in memory only once.
  for (const [index, booking] of bookings.entries())
    bookings[index] = parse(BookingSpec, booking, file.currency, ['bookings', index]);
  if (bookings.length > 0) file.bookings = bookings as BookingSpec[];
  checkHotel(file);
  return file;
}
