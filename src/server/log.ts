import pino from 'pino';
import type { Log } from './envelopes.js';

/** JSON lines on standard error, which leaves standard output to the banner. */
export function openLog(level: string): Log {
  return pino({ level, base: undefined }, pino.destination({ dest: 2, sync: false }));
}
