// In traffic that we only watch, the front desk writes too. This subject takes what it may have done, before others judge it.
import type { Comparison } from '../ledger/comparison.js';
import type { Entry } from '../ledger/ledger.js';
import { evidenceOf, riseDue, riseIn, take } from './evidence.js';
import type { Court } from './legacy-rule.js';

export const rules = {};

/** A PMS loses a write, or a part, rounds it or multiplies it. Any other amount is likelier a second write. */
function isAnotherWrite(check: Comparison): boolean {
  const { fact, was, is, expected, since, read, room } = check;
  if (room.state === 'out') return true;
  if (fact === 'departureDateTime') return Number(is) < Number(was) || Number(is) > Number(expected);
  if (typeof is !== 'number' || is === was) return false;
  const [rise, due] = [riseIn(check), riseDue(check)];
  if (rise % due === 0 || Math.abs(rise - due) < 100 || (read.name === 'reservation' && is === due)) return false;
  // Stay is followed by its balance, in which a charge hides a payment.
  const bothMoved =
    since?.name === 'stay' &&
    read.name === 'stay' &&
    since.result?.price !== read.result?.price &&
    since.result?.deposit !== read.result?.deposit;
  return bothMoved || rise * due < 0 || Math.abs(rise) > Math.abs(due);
}

export function judge(entry: Entry, { findings, ledger }: Court): void {
  if (!ledger.setting.othersWrite) return;
  for (const check of take(entry, (each) => !each.fits && (each.expectedFrom.length === 0 || isAnotherWrite(each)))) {
    // What one room gained may be what another lacks, which the rules for several rooms look into.
    if (check.expectedFrom.length === 0 && entry.comparisons.some(({ room, fits }) => !fits && room !== check.room))
      entry.comparisons.push(check);
    else findings.remark(check.room, evidenceOf(check, ledger));
  }
}
