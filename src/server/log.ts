import pino from 'pino';
import { linesTo } from '../text/lines.js';
import type { Log } from './envelopes.js';

/** JSON lines on standard error, which leaves standard output to the banner. */
export const openLog = (level: string): Log => pino({ level, base: undefined }, linesTo(process.stderr));
