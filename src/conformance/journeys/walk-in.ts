// A guest with no booking takes a room.
import { randomUUID } from 'node:crypto';
import { addDays, at, dayOf } from '../../../contract/dates.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import { judgeReservation, keep, type Lodging, lodgingIn } from '../bookings.js';
import { Halt, unlessHalted } from '../line.js';
import { companions, traveller } from '../people.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { isTurnedDown, type Reply } from '../wire/inspect.js';
import { UNREADABLE } from '../wire/shape.js';
import { UNKNOWN } from './nowhere.js';
import { type Catalogue, type Offer, quoteStay } from './offers.js';
import { judgeRefused } from './refusals.js';
import { quoteTax } from './tax.js';

import { judgeAsAsked, judgeGuests, judgeOwnRoom, readBack, type Sale } from './walk-in-reply.js';

async function ask(run: Run, offer: Offer, addsTax = !run.taxApart): Promise<Sale> {
  const { roomTypeId, numberOfNights: nights, numberOfAdults, numberOfChildren, boardTypeId } = offer.request;
  const tax = await unlessHalted(() => quoteTax(run, { roomTypeId, nights, numberOfAdults, numberOfChildren }));
  const price = offer.price + ((addsTax && tax) || 0);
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
  // A PMS may hold the price to its own quote, and add the tourist tax itself.
  if (isTurnedDown(sale.reply) && sale.tax) {
    sale = await ask(run, offer, false);
    run.taxApart = sale.reply.outcome === 'success';
  }
  const others = [2, 1].flatMap((nights) => catalogue.roomTypes.slice(0, 3).map((roomType) => ({ roomType, nights })));
  const refusedTonight: Reply[] = [];
  for (const { roomType, nights } of others.filter(
    (other) => other.roomType !== offer.roomType || other.nights < offer.request.numberOfNights,
  )) {
    if (!isTurnedDown(sale.reply)) break;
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
