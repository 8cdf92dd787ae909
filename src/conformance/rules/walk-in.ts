// Does Walk-in CheckIn sell a room, and keep the reservation?
import { addDays, dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest, UNREADABLE } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { offerBefore } from '../ledger/offers.js';
import type { Booking } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { isClockDaysOff } from './clock.js';
import { PASS, shownBy, verify, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

export const walkIn = { section: '7.7', operation: 'walkInCheckIn' } as const;

export type Sale = Observation & { call: Call<'walkInCheckIn'> };

/** A valid walk-in, with the room in its reply. */
export function saleIn({ call, observations: [observation] }: Entry): Sale | undefined {
  return call.name === 'walkInCheckIn' && observation && isValidRequest(call) ? { ...observation, call } : undefined;
}

const availability: Rule = {
  id: 'offers.availability',
  level: 'should',
  section: '7.1-7.5',
  operation: 'roomTypes',
  text: 'If RoomTypes shows isAvailable: true and TotalPrice quotes tonight, Walk-in CheckIn sells that room type for tonight.',
  problem: 'RoomTypes showed a room type as available, but Walk-in CheckIn refused to sell it for tonight.',
  impact: 'The guest chooses a room and pays, and then gets no room.',
  harm: 'money',
  fix: 'Calculate isAvailable from the rooms that are free tonight, with the same code that Walk-in CheckIn uses.',
  *check({ call }, { capabilities }) {
    if (call.name !== 'walkInCheckIn' || !isValidRequest(call)) return;
    const { request, outcome, result, tag } = call;
    const list = offerBefore(capabilities, 'roomTypes', call);
    if (!list?.result?.roomType.some((type) => type.isAvailable && type.roomTypeId === request.roomTypeId)) return;
    if (result) yield PASS;
    const sales = capabilities.results('walkInCheckIn');
    const wasSoldSince = sales.some(({ ended }) => ended > list.started);
    // The room may be free tonight and taken tomorrow. A refusal before the first sale may be about the payment.
    const isForTonight = dayOf(request.departure) === addDays(dayOf(request.arrival), 1);
    if (outcome !== 'refused' || tag || !isForTonight || wasSoldSince || sales.length === 0) return;
    const typeHasSoldOut = sales.some((sale) => sale.request.roomTypeId === request.roomTypeId && !sale.tag);
    yield violation({
      ...wrongAnswer(call),
      suspects: typeHasSoldOut ? ['roomTypes'] : ['roomTypes', 'walkInCheckIn'],
      topics: ['availability'],
      assumesControl: true,
    });
  },
};

const sold: Rule = {
  ...walkIn,
  id: 'walk-in.sold',
  level: 'must',
  main: true,
  text: 'Walk-in CheckIn sells at least one of the stays that the PMS lists and quotes, and returns the reservation.',
  problem: 'Walk-in CheckIn refused every stay that the PMS had listed and quoted.',
  impact: 'No guest without a booking can get a room at the kiosk.',
  harm: 'blocks-guest',
  fix: 'Accept a stay that RoomTypesAvailability lists and TotalPrice quotes. Create the reservation, and return it in the same form as Reservation does.',
  *check({ call }) {
    if (call.name !== 'walkInCheckIn' || !call.result || !isValidRequest(call)) return;
    const rooms = call.result.reservationComponent;
    yield verify(rooms.length > 0 || rooms === UNREADABLE, {
      problem: 'Walk-in CheckIn returned success, but its reservation has no room.',
      expected: 'one reservationComponent',
      actual: 'an empty list',
      path: '$.result',
    });
  },
  *checkRun(ledger) {
    const { refused, done } = ledger.capabilities.of('walkInCheckIn');
    // By now the check has tried each stay and each way of paying. With a wrong clock, it asked for wrong dates.
    if (refused && !done && !isClockDaysOff(ledger)) yield violation({ ...wrongAnswer(refused), assumesControl: true });
  },
};

const checkedIn: Rule = {
  ...walkIn,
  id: 'walk-in.checked-in',
  level: 'must',
  comparesState: true,
  text: 'Walk-in CheckIn also checks the room in.',
  problem: 'Walk-in CheckIn returned a room that is not checked in.',
  impact: 'The guest has a key card, but the hotel does not know that the guest has arrived.',
  harm: 'other-guest',
  fix: 'Check the room in within the same operation. Return isAvailable: false and the status CheckIn.',
  *check(entry, { statusIsConstant }) {
    const sale = saleIn(entry);
    if (sale?.is.room.isAvailable === undefined) return;
    const { isAvailable, status } = sale.is.room;
    yield verify(!isAvailable && (stateSaidBy(status) !== 'due' || statusIsConstant), {
      expected: 'isAvailable false and a status such as "CheckIn"',
      actual: `isAvailable ${isAvailable} and status ${quote(status)}`,
      path: `${sale.path}.room.${isAvailable ? 'isAvailable' : 'status'}`,
      topics: ['state'],
      // Both replies are often built by the same code.
      between: ['reservation'],
    });
  },
};

/** The id is the only code that a walk-in has. If it finds nothing, the surname or Stay must show the booking. */
function isLost({ id, foundBySurname, rooms: [room] }: Booking, { bookings }: Ledger): boolean {
  const hasOtherId = bookings
    .all()
    .some(
      (other) => other.id !== id && other.foundBySurname && other.rooms.some(({ roomId }) => roomId === room?.roomId),
    );
  return hasOtherId || (!foundBySurname && !!room?.stay.read && !room.stay.shown && room.state === 'in');
}

const missedById = ({ bookings }: Ledger): Booking[] =>
  bookings.all().filter(({ missedById, code }) => missedById && !code);

const stored: Rule = {
  ...walkIn,
  id: 'walk-in.stored',
  level: 'must',
  comparesState: true,
  text: 'Reservation shows a walk-in as Walk-in CheckIn returned it.',
  problem: 'Walk-in CheckIn returned a reservation that the PMS does not have under that reservationId.',
  impact: 'The guest has paid and has a key card, but the hotel has no such booking, or a different one.',
  harm: 'money',
  fix: 'Store the reservation first. Then build the reply from what was stored.',
  *check(entry, ledger) {
    if (entry.observations.some(({ since, room }) => since && since === room.booking.sale)) yield PASS;
    yield* unexpectedChanges('after-walk-in', entry, ledger);
  },
  *checkRun(ledger) {
    for (const booking of missedById(ledger))
      if (booking.missedById && isLost(booking, ledger))
        yield violation({
          ...shownBy(booking.sale, booking.missedById, '$.result'),
          expected: `reservationId ${booking.id}`,
          actual: 'an empty reservation',
          topics: ['state'],
        });
  },
};

const foundById: Rule = {
  ...walkIn,
  id: 'walk-in.found-by-id',
  level: 'should',
  comparesState: true,
  text: "Reservation accepts a walk-in's reservationId as its booking code.",
  problem: 'Reservation does not find a walk-in by the reservationId that Walk-in CheckIn returned.',
  impact: 'The kiosk knows no other code for this booking, so the guest cannot buy extras or check out there.',
  harm: 'blocks-guest',
  fix: "Use the reservationId as the walk-in's booking code, or let Reservation also search by reservationId.",
  *check({ call, booking }) {
    if (call.name === 'reservation' && booking?.sale && call.request.bookingCode === booking.id) yield PASS;
  },
  *checkRun(ledger) {
    for (const booking of missedById(ledger))
      if (booking.missedById && !isLost(booking, ledger))
        yield violation({
          ...shownBy(booking.sale, booking.missedById, '$.result'),
          expected: `reservationId ${booking.id}`,
          actual: 'an empty reservation',
          suspects: ['reservation', 'walkInCheckIn'],
          topics: ['look-up'],
        });
  },
};

export const rules = { availability, sold, checkedIn, stored, foundById };
