// Is the reservation that a walk-in got the one that it asked for?

import { addDays, dayOf, minutesBetween, timeOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Guest, Reservation, ReservationComponent } from '../../../contract/models.js';
import type { Money } from '../../../contract/money.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import type { Exchange } from '../../transcript/exchange.js';
import { type Booking, saysConfirmed, saysOver } from '../bookings.js';
import { differences, judgeUnchanged } from '../effects.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import type { Reply } from '../wire/inspect.js';
import { UNREADABLE } from '../wire/shape.js';
import { isSmallHours } from './clock.js';
import { judgeGuestData, sameDocument } from './guest-data.js';
import type { Offer } from './offers.js';

type Request = RequestOf<'walkInCheckIn'> & { guests: Guest[] };

export interface Sale {
  request: Request;
  reply: Reply<'walkInCheckIn'>;
  offer: Offer;
  tax: Money | undefined;
}

const COMPONENT = '$.result.reservationComponent[0]';

export function judgeAsAsked(
  run: Run,
  { request, offer, tax, reply: { exchange } }: Sale,
  got: ReservationComponent,
): void {
  const compare = (rule: Rule, field: string, actual: unknown, allowed: unknown[], cause?: string): void => {
    if (actual === undefined || Number.isNaN(actual) || run.findings.distrusted.has(field)) return;
    run.judge(rule, allowed.includes(actual), {
      exchange,
      path: `${COMPONENT}.${field}`,
      expected: quote(allowed[0]),
      actual: quote(actual),
      cause,
      fault: field.replace(/Adults|Children/, ''),
    });
  };
  const days = (moment: string): string[] => [
    dayOf(moment),
    ...(isSmallHours(run) ? [addDays(dayOf(moment), -1)] : []),
  ];
  compare(rules.walkInAsAsked, 'room.roomType.roomTypeId', got.room.roomType.roomTypeId, [request.roomTypeId]);
  compare(
    rules.walkInAsAsked,
    'arrivalDateTime',
    got.arrivalDateTime && dayOf(got.arrivalDateTime),
    days(request.arrival),
  );
  compare(
    rules.walkInAsAsked,
    'departureDateTime',
    got.departureDateTime && dayOf(got.departureDateTime),
    days(request.departure),
  );
  compare(rules.walkInAsAsked, 'numberOfAdults', got.numberOfAdults, [request.numberOfAdults]);
  compare(rules.walkInAsAsked, 'numberOfChildren', got.numberOfChildren, [request.numberOfChildren]);
  if (request.boardTypeId !== '0') compare(rules.walkInAsAsked, 'boardTypeId', got.boardTypeId, [request.boardTypeId]);
  if (
    got.arrivalDateTime &&
    Math.abs(minutesBetween(got.arrivalDateTime, request.arrival)) === 720 &&
    timeOf(got.arrivalDateTime) < '1300'
  ) {
    run.judge(rules.dates, false, {
      exchange,
      path: `${COMPONENT}.arrivalDateTime`,
      expected: request.arrival,
      actual: got.arrivalDateTime,
      cause: 'The format has hh, a 12-hour clock, for HH.',
      fault: 'hh',
    });
  }
  if (!run.failed(rules.checkInUnavailable))
    compare(rules.walkInCheckedIn, 'room.isAvailable', got.room.isAvailable, [false]);
  if (saysConfirmed(got.room.status) && !run.failed(rules.checkInStatus) && !run.failed(rules.walkInCheckedIn))
    compare(rules.walkInCheckedIn, 'room.status', got.room.status, ['CheckIn']);
  if (got.notes_remarks !== undefined)
    run.judge(rules.walkInDeposit, !!got.notes_remarks, {
      exchange,
      path: `${COMPONENT}.notes_remarks`,
      expected: 'the notes that were sent',
      actual: 'nothing',
      fault: 'notes',
    });

  // Whether the tax is inside the price, beside it or added to it, the guide does not say.
  const fits = [got.price + got.taxPrice + got.extrasPrice, got.price + got.taxPrice, got.price].find(
    (amount) => amount === request.price || (amount === offer.price && got.taxPrice === tax),
  );
  run.judgeAmount(rules.walkInPrice, fits === undefined ? got.price + got.taxPrice : request.price, [request.price], {
    exchange,
    what: 'price and tax of',
    path: `${COMPONENT}.price`,
  });
  // No deposit at all is a fair reading: the money may be expected to follow by AddPayment.
  run.judgeAmount(
    got.deposit === 0 || got.deposit === request.price - request.outstanding || fits === undefined
      ? rules.walkInDeposit
      : rules.walkInPrice,
    got.deposit,
    [request.price - request.outstanding],
    {
      exchange,
      what: 'a deposit of',
      path: `${COMPONENT}.deposit`,
    },
  );
  if (tax === undefined || got.taxPrice === 0 || isSmallHours(run))
    run.findings.notApplicable(rules.taxMatchesCharge, 'The walk-in shows no tax of its own, or began after midnight.');
  else
    run.judgeAmount(rules.taxMatchesCharge, got.taxPrice, [tax], {
      exchange,
      what: 'the quoted',
      path: `${COMPONENT}.taxPrice`,
    });
}

