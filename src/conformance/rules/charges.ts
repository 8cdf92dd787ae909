// What Upselling and ExtraChargeToFolio add to the room.
import { type Money, sum } from '../../../contract/money.js';
import type { Call } from '../ledger/call.js';
import { expectedRiseIn, riseIn } from '../ledger/comparison.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { costOf, nightsOf, type Order, orderOf } from '../ledger/offers.js';
import type { Comparison } from '../ledger/room.js';
import { type Change, partyOf } from '../ledger/room.js';
import { componentIn, evidenceOf, titleOf } from './comparison-evidence.js';
import { departuresIn } from './extension.js';
import { type Mistake, verifyAmount } from './mistakes.js';
import { type Outcomes, verify } from './outcome.js';
import type { Rule } from './rule.js';
import { decidingAmounts } from './two-reads.js';

type Prediction = [id: string, text: string, rise: Money];

function folioPredictions({ request }: Call<'extraChargeToFolio'>, { room }: Comparison, due: Money): Prediction[] {
  const lines = request.extraCharge.filter(({ roomId }) => roomId === room.roomId);
  const taxes = sum(lines.map(({ taxAmount }) => taxAmount ?? 0));
  return [
    ['net', 'netAmount is charged instead of grossValue.', due - taxes],
    ['tax-twice', 'taxAmount is added to grossValue, which already includes it.', due + taxes],
    ['first-line', 'Only the first line of the list is charged.', lines.length > 1 ? (lines[0]?.grossValue ?? 0) : due],
  ];
}

function orderPredictions(order: Order, { room, since }: Comparison): Prediction[] {
  const stay = componentIn(since, room) ?? room.booked.shown;
  if (!stay) return [];
  const [party, nights] = [partyOf(stay), nightsOf(stay)];
  const once = order.map(({ extra }) => ({ extra, count: 1 }));
  return [
    ['per-guest', 'appliesPerGuest is ignored.', costOf(order, 1, nights)],
    ['per-day', 'appliesPerDay is ignored.', costOf(order, party, 1)],
    ['both-flags', 'appliesPerGuest and appliesPerDay are ignored.', costOf(order, 1, 1)],
    ['children', 'Children are not counted as guests.', costOf(order, stay.numberOfAdults, nights)],
    ['days', 'Days are counted instead of nights.', costOf(order, party, nights + 1)],
    ['count', 'count is ignored.', costOf(once, party, nights)],
    ['first-product', 'Only the first product of the list is charged.', costOf(order.slice(0, 1), party, nights)],
  ];
}

function chargeMistakes(comparison: Comparison, { call, effect }: Change, ledger: Ledger): Mistake[] {
  // With several different writes between two reads, the amount cannot show which mistake it was.
  const isRetry = effect.repeats === 'reference' && comparison.expectedFrom.length === 2;
  if (comparison.expectedFrom.length > 1 && !isRetry) return [];
  const due = expectedRiseIn(comparison);
  const order = call.name === 'upselling' ? orderOf(ledger.capabilities, call) : undefined;
  const sentTotal =
    call.name === 'extraChargeToFolio' ? sum(call.request.extraCharge.map((each) => each.grossValue)) : due;
  const predictions: Prediction[] = [
    ['dropped', 'Nothing is charged.', 0],
    ['doubled', 'Everything is charged twice.', 2 * due],
    ['equal-requests', 'An order is treated as a retry if an earlier one was the same.', effect.repeats ? 0 : due],
    [
      'repeated-id',
      'A chargeReference that is sent again is counted again.',
      effect.repeats === 'reference' ? due + sentTotal : due,
    ],
    ...(call.name === 'extraChargeToFolio' && !effect.repeats ? folioPredictions(call, comparison, due) : []),
    ...(order ? orderPredictions(order, comparison) : []),
  ];
  return predictions.map(([id, text, rise]) => ({
    id: `${call.name}-${id}`,
    text,
    rises: [rise],
    operation: call.name,
  }));
}

type ChargeKind = 'upselling' | 'extraChargeToFolio' | 'repeated';

function* checkCharges(kind: ChargeKind, entry: Entry, ledger: Ledger): Outcomes {
  for (const comparison of entry.comparisons.length > 0 ? decidingAmounts(entry, ledger) : []) {
    const charges = comparison.expectedFrom.filter(({ effect }) => effect.must?.charges);
    const write = charges.at(-1);
    if (!write || write.call.name === 'extendStay') continue;
    const { call } = write;
    if ((charges.some(({ effect }) => effect.repeats) ? 'repeated' : call.name) !== kind) continue;
    const mistakes = chargeMistakes(comparison, write, ledger);
    // Unless a known mistake explains it, the price in the list may be the wrong one.
    const listMayBeWrong = call.name === 'upselling' && riseIn(comparison) !== 0;
    yield verifyAmount(comparison, mistakes, () => ({
      ...evidenceOf(comparison, ledger, call),
      problem:
        kind !== 'repeated' && riseIn(comparison) === 0
          ? `${titleOf(call)} returned success, but nothing was charged to the room.`
          : undefined,
      suspects: listMayBeWrong
        ? ['upselling', 'upsellingOptions']
        : [...new Set(charges.map((each) => each.call.name))].reverse(),
      family: `${call.name} charges`,
    }));
  }
}

const charged: Rule = {
  id: 'extras.charged',
  level: 'must',
  section: '8.3',
  operation: 'upselling',
  main: true,
  comparesState: true,
  text: 'Upselling charges price × count for each product. It multiplies by guests and nights where the product says so (8.2).',
  problem: 'Upselling charged another amount than UpsellingOptions lists.',
  impact: 'The guest pays another price than the kiosk showed.',
  harm: 'money',
  fix: 'Charge every product in the request at its listed price. Apply count, appliesPerGuest and appliesPerDay.',
  check: (entry, ledger) => checkCharges('upselling', entry, ledger),
};

const posted: Rule = {
  id: 'charge.posted',
  level: 'must',
  section: '8.4',
  operation: 'extraChargeToFolio',
  main: true,
  comparesState: true,
  text: 'ExtraChargeToFolio adds the grossValue of each line to the room.',
  problem: 'ExtraChargeToFolio charged another amount than the grossValue of its lines.',
  impact: 'The guest pays too much, or the hotel loses money.',
  harm: 'money',
  fix: 'Charge the grossValue of every line once, to the room that the line names.',
  check: (entry, ledger) => checkCharges('extraChargeToFolio', entry, ledger),
};

const once: Rule = {
  id: 'charge.once',
  level: 'should',
  section: '8.4',
  operation: 'extraChargeToFolio',
  deep: true,
  comparesState: true,
  text: 'A chargeReference that is sent again counts once. A second order of the same product, or of one more night, counts again.',
  problem: '{operation} counted a repeated request wrongly.',
  impact: 'After a retry the guest pays twice, or a second order is free.',
  harm: 'money',
  fix: 'Detect duplicates by chargeReference only. Two real orders can be exactly the same.',
  *check(entry, ledger) {
    yield* checkCharges('repeated', entry, ledger);
    for (const comparison of departuresIn(entry, true))
      yield verify(comparison.fits, () => ({
        ...evidenceOf(comparison, ledger),
        problem: 'ExtendStay returned success for a second, equal request, but it did not add the nights again.',
        fix: 'Add the nights for each successful ExtendStay. A guest can buy one more night twice.',
        family: 'extension.departure',
      }));
  },
};

export const rules = { charged, posted, once };
