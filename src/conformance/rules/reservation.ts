// Rules for the values inside one reservation. Reservation and Walk-in CheckIn both return one.
// No variant names the operation, so the same mistake in both replies is one finding.
import { timeOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Reservation, ReservationComponent } from '../../../contract/models.js';
import { operations } from '../../../contract/operations/index.js';
import type { Entry } from '../ledger/ledger.js';
import { totalsOf } from '../ledger/readings.js';
import type { Room } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { type Cause, type Outcomes, verify } from './outcome.js';
import type { Rule } from './rule.js';

function reservationIn({ call, booking }: Entry): Reservation | undefined {
  const returnsReservation = call.name === 'reservation' || call.name === 'walkInCheckIn';
  return (booking && returnsReservation && call.result) || undefined;
}

interface ListedRoom {
  component: ReservationComponent;
  path: string;
  /** The ledger's record of this room. */
  room: Room | undefined;
}

function roomsIn(entry: Entry): ListedRoom[] {
  return (reservationIn(entry)?.reservationComponent ?? []).map((component, index) => ({
    component,
    path: `$.result.reservationComponent[${index}]`,
    room: entry.booking?.rooms.find(({ roomId }) => roomId === component.room.roomId),
  }));
}

const datesInOrder: Rule = {
  id: 'reservation.dates',
  level: 'must',
  section: '6.3',
  operation: 'reservation',
  text: 'Until a room is checked out, its departure is later than its arrival.',
  problem: '{operation} returned a departureDateTime that is not later than arrivalDateTime.',
  impact: 'The kiosk shows wrong dates and a wrong number of nights.',
  harm: 'wrong-data',
  fix: 'Check that arrivalDateTime and departureDateTime are not swapped.',
  *check(entry) {
    for (const { component, path, room } of roomsIn(entry)) {
      const { arrivalDateTime: arrival, departureDateTime: departure } = component;
      if (!arrival || !departure || room?.state === 'out') continue;
      yield verify(departure > arrival, () => ({
        path: `${path}.departureDateTime`,
        expected: `later than ${arrival}`,
        actual: departure,
        topics: ['dates'],
        room,
      }));
    }
  },
};

const ownRooms: Rule = {
  id: 'reservation.own-rooms',
  level: 'must',
  section: '6.3',
  operation: 'reservation',
  text: 'Each room of a booking has a different roomId.',
  problem: '{operation} returned the same roomId for two rooms.',
  impact: 'The kiosk cannot check in the second room.',
  harm: 'blocks-guest',
  fix: 'Use the id of the room as roomId, not the id of the booking or the room type.',
  *check(entry) {
    const seen = new Set<string>();
    for (const { component, path } of roomsIn(entry)) {
      const { roomId } = component.room;
      if (!roomId) continue;
      // A booking may have the same room twice, with different dates.
      const key = `${roomId} ${component.arrivalDateTime}`;
      yield verify(!seen.has(key), () => ({
        path: `${path}.room.roomId`,
        expected: `a roomId other than ${quote(roomId)}`,
        actual: quote(roomId),
      }));
      seen.add(key);
    }
  },
};

const total: Rule = {
  id: 'reservation.total',
  level: 'should',
  section: '6.3',
  operation: 'reservation',
  text: 'totalPrice is the sum of the price, tax and extras of all rooms. Deposits are subtracted always or never.',
  problem: '{operation} returned a totalPrice that is not the sum of its rooms.',
  impact: 'The guest sees a total that does not match the prices of the rooms.',
  harm: 'money',
  fix: 'Calculate totalPrice from all items of reservationComponent on each request.',
  *check(entry, ledger) {
    const reservation = reservationIn(entry);
    if (!reservation || entry.addsUp === undefined || Number.isNaN(reservation.totalPrice)) return;
    yield verify(entry.addsUp, () => ({
      path: '$.result.totalPrice',
      expected: ledger.money(totalsOf(reservation, ledger.readings.possible[0])[0] ?? 0),
      actual: ledger.money(reservation.totalPrice),
      topics: ['charges', 'deposit'],
    }));
  },
};

