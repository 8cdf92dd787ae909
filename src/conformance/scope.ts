// What a run should cover, and the command that checks one finding again.

import { type Operation, operationCalled, operationList } from '../../contract/operations/index.js';
import { SetupError } from '../setup/errors.js';
import { invocation } from '../setup/invocation.js';
import { shellWord } from '../text/escape.js';
import { variableFor } from '../transcript/curl.js';
import type { CheckOptions } from './options.js';
import { roles } from './visits/test-bookings.js';

const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');

/** Headings in the guide that differ from the operation's name. */
const HEADINGS: Record<string, string> = {
  checkinexecute: 'checkIn',
  checkincancel: 'cancelCheckIn',
  upsellingexecute: 'upselling',
};

/** Counts the pairs of letters that two names share. */
function similarity(one: string, other: string): number {
  const pairsOf = (text: string): string[] => [...` ${text}`].map((letter, index) => letter + (text[index] ?? ' '));
  const [ours, theirs] = [pairsOf(one), pairsOf(other)];
  return ours.filter((pair) => theirs.includes(pair)).length / (ours.length + theirs.length);
}

/** The name as one word, which needs no quotes on a command line. */
export const nameForFlag = ({ title }: Operation): string => title.replace(/[ -]/g, '');

export function operationNamed(name: string): Operation {
  const wanted = letters(name.slice(0, 100));
  const operation = operationCalled(HEADINGS[wanted] ?? wanted);
  if (operation) return operation;
  const score = ({ title }: Operation): number => similarity(wanted, letters(title));
  const nearest = operationList.reduce((best, each) => (score(each) > score(best) ? each : best));
  const titles = operationList.map(({ title }) => title).join(', ');
  throw new SetupError(
    `No operation is called "${name}". ${score(nearest) > 0.2 ? `Did you mean ${nearest.title}?` : `The operations are: ${titles}.`}`,
  );
}

/** Undefined if the run covers all operations. */
export function scopeOf({ operations = [], modules }: CheckOptions): Operation[] | undefined {
  const named = operations.map(operationNamed);
  const outside = named.find(({ module }) => module !== 'basic' && modules && !modules.includes(module));
  if (outside)
    throw new SetupError(
      `--operation ${outside.title} is in the ${outside.module} module, but --modules does not include it.`,
    );
  return named.length > 0 ? operationList.filter((operation) => named.includes(operation)) : undefined;
}

/** Describes what the run checks. Undefined if it checks everything. */
export function coverageOf(
  { only = [], skip = [] }: Pick<CheckOptions, 'only' | 'skip'>,
  scope?: Operation[],
): string | undefined {
  const rules = [
    only.length > 0 && `the rules ${only.join(', ')}`,
    skip.length > 0 && `${only.length > 0 ? '' : 'all rules '}except ${skip.join(', ')}`,
  ];
  return (
    [scope?.map(({ title }) => title).join(', '), rules.filter(Boolean).join(' ')].filter(Boolean).join(', using ') ||
    undefined
  );
}

/** `more` are the flags that the options do not keep, such as --ca and its file. The key comes from the environment. */
export function commandFor(options: CheckOptions, more: string[], operations: Operation[]): string {
  const { url, modules, timeZone, slowMs = 2000, timeoutMs = 15_000, yes, readOnly, strict, headers = {} } = options;
  const flags: [string, unknown][] = [
    ...Object.entries(roles).map(([role, { flag }]): [string, unknown] => [flag, Reflect.get(options, role)]),
    ['--modules', modules?.join()],
    ['--time-zone', timeZone],
    ['--slow', slowMs !== 2000 && slowMs / 1000],
    ['--timeout', timeoutMs !== 15_000 && timeoutMs / 1000],
    ['--late-read', options.lateReadMs && options.lateReadMs / 1000],
    ['--yes', yes],
    ['--read-only', readOnly],
    ['--strict', strict],
    ...operations.map((operation): [string, unknown] => ['--operation', nameForFlag(operation)]),
  ];
  const words = flags.flatMap(([flag, value]) => (value === true ? flag : value ? [flag, String(value)] : []));
  const secrets = Object.keys(headers).map((name) => `--header ${shellWord(`${name}: `)}"$${variableFor(name)}"`);
  return [invocation(), 'check', shellWord(url), ...secrets, ...[...more, ...words].map(shellWord)].join(' ');
}
