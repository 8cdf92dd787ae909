// Upgrades, extras, and charges that the kiosk prices itself.
import { type Money, sum } from '../../../contract/money.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { costOf, nightsOf, orderOf } from '../ledger/offers.js';
import { type Change, changesBy, partyOf } from '../ledger/room.js';
import { answerOf, promiseOf, riseDue, riseIn, take } from './evidence.js';
import { about, type Court, deep, main, type Rule } from './legacy-rule.js';
import { judgeMoney } from './money.js';
import { judgeOffered } from './service.js';

const upgrade = about('8.1', 'roomUpgradeOptions');
const options = about('8.2', 'upsellingOptions');
const upselling = about('8.3', 'upselling');
const charge = about('8.4', 'extraChargeToFolio');

export const rules = {
  upgradesListed: upgrade.should(
    'upgrade.listed',
    'A booking that has yet to check in gets a list of upgrades, which may be empty.',
    'Answer [] when there is none.',
  ),
  optionsUsable: options.should(
    'extras.options',
    'Extras have distinct ids, minUnits at most maxUnits, and times in order.',
    'Check the catalogue.',
  ),
  charged: upselling.must(
    'extras.charged',
    'Each extra adds price × count to the room, times the guests and the nights where it says so (8.2).',
    'Charge every product in the list, and apply appliesPerGuest and appliesPerDay.',
    main,
  ),
  posted: charge.must(
    'charge.posted',
    'Each extra charge adds its grossValue to the room.',
    'Post every line of the list, with its tax.',
    main,
  ),
  once: charge.should(
    'charge.once',
    'A chargeReference that is sent again counts once, and a second order of the same extra, or of one more night, counts.',
    'Keep the chargeReference unique, and go by nothing else.',
    deep,
  ),
};

/** Wrong amounts that have a known cause. */
function mistakesIn({ call, room }: Change, ledger: Ledger): [Money, string][] {
  if (call.name === 'extraChargeToFolio') {
    const lines = call.request.extraCharge;
    return [
      [sum(lines.map(({ netAmount }) => netAmount ?? 0)), 'netAmount is charged, and the tax is lost.'],
      [lines[0]?.grossValue ?? 0, 'Only the first line of the list is charged.'],
    ];
  }
  const order = call.name === 'upselling' && orderOf(ledger.capabilities, call);
  const stay = room.booked.shown;
  if (!order || !stay) return [];
  const [party, nights] = [partyOf(stay), nightsOf(stay)];
  return [
    [costOf(order, 1, nights), 'appliesPerGuest is ignored.'],
    [costOf(order, party, 1), 'appliesPerDay is ignored.'],
    [costOf(order, 1, 1), 'appliesPerGuest and appliesPerDay are ignored.'],
    [costOf(order, stay.numberOfAdults, nights), 'Children are not counted as guests.'],
    [costOf(order, party, nights + 1), 'Days are counted, not nights.'],
    [
      costOf(
        order.map(({ extra }) => ({ extra, count: 1 })),
        party,
        nights,
      ),
      'count is ignored.',
    ],
    [costOf(order.slice(0, 1), party, nights), 'Only the first product of the list is charged.'],
  ];
}

function diagnose(check: Comparison, change: Change, { ledger, findings }: Court): { rule: Rule; cause?: string } {
  const rule = change.call.name === 'upselling' ? rules.charged : rules.posted;
  const repeats = check.expectedFrom.find(({ effect }) => effect.repeats)?.effect.repeats;
  const counted =
    repeats === 'reference'
      ? 'The same chargeReference is counted again.'
      : 'An order like an earlier one is taken for a retry.';
  if (repeats && !findings.failed(rule)) return { rule: rules.once, cause: counted };
  const mistakes: [Money, string][] = [
    [0, 'It is acknowledged and not charged.'],
    [2 * riseDue(check), 'It is charged twice.'],
    ...mistakesIn(change, ledger),
  ];
  return { rule, cause: mistakes.find(([amount]) => amount === riseIn(check))?.[1] };
}

function judgeOptions({ result = [] }: Call<'upsellingOptions'>, { findings }: Court): void {
  for (const [index, { upsellingId, minUnits, maxUnits, startDateTime: start, endDateTime: end }] of result.entries()) {
    const isFirst = result.findIndex((other) => other.upsellingId === upsellingId) === index;
    if (upsellingId)
      findings.judge(
        rules.optionsUsable,
        isFirst && !(maxUnits > 0 && minUnits > maxUnits) && !(start && end && end < start),
        () => ({
          expected: 'an extra that can be ordered',
          actual: `id ${upsellingId}, ${minUnits} to ${maxUnits} units, from ${start} to ${end}`,
          path: `$.result[${index}]`,
        }),
      );
  }
}

/** We cannot know a service's free times, and a hotel may sell an extra once, or only to guests in the house. */
function isOnOffer(call: Call<'upselling'>, { room, from }: Change, ledger: Ledger): boolean {
  const bought = changesBy(room.history, 'upselling').flatMap((other) =>
    other.call.outcome === 'done' ? other.call.request.upsellingProduct : [],
  );
  const isPlain = orderOf(ledger.capabilities, call)?.every(
    ({ extra, count }) =>
      !extra.isAService &&
      count >= extra.minUnits &&
      count <= extra.maxUnits &&
      !bought.some(({ upsellingId }) => upsellingId === extra.upsellingId),
  );
  return !!isPlain && from === 'in';
}

export function judge(entry: Entry, court: Court): void {
  const {
    call,
    changes: [change],
  } = entry;
  const genuine = isValidRequest(call) && !call.tag;
  if (call.name === 'upsellingOptions' && isValidRequest(call)) judgeOptions(call, court);
  if (
    call.name === 'roomUpgradeOptions' &&
    genuine &&
    change?.from === 'due' &&
    (call.outcome === 'done' || call.outcome === 'refused')
  )
    court.findings.judge(rules.upgradesListed, call.outcome === 'done', answerOf(call, 'a list'));
  if (call.name === 'upselling' && genuine && change && isOnOffer(call, change, court.ledger))
    judgeOffered(court, call, 'UpsellingOptions lists it');
  for (const check of take(entry, (each) => each.fact === 'charges')) {
    const last = check.expectedFrom.findLast(({ effect }) => effect.must?.charges) ?? promiseOf(check);
    if (last) judgeMoney(check, (each) => diagnose(each, last, court), court);
  }
}
