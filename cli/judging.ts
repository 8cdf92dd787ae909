// The flags that control how traffic is checked. Several commands share them.
import type { Command } from 'commander';
import type { JudgingOptions } from '../src/conformance/options.js';
import { readKnownFailures } from './config.js';
import { commaList, numberFrom } from './options.js';

export interface JudgingFlags extends Pick<JudgingOptions, 'strict' | 'only' | 'skip' | 'timeZone'> {
  knownFailures?: string;
  slow: number;
}

export function addJudgingOptions(command: Command, strict = 'fail on warnings'): Command {
  return command
    .option('--strict', strict)
    .option('--only <rules>', 'report only these rules or topics', commaList)
    .option('--skip <rules>', 'leave these rules or topics out', commaList)
    .option('--known-failures <file>', 'rule ids that are expected to fail, one on each line')
    .option('--time-zone <zone>', "the hotel's IANA zone, to check its clock exactly")
    .option('--slow <seconds>', 'warn about replies slower than this', numberFrom(0.001, 86_400, false), 2);
}

export async function judgingFrom({
  strict,
  only,
  skip,
  timeZone,
  slow,
  knownFailures,
}: JudgingFlags): Promise<JudgingOptions & { knownFailures: string[] }> {
  const known = knownFailures === undefined ? [] : await readKnownFailures(knownFailures);
  return { strict, only, skip, timeZone, slowMs: slow * 1000, knownFailures: known };
}
