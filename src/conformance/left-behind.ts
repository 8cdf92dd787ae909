// What a check changed in the PMS: each write that was acknowledged, or that may have been applied.
import type { JsonObject } from '../../contract/json.js';
import { sum } from '../../contract/money.js';
import { type OperationName, operationList } from '../../contract/operations/index.js';
import type { Call } from './ledger/call.js';
import { paidBy } from './ledger/effects.js';
import type { Ledger } from './ledger/ledger.js';
import { type Booking, type Change, changesBy, nameOf } from './ledger/room.js';
import { mayBeCheckedIn } from './visits/clean-up.js';
import { departureOf } from './visits/steps/leaving.js';
import { idsOf } from './visits/steps/read-back.js';
import { isOurs } from './visits/steps/walk-in.js';
import { roles, type TestBooking } from './visits/test-bookings.js';

/** If more walk-ins than this have checked out, they share one line. */
const MAX_WALK_IN_LINES = 4;

const lastingChanges: Partial<Record<OperationName, string>> = {
  newGuest: 'invented guests',
  bookingFormId: 'form numbers',
  upselling: 'extras',
  extraChargeToFolio: 'extra charges',
  extendStay: 'more nights',
};

/** A write with no usable reply counts if a read showed it. If no read followed, it may have been applied. */
function appliedStateOf(change: Change): 'applied' | 'perhaps' | undefined {
  const { call, comparisons, room, effect } = change;
  if (call.outcome !== 'unknown') return call.outcome === 'done' ? 'applied' : undefined;
  if (comparisons.length > 0) return 'applied';
  return room.booked.pending.includes(change) || !effect.must ? 'perhaps' : undefined;
}

function changesOn({ rooms }: Booking, ledger: Ledger): string[] {
  return (['applied', 'perhaps'] as const).flatMap((state) => {
    const changes = rooms.flatMap(({ history }) => history).filter((change) => appliedStateOf(change) === state);
    const payments = new Map(
      changesBy(changes, 'addPayment').map(({ call, effect }) => [
        call,
        effect.repeats === 'reference' ? 0 : paidBy(call.request),
      ]),
    );
    const paid = payments.size > 0 ? [`payments of ${ledger.money(sum([...payments.values()]))}`] : [];
    const others = new Set(changes.flatMap(({ call }) => lastingChanges[call.name] ?? []));
    return [...paid, ...others].map((what) => (state === 'perhaps' ? `perhaps ${what}` : what));
  });
}

/** Gives a curl line for a request that the user can send. */
type RequestLine = (name: OperationName, request: JsonObject) => string;

export interface LeftBehind {
  text: string;
  /** The curl line that restores the booking. */
  request?: string;
}

function linesOn(
  booking: Booking,
  testBooking: TestBooking | undefined,
  ledger: Ledger,
  lineFor: RequestLine,
): LeftBehind[] {
  const { sale, rooms, code = booking.shown?.reservationId } = booking;
  const reusable = testBooking && roles[testBooking.role].reusable;
  const stillIn =
    !reusable && rooms.some(({ state, lastStateChange }) => lastStateChange && state !== 'out' && state !== 'due');
  const left = rooms.some(({ state, lastStateChange }) => lastStateChange && state === 'out');
  const what = [
    ...changesOn(booking, ledger),
    ...(left ? ['checked out'] : []),
    ...(stillIn ? ['STILL CHECKED IN'] : []),
  ];
  const name = sale ? `Walk-in ${code} in room ${rooms.map(nameOf)}` : `Booking ${code}`;
  const stuck = reusable ? testBooking.rooms.filter((room) => room.history.length > 0 && mayBeCheckedIn(room)) : [];
  return [
    ...stuck.map((room) => ({
      text: `${name}: room ${room.roomId} MAY STILL BE CHECKED IN. To restore the booking, send:`,
      request: lineFor('cancelCheckIn', idsOf(room)),
    })),
    ...(what.length > 0 || sale ? [{ text: `${name}: ${what.join(', ') || 'not checked in'}.` }] : []),
    ...(sale && ledger.capabilities.has('stay') ? rooms : [])
      .filter((room) => room.state === 'in' && isOurs({ ledger }, room))
      .map((room) => ({
        text: `${name}: to free the room, pay its balance and send:`,
        request: lineFor('checkOut', departureOf(room)),
      })),
  ];
}

export function leftBehind(ledger: Ledger, testBookings: TestBooking[], lineFor: RequestLine): LeftBehind[] {
  const { bookings, capabilities } = ledger;
  const matched = new Set<Call | undefined>(
    bookings
      .all()
      .flatMap(({ sale, rooms }) => [sale, ...rooms.flatMap(({ history }) => history.map(({ call }) => call))]),
  );
  const unmatchedWrites = operationList.flatMap(({ name, title }) => {
    if (!(name in lastingChanges || name === 'addPayment' || name === 'walkInCheckIn')) return [];
    const calls = capabilities
      .of(name)
      .recent.filter(
        (call) => !matched.has(call) && (call.outcome === 'done' || (call.outcome === 'unknown' && !call.tag)),
      );
    return calls.length > 0
      ? `${title} in request ${calls.map(({ exchange }) => exchange.number).join(', ')} may have changed data, but no booking shows the change.`
      : [];
  });
  const language = capabilities.of('selectedCultureName').recent.findLast(({ outcome }) => outcome === 'done')
    ?.request.cultureName;
  const checkedOut = bookings.all().filter(({ sale, rooms }) => sale && rooms.every(({ state }) => state === 'out'));
  const summarized = checkedOut.length > MAX_WALK_IN_LINES ? checkedOut : [];
  return [
    ...(summarized.length > 0
      ? [
          {
            text: `${summarized.length} walk-ins, paid and checked out: ${summarized.map(({ code, id }) => code ?? id).join(', ')}.`,
          },
        ]
      : []),
    ...bookings
      .all()
      .filter((booking) => !summarized.includes(booking))
      .flatMap((booking) =>
        linesOn(
          booking,
          testBookings.find((testBooking) => testBooking.booking === booking && testBooking.rooms.length > 0),
          ledger,
          lineFor,
        ),
      ),
    ...unmatchedWrites.map((text) => ({ text })),
    ...(language ? [{ text: `The kiosk's language is set to ${language}.` }] : []),
  ];
}
