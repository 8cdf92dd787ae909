// Compares a read with the room's previous read, and with the writes that succeeded since then.
import type { ReservationComponent } from '../../../contract/models.js';
import { type Money, sum } from '../../../contract/money.js';
import { type Call, overlap } from './call.js';
import type { EffectInputs, Transition } from './effect.js';
import { CHARGES, EVERYTHING, type Fact, facts, isKnown, type Value } from './facts.js';
import { charged, type Reading, type Readings } from './readings.js';
import type { Change, Comparison, Room, Stay } from './room.js';

export const riseIn = ({ was, is }: Comparison): Money => Number(is) - Number(was);
export const expectedRiseIn = ({ was, expected }: Comparison): Money => Number(expected) - Number(was);

export const isMoney = ({ fact }: Comparison): boolean =>
  fact === 'deposit' || fact === 'charges' || CHARGES.includes(fact);

/** With more possible values than this, a read proves nothing. */
const MAX_VALUES = 256;

/** A write may or may not be visible if its outcome is unknown, or if it was running when the read began. */
export const isCertain = ({ call }: Change, read: Call): boolean =>
  call.outcome === 'done' && call.ended <= read.started;

function possibleValues(
  was: Value,
  steps: { transition: Transition; optional: boolean }[],
  inputs: EffectInputs,
): Value[] {
  let values = [was];
  for (const { transition, optional } of steps) {
    values = [...new Set([...values.flatMap((value) => transition(value, inputs)), ...(optional ? values : [])])];
    if (values.length > MAX_VALUES) return [undefined];
  }
  return values;
}

type ReadContext = Pick<Comparison, 'room' | 'read' | 'since' | 'changes'>;

/** `measure` returns the fact before and after, for one interpretation of the guide. */
function compareExpected(
  context: ReadContext,
  fact: Comparison['fact'],
  transitionOf: (change: Change) => Transition | undefined,
  measure: (reading: Reading) => [was: Value, is: Value],
  readings: Readings,
  taxRise?: number,
): Comparison[] {
  const expectedFrom = context.changes.filter(transitionOf);
  const steps = expectedFrom.flatMap((change, index) => {
    const transition = transitionOf(change);
    // If two writes ran at the same time, either can be the last.
    const raced = transition?.overwrites && expectedFrom.slice(0, index).some(({ call }) => overlap(call, change.call));
    return transition ? { transition, optional: !!raced || !isCertain(change, context.read) } : [];
  });
  // If a per-night extra is bought during an extension, its price may or may not include the new nights.
  if (
    fact === 'charges' &&
    ['extendStay', 'upselling'].every((name) => expectedFrom.some(({ call }) => call.raced && call.name === name))
  )
    return [];
  const allowed = (reading: Reading): Value[] => possibleValues(measure(reading)[0], steps, { ...reading, taxRise });
  const [first] = readings.possible;
  if (expectedFrom.length === 0 || !measure(first).every(isKnown) || !allowed(first).every(isKnown)) return [];
  const fitsIn = (reading: Reading): boolean => allowed(reading).includes(measure(reading)[1]);
  const fits = fact === 'charges' ? readings.narrow(fitsIn) : fitsIn(first);
  const reading = readings.possible.find((each) => allowed(each).length > 0) ?? first;
  const [was, is] = measure(reading);
  // If a write has an unknown outcome and no visible effect, it proves nothing.
  if (fits && was === is && steps.every(({ optional }) => optional)) return [];
  return [{ ...context, fact, was, is, expected: allowed(reading)[0], fits, expectedFrom }];
}

function compareFacts(
  context: ReadContext,
  was: ReservationComponent,
  is: ReservationComponent,
  readings: Readings,
): Comparison[] {
  const { room, changes } = context;
  const moved = (fact: Fact): boolean => facts[fact](was) !== facts[fact](is);
  const isFree = (fact: Fact): boolean => changes.some(({ effect }) => effect.may?.includes(fact));
  const isCharged = changes.some(({ effect }) => effect.must?.charges);
  const comparisons = EVERYTHING.flatMap((fact): Comparison[] => {
    if (isFree(fact) || (isCharged && CHARGES.includes(fact))) return [];
    const values: [Value, Value] = [facts[fact](was), facts[fact](is)];
    if (changes.some(({ effect }) => effect.must?.[fact]))
      return compareExpected(
        context,
        fact,
        ({ effect }) => effect.must?.[fact],
        () => values,
        readings,
      );
    // Until check-in, a room may be made ready or swapped for another at any time.
    const waiting = room.state !== 'in' && room.state !== 'out';
    const mayChange = waiting && (fact === 'room.roomName' || (fact === 'room.isAvailable' && is.room.isAvailable));
    if (!moved(fact) || mayChange || !values.every(isKnown)) return [];
    return [{ ...context, fact, was: values[0], is: values[1], expected: values[0], fits: false, expectedFrom: [] }];
  });
  if (!isCharged || CHARGES.some((fact) => isFree(fact) && moved(fact))) return comparisons;
  const measure = (reading: Reading): [Value, Value] => [charged(was, reading), charged(is, reading)];
  const taxRise = is.taxPrice - was.taxPrice;
  return [
    ...comparisons,
    ...compareExpected(context, 'charges', ({ effect }) => effect.must?.charges, measure, readings, taxRise),
  ];
}

