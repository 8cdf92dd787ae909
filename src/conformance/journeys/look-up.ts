// The guest finds their booking.
import { addDays, type Day, dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Reservation } from '../../../contract/models.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import { gistOf } from '../absence.js';
import { type Booking, judgeReservation, keep, type Role } from '../bookings.js';
import { differences, freshen, judgeUnchanged } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { isTurnedDown, type Reply, summary } from '../wire/inspect.js';
import { UNKNOWN } from './nowhere.js';

const NOBODY = 'Zzyxwquist';

const isThat = (booking: Booking, found: Reservation | null | undefined): boolean =>
  !!found && found.reservationId === booking.first.reservationId;
const named = (found: Reservation | null | undefined): string =>
  found ? `reservation ${found.reservationId}` : 'an empty reservation';

async function lookForNothing(run: Run, request: RequestOf<'reservation'>, rule: Rule, cause: string): Promise<void> {
  const reply = await run.unknown.reservation(request);
  if (reply.outcome === 'unreadable') return;
  if (
    !run.judge(rule, !reply.result, {
      expected: 'an empty reservation',
      actual: named(reply.result),
      path: '$.result',
      cause,
    })
  )
    return;
  // The guide speaks only of codes, and a 4xx in a proper envelope is never more than a warning.
  const { status } = gistOf(reply.exchange);
  const stated = 'bookingCode' in request && (status < 400 || status >= 500);
  run.judge(stated ? rule : rules.emptyIsSuccess, reply.outcome === 'success', {
    expected: 'returnCode 0 and an empty reservation',
    actual: summary(reply),
    path: '$.returnCode',
  });
}

/** Undefined if the PMS does not know the code, which may as well be the user's mistake. */
export async function openBooking(run: Run, role: Role, code: string): Promise<Booking | undefined> {
  const reply = await run.attempt.reservation({ bookingCode: code });
  if (isTurnedDown(reply)) {
    if ((await run.unknown.reservation({ bookingCode: UNKNOWN })).returnCode === reply.returnCode) return undefined;
  }
  const reservation = run.demand(reply);
  if (!reservation) return undefined;
  const same = run.bookings.find((known) => isThat(known, reservation));
  if (same && role === '--disposable-code')
    throw new Halt(
      `${code} is the same booking as ${same.code}, which must be handed back. Supply another --disposable-code.`,
    );
  if (same) return same;
  const booking = keep(run, role, code, reservation);
  judgeReservation(run, reservation, reply.exchange);
  return booking;
}

export async function unknownCodes(run: Run, booking: Booking | undefined): Promise<void> {
  await lookForNothing(
    run,
    { bookingCode: UNKNOWN },
    rules.unknownIsEmpty,
    'The code is ignored, or a default booking is returned.',
  );
  if (!booking) return;
  for (const nearMiss of [booking.code.slice(0, -1), `${booking.code}97`]) {
    // Some PMSs take the id as a code too.
    if (!nearMiss || nearMiss === booking.first.reservationId) continue;
    const { result } = await run.unknown.reservation({ bookingCode: nearMiss });
    run.judge(rules.unknownIsEmpty, !isThat(booking, result), {
      expected: `not booking ${booking.code}`,
      actual: named(result),
      path: '$.result',
      cause: 'A part of the code is enough to match.',
    });
  }
}

function surnamesOf({
  reservationHolder: holder,
  reservationComponent,
}: Reservation): { lastName: string; departure: Day; isGuest: boolean }[] {
  const [first] = reservationComponent;
  const guests = reservationComponent.flatMap(({ room, departureDateTime }) =>
    room.guest.slice(0, 1).map(({ lastName1 }) => ({ lastName1, departureDateTime, isGuest: true })),
  );
  const holders =
    first && !holder.isACompany
      ? [{ lastName1: holder.lastName1, departureDateTime: first.departureDateTime, isGuest: false }]
      : [];
  const people = [...guests.slice(0, 1), ...holders.filter(({ lastName1 }) => lastName1 !== guests[0]?.lastName1)];
  return people.flatMap(({ lastName1, departureDateTime, isGuest }) =>
    lastName1 && departureDateTime ? [{ lastName: lastName1, departure: dayOf(departureDateTime), isGuest }] : [],
  );
}

