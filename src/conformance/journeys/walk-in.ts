// A guest with no booking takes a room.
import { randomUUID } from 'node:crypto';
import { addDays, at, dayOf, minutesBetween, timeOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Guest, Reservation, ReservationComponent } from '../../../contract/models.js';
import type { Money } from '../../../contract/money.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import type { Exchange } from '../../transcript/exchange.js';
import { type Booking, judgeReservation, keep, type Lodging, lodgingIn } from '../bookings.js';
import { differences } from '../effects.js';
import { Halt } from '../line.js';
import { companions, traveller } from '../people.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import type { Reply } from '../wire/inspect.js';
import { UNREADABLE } from '../wire/shape.js';
import { judgeGuestData, sameDocument } from './guest-data.js';
import { UNKNOWN } from './nowhere.js';
import { type Catalogue, type Offer, quoteStay } from './offers.js';
import { judgeRefused } from './refusals.js';
import { quoteTax } from './tax.js';

type Request = RequestOf<'walkInCheckIn'> & { guests: Guest[] };

interface Sale {
  request: Request;
  reply: Reply<'walkInCheckIn'>;
  offer: Offer;
  tax: Money | undefined;
}

const COMPONENT = '$.result.reservationComponent[0]';

/** Until the morning, a PMS may count the night under way as the first. */
export const isSmallHours = (run: Run): boolean => timeOf(run.now) < '0800';

async function ask(run: Run, offer: Offer): Promise<Sale> {
  const { roomTypeId, numberOfNights: nights, numberOfAdults, numberOfChildren, boardTypeId } = offer.request;
  const tax = await quoteTax(run, { roomTypeId, nights, numberOfAdults, numberOfChildren }).catch((error: unknown) => {
    if (error instanceof Halt) return undefined;
    throw error;
  });
  const price = offer.price + (tax || 0);
  if (Number.isNaN(price)) throw new Halt('The quote could not be read.');
  // New people each time: those of an earlier run may still be in the house.
  const seed = randomUUID();
  const party = [traveller(seed, run.now), ...companions(seed, run.now)].slice(0, numberOfAdults + numberOfChildren);
  // If NewGuest has found no free place so far, one is left for it here.
  const leavesPlace = run.findings.timesJudged(rules.guestListed) === 0 && party.length > 1;
  const request = {
    roomTypeId,
    arrival: run.now,
    departure: at(addDays(dayOf(run.now), nights), '1200'),
    numberOfAdults,
    numberOfChildren,
    notes_remarks: 'Made by a conformance check',
    price,
    outstanding: Math.max(0, price - 1013),
    currency: run.currency,
    boardTypeId,
    guests: leavesPlace ? party.slice(0, 1) : party,
  };
  return { request, offer, tax, reply: await run.attempt.walkInCheckIn(request) };
}

