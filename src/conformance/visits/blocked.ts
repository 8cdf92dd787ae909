import { cutShort } from '../../../contract/json.js';
import { operations } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';

/**
 * Ends a visit. The rules that the visit would have tested are reported as not run, with this message as the reason.
 */
export class VisitBlocked extends Error {}

export const INTERRUPTED = 'The run was interrupted.';
export const BUDGET_SPENT = '--deep reached its limit. Raise it with --max-requests and --max-seconds.';

/** Runs optional work. If the work is blocked, this returns undefined and the visit continues. */
export async function unlessBlocked<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof VisitBlocked) return undefined;
    throw error;
  }
}

/** The message gives the outcome of the call, with the PMS's own description. `ask` says what the user can supply. */
export function blockedBy(
  { name, outcome, trouble, description, returnCode, summary, validation }: Call,
  ask = '',
): VisitBlocked {
  const { title } = operations[name];
  if (trouble === 'missing') return new VisitBlocked(`It needs ${title}, which is missing.`);
  if (outcome === 'refused')
    return new VisitBlocked(
      `The PMS refused ${title}: "${cutShort(validation?.reason ?? description, 2000)}" (${returnCode}). ${ask}`.trim(),
    );
  if (validation) return new VisitBlocked(`The PMS rejected ${title}: "${validation.reason}".`);
  if (outcome === 'done')
    return new VisitBlocked(`It needs ${title}, which returned success, but the read-back did not show the change.`);
  const lost = trouble === 'silence' || trouble === 'network';
  return new VisitBlocked(
    lost ? `${title} got no reply. Run the check again. (${summary})` : `It needs ${title}, which failed.`,
  );
}

export function resultOf<C extends Call>(call: C, ask?: string): NonNullable<C['result']> {
  if (call.result === undefined || call.result === null) throw blockedBy(call, ask);
  return call.result;
}
