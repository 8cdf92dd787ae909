// Turns a comparison of the ledger into evidence, with values that can be found in the reply.
import { quote } from '../../../contract/json.js';
import type { ReservationComponent } from '../../../contract/models.js';
import { type OperationName, operations } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import { expectedRiseIn, isMoney } from '../ledger/comparison.js';
import { topicOfFact, type Value } from '../ledger/facts.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Change, Comparison, Room } from '../ledger/room.js';
import { type Evidence, shownBy } from './outcome.js';

export const titleOf = ({ name }: Call): string => operations[name].title;

/** The latest write that had to change the fact. */
export const writeOf = ({ expectedFrom }: Comparison): Change | undefined => expectedFrom.at(-1);

export function componentIn(read: Call | undefined, { roomId }: Room): ReservationComponent | undefined {
  if (read?.name !== 'reservation' && read?.name !== 'walkInCheckIn') return undefined;
  return read.result?.reservationComponent.find(({ room }) => room.roomId === roomId);
}

/** The name of the field in the reply. */
export const fieldOf = ({ fact }: Comparison): string => fact.replace(/^room\.| .*/g, '');

function pathOf({ read, room, fact, expectedFrom }: Comparison): string {
  if (read.name !== 'reservation') return `$.result.${fact === 'charges' ? 'price' : fact}`;
  const index = read.result?.reservationComponent.findIndex((each) => each.room.roomId === room.roomId);
  const charges = expectedFrom.at(-1)?.call.name === 'extendStay' ? 'price' : 'extrasPrice';
  return `$.result.reservationComponent[${index}].${fact === 'charges' ? charges : fact.split(' ')[0]}`;
}

function moneyValues(comparison: Comparison, ledger: Ledger): Pick<Evidence, 'expected' | 'actual'> {
  const { fact, read, room, was, is, expected, expectedFrom } = comparison;
  const amount = (value: Value): string => ledger.money(Number(value));
  const bare = (value: Value): string => amount(value).replace(` ${ledger.currency}`, '');
  const change = (from: number, by: number): string =>
    expectedFrom.length === 0
      ? ', as before'
      : ` (${bare(from)} before the write, ${by < 0 ? 'minus' : 'plus'} ${bare(Math.abs(by))})`;
  const rise = expectedRiseIn(comparison);
  if (read.name === 'stay' && read.result && comparison.since?.name === 'stay') {
    const { price, deposit } = read.result;
    const sign = fact === 'charges' ? 1 : -1;
    return {
      expected: `price - deposit = ${amount(sign * Number(expected))}${change(sign * Number(was), sign * rise)}`,
      actual: `price - deposit = ${amount(price - deposit)} (${bare(price)} - ${bare(deposit)})`,
    };
  }
  const shown = componentIn(read, room);
  if (fact !== 'charges' || !shown)
    return { expected: `${fact} ${amount(expected)}${change(Number(was), rise)}`, actual: `${fact} ${amount(is)}` };
  const hasTax = is === shown.price + shown.taxPrice + shown.extrasPrice;
  const fields = hasTax ? (['price', 'taxPrice', 'extrasPrice'] as const) : (['price', 'extrasPrice'] as const);
  return {
    expected: `${fields.join(' + ')} = ${amount(expected)}${change(Number(was), rise)}`,
    actual: `${fields.join(' + ')} = ${amount(is)} (${fields.map((field) => bare(shown[field])).join(' + ')})`,
  };
}

function otherValues(comparison: Comparison): Pick<Evidence, 'expected' | 'actual'> {
  const { fact, since, read, room, expected, is, expectedFrom } = comparison;
  const show = (value: Value, call: Call | undefined): string => {
    if (fact === 'room.guest') return String(value);
    if (fact === 'room.status') return `status ${quote(componentIn(call, room)?.room.status)}`;
    if (fact === 'departureDateTime (the hour)') return `departureDateTime at ${value}`;
    return `${fieldOf(comparison)} ${topicOfFact[fact] === 'dates' ? `on ${value}` : quote(value)}`;
  };
  return {
    expected: `${show(expected, since)}${expectedFrom.length === 0 ? ', as before' : ''}`,
    actual: show(is, read),
  };
}

/** Reservation and Stay are called between any two reads, so they say nothing here. */
export const calledDuring = ({ since, read }: Pick<Comparison, 'since' | 'read'>, ledger: Ledger): OperationName[] =>
  ledger.capabilities.calledBetween(since, read).filter((name) => name !== 'reservation' && name !== 'stay');

export function evidenceOf(comparison: Comparison, ledger: Ledger, call = writeOf(comparison)?.call): Evidence {
  const { room, read, fact, expectedFrom } = comparison;
  // In Stay's balance, a wrong payment and a wrong charge look the same.
  const isBalance = read.name === 'stay';
  return {
    ...shownBy(call, read, pathOf(comparison)),
    ...(isMoney(comparison) ? moneyValues(comparison, ledger) : otherValues(comparison)),
    room,
    comparison,
    write: expectedFrom.findLast((change) => change.call === call),
    topics: isBalance && expectedFrom.length > 1 ? ['deposit', 'charges'] : [topicOfFact[fact]],
    between: calledDuring(comparison, ledger),
  };
}
