// Parses the options that check, watch and judge share.
import { SetupError } from '../setup/errors.js';
import type { AnalyzerOptions } from './analyzer.js';
import type { JudgingOptions } from './options.js';
import { type KnownFailure, parseKnownFailure } from './reports/known-failures.js';
import { ruleList, rulesNamed } from './rules/index.js';
import type { Rule } from './rules/rule.js';

export interface Selection extends Pick<AnalyzerOptions, 'slowMs' | 'localTime'> {
  chosen: Set<Rule>;
  known: KnownFailure[];
  strict: boolean;
}

export async function selectionOf(options: JudgingOptions): Promise<Selection> {
  const { only, skip = [], knownFailures = [], timeZone, slowMs, strict = false } = options;
  const zones = timeZone ? await import('../../contract/zones.js') : undefined;
  if (timeZone && !zones?.isTimeZone(timeZone))
    throw new SetupError(`--time-zone must be an IANA zone such as Europe/Madrid, but it is "${timeZone}".`);
  const skipped = skip.flatMap(rulesNamed);
  return {
    chosen: new Set((only?.length ? only.flatMap(rulesNamed) : ruleList).filter((rule) => !skipped.includes(rule))),
    known: knownFailures.map(parseKnownFailure),
    strict,
    slowMs,
    localTime: zones && timeZone ? (instant) => zones.toMoment(instant, timeZone) : undefined,
  };
}
