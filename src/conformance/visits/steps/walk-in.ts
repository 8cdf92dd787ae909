// A guest with no booking takes a room.
import { randomUUID } from 'node:crypto';
import { addDays, at, dayOf } from '../../../../contract/dates.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Call } from '../../ledger/call.js';
import type { Room } from '../../ledger/room.js';
import type { Tag } from '../../ledger/tags.js';
import { blockedBy, unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { companions, traveller } from '../people.js';
import { type Catalogue, type Offer, quote, type Wish } from './offers.js';
import { lookUp, readStay } from './read-back.js';

export interface Terms {
  /** A PMS may hold the price to its own quote, and add the tourist tax itself. */
  addsTax: boolean;
  /** It may also want all paid, and everybody registered. */
  paysAll: boolean;
  change?(sale: RequestOf<'walkInCheckIn'>): Partial<RequestOf<'walkInCheckIn'>>;
  tag?: Tag;
}

export const EVERY_TERMS: Terms[] = [false, true].flatMap((paysAll) =>
  [true, false].map((addsTax) => ({ addsTax, paysAll })),
);

export interface Sold {
  room: Room;
  offer: Offer;
  terms: Terms;
}

export async function saleOf(kiosk: Kiosk, offer: Offer, terms: Terms): Promise<RequestOf<'walkInCheckIn'>> {
  const { arrivalDate, roomTypeId, numberOfAdults, numberOfChildren, boardTypeId } = offer.request;
  const [now, departureDate] = [kiosk.now(), addDays(arrivalDate, offer.nights)];
  const party = { roomTypeId, numberOfAdults, numberOfChildren };
  const tax = (await kiosk.touristTax({ arrivalDate, departureDate, ...party })).result?.price;
  const price = offer.price + ((terms.addsTax && tax) || 0);
  // New people each time: those of an earlier run may still be in the house.
  const seed = randomUUID();
  // If NewGuest has found no free place so far, one is left for it here.
  const leavesPlace = kiosk.tests('newGuest') && !kiosk.ledger.capabilities.of('newGuest').done && !terms.paysAll;
  const sale = {
    ...party,
    arrival: now,
    departure: at(departureDate, '1200'),
    notes_remarks: 'Made by a conformance check',
    price,
    outstanding: terms.paysAll ? 0 : Math.max(0, price - 1013),
    currency: kiosk.ledger.currency,
    boardTypeId,
    guests: [traveller(seed, now), ...companions(seed, now)].slice(0, leavesPlace ? 1 : offer.size),
  };
  return { ...sale, ...terms.change?.(sale) };
}

/** Going on with any other would write to a room that somebody else has. */
export const isOurs = ({ ledger }: Pick<Kiosk, 'ledger'>, room: Room): boolean =>
  room.booking.id === room.booking.shown?.reservationId && !ledger.bookings.rivalOf(room);

/** Reads a sale back. One whose reply was lost is looked for by its guest's surname. */
export async function roomSoldBy(kiosk: Kiosk, call: Call<'walkInCheckIn'>): Promise<Room> {
  const { guests, departure } = call.request;
  if (call.outcome === 'unknown')
    await kiosk.reservation({ lastName: guests?.[0]?.lastName1, departure: dayOf(departure) });
  const [room] = kiosk.ledger.bookings.all().find(({ sale }) => sale === call)?.rooms ?? [];
  if (!room) throw blockedBy(call);
  // A hotel may have moved the other booking to make space.
  const rival = kiosk.ledger.bookings.rivalOf(room)?.booking;
  if (rival?.code) await lookUp(kiosk, rival);
  if (!isOurs(kiosk, room)) throw new VisitBlocked('The walk-in was put in the room of another booking.');
  const findById = (): Promise<Call> => kiosk.reservation({ bookingCode: room.booking.id });
  await findById();
  await kiosk.lateReads.wait('a walk-in by its id', () => !!room.booking.code, findById);
  if (!room.booking.code) await unlessBlocked(() => lookUp(kiosk, room.booking));
  if (room.state !== 'in') throw new VisitBlocked('The walk-in is not in the house. Supply --disposable-code.');
  await readStay(kiosk, room);
  return room;
}

/** A room that is free tonight may be taken tomorrow, so a refusal is followed by another offer or other terms. */
export async function sell(kiosk: Kiosk, catalogue: Catalogue, wishes: Wish[], everyTerms: Terms[]): Promise<Sold> {
  let refusal: Call | undefined;
  for (const wish of wishes) {
    const offer = await quote(kiosk, catalogue, wish);
    if (!offer) continue;
    const tried = new Set<string>();
    for (const terms of everyTerms) {
      const request = await saleOf(kiosk, offer, terms);
      if (tried.has(`${request.price} ${request.outstanding}`)) continue;
      tried.add(`${request.price} ${request.outstanding}`);
      const call = await kiosk.walkInCheckIn(request, terms.tag);
      if (call.outcome !== 'refused') return { room: await roomSoldBy(kiosk, call), offer, terms };
      refusal = call;
    }
  }
  throw refusal ? blockedBy(refusal) : new VisitBlocked('TotalPrice quotes no room that is left.');
}
