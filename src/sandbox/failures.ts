// Selects the failure scenario for a call, if there is one.
import type { Context } from 'koa';
import { quote } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { deleteFailure, listFailures, setRemaining } from '../store/failures.js';
import type { Store } from '../store/store.js';
import { MAX_DELAY_MS, type ScenarioName, scenarioCalled } from './scenarios.js';

export interface Failure {
  scenario: ScenarioName;
  delayMs: number | undefined;
}

export function requireScenariosOn(on: boolean): void {
  if (!on) throw new Refusal('scenariosOff');
}

export function failureAskedFor(ctx: Context, scenariosOn: boolean): Failure | undefined {
  const name = ctx.get('X-Test-Scenario');
  if (!name) return undefined;
  requireScenariosOn(scenariosOn);
  const delay = ctx.get('X-Test-Delay-Ms');
  if (delay && !(/^\d+$/.test(delay) && Number(delay) <= MAX_DELAY_MS)) {
    throw new Refusal(
      'invalidRequest',
      `X-Test-Delay-Ms must be a whole number up to ${MAX_DELAY_MS}, but ${quote(delay)} was received`,
    );
  }
  return { scenario: scenarioCalled(name), delayMs: delay ? Number(delay) : undefined };
}

/** Finds the oldest armed failure that matches, and reduces its remaining calls by one. */
export function takeArmedFailure(store: Store, hotelId: string, { name }: Operation): Promise<Failure | undefined> {
  return store.write(hotelId, async (tx) => {
    const armed = (await listFailures(tx, {})).find(({ operation }) => operation === null || operation === name);
    if (!armed) return undefined;
    await (armed.remaining > 1
      ? setRemaining(tx, { ...armed, remaining: armed.remaining - 1 })
      : deleteFailure(tx, armed));
    return { scenario: scenarioCalled(armed.scenario), delayMs: armed.delayMs ?? undefined };
  });
}
