// A booking may have one folio for all its rooms. Then a payment is shared between them, or moves on from a paid room.
import type { ReservationComponent } from '../../../contract/models.js';
import { sum } from '../../../contract/money.js';
import { expectedRiseIn, riseIn } from './comparison.js';
import type { Readings } from './readings.js';
import type { Comparison } from './room.js';
import type { ReadResult } from './visibility.js';

/** Corrects the comparisons of one read, if the deposits of its rooms together rose by the right amount. */
export function allowSharedPayment(
  rooms: { is: ReservationComponent; result: ReadResult }[],
  readings: Readings,
): void {
  const isDeposit = ({ fact }: Comparison): boolean => fact === 'deposit';
  const deposits = rooms.flatMap(({ is, result }) =>
    result.comparisons.filter(isDeposit).map((comparison) => ({ is, comparison })),
  );
  const comparisons = deposits.map(({ comparison }) => comparison);
  const isShared =
    deposits.length > 1 &&
    deposits.every(
      ({ is, comparison }) => riseIn(comparison) > 0 || (riseIn(comparison) === 0 && readings.isPaid(is)),
    ) &&
    sum(comparisons.map(riseIn)) === sum(comparisons.map(expectedRiseIn));
  if (!isShared) return;
  for (const { result } of rooms)
    result.comparisons = result.comparisons.flatMap((comparison) => {
      if (!isDeposit(comparison)) return comparison;
      return comparison.expectedFrom.length > 0 ? { ...comparison, fits: true } : [];
    });
}
