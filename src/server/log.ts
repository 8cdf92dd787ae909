import pino from 'pino';
import { linesTo } from '../text/lines.js';
import type { Log } from './logging.js';

/** Writes JSON lines to standard error. Standard output is for the start-up banner. */
export const openLog = (level: string): Log => pino({ level, base: undefined }, linesTo(process.stderr));
