// Where does a charge show? Reservation and Stay are both asked.
import type { Money } from '../../../contract/money.js';
import { CHARGES, type Change, judgeNothingElse, shownBy, sides } from '../effects.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { charged, taxReadings } from '../totals.js';

export interface Expectation {
  /** The amounts that some reading of the guide allows. The first is ours. */
  allowed: Money[];
  /** Wrong amounts that have a known cause. */
  mistakes: [amount: Money, cause: string][];
}

/** By how much the room's charges rose. Of the readings of the tax that fit this PMS, one that gives an allowed amount wins. */
export function riseOf(change: Change<unknown>, allowed: Money[] = []): Money {
  const [was, is] = sides(change);
  const before = taxReadings(change.before);
  const readings = taxReadings(change.after).filter((reading) => before.includes(reading));
  const rises = (readings.length > 0 ? readings : [false, true]).map(
    (taxInPrice) => charged(is, taxInPrice) - charged(was, taxInPrice),
  );
  return rises.find((amount) => allowed.includes(amount)) ?? rises[0] ?? Number.NaN;
}

export function judgeStayPrice(run: Run, { stay, write }: Change<unknown>, allowed: Money[]): void {
  if (!stay) return;
  run.judgeAmount(rules.stayFollowsMoney, stay.after.price - stay.before.price, allowed, {
    exchange: stay.readBack,
    what: `after request ${write.number}, a price higher by`,
    path: '$.result.price',
    cause: 'Stay leaves some charges out, so the kiosk would check a guest out who still owes them.',
    fault: 'charges',
  });
}

export function judgeCharge(run: Run, rule: Rule, change: Change<unknown>, { allowed, mistakes }: Expectation): void {
  const rise = riseOf(change, allowed);
  const inStay = change.stay && change.stay.after.price - change.stay.before.price;
  const where = shownBy(change, 'extrasPrice');
  // A folio may be kept apart from the reservation. Then Stay is where the charge is judged.
  const onlyInStay = rise === 0 && !!inStay;
  const actual = onlyInStay ? inStay : rise;
  const cause =
    actual === 0 ? 'It is acknowledged and not charged.' : mistakes.find(([amount]) => amount === actual)?.[1];
  const right = run.judgeAmount(rule, actual, allowed, { ...where, what: 'charges higher by', cause });
  if (right && change.stay)
    run.judge(rules.chargesInReservation, !onlyInStay, {
      ...where,
      expected: `higher by ${run.money(actual)}, as in Stay`,
      actual: 'no change',
    });
  else if (right) run.findings.notApplicable(rules.chargesInReservation, 'There is no Stay to compare with.');
  if (right && !Number.isNaN(actual)) judgeStayPrice(run, change, [actual]);
  judgeNothingElse(run, change, { own: CHARGES });
}