/** Another booking with that surname and departure is a fair answer, and so is asking for the code. */
async function isAmbiguous(run: Run, reply: Reply<'reservation'>, lastName: string, departure: Day): Promise<boolean> {
  const { result } = reply;
  if (result) {
    const fold = (text: string): string => text.normalize('NFD').replace(/\P{L}/gu, '').toLowerCase();
    const leaves = result.reservationComponent.some(({ departureDateTime }) =>
      departureDateTime?.startsWith(departure),
    );
    return leaves && fold(JSON.stringify(result)).includes(fold(lastName));
  }
  if (!isTurnedDown(reply)) return false;
  // A search that is broken, or that found nothing, refuses a name that nobody has in the same way.
  const control = await run.unknown.reservation({ lastName: NOBODY, departure });
  return control.returnCode !== reply.returnCode || /several|multiple|more than|ambig|varias/i.test(reply.description);
}

export async function findBySurname(run: Run, booking: Booking): Promise<void> {
  await freshen(run, booking);
  if (run.findings.distrusted.has('departureDateTime')) throw new Halt('The departure date could not be read.');
  const searches = [];
  for (const { lastName, departure, isGuest } of surnamesOf(booking.seen)) {
    const reply = await run.attempt.reservation({ lastName, departure });
    const found = isThat(booking, reply.result);
    if (found || (reply.outcome !== 'unreadable' && !(await isAmbiguous(run, reply, lastName, departure))))
      searches.push({ lastName, departure, isGuest, reply, found });
  }
  const hit = searches.find(({ found }) => found);
  const search = hit ?? searches[0];
  if (!search) throw new Halt('No given booking has a surname that is its alone on its departure date.');

  const { lastName, departure, reply } = search;
  const actualOf = (missed: Reply<'reservation'>): string =>
    missed.outcome === 'success' ? named(missed.result) : summary(missed);
  const accented = /[^ -~]/.test(lastName) ? 'The surname has accents: is the query decoded as UTF-8?' : undefined;
  const expected = `reservation ${booking.first.reservationId}`;
  if (
    !run.judge(rules.bySurname, !!hit, {
      exchange: reply.exchange,
      expected,
      actual: actualOf(reply),
      path: '$.result',
      cause: accented,
    })
  )
    return;
  const [difference] = reply.result ? differences(run, booking.seen, reply.result) : [];
  judgeUnchanged(run, rules.bySurname, difference, {
    exchange: reply.exchange,
    cause: 'The two look-ups build their replies apart.',
    fault: 'data',
  });
  for (const each of searches.filter(({ isGuest }) => isGuest)) {
    run.judge(rules.byGuestSurname, each.found, {
      exchange: each.reply.exchange,
      expected,
      actual: actualOf(each.reply),
      path: '$.result',
    });
  }

  const capitals = await run.attempt.reservation({
    lastName: lastName.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
    departure,
  });
  run.judge(rules.byGuestSurname, capitals.outcome === 'unreadable' || isThat(booking, capitals.result), {
    expected,
    actual: actualOf(capitals),
    path: '$.result',
    cause: 'The search minds case.',
  });

  const departures = booking.seen.reservationComponent.map(({ departureDateTime }) => dayOf(departureDateTime));
  for (const other of [addDays(departure, 1), addDays(departure, -1)].filter((day) => !departures.includes(day))) {
    const { result } = await run.unknown.reservation({ lastName, departure: other });
    run.judge(rules.surnameExact, !isThat(booking, result), {
      expected: `not this booking, which leaves on ${departure}`,
      actual: `${named(result)} for departure=${quote(other)}`,
      path: '$.result',
      cause: 'departure is ignored, or compared as a range.',
    });
  }
  await lookForNothing(run, { lastName: NOBODY, departure }, rules.surnameExact, 'lastName is ignored.');
}
