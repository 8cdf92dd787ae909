// Known mistakes with amounts. Each predicts what a read would show, so a run can confirm it or rule it out.
import type { Money } from '../../../contract/money.js';
import { riseIn } from '../ledger/comparison.js';
import type { Comparison } from '../ledger/room.js';
import type { Cause, Evidence, Outcome } from './outcome.js';
import { violation } from './outcome.js';

export interface Mistake extends Cause {
  /** How much the amount would rise with this mistake. Several values if the mistake has several forms. */
  rises: Money[];
}

/** A pass rules out the mistakes that predict another amount. A violation lists those that predict this one. */
export function verifyAmount(comparison: Comparison, mistakes: Mistake[], evidence: () => Evidence): Outcome {
  const predicts = ({ rises }: Mistake): boolean => rises.includes(riseIn(comparison));
  if (comparison.fits) return { kind: 'pass', rulesOut: mistakes.filter((mistake) => !predicts(mistake)) };
  return violation({ ...evidence(), possibleCauses: mistakes.filter(predicts) });
}
