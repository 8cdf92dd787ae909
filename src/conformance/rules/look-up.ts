// Which booking a code or a surname finds.
import { dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { VISIT_MS } from '../ledger/offers.js';
import { type Booking, isFresh } from '../ledger/room.js';
import { answerOf, evidenceOf, take } from './evidence.js';
import type { Evidence } from './findings.js';
import { about, type Court, main } from './legacy-rule.js';

const reservation = about('6.3', 'reservation');

export const rules = {
  found: reservation.must(
    'reservation.by-code',
    'A booking is found by its code, each time.',
    'Match bookingCode against the code that guests are given, whatever the state of the booking.',
    main,
  ),
  unknownIsEmpty: reservation.must(
    'reservation.unknown-is-empty',
    'A code that no booking has gives an empty reservation: not an error, and not another booking.',
    'Match the whole code, and fall back to no other booking.',
  ),
  emptyIsSuccess: reservation.should(
    'reservation.empty-is-success',
    'Finding nothing is no error for a surname either, nor an HTTP 4xx.',
    'Answer HTTP 200 with returnCode 0 and an empty reservation.',
  ),
  bySurname: reservation.must(
    'reservation.by-surname',
    'A booking is found by surname and departure date, with the same data as by its code.',
    'Decode the query as UTF-8, and compare only the date part of the departure.',
  ),
  byGuestSurname: reservation.should(
    'reservation.by-guest-surname',
    "A guest's surname finds the booking as the holder's does, also in the capitals of a scanned document.",
    "Search the rooms' guests too, and ignore case.",
  ),
  noStranger: reservation.must(
    'reservation.no-stranger',
    'A booking is not found under another departure date or another surname.',
    'Filter on both lastName and departure.',
  ),
};

type LookUp = Call<'reservation'>;

const foundBy = ({ result, outcome, summary }: LookUp): string =>
  result ? `reservation ${result.reservationId}` : outcome === 'done' ? 'an empty reservation' : summary;

const found = (call: LookUp, expected: string, cause?: string): Evidence => ({
  exchange: call.exchange,
  expected,
  actual: foundBy(call),
  path: '$.result',
  cause,
});

function judgeMadeUp(call: LookUp, { findings }: Court): void {
  const byCode = !!call.request.bookingCode;
  const rule = byCode ? rules.unknownIsEmpty : rules.noStranger;
  const cause = byCode ? 'The code is ignored, or a default booking is returned.' : 'lastName is ignored.';
  if (!findings.judge(rule, !call.result, found(call, 'an empty reservation', cause))) return;
  // The guide speaks only of codes, and a 4xx in a proper envelope is never more than a warning.
  const status = call.exchange.reply?.status ?? 0;
  const stated = byCode && (status < 400 || status >= 500);
  findings.judge(
    stated ? rule : rules.emptyIsSuccess,
    call.outcome === 'done',
    answerOf(call, 'returnCode 0 and an empty reservation'),
  );
}

function judgeByCode(call: LookUp, { booking: shown }: Entry, { findings, ledger }: Court): void {
  const code = call.request.bookingCode ?? '';
  if (call.tag?.kind === 'near-miss') {
    // Some PMSs take the id as a code too.
    const isIt = shown?.code === call.tag.realCode && shown?.id !== code;
    findings.judge(
      rules.unknownIsEmpty,
      !isIt,
      found(call, `not booking ${call.tag.realCode}`, 'A part of the code is enough to match.'),
    );
    return;
  }
  const known = ledger.bookings.withCode(code);
  // A booking that is over may be hidden, and the front desk may have cancelled one.
  if (known?.code !== code || known.rooms.every(({ state }) => state === 'out' || (state === undefined && !shown)))
    return;
  const justWritten = known.rooms.some(
    ({ booked }) => !isFresh(booked) && call.started - (booked.read?.ended ?? 0) < VISIT_MS,
  );
  if (ledger.setting.othersWrite && !call.result && !justWritten) return;
  const hidden = known.rooms.some(({ state }) => state === 'in');
  const cause = hidden ? 'Checked-in rooms are filtered out. They must stay, with isAvailable: false.' : undefined;
  findings.judge(
    rules.found,
    !!call.result && (!shown || shown === known),
    found(call, `reservation ${known.id}, as before`, cause),
  );
}

/** The bookings whose holder or guest has this surname and which leave on this day. */
function matching({ bookings, findsInHouse }: Ledger, { lastName, departure }: LookUp['request']): Booking[] {
  const isIt = ({ lastName1 }: { lastName1?: string | null }): boolean =>
    lastName1?.toUpperCase() === lastName?.toUpperCase();
  return bookings
    .all()
    .filter(({ shown, rooms }) =>
      rooms.some(
        ({ booked, state }, index) =>
          (state === 'due' || (state === 'in' && findsInHouse)) &&
          isFresh(booked) &&
          booked.shown?.departureDateTime?.startsWith(departure ?? '-') &&
          (booked.shown.room.guest.some(isIt) || (index === 0 && shown && isIt(shown.reservationHolder))),
      ),
    );
}

function judgeBySurname(call: LookUp, entry: Entry, { findings, ledger }: Court): void {
  const { result, request } = call;
  if (result && request.departure) {
    const departures = result.reservationComponent.map(({ departureDateTime: moment }) => moment && dayOf(moment));
    const cause = 'departure is ignored, or compared as a range.';
    const expected = `a booking that leaves on ${quote(request.departure)}`;
    if (departures.every(Boolean) && departures.length > 0)
      findings.judge(rules.noStranger, departures.includes(request.departure ?? ''), found(call, expected, cause));
  }
  const [wanted, another] = isValidRequest(call) ? matching(ledger, request) : [];
  // Another booking with that surname and departure is a fair answer.
  if (wanted && wanted === entry.booking)
    for (const rule of [rules.bySurname, rules.byGuestSurname]) findings.passed(rule);
  if (!wanted || another || result || ledger.setting.othersWrite) return;
  const isPlain = !call.tag && wanted.rooms.some(({ state }) => state === 'due');
  findings.defer(call, () => {
    // So is asking for the code. A search that is broken refuses a name that nobody has in the same way.
    const gist = ({ answer, request: { lastName } }: LookUp): string => answer.replace(lastName ?? '', '');
    const control = ledger.capabilities.of('reservation').recent.findLast(({ tag }) => tag?.what === 'lastName');
    if (call.outcome === 'refused' && (!control || gist(control) !== gist(call))) return;
    const works = ledger.bookings.all().some(({ foundBySurname }) => foundBySurname);
    const lastName = request.lastName ?? '';
    const accents = /[^ -~]/.test(lastName) ? 'The surname has accents: is the query decoded as UTF-8?' : undefined;
    const capitals = works && /^[^a-z]*[A-Z][^a-z]*$/.test(lastName);
    const rule = capitals || wanted.foundBySurname || !isPlain ? rules.byGuestSurname : rules.bySurname;
    if (!capitals || wanted.foundBySurname)
      findings.judge(
        rule,
        false,
        found(call, `reservation ${wanted.id}`, capitals ? 'The search minds case.' : accents),
      );
  });
}

export function judge(entry: Entry, court: Court): void {
  const { call } = entry;
  if (call.name !== 'reservation' || call.key !== 'right' || (call.returnCode === undefined && call.outcome !== 'done'))
    return;
  if (call.tag?.kind === 'made-up') judgeMadeUp(call, court);
  else if (
    call.outcome === 'unknown' ||
    call.outcome === 'not-delivered' ||
    !(isValidRequest(call) || call.tag?.kind === 'near-miss')
  )
    return;
  else if (call.request.bookingCode) judgeByCode(call, entry, court);
  else judgeBySurname(call, entry, court);

  const bySurname = (read: Call | undefined): boolean => read?.name === 'reservation' && !read.request.bookingCode;
  for (const check of take(
    entry,
    ({ since, changes }) => changes.length === 0 && bySurname(since) !== bySurname(call),
  )) {
    const cause = 'The two look-ups build their replies apart.';
    court.findings.judge(rules.bySurname, false, { ...evidenceOf(check, court.ledger), cause, fault: 'data' });
  }
}
