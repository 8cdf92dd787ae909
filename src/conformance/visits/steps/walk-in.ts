// Creates a walk-in: a guest without a booking gets a room.
import { randomUUID } from 'node:crypto';
import { addDays, at, dayOf } from '../../../../contract/dates.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Call } from '../../ledger/call.js';
import type { Room } from '../../ledger/room.js';
import type { Tag } from '../../ledger/tags.js';
import { blockedBy, unlessBlocked, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { companions, testGuest } from '../people.js';
import { type Catalogue, type Offer, quote, type StayQuery } from './offers.js';
import { lookUp, readStay } from './read-back.js';

export interface SaleOptions {
  /** False for a PMS that requires exactly its quoted price, and adds the tourist tax itself. */
  addsTax: boolean;
  /** True for a PMS that requires full payment and the registration of every guest. */
  paysAll: boolean;
  change?(sale: RequestOf<'walkInCheckIn'>): Partial<RequestOf<'walkInCheckIn'>>;
  tag?: Tag;
}

export const ALL_SALE_OPTIONS: SaleOptions[] = [false, true].flatMap((paysAll) =>
  [true, false].map((addsTax) => ({ addsTax, paysAll })),
);

export interface Sold {
  room: Room;
  offer: Offer;
  saleOptions: SaleOptions;
}

export async function saleOf(
  kiosk: Kiosk,
  offer: Offer,
  saleOptions: SaleOptions,
): Promise<RequestOf<'walkInCheckIn'>> {
  const { arrivalDate, roomTypeId, numberOfAdults, numberOfChildren, boardTypeId } = offer.request;
  const [now, departureDate] = [kiosk.now(), addDays(arrivalDate, offer.nights)];
  const party = { roomTypeId, numberOfAdults, numberOfChildren };
  const tax = (await kiosk.touristTax({ arrivalDate, departureDate, ...party })).result?.price;
  const price = offer.price + ((saleOptions.addsTax && tax) || 0);
  // Use new guests each time, because the guests of an earlier run may still be checked in.
  const seed = randomUUID();
  // If NewGuest has not succeeded yet, leave a free place for it.
  const leavesPlace = kiosk.tests('newGuest') && !kiosk.ledger.capabilities.of('newGuest').done && !saleOptions.paysAll;
  const sale = {
    ...party,
    arrival: now,
    departure: at(departureDate, '1200'),
    notes_remarks: 'Made by a conformance check',
    price,
    outstanding: saleOptions.paysAll ? 0 : Math.max(0, price - 1013),
    currency: kiosk.ledger.currency,
    boardTypeId,
    guests: [testGuest(seed, now), ...companions(seed, now)].slice(0, leavesPlace ? 1 : offer.size),
  };
  return { ...sale, ...saleOptions.change?.(sale) };
}

/** False if the room belongs to another booking. The checker must not write to such a room. */
export const isOurs = ({ ledger }: Pick<Kiosk, 'ledger'>, room: Room): boolean =>
  room.booking.id === room.booking.shown?.reservationId && !ledger.bookings.conflictingRoomOf(room);

/** Reads a walk-in back. If its reply was lost, this searches by the surname of its guest. */
export async function roomSoldBy(kiosk: Kiosk, call: Call<'walkInCheckIn'>): Promise<Room> {
  const { guests, departure } = call.request;
  if (call.outcome === 'unknown')
    await kiosk.reservation({ lastName: guests?.[0]?.lastName1, departure: dayOf(departure) });
  const [room] = kiosk.ledger.bookings.all().find(({ sale }) => sale === call)?.rooms ?? [];
  if (!room) throw blockedBy(call);
  // A hotel may have moved the other booking to make space.
  const conflicting = kiosk.ledger.bookings.conflictingRoomOf(room)?.booking;
  if (conflicting?.code) await lookUp(kiosk, conflicting);
  if (!isOurs(kiosk, room)) throw new VisitBlocked('The walk-in was put in the room of another booking.');
  const findById = (): Promise<Call> => kiosk.reservation({ bookingCode: room.booking.id });
  await findById();
  await kiosk.lateReads.wait('a walk-in by its id', () => !!room.booking.code, findById);
  if (!room.booking.code) await unlessBlocked(() => lookUp(kiosk, room.booking));
  if (room.state !== 'in') throw new VisitBlocked('The walk-in is not checked in. Supply --disposable-code.');
  await readStay(kiosk, room);
  return room;
}

/** A room that is free tonight may be taken tomorrow, so after a refusal this tries other options or another offer. */
export async function sell(
  kiosk: Kiosk,
  catalogue: Catalogue,
  queries: StayQuery[],
  optionsToTry: SaleOptions[],
): Promise<Sold> {
  let refusal: Call | undefined;
  for (const query of queries) {
    const offer = await quote(kiosk, catalogue, query);
    if (!offer) continue;
    const tried = new Set<string>();
    for (const saleOptions of optionsToTry) {
      const request = await saleOf(kiosk, offer, saleOptions);
      if (tried.has(`${request.price} ${request.outstanding}`)) continue;
      tried.add(`${request.price} ${request.outstanding}`);
      const call = await kiosk.walkInCheckIn(request, saleOptions.tag);
      if (call.outcome !== 'refused') return { room: await roomSoldBy(kiosk, call), offer, saleOptions };
      refusal = call;
    }
  }
  throw refusal ? blockedBy(refusal) : new VisitBlocked('TotalPrice gives no quote for any available room.');
}
