import type { Money } from '../../../contract/money.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import { expectedRiseIn, riseIn } from '../ledger/comparison.js';
import { paidBy } from '../ledger/effects.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Comparison } from '../ledger/room.js';
import { changesBy } from '../ledger/room.js';
import { componentIn, evidenceOf } from './comparison-evidence.js';
import { verifyAmount } from './mistakes.js';
import { notApplicable, type Outcomes, PASS, verify, violation, wrongAnswer } from './outcome.js';
import { earlierPayments, partsOf, paymentMistakes } from './payment-mistakes.js';
import type { Rule } from './rule.js';
import { decidingAmounts } from './two-reads.js';

const addPayment = { section: '6.6', operation: 'addPayment', harm: 'money', comparesState: true } as const;

/** The room's balance in the read before the payment. */
function owedBefore({ since, room }: Comparison, { readings }: Ledger): Money {
  if (since?.name === 'stay') return since.result ? since.result.price - since.result.deposit : Number.NaN;
  const before = componentIn(since, room);
  return before ? readings.owedOn(before) : Number.NaN;
}

/** Each payment is checked by the one rule that is about its kind. */
type PaymentKind = 'capped' | 'repeated' | 'in-parts' | 'simple';

function kindOf(comparison: Comparison, ledger: Ledger): PaymentKind {
  const owed = owedBefore(comparison, ledger);
  if (expectedRiseIn(comparison) > owed && riseIn(comparison) === Math.max(owed, 0)) return 'capped';
  const payments = changesBy(comparison.expectedFrom, 'addPayment');
  if (payments.some(({ effect }) => effect.repeats)) return 'repeated';
  return payments.length === 1 && payments.some(({ call }) => partsOf(call).length > 1) ? 'in-parts' : 'simple';
}

const depositsIn = (entry: Entry, ledger: Ledger): Comparison[] =>
  entry.comparisons.length === 0 ? [] : decidingAmounts(entry, ledger).filter(({ fact }) => fact === 'deposit');

function* checkDeposits(kind: PaymentKind, entry: Entry, ledger: Ledger): Outcomes {
  for (const comparison of depositsIn(entry, ledger)) {
    if (kindOf(comparison, ledger) !== kind) continue;
    const isUnchanged = kind === 'simple' && riseIn(comparison) === 0;
    yield verifyAmount(comparison, paymentMistakes(comparison, owedBefore(comparison, ledger)), () => ({
      ...evidenceOf(comparison, ledger),
      problem: isUnchanged ? 'AddPayment returned success, but the deposit did not change.' : undefined,
      family: 'addPayment deposit',
    }));
  }
}

/**
 * A hotel may refuse cash, small amounts, or more than the balance. So a refusal is a fault only if the room has
 * already accepted these kinds of payment, and an amount as small as this one.
 */
function mustBeAccepted({ call, changes: [change] }: Entry, { readings }: Ledger): Call<'addPayment'> | undefined {
  if (call.name !== 'addPayment' || !change || change.effect.repeats || !isValidRequest(call)) return undefined;
  if (call.returnCode === undefined || call.outcome === 'not-delivered') return undefined;
  const accepted = earlierPayments(change).flatMap(partsOf);
  const total = paidBy(call.request);
  const isLikeEarlier =
    partsOf(call).every(({ kind }) => accepted.some((part) => part.kind === kind)) &&
    accepted.some(({ amount }) => amount <= total);
  const isOwed = !!change.before && total <= readings.owedOn(change.before);
  return call.outcome === 'done' || (isLikeEarlier && isOwed) ? call : undefined;
}

const hasNullPart = ({ exchange }: Call): boolean =>
  /"(card|cash|generic)Payment":\s*null/.test(exchange.request.body ?? '');

const recorded: Rule = {
  ...addPayment,
  id: 'payment.recorded',
  level: 'must',
  main: true,
  text: "A card, cash or generic payment raises the room's deposit by exactly its amount.",
  problem: 'AddPayment returned success, but the deposit changed by a wrong amount.',
  impact: 'The balance is wrong. The guest is asked to pay again, or the hotel loses money.',
  fix: 'Store each kind of payment once, with its exact amount, and include it in deposit.',
  *check(entry, ledger) {
    yield* checkDeposits('simple', entry, ledger);
    if (depositsIn(entry, ledger).some(({ fits }) => fits)) yield PASS;
  },
};

const allParts: Rule = {
  ...addPayment,
  id: 'payment.all-parts',
  level: 'must',
  text: 'AddPayment records every part of a payment: card, cash and generic.',
  problem: 'AddPayment returned success for a payment with several parts, but the deposit did not rise by their sum.',
  impact: 'A guest who pays in two ways is asked to pay one part again.',
  fix: 'Read cardPayment, cashPayment and genericPayment with three separate if statements, not with if-else.',
  *check(entry, ledger) {
    yield* checkDeposits('in-parts', entry, ledger);
    const call = mustBeAccepted(entry, ledger);
    if (call?.outcome === 'refused' && !call.tag && partsOf(call).length > 1 && !hasNullPart(call))
      yield violation({
        ...wrongAnswer(call),
        problem: 'AddPayment refused a payment with several parts, although it accepts each part alone.',
      });
  },
};

const credit: Rule = {
  ...addPayment,
  id: 'payment.credit',
  level: 'should',
  text: 'AddPayment refuses a payment above the balance, or it records the whole amount.',
  problem: 'AddPayment accepted a payment above the balance, but recorded only the balance.',
  impact: "The kiosk has taken the guest's money, and the hotel has no record of the extra amount.",
  fix: 'Record the whole amount, also if the deposit becomes higher than the price.',
  *check(entry, ledger) {
    yield* checkDeposits('capped', entry, ledger);
    const isAboveBalance = (each: Comparison): boolean => each.fits && expectedRiseIn(each) > owedBefore(each, ledger);
    if (depositsIn(entry, ledger).some(isAboveBalance)) yield PASS;
  },
  *checkRun({ capabilities }) {
    if (capabilities.of('addPayment').done) yield notApplicable('No payment was above the balance.');
  },
};

const nullParts: Rule = {
  ...addPayment,
  id: 'payment.null-parts',
  level: 'should',
  text: 'AddPayment ignores a part that is null.',
  problem: 'AddPayment did not accept a payment in which the unused parts are null.',
  impact: "The kiosk has taken the guest's money, and the PMS does not record it.",
  fix: 'Check cardPayment, cashPayment and genericPayment for null before you read them.',
  *check(entry, ledger) {
    const call = mustBeAccepted(entry, ledger);
    if (call && hasNullPart(call)) yield verify(call.outcome === 'done', wrongAnswer(call));
  },
};

const once: Rule = {
  ...addPayment,
  id: 'payment.once',
  level: 'should',
  deep: true,
  text: 'A transactionId that is sent again counts once. Two payments without one both count, even if they are equal.',
  problem: 'AddPayment counted a repeated payment wrongly.',
  impact: 'After a retry, or after two equal payments, the deposit is not what the guest paid.',
  fix: 'Detect duplicates by transactionId only. Two real payments can have the same amount and time.',
  check: (entry, ledger) => checkDeposits('repeated', entry, ledger),
};

export const rules = { recorded, allParts, credit, nullParts, once };
