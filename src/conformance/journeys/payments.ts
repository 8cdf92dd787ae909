// The guest pays. The amounts are small, and are those that a float truncates: 0.58 × 100 is 57.99…

import { randomBytes } from 'node:crypto';
import { addMinutes } from '../../../contract/dates.js';
import { type Money, sum } from '../../../contract/money.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import { type Lodging, roomOf } from '../bookings.js';
import { type Change, freshen, judgeNothingElse, shownBy, sides, watch } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { owedOn } from '../totals.js';
import { isTurnedDown } from '../wire/inspect.js';

export interface Amounts {
  card?: Money;
  cash?: Money;
  generic?: Money;
}

const NEEDS_BALANCE =
  'The PMS would not take a small payment on a booking that is paid up, or that allows no partial payment. Supply one with a balance.';

export const newReference = (): string => `check-${randomBytes(6).toString('hex')}`;

export function paymentOf(run: Run, lodging: Lodging, { card, cash, generic }: Amounts): RequestOf<'addPayment'> {
  const { currency = run.currency, deposit } = roomOf(lodging);
  // On a held clock a second run would repeat the first to the minute, and look like a retry.
  const taken = { currency, dateTime: addMinutes(run.now, -(Math.abs(deposit || 0) % 59)) };
  const paymentType = {
    ...(card && { cardPayment: { amount: card, ...taken, accountNumber: '0', securityCode: null, cardType: 'VISA' } }),
    ...(cash && { cashPayment: { amount: cash, ...taken } }),
    ...(generic && {
      genericPayment: { paymentType: 'Bizum', amount: generic, ...taken, transactionId: newReference() },
    }),
  };
  return { ...lodging.ids, paymentType };
}

function likelyCause(amounts: Amounts, deposit: { was: Money; is: Money }): string | undefined {
  const total = sum(Object.values(amounts));
  const rise = deposit.is - deposit.was;
  const parts = Object.entries(amounts);
  const lost = parts.find(([, amount]) => parts.length > 1 && rise === total - amount)?.[0];
  if (rise === 0)
    return `The ${parts.map(([name]) => name).join(' and ')} payment is acknowledged and dropped, or deposit does not count it.`;
  if (rise === 2 * total) return 'The payment is recorded twice.';
  if (deposit.is === total) return 'The deposit is replaced by the payment, not raised by it.';
  if (lost) return `The ${lost} part is dropped.`;
  if (parts.some(([, amount]) => amount === rise)) return 'Only one part of the payment is read.';
  if (rise === total * 100 || rise * 100 === total) return 'Units and cents are mixed up.';
  return Math.abs(rise - total) < 100 ? 'The amount is truncated or rounded.' : undefined;
}

function judgeStayDeposit(run: Run, { stay, write }: Change<unknown>, total: Money): void {
  if (!stay) return;
  const rise = stay.after.deposit - stay.before.deposit - (stay.after.price - stay.before.price);
  run.judgeAmount(rules.stayFollowsMoney, rise, [total], {
    exchange: stay.readBack,
    readBack: undefined,
    what: `after payment ${write.number}, a balance lower by`,
    path: '$.result.deposit',
    fault: 'payments',
  });
}

/** Pays, and reads the deposit back. Returns whether it rose as it should. */
export async function pay(
  run: Run,
  lodging: Lodging,
  amounts: Amounts,
  rule: Rule,
  nullParts = false,
): Promise<boolean> {
  const { booking } = lodging;
  await freshen(run, booking);
  const total = sum(Object.values(amounts));
  const owed = owedOn(booking.seen, roomOf(lodging));
  const overpays = total > owed;
  const request = paymentOf(run, lodging, amounts);
  if (nullParts)
    request.paymentType = { cardPayment: null, cashPayment: null, genericPayment: null, ...request.paymentType };
  const change = await watch(run, lodging, async () => {
    const reply = await run.attempt.addPayment(request);
    const mayRefuse = overpays || (total < owed && booking.seen.partialPaymentsAllowed === false);
    if (mayRefuse && isTurnedDown(reply)) throw new Halt(NEEDS_BALANCE);
    if (reply.outcome !== 'refusal') booking.paid += total;
    run.demand(reply, nullParts ? rules.paymentNullParts : rules.succeeds);
  });
  const [was, is] = sides(change);
  const rise = is.deposit - was.deposit;
  // A deposit that is capped at the price says nothing about ordinary payments.
  const capped = overpays && rise === Math.max(owed, 0);
  if (overpays)
    run.judgeAmount(rules.paymentCredit, capped ? rise : total, [total], {
      ...shownBy(change, 'deposit'),
      what: 'a deposit higher by',
    });
  else run.findings.notApplicable(rules.paymentCredit, 'No payment went above a balance.');
  if (capped) throw new Halt(NEEDS_BALANCE);
  const otherRooms = change.before.reservationComponent.length > 1 ? rules.paymentRightRoom : undefined;
  const wentElsewhere =
    !judgeNothingElse(run, change, { own: ['deposit'], otherRooms }) && otherRooms && rise !== total;
  if (wentElsewhere) return false;
  const recorded = run.judgeAmount(rule, rise, [total], {
    ...shownBy(change, 'deposit'),
    what: 'a deposit higher by',
    cause: likelyCause(amounts, { was: was.deposit, is: is.deposit }),
  });
  if (recorded) judgeStayDeposit(run, change, total);
  return recorded;
}

export async function payInEveryWay(run: Run, lodging: Lodging): Promise<void> {
  let allRecorded = true;
  // The two generic payments are alike but for their transactionId, and both must count.
  for (const amounts of [{ cash: 113 }, { card: 58 }, { generic: 29 }, { generic: 29 }]) {
    if (!(await pay(run, lodging, amounts, rules.paymentRecorded))) allRecorded = false;
  }
  if (!allRecorded) throw new Halt('Single payments are not recorded rightly, so nothing would be learned.');
  await pay(run, lodging, { card: 57, cash: 14, generic: 7 }, rules.paymentAllParts);
  await pay(run, lodging, { cash: 3 }, rules.paymentRecorded, true);
}

/** Pays what Stay says is owed, as a kiosk does, and then whatever the reservation still shows. */
export async function settle(run: Run, lodging: Lodging): Promise<void> {
  const { booking, roomId } = lodging;
  const debts = [
    (): Money => (booking.stays.get(roomId)?.price ?? 0) - (booking.stays.get(roomId)?.deposit ?? 0),
    (): Money => owedOn(booking.seen, roomOf(lodging)),
  ];
  for (const debt of debts) {
    await freshen(run, booking);
    if (debt() > 0 && !(await pay(run, lodging, { card: debt() }, rules.paymentRecorded))) return;
  }
}
