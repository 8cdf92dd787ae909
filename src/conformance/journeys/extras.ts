// The guest looks at upgrades, buys extras, and has something charged to the room.
import { addDays, addMinutes, at, dayOf, daysBetween, type Moment } from '../../../contract/dates.js';
import { type Money, sum } from '../../../contract/money.js';
import type { RequestOf, ResultOf } from '../../../contract/operations/index.js';
import { type Lodging, roomOf } from '../bookings.js';
import { freshen, judgeNothingElse, watch } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { isTurnedDown, summary } from '../wire/inspect.js';
import { type Expectation, judgeCharge } from './charges.js';
import { isSmallHours } from './clock.js';
import { UNKNOWN } from './nowhere.js';
import { newReference } from './payments.js';
import { provoke } from './refusals.js';

type Option = ResultOf<'upsellingOptions'>[number];

const guestIdOf = (lodging: Lodging): string | null => roomOf(lodging).room.guest[0]?.guestId ?? null;

async function optionsFor(run: Run, lodging: Lodging): Promise<Option[]> {
  const { room, arrivalDateTime, departureDateTime } = roomOf(lodging);
  const booking = { bookingCode: lodging.booking.code, roomId: lodging.roomId };
  // The guide does not say whether Arrival has a time, so a refusal of the dates is no fault.
  const filtered = await run.malformed.upsellingOptions({
    ...booking,
    RoomTypeId: room.roomType.roomTypeId,
    Arrival: dayOf(arrivalDateTime ?? ''),
    Departure: dayOf(departureDateTime ?? ''),
  });
  const options = filtered.result ?? (await run.kiosk.upsellingOptions(booking));
  for (const [
    index,
    { upsellingId, minUnits, maxUnits, startDateTime: start, endDateTime: end },
  ] of options.entries()) {
    const holds =
      !(maxUnits > 0 && minUnits > maxUnits) &&
      !(start && end && end < start) &&
      options.findIndex((other) => other.upsellingId === upsellingId) === index;
    if (upsellingId)
      run.judge(rules.optionsUsable, holds, {
        expected: 'an extra that can be ordered',
        actual: `id ${upsellingId}, ${minUnits} to ${maxUnits} units, from ${start} to ${end}`,
        path: `$.result[${index}]`,
      });
  }
  return options.filter(
    ({ upsellingId, price, appliesPerDay, appliesPerGuest }) =>
      upsellingId && price > 0 && appliesPerDay !== undefined && appliesPerGuest !== undefined,
  );
}

export async function browseExtras(run: Run, lodging: Lodging | undefined): Promise<void> {
  await run.kiosk.upsellingOptions();
  if (!lodging) throw new Halt('Supply --booking-code.');
  const change = await watch(run, lodging, async () => {
    await optionsFor(run, lodging);
    return run.attempt.roomUpgradeOptions(lodging.ids);
  });
  const { reply } = change;
  if (reply.outcome === 'refusal' && !isTurnedDown(reply)) run.demand(reply);
  if (reply.outcome !== 'unreadable')
    run.judge(rules.upgradesListed, reply.outcome === 'success', {
      exchange: reply.exchange,
      expected: 'a list',
      actual: summary(reply),
    });
  judgeNothingElse(run, change);
}

const unitsOf = ({ minUnits, maxUnits }: Option): number =>
  Math.max(Math.min(2, maxUnits > 0 ? maxUnits : 1), minUnits || 1);

function timesFor(
  run: Run,
  lodging: Lodging,
  { isAService, startDateTime, endDateTime }: Option,
): { startDateTime: Moment | null; endDateTime: Moment | null } {
  if (!isAService) return { startDateTime: null, endDateTime: null };
  const lastEvening = at(addDays(dayOf(roomOf(lodging).departureDateTime), -1), '1700');
  const start = startDateTime ?? (lastEvening > run.now ? lastEvening : addMinutes(run.now, 60));
  return {
    startDateTime: start,
    endDateTime: endDateTime && dayOf(endDateTime) === dayOf(start) ? endDateTime : addMinutes(start, 60),
  };
}

function orderOf(run: Run, lodging: Lodging, options: Option[]): RequestOf<'upselling'> {
  const upsellingProduct = options.map((option) => ({
    upsellingId: option.upsellingId,
    count: unitsOf(option),
    ...timesFor(run, lodging, option),
  }));
  return { bookingCode: lodging.booking.code, roomId: lodging.roomId, guestId: guestIdOf(lodging), upsellingProduct };
}

