// The usual mistakes with payments, and the deposit that each would give.
import { type Money, sum } from '../../../contract/money.js';
import type { Call } from '../ledger/call.js';
import { expectedRiseIn, riseIn } from '../ledger/comparison.js';
import { paidBy } from '../ledger/effects.js';
import type { Comparison } from '../ledger/room.js';
import { type Change, changesBy } from '../ledger/room.js';
import type { Mistake } from './mistakes.js';

const KINDS = ['cardPayment', 'cashPayment', 'genericPayment'] as const;

export interface Part {
  kind: (typeof KINDS)[number];
  amount: Money;
}

export const partsOf = ({ request }: Call<'addPayment'>): Part[] =>
  KINDS.flatMap((kind) => {
    const amount = request.paymentType?.[kind]?.amount;
    return amount ? { kind, amount } : [];
  });

/** The payments that the room accepted before this one, oldest first. */
export const earlierPayments = ({ call, room }: Change): Call<'addPayment'>[] =>
  changesBy(room.history, 'addPayment').flatMap((other) =>
    other.call.outcome === 'done' && other.call.started < call.started ? other.call : [],
  );

const totalOf = (parts: Part[]): Money => sum(parts.map(({ amount }) => amount));

function ifEqualAmountsAreDropped(change: Change<'addPayment'>, total: Money): Money[] {
  const parts = partsOf(change.call);
  const earlier = earlierPayments(change);
  const previous = earlier.at(-1);
  if (previous && JSON.stringify(partsOf(previous)) === JSON.stringify(parts)) return [0];
  // The PMS may compare only within one kind of payment, or one minute.
  const amounts = earlier.flatMap((call) => [paidBy(call.request), ...partsOf(call).map(({ amount }) => amount)]);
  const equal = parts.filter(({ amount }) => amounts.includes(amount));
  return equal.length > 0 || amounts.includes(total) ? [total, total - totalOf(equal), 0] : [total];
}

const depositBefore = ({ since, was }: Comparison): Money =>
  Number(since?.name === 'stay' ? since.result?.deposit : was);

const REPLACES = 'payment-replaces';
const DETECT_BY_ID = 'Detect duplicates by transactionId only. Two real payments can have the same amount and time.';

function forOnePayment(comparison: Comparison, change: Change<'addPayment'>, owed: Money): Mistake[] {
  const { call, effect, from } = change;
  const isRetry = effect.repeats === 'reference';
  const parts = partsOf(call).filter(({ kind }) => !isRetry || kind !== 'genericPayment');
  const total = totalOf(parts);
  const ofKind = (wanted: Part['kind']): Money => totalOf(parts.filter(({ kind }) => kind === wanted));
  const each = (change: (amount: Money) => Money): Money => sum(parts.map(({ amount }) => change(amount)));
  return [
    { id: 'payment-dropped', text: 'Every payment is dropped, or deposit does not count it.', rises: [0] },
    ...KINDS.flatMap((kind): Mistake[] => [
      {
        id: `${kind}-dropped`,
        text: `${kind} is dropped.`,
        fix: `Store ${kind}, and include it in deposit.`,
        rises: [total - ofKind(kind)],
      },
      {
        id: `${kind}-dropped-beside-others`,
        text: `${kind} is dropped if the request also has another part.`,
        rises: [parts.length > 1 ? total - ofKind(kind) : total],
      },
      { id: `${kind}-doubled`, text: `${kind} is recorded twice.`, rises: [total + ofKind(kind)] },
    ]),
    {
      id: 'payment-one-part',
      text: 'Only one part of a payment is read.',
      rises: isRetry ? [total] : parts.map(({ amount }) => amount),
    },
    { id: 'payment-doubled', text: 'Every payment is recorded twice.', rises: [2 * total] },
    {
      id: 'payment-truncated',
      text: 'The amount is a float, and its last cent is truncated.',
      fix: 'Use a decimal type for money, or round when you convert it to cents.',
      rises: [each((amount) => Math.trunc((amount / 100) * 100))],
    },
    {
      id: 'payment-whole-units',
      text: 'The amount loses its cents.',
      fix: 'Use a decimal type for money, with two decimals.',
      rises: [Math.trunc, Math.round].flatMap((round) => [
        each((amount) => round(amount / 100) * 100),
        round(total / 100) * 100,
      ]),
    },
    { id: 'payment-units', text: 'Units and cents are mixed up.', rises: [total * 100, Math.round(total / 100)] },
    {
      id: REPLACES,
      text: 'Each payment replaces the deposit.',
      fix: 'Add the payment to the deposit. Do not overwrite the deposit.',
      rises: [total - depositBefore(comparison)],
    },
    {
      id: 'payment-in-house',
      text: 'A payment after check-in is dropped.',
      rises: from === 'in' ? [0] : [total],
    },
    {
      id: 'payment-equal-amounts',
      text: 'A payment is dropped if an earlier payment had an equal amount.',
      fix: DETECT_BY_ID,
      rises: ifEqualAmountsAreDropped(change, total),
    },
    {
      id: 'payment-equal-requests',
      text: 'A payment is treated as a retry if an earlier request was the same.',
      fix: DETECT_BY_ID,
      rises: effect.repeats === 'look-alike' ? [0, total] : [total],
    },
    {
      id: 'payment-repeated-id',
      text: 'A transactionId that is sent again is counted again.',
      fix: 'Store each transactionId once. If it comes again, return success and add nothing.',
      rises: [paidBy(call.request)],
    },
    {
      id: 'payment-capped',
      text: 'The deposit is limited to the price.',
      rises: [Number.isNaN(owed) ? total : Math.min(total, Math.max(owed, 0))],
    },
  ];
}

/** Past this many payments between two reads, their sums say too little. */
const MOST_PAYMENTS = 4;

/** `owed` is the room's balance before the payments. */
export function paymentMistakes(comparison: Comparison, owed: Money): Mistake[] {
  const payments = changesBy(comparison.expectedFrom, 'addPayment');
  if (payments.length > MOST_PAYMENTS || payments.some(({ call }) => call.outcome !== 'done')) return [];
  const [first = [], ...others] = payments.map((change) => forOnePayment(comparison, change, owed));
  const plus = (rises: Money[], more: Money[]): Money[] => [
    ...new Set(rises.flatMap((one) => more.map((other) => one + other))),
  ];
  const mistakes = first.map((mistake, index) => {
    const ofOthers = others.map((other) => other[index]?.rises ?? []);
    // If each payment replaces the deposit, only one of them remains.
    const rises = mistake.id === REPLACES ? [mistake.rises, ...ofOthers].flat() : ofOthers.reduce(plus, mistake.rises);
    return { ...mistake, rises };
  });
  const isLostInRace = payments.some(({ call }) => call.raced) && riseIn(comparison) < expectedRiseIn(comparison);
  const lostUpdate: Mistake = {
    id: 'payment-race',
    text: 'A payment is lost if another request arrives at the same time.',
    fix: 'Add to the deposit in one UPDATE, or lock the row. Do not read it, add to it and write it back.',
    rises: [riseIn(comparison)],
  };
  // A race does not go wrong every time, so a pass cannot rule it out.
  return isLostInRace ? [...mistakes, lostUpdate] : mistakes;
}