const earlyArrivalCauses: Cause[] = [
  { id: '12-hour-format', text: 'The date format uses hh (12 hours) instead of HH (24 hours).' },
  { id: 'time-zone', text: 'The time is not in the time zone of the hotel.' },
];

function* checkCoherence(entry: Entry, { component, path, room }: ListedRoom): Outcomes {
  const { title } = operations[entry.call.name];
  const { arrivalDateTime: arrival, numberOfAdults: adults, currency } = component;
  const { isAvailable, status, roomType } = component.room;
  const wrongValue = (field: string, value: unknown) => ({
    path: `${path}.${field}`,
    actual: quote(value),
    variant: field,
    room,
  });

  if (arrival && component.departureDateTime && room?.state !== 'out') {
    const arrivesAtNight = isAvailable === true && /^0[1-5][03]0$/.test(timeOf(arrival)) && !entry.booking?.sale;
    yield verify(!arrivesAtNight, () => ({
      ...wrongValue('arrivalDateTime', arrival),
      problem: `${title} returned an arrivalDateTime between 01:00 and 05:30.`,
      expected: "the hotel's check-in time, such as T1500",
      fix: "Send the hotel's local time. Format the hour with HH (24 hours), not hh.",
      possibleCauses: earlyArrivalCauses,
    }));
  }
  const { departureDateTime: departure } = component;
  if (departure && room?.state !== 'out')
    yield verify(timeOf(departure) !== '0000', () => ({
      ...wrongValue('departureDateTime', departure),
      problem: `${title} returned a departureDateTime at midnight, so the key card expires before the last night ends.`,
      expected: "the hotel's check-out time, such as T1200",
      fix: 'Send the check-out time together with the date.',
      topics: ['dates'],
    }));
  const bookingCurrency = reservationIn(entry)?.currency;
  if (bookingCurrency && currency)
    yield verify(currency === bookingCurrency, () => ({
      ...wrongValue('currency', currency),
      problem: `${title} returned different currencies for the booking and its room.`,
      expected: `${quote(bookingCurrency)}, as in $.result.currency`,
      fix: 'Send the same currency for the booking and for each room.',
    }));
  // An unreadable number is NaN, and both comparisons are then false.
  const isOutOfRange = adults < 1 || adults > roomType.maxOccupancy;
  yield verify(!isOutOfRange, () => ({
    ...wrongValue('numberOfAdults', adults),
    problem: `${title} returned a numberOfAdults that is ${adults < 1 ? 'less than 1' : 'greater than maxOccupancy'}.`,
    expected: `from 1 to ${roomType.maxOccupancy}`,
    fix: 'Check maxOccupancy, and check that numberOfAdults and numberOfChildren are not swapped.',
    topics: ['party'],
  }));
  // After a check-in that the ledger has seen, the check-in rules test isAvailable.
  if (stateSaidBy(status) === 'in' && !room?.lastStateChange)
    yield verify(!isAvailable, () => ({
      ...wrongValue('room.isAvailable', isAvailable),
      problem: `${title} returned isAvailable: true for a checked-in room.`,
      expected: 'false',
      family: 'reservation shows state',
      fix: 'Send isAvailable: false for a room that is checked in.',
      topics: ['state'],
    }));
}

const coherent: Rule = {
  id: 'reservation.coherent',
  level: 'should',
  section: '6.3',
  operation: 'reservation',
  text: 'A reservation has one currency and plausible times of arrival and departure. The adults fit in the room. A checked-in room is not available.',
  problem: '{operation} returned values that contradict each other.',
  impact: 'The kiosk shows wrong booking details.',
  harm: 'wrong-data',
  fix: 'Check how the PMS fills this field.',
  *check(entry) {
    for (const listed of roomsIn(entry)) yield* checkCoherence(entry, listed);
  },
};

export const rules = { datesInOrder, ownRooms, total, coherent };
