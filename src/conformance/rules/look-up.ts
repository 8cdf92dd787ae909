// Which booking a code or a surname finds.
import { dayOf } from '../../../contract/dates.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { VISIT_MS } from '../ledger/offers.js';
import { type Booking, isFresh } from '../ledger/room.js';
import { cancelledInstead } from './check-in.js';
import { calledDuring } from './comparison-evidence.js';
import { type Evidence, type Outcomes, verify, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

const reservation = { section: '6.3', operation: 'reservation' } as const;

type LookUp = Call<'reservation'>;

function lookUpIn({ call }: Entry): LookUp | undefined {
  if (call.name !== 'reservation' || call.key !== 'right') return undefined;
  const isAnswered = call.outcome === 'done' || call.outcome === 'refused';
  return isAnswered || (call.tag?.kind === 'made-up' && call.returnCode !== undefined) ? call : undefined;
}

function wrongBooking(call: LookUp, expected: string): Evidence {
  const nothing = call.outcome === 'done' ? 'an empty reservation' : call.summary;
  return {
    call,
    expected,
    actual: call.result ? `reservationId ${call.result.reservationId}` : nothing,
    path: '$.result',
  };
}

/** The guide demands an empty reservation only for a code. An error in a proper 4xx envelope is only a warning. */
function isEmptyRequired({ request, exchange }: LookUp): boolean {
  const status = exchange.reply?.status ?? 0;
  return !!request.bookingCode && (status < 400 || status >= 500);
}

const notAnError = (call: LookUp): Evidence => ({
  ...wrongAnswer(call, 'returnCode 0 and an empty reservation'),
  problem: `Reservation returned an error for a ${call.request.bookingCode ? 'booking code' : 'surname'} that no booking has.`,
  family: 'nothing found is an error',
});

const found: Rule = {
  ...reservation,
  id: 'reservation.by-code',
  level: 'must',
  main: true,
  comparesState: true,
  text: 'Reservation finds a booking by its code, every time.',
  problem: 'Reservation did not return the booking that it had returned before for the same bookingCode.',
  impact: "The guest cannot continue at the kiosk, or sees another guest's booking.",
  harm: 'blocks-guest',
  fix: 'Find the booking by bookingCode in any state. A checked-in room stays in the reply, with isAvailable: false.',
  *check(entry, { bookings }) {
    const call = lookUpIn(entry);
    const code = call?.request.bookingCode;
    const known = call && code && isValidRequest(call) && bookings.withCode(code);
    if (!known || known.code !== code) return;
    // A PMS may hide a booking that is over.
    if (known.rooms.every(({ state }) => state === 'out' || (state === undefined && !entry.booking))) return;
    const wasJustWritten = known.rooms.some(
      ({ booked }) => !isFresh(booked) && call.started - (booked.read?.ended ?? 0) < VISIT_MS,
    );
    const isCheckedIn = !call.result && known.rooms.some(({ state }) => state === 'in');
    yield verify(!!call.result && (!entry.booking || entry.booking === known), () => ({
      ...wrongBooking(call, `reservationId ${known.id}, as before`),
      problem: isCheckedIn ? 'Reservation no longer finds a booking after its check-in.' : undefined,
      fix: call.result
        ? 'Use only the bookingCode of this request. Check that requests share no variable or cache key.'
        : undefined,
      family: 'reservation hides rooms',
      topics: ['look-up'],
      // The front desk may have cancelled it.
      assumesControl: !call.result && !wasJustWritten,
      ...(call.result ? undefined : cancelledInstead(known.rooms, call)),
    }));
  },
};

const unknownIsEmpty: Rule = {
  ...reservation,
  id: 'reservation.unknown-is-empty',
  level: 'must',
  text: 'For a code that no booking has, Reservation returns an empty reservation. It returns no error, and no other booking.',
  problem: 'Reservation returned a booking for a code that no booking has.',
  impact: "A guest who mistypes a code sees another guest's booking, or a system error.",
  harm: 'other-guest',
  fix: 'Compare the whole code. If no booking has it, return returnCode 0 and an empty reservation.',
  *check(entry) {
    const call = lookUpIn(entry);
    if (!call?.request.bookingCode) return;
    const { tag, request } = call;
    if (tag?.kind === 'near-miss') {
      // Some PMSs also accept the reservationId as a code.
      const isFound = entry.booking?.code === tag.realCode && entry.booking?.id !== request.bookingCode;
      yield verify(!isFound, {
        ...wrongBooking(call, 'an empty reservation'),
        problem: `Reservation returned booking ${tag.realCode} for the different code ${request.bookingCode}.`,
      });
    }
    if (tag?.kind !== 'made-up') return;
    yield verify(!call.result, wrongBooking(call, 'an empty reservation'));
    if (isEmptyRequired(call)) yield verify(call.outcome === 'done', notAnError(call));
  },
};

const emptyIsSuccess: Rule = {
  ...reservation,
  id: 'reservation.empty-is-success',
  level: 'should',
  text: 'If a search finds nothing, Reservation answers with HTTP 200 and returnCode 0, also for a surname.',
  problem: 'Reservation returned an error for a search that found nothing.',
  impact: 'A guest who mistypes a name may see a system error instead of "not found".',
  harm: 'minor',
  fix: 'Return HTTP 200 with returnCode 0 and an empty reservation, such as "result": null.',
  *check(entry) {
    const call = lookUpIn(entry);
    if (call?.tag?.kind === 'made-up' && !call.result && !isEmptyRequired(call))
      yield verify(call.outcome === 'done', notAnError(call));
  },
};

/** The bookings whose holder or guest has this surname, and that leave on this day. */
function matching({ bookings, findsInHouse }: Ledger, { lastName, departure }: LookUp['request']): Booking[] {
  const hasSurname = ({ lastName1 }: { lastName1?: string | null }): boolean =>
    lastName1?.toUpperCase() === lastName?.toUpperCase();
  return bookings.all().filter(({ shown, rooms }) =>
    rooms.some(({ booked, state }, index) => {
      const canBeFound = state === 'due' || (state === 'in' && findsInHouse);
      if (!canBeFound || !isFresh(booked) || !booked.shown?.departureDateTime?.startsWith(departure ?? '-'))
        return false;
      return booked.shown.room.guest.some(hasSurname) || (index === 0 && shown && hasSurname(shown.reservationHolder));
    }),
  );
}

/** A PMS may refuse a search and ask for the code. A broken search refuses an unknown surname in the same way. */
function isRefusedLikeAnyName(call: LookUp, { capabilities }: Ledger): boolean {
  const withoutName = ({ answer, request: { lastName } }: LookUp): string => answer.replace(lastName ?? '', '');
  const unknown = capabilities.of('reservation').recent.findLast(({ tag }) => tag?.what === 'lastName');
  return !!unknown && withoutName(unknown) === withoutName(call);
}

interface MissedSearch {
  evidence: Evidence;
  booking: Booking;
  /** An ordinary surname, for a booking that is not checked in yet. */
  isPlain: boolean;
  isInCapitals: boolean;
}

const ANY_BOOKING = 'any booking';

function* checkSearch(entry: Entry, ledger: Ledger, onMiss: (missed: MissedSearch) => Evidence | undefined): Outcomes {
  const call = lookUpIn(entry);
  if (!call || call.request.bookingCode || !isValidRequest(call)) return;
  if (entry.booking) for (const scope of [ANY_BOOKING, `booking ${entry.booking.id}`]) yield { kind: 'pass', scope };
  if (call.result || (call.outcome === 'refused' && !isRefusedLikeAnyName(call, ledger))) return;
  const [booking, another] = matching(ledger, call.request);
  if (!booking || another) return;
  const evidence = onMiss({
    evidence: {
      ...wrongBooking(call, `reservationId ${booking.id}`),
      family: 'surname search',
      assumesControl: true,
      // A side effect may have changed the departure since the booking was read.
      topics: ['dates'],
      between: calledDuring({ since: booking.rooms[0]?.booked.read, read: call }, ledger),
    },
    booking,
    isPlain: !call.tag && booking.rooms.some(({ state }) => state === 'due'),
    isInCapitals: /^[^a-z]*[A-Z][^a-z]*$/.test(call.request.lastName ?? ''),
  });
  if (evidence) yield violation(evidence);
}

const bySurname: Rule = {
  ...reservation,
  id: 'reservation.by-surname',
  level: 'must',
  comparesState: true,
  text: 'Reservation finds a booking by surname and departure date, with the same data as by its code.',
  problem: 'Reservation did not find a booking by its surname and departure date.',
  impact: 'A guest who does not know the booking code cannot check in at the kiosk.',
  harm: 'blocks-guest',
  fix: 'Search by lastName and departure. Decode the query as UTF-8, and compare only the date of the departure.',
  *check(entry, ledger) {
    yield* unexpectedChanges('other-look-up', entry, ledger);
    // If another surname finds the booking, the search works, and the next rule warns.
    yield* checkSearch(entry, ledger, ({ evidence, booking, isPlain, isInCapitals }) => {
      const scope = isInCapitals ? ANY_BOOKING : `booking ${booking.id}`;
      return isPlain ? { ...evidence, onlyIf: { scope, passed: false } } : undefined;
    });
  },
};

const byGuestSurname: Rule = {
  ...reservation,
  id: 'reservation.by-guest-surname',
  level: 'should',
  comparesState: true,
  text: 'Reservation finds a booking by the surname of the holder or of any guest, in upper or lower case.',
  problem: 'Reservation did not find a booking by one of its surnames.',
  impact: 'Some guests of the booking cannot find it at the kiosk.',
  harm: 'blocks-guest',
  fix: "Search the surnames of the holder and of the rooms' guests. Ignore case, and decode the query as UTF-8.",
  check: (entry, ledger) =>
    checkSearch(entry, ledger, ({ evidence, booking, isPlain, isInCapitals }) => ({
      ...evidence,
      problem: isInCapitals ? 'Reservation did not find a booking when the surname was in capital letters.' : undefined,
      onlyIf: isPlain || isInCapitals ? { scope: `booking ${booking.id}`, passed: true } : undefined,
    })),
};

const noStranger: Rule = {
  ...reservation,
  id: 'reservation.no-stranger',
  level: 'must',
  comparesState: true,
  text: 'Reservation does not find a booking by another departure date or another surname.',
  problem: 'Reservation returned a booking for a surname that the booking does not have.',
  impact: "A guest sees another guest's booking, and can check in to it.",
  harm: 'other-guest',
  fix: 'Return a booking only if both lastName and the exact departure date match.',
  *check(entry) {
    const call = lookUpIn(entry);
    if (!call || call.request.bookingCode) return;
    const { tag, result, request } = call;
    if (tag?.kind === 'made-up') return yield verify(!result, wrongBooking(call, 'an empty reservation'));
    if (!result || !request.departure || !(isValidRequest(call) || tag?.kind === 'near-miss')) return;
    const departures = result.reservationComponent.map(({ departureDateTime: moment }) => moment && dayOf(moment));
    if (departures.length > 0 && departures.every(Boolean))
      yield verify(departures.includes(request.departure), {
        problem: 'Reservation returned a booking that leaves on another day than the departure in the request.',
        expected: `an empty reservation, or a departureDateTime on ${request.departure}`,
        actual: `departureDateTime on ${departures[0]}`,
        path: '$.result.reservationComponent[0].departureDateTime',
      });
  },
};

export const rules = { found, unknownIsEmpty, emptyIsSuccess, bySurname, byGuestSurname, noStranger };
