// Requests that a PMS must turn down. Each names one real thing at most, and that one is ours.
import { type Lodging, roomOf } from '../bookings.js';
import { judgeNothingElse, watch } from '../effects.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import type { Reply } from '../wire/inspect.js';
import { requestsForNothing, UNKNOWN } from './nowhere.js';
import { paymentOf } from './payments.js';

export function judgeRefused(run: Run, rule: Rule, what: string, reply: Reply): boolean {
  const { outcome, exchange } = reply;
  if (outcome === 'unreadable') return true;
  const saysFalse = /"result"\s*:\s*false/i.test(exchange.reply?.body ?? '');
  // To a read, "nothing" is as good as a refusal.
  const empty = exchange.request.method === 'GET' && reply.result === undefined;
  return run.judge(rule, outcome === 'refusal' || empty, {
    exchange,
    expected: `a negative returnCode for ${what}`,
    actual: 'success',
    path: '$.returnCode',
    cause: saysFalse ? 'The failure is told by result: false, with returnCode 0.' : undefined,
    fault: saysFalse ? 'false' : exchange.operation,
  });
}

/** Sends a request that should be refused, and reads the room back to see that nothing came of it. */
export async function provoke(
  run: Run,
  lodging: Lodging,
  rule: Rule,
  what: string,
  send: () => Promise<Reply>,
): Promise<Reply> {
  const change = await watch(run, lodging, send);
  if (judgeRefused(run, rule, what, change.reply))
    judgeNothingElse(run, change, { rule: rule.level === 'must' ? rules.refusalHasNoEffect : rule });
  else lodging.booking.remarks.add(`whatever came of ${what}`);
  return change.reply;
}

export async function unknownBookings(run: Run): Promise<void> {
  const nothing = requestsForNothing(run);
  const what = 'an unknown booking';
  if (run.modules.has('upselling'))
    judgeRefused(run, rules.refusesNonsense, what, await run.unknown.roomUpgradeOptions(nothing.roomUpgradeOptions));
  if (run.modules.has('stay')) {
    for (const room of [{ roomId: UNKNOWN }, { roomName: UNKNOWN }]) {
      const reply = await run.unknown.stay(room);
      // Somebody else's stay is worse than an empty one.
      judgeRefused(
        run,
        reply.result?.guests.length ? rules.stayCurrent : rules.refusesNonsense,
        'an unknown room',
        reply,
      );
    }
  }
  judgeRefused(run, rules.refusesNonsense, what, await run.unknown.bookingFormId(nothing.bookingFormId));
  judgeRefused(run, rules.refusesUnknown, what, await run.unknown.newGuest(nothing.newGuest));
  judgeRefused(run, rules.refusesUnknown, what, await run.unknown.addPayment(nothing.addPayment));
  judgeRefused(run, rules.refusesUnknown, what, await run.unknown.checkIn(nothing.checkIn));
  judgeRefused(run, rules.refusesNonsense, what, await run.unknown.cancelCheckIn(nothing.cancelCheckIn));
  if (!run.modules.has('upselling')) return;
  judgeRefused(run, rules.refusesUnknown, what, await run.unknown.upselling(nothing.upselling));
  judgeRefused(run, rules.refusesUnknown, what, await run.unknown.extraChargeToFolio(nothing.extraChargeToFolio));
}

/** One id is right and the other is not: a PMS that reads only one of them is found out. */
export async function mismatchedIds(run: Run, lodging: Lodging): Promise<void> {
  const { ids, booking } = lodging;
  const payment = paymentOf(run, lodging, { cash: 2 });
  await provoke(run, lodging, rules.refusesUnknown, 'an unknown reservationId', () =>
    run.unknown.addPayment({ ...payment, reservationId: UNKNOWN }),
  );
  await provoke(run, lodging, rules.refusesNonsense, 'an unknown roomId', () =>
    run.unknown.addPayment({ ...paymentOf(run, lodging, { cash: 5 }), roomId: UNKNOWN }),
  );
  judgeRefused(
    run,
    rules.refusesNonsense,
    'an unknown guestId',
    await run.unknown.bookingFormId({ reservationId: ids.reservationId, guestId: UNKNOWN }),
  );
  for (const wrong of [{ roomId: UNKNOWN }, { reservationId: UNKNOWN }]) {
    if (!roomOf(lodging).room.isAvailable) return;
    booking.checkedIn.add(ids.roomId);
    await provoke(run, lodging, rules.refusesUnknown, `an unknown ${Object.keys(wrong)}`, () =>
      run.unknown.checkIn({ ...ids, ...wrong }),
    );
  }
}

/** If accepted, these would spoil a folio, so they go only to a booking that may be spoiled. */
export async function badPayments(run: Run, lodging: Lodging): Promise<void> {
  await provoke(run, lodging, rules.refusesNonsense, 'a negative amount', () =>
    run.malformed.addPayment(paymentOf(run, lodging, { cash: -11 })),
  );
  const payment = paymentOf(run, lodging, { card: 13, cash: 17 });
  const currency = run.currency === 'CHF' ? 'SEK' : 'CHF';
  payment.paymentType.cashPayment = { ...payment.paymentType.cashPayment, amount: 1700, currency };
  await provoke(run, lodging, rules.refusesNonsense, `a payment with one part in ${currency}`, () =>
    run.malformed.addPayment(payment),
  );
}