function judgeAsAsked(run: Run, { request, offer, tax, reply: { exchange } }: Sale, got: ReservationComponent): void {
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
  if (/^confirm/i.test(got.room.status ?? '') && !run.failed(rules.checkInStatus) && !run.failed(rules.walkInCheckedIn))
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

function judgeGuests(run: Run, { request, reply: { exchange } }: Sale, { room }: ReservationComponent): void {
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

function judgeOwnRoom(run: Run, made: Reservation, got: ReservationComponent, exchange: Exchange): boolean {
  const overlaps = (other: ReservationComponent): boolean =>
    other.room.roomId === got.room.roomId &&
    dayOf(other.arrivalDateTime ?? '') < dayOf(got.departureDateTime ?? '') &&
    dayOf(other.departureDateTime ?? '') > dayOf(run.now) &&
    !/out|cancel/i.test(other.room.status ?? '');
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
async function readBack(run: Run, booking: Booking, { request, reply: { exchange } }: Sale): Promise<void> {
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
    run.judge(rules.walkInStored, !difference, {
      exchange,
      readBack: run.latest,
      expected: '',
      actual: '',
      ...difference,
    });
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

async function moveIn(run: Run, sale: Sale): Promise<Lodging> {
  const { exchange } = sale.reply;
  const made = run.demand(sale.reply, rules.walkInSold);
  const [got] = made.reservationComponent;
  if (!got || !made.reservationId) {
    if (made.reservationComponent.length === 0 && made.reservationComponent !== UNREADABLE)
      run.judge(rules.walkInSold, false, {
        exchange,
        path: '$.result',
        expected: 'the reservation',
        actual: 'no room',
      });
    run.leftBehind.push('A walk-in whose reply did not say which reservation it made.');
    throw new Halt('The walk-in came with no reservation to go on with.');
  }
  const ownRoom = judgeOwnRoom(run, made, got, exchange);
  if (!ownRoom) {
    // Going on would write to a room that somebody else has.
    run.leftBehind.push(`Walk-in ${made.reservationId} in room ${got.room.roomName}, which another booking also has.`);
    throw new Halt('The walk-in was put in the room of another booking.');
  }
  const booking = keep(run, 'walk-in', made.reservationId, made);
  judgeReservation(run, made, exchange);
  judgeAsAsked(run, sale, got);
  judgeGuests(run, sale, got);
  await readBack(run, booking, sale);
  if (run.failed(rules.walkInCheckedIn) || run.failed(rules.walkInStored))
    throw new Halt('The walk-in is not in the house. Supply --disposable-code.');
  return lodgingIn(booking, got);
}

function noteIfUnsure(run: Run, { outcome, exchange }: Reply): void {
  if (outcome === 'unreadable' && !run.silent.has('walkInCheckIn'))
    run.leftBehind.push(`Perhaps a walk-in: request ${exchange.number} got no usable reply.`);
}

/** A room that is free tonight may be taken tomorrow, so a refusal is followed by another offer, never by the same one. */
export async function walkIn(run: Run, catalogue: Catalogue, offer: Offer): Promise<Lodging> {
  let sale = await ask(run, offer);
  const others = [2, 1].flatMap((nights) => catalogue.roomTypes.slice(0, 3).map((roomType) => ({ roomType, nights })));
  const refusedTonight: Reply[] = [];
  for (const { roomType, nights } of others.filter(
    (other) => other.roomType !== offer.roomType || other.nights < offer.request.numberOfNights,
  )) {
    if (sale.reply.outcome !== 'refusal' || (sale.reply.exchange.reply?.status ?? 0) >= 500) break;
    if (sale.offer.request.numberOfNights === 1) refusedTonight.push(sale.reply);
    const next = await quoteStay(run, catalogue, roomType, nights);
    if (next) sale = await ask(run, next);
  }
  if (sale.reply.outcome === 'refusal' && run.failed(rules.clockCurrent))
    throw new Halt("The PMS's clock is wrong, so today's date is not known.");
  if (sale.reply.outcome === 'success') {
    run.judge(rules.availabilityHonest, refusedTonight.length === 0, {
      exchange: refusedTonight[0]?.exchange,
      expected: 'a room, as RoomTypes promised',
      actual: 'a refusal',
    });
  }
  noteIfUnsure(run, sale.reply);
  return moveIn(run, sale);
}

/** The same room type again, where there is one left: it must be another room. */
export async function secondWalkIn(run: Run, catalogue: Catalogue, first: Lodging): Promise<Lodging | undefined> {
  const sameType = first.booking.first.reservationComponent[0]?.room.roomType.roomTypeId;
  const stillOnSale = (await run.kiosk.roomTypes()).roomType.filter(({ isAvailable }) => isAvailable);
  const roomType = stillOnSale.find(({ roomTypeId }) => roomTypeId === sameType) ?? stillOnSale[0];
  const offer = roomType && (await quoteStay(run, catalogue, roomType, 1));
  if (!offer) return undefined;
  const sale = await ask(run, offer);
  noteIfUnsure(run, sale.reply);
  const sold = run.judge(rules.availabilityHonest, sale.reply.outcome !== 'refusal', {
    expected: 'a room, as RoomTypes promised',
    actual: 'a refusal',
    cause: 'isAvailable does not count the rooms that are taken.',
  });
  return sold ? moveIn(run, sale) : undefined;
}

export async function walkInToUnknownType(run: Run, request: RequestOf<'walkInCheckIn'>): Promise<void> {
  const reply = await run.unknown.walkInCheckIn({ ...request, roomTypeId: UNKNOWN });
  judgeRefused(run, rules.refusesNonsense, 'an unknown room type', reply);
  if (reply.result?.reservationId)
    run.leftBehind.push(`Walk-in ${reply.result.reservationId}, which the PMS made for an unknown room type.`);
}
