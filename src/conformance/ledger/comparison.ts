// Holds a read against what the room last showed, and what has been acknowledged since.
import type { ReservationComponent } from '../../../contract/models.js';
import { type Call, overlap } from './call.js';
import type { Move, Terms } from './effects.js';
import { CHARGES, EVERYTHING, type Fact, facts, isKnown, type Value } from './facts.js';
import { charged, type Reading, type Readings } from './readings.js';
import type { Change, Room, Stay } from './room.js';

/** One fact in one read: either a change promised to move it, or it moved unpromised. */
export interface Comparison {
  room: Room;
  read: Call;
  /** The read that it is compared with. */
  since: Call | undefined;
  fact: Fact | 'charges';
  was: Value;
  is: Value;
  expected: Value;
  fits: boolean;
  /** The changes that had to move it. None, if it had to stay. */
  expectedFrom: Change[];
  /** All that came to the room between the two reads. */
  changes: Change[];
}

/** Past this many possible values, nothing can be told. */
const MOST_WORLDS = 256;

/** A write that is unknown, or still under way when the read began, may or may not show. */
export const isCertain = ({ call }: Change, read: Call): boolean =>
  call.outcome === 'done' && call.ended <= read.started;

function worlds(was: Value, steps: { move: Move; optional: boolean }[], terms: Terms): Value[] {
  let values = [was];
  for (const { move, optional } of steps) {
    values = [...new Set([...values.flatMap((value) => move(value, terms)), ...(optional ? values : [])])];
    if (values.length > MOST_WORLDS) return [undefined];
  }
  return values;
}

type Sight = Pick<Comparison, 'room' | 'read' | 'since' | 'changes'>;

/** `measure` gives the fact before and after, under one reading. */
function checkPromise(
  sight: Sight,
  fact: Comparison['fact'],
  moveOf: (change: Change) => Move | undefined,
  measure: (reading: Reading) => [was: Value, is: Value],
  readings: Readings,
  taxRise?: number,
): Comparison[] {
  const expectedFrom = sight.changes.filter(moveOf);
  const steps = expectedFrom.flatMap((change, index) => {
    const move = moveOf(change);
    // Of two at once, either may have come last.
    const raced = move?.overwrites && expectedFrom.slice(0, index).some(({ call }) => overlap(call, change.call));
    return move ? { move, optional: !!raced || !isCertain(change, sight.read) } : [];
  });
  // An extra by the night that is bought as nights are added may count them or not.
  if (
    fact === 'charges' &&
    ['extendStay', 'upselling'].every((name) => expectedFrom.some(({ call }) => call.raced && call.name === name))
  )
    return [];
  const allowed = (reading: Reading): Value[] => worlds(measure(reading)[0], steps, { ...reading, taxRise });
  const [first] = readings.possible;
  if (expectedFrom.length === 0 || !measure(first).every(isKnown) || !allowed(first).every(isKnown)) return [];
  const fitsIn = (reading: Reading): boolean => allowed(reading).includes(measure(reading)[1]);
  const fits = fact === 'charges' ? readings.narrow(fitsIn) : fitsIn(first);
  const reading = readings.possible.find((each) => allowed(each).length > 0) ?? first;
  const [was, is] = measure(reading);
  // An unknown write that left no trace has shown nothing, good or bad.
  if (fits && was === is && steps.every(({ optional }) => optional)) return [];
  return [{ ...sight, fact, was, is, expected: allowed(reading)[0], fits, expectedFrom }];
}

export function checkBooked(room: Room, is: ReservationComponent, read: Call, readings: Readings): Comparison[] {
  const { shown: was, pending: changes, read: since } = room.booked;
  if (!was) return [];
  const sight = { room, read, since, changes };
  const moved = (fact: Fact): boolean => facts[fact](was) !== facts[fact](is);
  const isFree = (fact: Fact): boolean => changes.some(({ effect }) => effect.may?.includes(fact));
  const isCharged = changes.some(({ effect }) => effect.must?.charges);
  const comparisons = EVERYTHING.flatMap((fact): Comparison[] => {
    if (isFree(fact) || (isCharged && CHARGES.includes(fact))) return [];
    const values: [Value, Value] = [facts[fact](was), facts[fact](is)];
    if (changes.some(({ effect }) => effect.must?.[fact]))
      return checkPromise(
        sight,
        fact,
        ({ effect }) => effect.must?.[fact],
        () => values,
        readings,
      );
    // Until check-in, a room may be made ready or swapped for another at any time.
    const waiting = room.state !== 'in' && room.state !== 'out';
    const drifts = waiting && (fact === 'room.roomName' || (fact === 'room.isAvailable' && is.room.isAvailable));
    if (!moved(fact) || drifts || !values.every(isKnown)) return [];
    return [{ ...sight, fact, was: values[0], is: values[1], expected: values[0], fits: false, expectedFrom: [] }];
  });
  if (!isCharged || CHARGES.some((fact) => isFree(fact) && moved(fact))) return comparisons;
  const measure = (reading: Reading): [Value, Value] => [charged(was, reading), charged(is, reading)];
  const taxRise = is.taxPrice - was.taxPrice;
  return [
    ...comparisons,
    ...checkPromise(sight, 'charges', ({ effect }) => effect.must?.charges, measure, readings, taxRise),
  ];
}

/** The guide does not say what Stay's price holds, so only the balance is followed: price less deposit. */
export function checkStay(room: Room, is: Stay, read: Call, readings: Readings): Comparison[] {
  const { shown: was, pending: changes, read: since } = room.stay;
  if (!was || changes.some(({ effect }) => effect.may?.some((fact) => CHARGES.includes(fact)))) return [];
  const fact = changes.some(({ effect }) => effect.must?.charges) ? 'charges' : 'deposit';
  const sign = fact === 'charges' ? 1 : -1;
  const moveOf = ({ effect: { must } }: Change): Move | undefined => {
    const { charges, deposit } = must ?? {};
    if (!deposit || fact === 'deposit') return charges ?? deposit;
    return (value, terms) => deposit(0, terms).map((paid) => Number(value) - Number(paid));
  };
  const values: [Value, Value] = [sign * (was.price - was.deposit), sign * (is.price - is.deposit)];
  return checkPromise({ room, read, since, changes }, fact, moveOf, () => values, readings);
}

/** A real kiosk may read no reservation after its payment. Then the first Stay can show it, or that nothing moved. */
export function checkFirstStay(room: Room, is: Stay, read: Call, readings: Readings): Comparison[] {
  const { shown: was, pending: changes, read: since } = room.booked;
  if (!was || changes.some(({ effect }) => effect.may?.includes('deposit'))) return [];
  const unmoved = is.deposit === was.deposit && is.price >= was.price + was.taxPrice + was.extrasPrice;
  const moveOf = ({ effect }: Change): Move | undefined => effect.must?.deposit;
  return checkPromise(
    { room, read, since, changes },
    'deposit',
    moveOf,
    () => [was.deposit, is.deposit],
    readings,
  ).filter(({ fits }) => fits || unmoved);
}
