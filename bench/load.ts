import { createRequire } from 'node:module';
import { HEADERS } from './processes.js';

export interface Call {
  path: string;
  method?: string;
  body?: string;
}

interface Outcome {
  duration: number;
  requests: { total: number };
  errors: number;
  non2xx: number;
  mismatches: number;
}

const autocannon: (options: object) => Promise<Outcome> = createRequire(import.meta.url)('autocannon');

export interface Load {
  calls: Call[];
  /** Text that every reply must contain, so that a quick refusal or an empty reservation is not measured. */
  expect: string;
  connections?: number;
}

export async function drive(
  url: string | string[],
  { calls, expect, connections = 16 }: Load,
  limit: { duration: number } | { amount: number },
): Promise<number> {
  const verifyBody = (body: string): boolean => body.includes(expect);
  const { duration, requests, errors, non2xx, mismatches } = await autocannon({
    url,
    connections,
    headers: HEADERS,
    requests: calls,
    verifyBody,
    ...limit,
  });
  if (errors + non2xx + mismatches > 0)
    throw new Error(`${errors} errors, ${non2xx} bad statuses and ${mismatches} wrong replies from ${calls[0]?.path}`);
  return requests.total / duration;
}

const median = (values: number[]): number =>
  values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)] ?? Number.NaN;

export async function medianOf(times: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

/**
 * Requests per second for each server, after a warm-up. The servers take turns, so changes in machine load affect all
 * equally.
 */
export const rates = (...runs: [url: string | string[], load: Load][]): Promise<number[]> =>
  inTurns(
    ...runs.map(
      ([url, load]) =>
        () =>
          drive(url, load, { duration: 2 }),
    ),
  );

export async function inTurns(...runs: ((round: number) => Promise<number>)[]): Promise<number[]> {
  const rounds: number[][] = [];
  while (rounds.length < 6) {
    const round = [];
    for (const run of runs) round.push(await run(rounds.length));
    rounds.push(round);
  }
  return runs.map((_, index) => median(rounds.slice(1).map((round) => round[index] ?? Number.NaN)));
}

export const rate = async (url: string, load: Load): Promise<number> => (await rates([url, load]))[0] ?? Number.NaN;
