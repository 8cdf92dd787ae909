import { type Call, isValidRequest } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import { paidBy } from '../ledger/effects.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { changesBy } from '../ledger/room.js';
import { answerOf, promiseOf, riseDue, riseIn, take } from './evidence.js';
import { about, type Court, deep, main, type Rule } from './legacy-rule.js';
import { judgeMoney } from './money.js';
import { judgeOffered } from './service.js';

const payment = about('6.6', 'addPayment');

export const rules = {
  recorded: payment.must(
    'payment.recorded',
    "A card, cash or generic payment raises the room's deposit by its amount, to the cent.",
    'Store each kind of payment, add it to the deposit, and do not truncate floats.',
    main,
  ),
  allParts: payment.must(
    'payment.all-parts',
    'All the parts of a payment are recorded.',
    'Read cardPayment, cashPayment and genericPayment with three ifs, not if-else.',
  ),
  credit: payment.should(
    'payment.credit',
    'A payment above the balance is refused or kept, not cut down in silence.',
    'Do not cap the deposit at the price: the kiosk has taken the money.',
  ),
  nullParts: payment.should(
    'payment.null-parts',
    'A part that is null is skipped.',
    'Test each part for null, not only for presence.',
  ),
  once: payment.should(
    'payment.once',
    'A transactionId that is sent again counts once, and two payments that only look alike both count.',
    'Keep the transactionId unique, and go by nothing else: two equal banknotes can come in one minute.',
    deep,
  ),
};

type Payment = Call<'addPayment'>;

const partsOf = ({ request }: Payment): [kind: string, amount: number][] =>
  Object.entries(request.paymentType ?? {}).flatMap(([name, part]) =>
    part?.amount ? [[name.replace('Payment', ''), part.amount]] : [],
  );

function likelyCause(check: Comparison, [call, ...others]: Payment[]): string | undefined {
  const [rise, total] = [riseIn(check), riseDue(check)];
  if (!call || others.length > 0)
    return rise < total
      ? 'One of several payments is lost. Is the deposit read, added to and written back?'
      : undefined;
  const parts = partsOf(call);
  const lost = parts.find(([, amount]) => parts.length > 1 && rise === total - amount)?.[0];
  if (rise === 0)
    return `The ${parts.map(([kind]) => kind).join(' and ')} payment is acknowledged and dropped, or deposit does not count it.`;
  if (rise === 2 * total) return 'The payment is recorded twice.';
  if (check.is === total) return 'The deposit is replaced by the payment, not raised by it.';
  if (lost) return `The ${lost} part is dropped.`;
  if (parts.some(([, amount]) => amount === rise)) return 'Only one part of the payment is read.';
  if (rise === total * 100 || rise * 100 === total) return 'Units and cents are mixed up.';
  return Math.abs(rise - total) < 100 ? 'The amount is truncated or rounded.' : undefined;
}

/** What the room, or the booking, owed at the read that a check is compared with. */
function owedBefore({ since, room }: Comparison, { readings }: Ledger): number[] {
  if (since?.name === 'stay') return since.result ? [since.result.price - since.result.deposit] : [];
  const rooms =
    since?.name === 'reservation' || since?.name === 'walkInCheckIn' ? (since.result?.reservationComponent ?? []) : [];
  return rooms.flatMap((each) => (each.room.roomId === room.roomId ? readings.owedOn(each) : []));
}

function diagnose(check: Comparison, { ledger, findings }: Court): { rule: Rule; cause?: string } {
  const calls = changesBy(check.expectedFrom, 'addPayment').map(({ call }) => call);
  const [owed = Number.NaN] = owedBefore(check, ledger);
  if (riseDue(check) > owed) {
    // A deposit that is capped at the price says nothing about ordinary payments.
    if (riseIn(check) === Math.max(owed, 0)) return { rule: rules.credit };
    findings.passed(rules.credit);
  }
  const repeats = check.expectedFrom.find(({ effect }) => effect.repeats)?.effect.repeats;
  const counted =
    repeats === 'reference'
      ? 'The same transactionId is counted again.'
      : 'A payment like an earlier one is taken for a retry.';
  if (repeats && !findings.failed(rules.recorded)) return { rule: rules.once, cause: counted };
  const inParts =
    calls.length === 1 && calls.some((call) => partsOf(call).length > 1) && !findings.failed(rules.recorded);
  if (inParts && check.fits) findings.passed(rules.recorded);
  return { rule: inParts ? rules.allParts : rules.recorded, cause: likelyCause(check, calls) };
}

function judgeReply(call: Payment, { changes: [change] }: Entry, court: Court): void {
  const { findings, ledger } = court;
  if (!change || !isValidRequest(call) || call.returnCode === undefined || call.outcome === 'not-delivered') return;
  const taken = changesBy(change.room.history, 'addPayment').flatMap((other) =>
    other.call !== call && other.call.outcome === 'done' ? partsOf(other.call) : [],
  );
  const owed = change.before ? ledger.readings.owedOn(change.before) : Number.NaN;
  if (!call.tag && paidBy(call.request) === owed && partsOf(call).every(([kind]) => kind === 'card'))
    judgeOffered(court, call, 'this is the balance, by card');
  // A hotel may take no cash, no small amounts and no more than is owed. So a refusal says something only
  // where the room has taken as little as this in each of these ways.
  const allTaken =
    partsOf(call).every(([kind]) => taken.some(([other]) => other === kind)) &&
    taken.some(([, amount]) => amount <= paidBy(call.request));
  if (!(call.outcome === 'done' || (allTaken && paidBy(call.request) <= owed)) || change.effect.repeats) return;
  if (/"(card|cash|generic)Payment":\s*null/.test(call.exchange.request.body ?? ''))
    findings.judge(rules.nullParts, call.outcome === 'done', answerOf(call));
  else if (partsOf(call).length > 1 && call.outcome === 'refused' && !call.tag)
    findings.judge(rules.allParts, false, answerOf(call));
}

export function judge(entry: Entry, court: Court): void {
  if (entry.call.name === 'addPayment') judgeReply(entry.call, entry, court);
  for (const check of take(entry, (each) => each.fact === 'deposit' && !!promiseOf(each)))
    judgeMoney(check, (each) => diagnose(each, court), court);
}

export function conclude({ findings }: Court): void {
  if (findings.wasJudged(rules.recorded)) findings.notApplicable(rules.credit, 'No payment went above a balance.');
}