function expectationOf(run: Run, lodging: Lodging, options: Option[]): Expectation {
  const { numberOfAdults, numberOfChildren, room, arrivalDateTime, departureDateTime } = roomOf(lodging);
  const party = numberOfAdults + numberOfChildren;
  const booked = Math.max(daysBetween(arrivalDateTime, departureDateTime), 1);
  const cost = (guests: number, nights: number, items = options, units = unitsOf): Money =>
    sum(
      items.map(
        (option) =>
          option.price * units(option) * (option.appliesPerGuest ? guests : 1) * (option.appliesPerDay ? nights : 1),
      ),
    );
  // "Guests" may be those booked or those registered, and "nights" those booked or those left.
  const nights = [booked, Math.max(daysBetween(run.now, departureDateTime), 1)].flatMap((count) =>
    isSmallHours(run) ? [count, count + 1] : [count],
  );
  return {
    allowed: [party, room.guest.length || party].flatMap((guests) => nights.map((count) => cost(guests, count))),
    mistakes: [
      [cost(1, booked), 'appliesPerGuest is ignored.'],
      [cost(party, 1), 'appliesPerDay is ignored.'],
      [cost(1, 1), 'appliesPerGuest and appliesPerDay are ignored.'],
      [cost(numberOfAdults, booked), 'Children are not counted as guests.'],
      [cost(party, booked + 1), 'Days are counted, not nights.'],
      [cost(party, booked, options, () => 1), 'count is ignored.'],
      [cost(party, booked, options.slice(0, 1)), 'Only the first product of the list is charged.'],
    ],
  };
}

/** One extra of each way of pricing, and where there are more, two in one order. */
function ordersFrom(options: Option[]): Option[][] {
  const kindOf = (option: Option): string =>
    [option.appliesPerGuest, option.appliesPerDay, option.isAService, unitsOf(option) > 1].join();
  const kinds = [...new Map(options.map((option) => [kindOf(option), option])).values()].slice(0, 5);
  const goods = [...new Set([...options.filter((option) => !kinds.includes(option)), ...kinds])].filter(
    ({ isAService }) => !isAService,
  );
  const pair = goods.length >= 2 ? goods.slice(0, 2) : [];
  return [
    ...kinds.filter((option) => !pair.includes(option)).map((option) => [option]),
    ...(pair.length > 0 ? [pair] : []),
  ];
}

export async function buyExtras(run: Run, lodging: Lodging): Promise<void> {
  await freshen(run, lodging.booking);
  const options = await optionsFor(run, lodging);
  const [first] = options;
  if (!first) throw new Halt('UpsellingOptions lists nothing with a price. Put an extra on sale.');
  for (const order of ordersFrom(options)) {
    const change = await watch(run, lodging, () => run.attempt.upselling(orderOf(run, lodging, order)));
    // We cannot know a service's free times.
    if (order[0]?.isAService && isTurnedDown(change.reply)) {
      run.findings.excuse(
        rules.extrasCharged,
        'Every extra is a service, and the PMS refused the times that were tried. Put a plain extra on sale.',
      );
      continue;
    }
    run.demand(change.reply);
    lodging.booking.remarks.add('extras');
    judgeCharge(run, rules.extrasCharged, change, expectationOf(run, lodging, order));
  }
  const plain = options.find(({ isAService, maxUnits }) => !isAService && maxUnits > 0);
  const order = (option: Option): RequestOf<'upselling'> => orderOf(run, lodging, [option]);
  await provoke(run, lodging, rules.refusesUnknown, 'an unknown upsellingId', () =>
    run.unknown.upselling(order({ ...first, upsellingId: UNKNOWN })),
  );
  if (plain)
    await provoke(run, lodging, rules.refusesNonsense, 'a count above maxUnits', () =>
      run.malformed.upselling(order({ ...plain, minUnits: plain.maxUnits + 1 })),
    );
}

export async function chargeToFolio(run: Run, lodging: Lodging): Promise<void> {
  await freshen(run, lodging.booking);
  const line = (
    concept: string,
    netAmount: Money,
    taxAmount: Money,
  ): RequestOf<'extraChargeToFolio'>['extraCharge'][number] => ({
    roomId: lodging.roomId,
    guestId: guestIdOf(lodging),
    concept,
    count: 1,
    netAmount,
    taxAmount,
    grossValue: netAmount + taxAmount,
    currency: run.currency,
    startDateTime: run.now,
    endDateTime: addMinutes(run.now, 60),
    chargeReference: newReference(),
  });
  const extraCharge = [line('Conformance check: café', 95, 20), line('Conformance check: postcard', 166, 35)];
  const change = await watch(run, lodging, () =>
    run.kiosk.extraChargeToFolio({ bookingCode: lodging.booking.code, extraCharge }),
  );
  lodging.booking.remarks.add('extra charges');
  const mistakes: Expectation['mistakes'] = [
    [95 + 166, 'netAmount is charged, and the tax is lost.'],
    [115, 'Only the first line of the list is charged.'],
    [2 * (115 + 201), 'It is charged twice.'],
  ];
  judgeCharge(run, rules.chargePosted, change, { allowed: [115 + 201], mistakes });
}