const addsCharges = ({ call, effect }: Change): boolean =>
  !!effect.must?.charges || (!!effect.may && (call.name === 'extendStay' || call.name === 'upselling'));

/** A hotel may pay each new charge from a company's account at once. Then the deposit rises with the charges. */
export function compareBooked(
  { room, read, changes }: Omit<ReadContext, 'since'>,
  is: ReservationComponent,
  readings: Readings,
): Comparison[] {
  const { shown: was, read: since } = room.booked;
  if (!was) return [];
  const compare = (prepaid: Money): Comparison[] =>
    compareFacts({ room, read, since, changes }, was, { ...is, deposit: is.deposit - prepaid }, readings);
  const isWrongDeposit = ({ fact, fits }: Comparison): boolean => fact === 'deposit' && !fits;
  const comparisons = compare(0);
  const deposit = comparisons.find(isWrongDeposit);
  if (!deposit || !changes.some(addsCharges)) return comparisons;
  const withoutTax = is.price + is.extrasPrice - was.price - was.extrasPrice;
  for (const prepaid of [withoutTax + is.taxPrice - was.taxPrice, withoutTax].filter((amount) => amount > 0)) {
    const adjusted = compare(prepaid);
    if (!adjusted.some(isWrongDeposit)) return [...adjusted, { ...deposit, expectedFrom: [], isPrepaid: true }];
  }
  return comparisons;
}

/** The guide does not say what Stay's price includes. So only the balance is compared: price minus deposit. */
export function compareStay(
  { room, read, changes }: Omit<ReadContext, 'since'>,
  is: Stay,
  readings: Readings,
): Comparison[] {
  const { shown: was, read: since } = room.stay;
  if (!was || changes.some(({ effect }) => effect.may?.some((fact) => CHARGES.includes(fact)))) return [];
  const fact = changes.some(addsCharges) ? 'charges' : 'deposit';
  const sign = fact === 'charges' ? 1 : -1;
  const transitionOf = ({ effect: { must } }: Change): Transition | undefined => {
    const { charges, deposit } = must ?? {};
    if (!deposit || fact === 'deposit') return charges ?? deposit;
    return (value, inputs) => deposit(0, inputs).map((paid) => Number(value) - Number(paid));
  };
  const compare = (prepaid: Money): Comparison[] => {
    const values: [Value, Value] = [sign * (was.price - was.deposit), sign * (is.price - is.deposit + prepaid)];
    return compareExpected({ room, read, since, changes }, fact, transitionOf, () => values, readings);
  };
  const comparisons = compare(0);
  if (fact === 'deposit' || comparisons.every(({ fits }) => fits)) return comparisons;
  const inputs = { ...readings.possible[0], taxRise: undefined };
  const paid = sum(changes.map(({ effect }) => Number(effect.must?.deposit?.(0, inputs)[0] ?? 0)));
  const prepaid = is.deposit - was.deposit - paid;
  const adjusted = prepaid > 0 && prepaid <= is.price - was.price ? compare(prepaid) : comparisons;
  return adjusted.every(({ fits }) => fits) ? adjusted : comparisons;
}

/** A real kiosk may not read the reservation after a payment. Then the first Stay can show the payment, or its loss. */
export function compareFirstStay(room: Room, is: Stay, read: Call, readings: Readings): Comparison[] {
  const { shown: was, pending: changes, read: since } = room.booked;
  if (!was || changes.some(({ effect }) => effect.may?.includes('deposit'))) return [];
  const isUnchanged = is.deposit === was.deposit && is.price >= was.price + was.taxPrice + was.extrasPrice;
  const transitionOf = ({ effect }: Change): Transition | undefined => effect.must?.deposit;
  return compareExpected(
    { room, read, since, changes },
    'deposit',
    transitionOf,
    () => [was.deposit, is.deposit],
    readings,
  ).filter(({ fits }) => fits || isUnchanged);
}
