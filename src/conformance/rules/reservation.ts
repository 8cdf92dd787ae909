// What must hold within any one reservation.
import { timeOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Entry } from '../ledger/ledger.js';
import { totalsOf } from '../ledger/readings.js';
import { stateSaidBy } from '../ledger/room.js';
import { about, type Court } from './legacy-rule.js';
import { rules as shape } from './wire/shape.js';

const reservation = about('6.3', 'reservation');

export const rules = {
  datesInOrder: reservation.must(
    'reservation.dates',
    'A room that has yet to check out departs after it arrives.',
    'Check that the two fields are not swapped.',
  ),
  ownRooms: reservation.must(
    'reservation.own-rooms',
    'Each room of a booking has a roomId of its own, by which it can be checked in.',
    'Take the id from the room, not from the booking or the room type.',
  ),
  total: reservation.should(
    'reservation.total',
    "totalPrice is the sum of the rooms' price, tax and extras, before or after deposits, and always in the same way.",
    'Work the total out from all the components on each request.',
  ),
  coherent: reservation.should(
    'reservation.coherent',
    'A reservation has one currency, parties that fit, and no checked-in room on offer.',
    'Check how the field is filled.',
  ),
};

export function judge({ call, addsUp, booking }: Entry, { findings, ledger }: Court): void {
  const shown = (call.name === 'reservation' || call.name === 'walkInCheckIn') && call.result;
  if (!shown || !booking) return;
  const { reservationComponent: components, totalPrice, currency } = shown;
  if (addsUp !== undefined && !Number.isNaN(totalPrice))
    findings.judge(rules.total, addsUp, () => ({
      expected: `a total of ${ledger.money(totalsOf(shown, ledger.readings.possible[0])[0] ?? 0)}`,
      actual: ledger.money(totalPrice),
      path: '$.result.totalPrice',
    }));

  for (const [index, component] of components.entries()) {
    const { arrivalDateTime: arrival, departureDateTime: departure, numberOfAdults: adults, room } = component;
    const at = (field: string): string => `$.result.reservationComponent[${index}].${field}`;
    const coherent = (holds: boolean, field: string, expected: string, actual: unknown, cause?: string): boolean =>
      findings.judge(rules.coherent, holds, () => ({
        path: at(field),
        expected,
        actual: quote(actual),
        cause,
        fault: field,
      }));
    const page = booking.rooms.find(({ roomId }) => roomId === room.roomId);
    if (arrival && departure && page?.state !== 'out') {
      findings.judge(rules.datesInOrder, departure > arrival, {
        path: at('departureDateTime'),
        expected: `later than ${arrival}`,
        actual: departure,
      });
      const smallHours = room.isAvailable === true && /^0[1-5][03]0$/.test(timeOf(arrival)) && !booking.sale;
      coherent(
        !smallHours,
        'arrivalDateTime',
        'an hour at which hotels take arrivals',
        arrival,
        'The format probably has hh, a 12-hour clock, for HH.',
      );
    }
    if (currency && component.currency)
      coherent(component.currency === currency, 'currency', currency, component.currency);
    // One room may be booked twice over, for dates that follow each other.
    const twin = components
      .slice(0, index)
      .some((other) => other.room.roomId === room.roomId && other.arrivalDateTime === arrival);
    if (room.roomId)
      findings.judge(rules.ownRooms, !twin, {
        path: at('room.roomId'),
        expected: 'each room once',
        actual: `${room.roomId} again`,
      });
    const { maxOccupancy } = room.roomType;
    const swapped = component.numberOfChildren > 0 ? 'Are adults and children swapped?' : undefined;
    coherent(!(adults < 1 || adults > maxOccupancy), 'numberOfAdults', `from 1 to ${maxOccupancy}`, adults, swapped);
    if (stateSaidBy(room.status) !== 'in') continue;
    if (!page?.move) coherent(!room.isAvailable, 'room.isAvailable', 'false for a checked-in room', room.isAvailable);
    // A room may be assigned as late as its check-in, and no later: the key card is cut for it.
    findings.judge(shape.fields, room.roomName !== null, {
      path: at('room.roomName'),
      expected: 'the name of a checked-in room',
      actual: 'nothing',
      fault: 'roomName',
    });
  }
}
