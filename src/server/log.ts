import pino from 'pino';
import type { Log } from './envelopes.js';

/** JSON lines on standard error, which leaves standard output to the banner. */
export function openLog(level: string): Log {
  // Lines are written in batches, and dropped if nobody reads them: the log must not stop the hotel.
  const destination = pino.destination({
    dest: 2,
    sync: false,
    minLength: 8192,
    periodicFlush: 200,
    maxLength: 4 * 1024 * 1024,
  });
  destination.on('error', () => undefined);
  return pino({ level, base: undefined }, destination);
}