export function judgeGuests(run: Run, { request, reply: { exchange } }: Sale, { room }: ReservationComponent): void {
  if (room.guest === UNREADABLE) return;
  const path = `${COMPONENT}.room.guest`;
  if (
    !run.judge(rules.walkInAsAsked, room.guest.length >= request.guests.length, {
      exchange,
      path,
      expected: `${request.guests.length} guests`,
      actual: String(room.guest.length),
      fault: 'guests',
    })
  )
    return;
  const ids = room.guest.flatMap(({ guestId }) => guestId ?? []);
  run.judge(rules.guestOwnId, new Set(ids).size === ids.length, {
    exchange,
    path,
    expected: 'an id for each guest',
    actual: `ids [${ids}]`,
  });
  for (const [index, sent] of request.guests.entries()) {
    const shown = room.guest.find((known) => sameDocument(sent, known)) ?? room.guest[index];
    if (shown)
      judgeGuestData(run, rules.guestStored, sent, shown, { exchange, path: `${path}[${room.guest.indexOf(shown)}]` });
  }
}

export function judgeOwnRoom(run: Run, made: Reservation, got: ReservationComponent, exchange: Exchange): boolean {
  const overlaps = (other: ReservationComponent): boolean =>
    other.room.roomId === got.room.roomId &&
    dayOf(other.arrivalDateTime ?? '') < dayOf(got.departureDateTime ?? '') &&
    dayOf(other.departureDateTime ?? '') > dayOf(run.now) &&
    !saysOver(other.room.status);
  const clash = run.bookings.find(
    ({ seen }) => seen.reservationId === made.reservationId || seen.reservationComponent.some(overlaps),
  );
  return run.judge(rules.walkInOwnRoom, !clash, {
    exchange,
    path: `${COMPONENT}.room.roomId`,
    expected: 'a new reservation in a free room',
    actual: `reservation ${made.reservationId} in room ${got.room.roomName}, which clashes with ${clash?.code}`,
  });
}

/** The id is the only code that a walk-in has. If it finds nothing, the surname is tried. */
export async function readBack(run: Run, booking: Booking, { request, reply: { exchange } }: Sale): Promise<void> {
  const made = booking.first;
  const departure = dayOf(made.reservationComponent[0]?.departureDateTime ?? request.departure);
  for (const lookUp of [{ bookingCode: booking.code }, { lastName: request.guests[0]?.lastName1, departure }]) {
    const { result } = await run.attempt.reservation(lookUp);
    if (result?.reservationId !== made.reservationId) continue;
    run.judge(rules.walkInFoundById, 'bookingCode' in lookUp, {
      exchange,
      readBack: run.latest,
      expected: `bookingCode=${booking.code} finds it`,
      actual: 'only its surname does',
    });
    const [difference] = differences(run, made, result);
    judgeUnchanged(run, rules.walkInStored, difference, { exchange, readBack: run.latest });
    Object.assign(booking, { lookUp, seen: result });
    return;
  }
  booking.lookUp = undefined;
  // A PMS that hides every checked-in booking has been reported for that.
  if (!run.failed(rules.found))
    run.judge(rules.walkInStored, false, {
      exchange,
      readBack: run.latest,
      path: '$.result',
      expected: `reservation ${made.reservationId}`,
      actual: 'nothing, by code or by surname',
    });
}
