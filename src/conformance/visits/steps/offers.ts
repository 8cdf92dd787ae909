// Reads the catalogue and gets quotes, as for a guest without a booking.
import { addDays, dayOf } from '../../../../contract/dates.js';
import type { RoomType } from '../../../../contract/models.js';
import type { Money } from '../../../../contract/money.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import { MOST_RATES } from '../../ledger/offers.js';
import { madeUp, UNUSUAL } from '../../ledger/tags.js';
import { blockedBy, resultOf, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { UNKNOWN } from '../unknown-ids.js';

export interface Catalogue {
  /** The available room types. The most useful one for the checker comes first. */
  roomTypes: RoomType[];
  rateIds: string[];
  /** After the first quote, a slot whose price depends on the nights comes first. */
  slotIds: string[];
  /** Quotes use the last board of the list. This is set if TotalPrice refuses that board. */
  usesFirstBoard?: boolean;
}

export interface StayQuery {
  roomType: RoomType;
  nights: number;
  size: number;
}

export interface Offer extends StayQuery {
  boardIds: string[];
  request: RequestOf<'totalPrice'> & { numberOfChildren: number };
  price: Money;
}

const MOST_SLOTS = 6;
const MOST_BOARDS = 4;

const onSale = <T extends { isAvailable: boolean }>(items: readonly T[] = []): T[] =>
  items.filter((item) => item.isAvailable !== false && Object.values(item)[0]);

const partyFor = ({ maxOccupancy }: RoomType): number => Math.min(maxOccupancy || 1, 3);

/**
 * A room for three comes first, to test adults and children.
 * A type late in the list detects a PMS that always sells the first type.
 */
export const typesOnSale = async (kiosk: Kiosk): Promise<RoomType[]> =>
  onSale(resultOf(await kiosk.roomTypes()).roomType)
    .reverse()
    .sort((one, other) => partyFor(other) - partyFor(one));

export async function readCatalogue(kiosk: Kiosk): Promise<Catalogue> {
  await kiosk.guestTypes();
  return {
    slotIds: onSale((await kiosk.timeSlots()).result?.timeSlots).map(({ timeSlotId }) => timeSlotId),
    rateIds: onSale((await kiosk.rates()).result).map(({ rateId }) => rateId),
    roomTypes: await typesOnSale(kiosk),
  };
}

/** The stay that tests the most comes first. Later ones suit a hotel that has a minimum stay or accepts no children. */
export function stayQueriesFrom({ roomTypes }: Catalogue): StayQuery[] {
  const queries = (types: number, lengths: number[], size?: number): StayQuery[] =>
    lengths.flatMap((nights) =>
      roomTypes.slice(0, types).map((roomType) => ({ roomType, nights, size: size ?? partyFor(roomType) })),
    );
  return [...queries(3, [2, 1]), ...queries(2, [3, 4, 5, 7]), ...queries(2, [2, 1, 3, 7], 1), ...queries(1, [14, 30])];
}

/** Undefined if the PMS will not quote this stay. */
export async function quote(kiosk: Kiosk, catalogue: Catalogue, query: StayQuery): Promise<Offer | undefined> {
  const { rateIds, slotIds, usesFirstBoard } = catalogue;
  const { roomType, nights, size } = query;
  const boards = await kiosk.boardTypes({ RoomTypeId: roomType.roomTypeId, NumberGuests: size, Nights: nights });
  const boardIds = onSale(boards.result?.boardType).map(({ boardTypeId }) => boardTypeId);
  const stay = {
    arrivalDate: dayOf(kiosk.now()),
    numberOfNights: nights,
    roomTypeId: roomType.roomTypeId,
    numberOfAdults: Math.min(size, 2),
    numberOfChildren: Math.max(size - 2, 0),
    boardTypeId: boardIds.at(usesFirstBoard ? 0 : -1) ?? '0',
  };
  // A rate or a time slot may not apply to this stay, so try several.
  for (const rateId of rateIds.length > 0 ? rateIds.slice(0, 3) : ['0'])
    for (const timeSlotId of slotIds.length > 0 ? slotIds.slice(0, MOST_SLOTS) : ['0']) {
      const request = { ...stay, timeSlotId, rateId };
      const call = await kiosk.totalPrice(request);
      if (call.outcome === 'refused') continue;
      if (Number.isNaN(resultOf(call).stayPrice)) throw new VisitBlocked('stayPrice could not be read.');
      return { ...query, boardIds, request, price: resultOf(call).stayPrice };
    }
  return undefined;
}

/** A slot of a few hours has one price for any number of nights. Its name is free text, so the prices decide. */
async function preferNightlySlot(kiosk: Kiosk, catalogue: Catalogue, { request, nights }: Offer): Promise<void> {
  for (const timeSlotId of catalogue.slotIds.slice(0, MOST_SLOTS)) {
    const priceFor = async (numberOfNights: number): Promise<Money | undefined> =>
      (await kiosk.totalPrice({ ...request, timeSlotId, numberOfNights }, UNUSUAL)).result?.stayPrice;
    if (Number(await priceFor(nights)) < Number(await priceFor(nights + 2))) {
      catalogue.slotIds = [...new Set([timeSlotId, ...catalogue.slotIds])];
      return;
    }
  }
}

async function offerAmong(kiosk: Kiosk, catalogue: Catalogue, queries: StayQuery[]): Promise<Offer | undefined> {
  for (const query of queries) {
    const offer = await quote(kiosk, catalogue, query);
    if (!offer) continue;
    await preferNightlySlot(kiosk, catalogue, offer);
    return (catalogue.slotIds[0] !== offer.request.timeSlotId && (await quote(kiosk, catalogue, query))) || offer;
  }
  return undefined;
}

export async function firstOffer(kiosk: Kiosk, catalogue: Catalogue): Promise<Offer> {
  const queries = stayQueriesFrom(catalogue);
  let offer = await offerAmong(kiosk, catalogue, queries);
  if (!offer) {
    catalogue.usesFirstBoard = true;
    offer = await offerAmong(kiosk, catalogue, queries.slice(0, 2));
  }
  if (offer) return offer;
  const { refused } = kiosk.ledger.capabilities.of('totalPrice');
  const ask = 'Free a room for tonight and tomorrow.';
  throw refused ? blockedBy(refused, ask) : new VisitBlocked(`No room type has isAvailable: true. ${ask}`);
}

/** Quotes the boards with each rate: all of them for one adult, and two of them for two adults and three nights. */
async function compareBoards(kiosk: Kiosk, { rateIds }: Catalogue, offer: Offer): Promise<void> {
  const { request, roomType, nights } = offer;
  // An offer of more than two nights shows that the hotel has a minimum stay.
  const stays = [
    { numberOfAdults: 1, numberOfNights: nights > 2 ? nights : 1, mostBoards: MOST_BOARDS },
    { numberOfAdults: Math.min(partyFor(roomType), 2), numberOfNights: Math.max(nights, 3), mostBoards: 2 },
  ];
  for (const { mostBoards, ...stay } of stays) {
    const asked = { RoomTypeId: request.roomTypeId, NumberGuests: stay.numberOfAdults, Nights: stay.numberOfNights };
    const boards = onSale((await kiosk.boardTypes(asked, UNUSUAL)).result?.boardType);
    if (boards.length < 2) return;
    for (const { boardTypeId } of [...boards.slice(0, 1), ...boards.slice(1).slice(1 - mostBoards)])
      for (const rateId of new Set([request.rateId, ...rateIds.slice(0, MOST_RATES)]))
        await kiosk.totalPrice({ ...request, ...stay, numberOfChildren: 0, boardTypeId, rateId }, UNUSUAL);
  }
}

/** Changes one parameter at a time. */
export async function compareQuotes(kiosk: Kiosk, catalogue: Catalogue, offer: Offer): Promise<void> {
  const { request, nights, size, boardIds } = offer;
  const alone = { numberOfAdults: 1, numberOfChildren: 0 };
  const boards = { RoomTypeId: request.roomTypeId, NumberGuests: size, Nights: nights };
  for (const change of [{ Nights: nights + 1 }, { NumberGuests: Math.max(size - 1, 1) }])
    await kiosk.boardTypes({ ...boards, ...change }, UNUSUAL);
  const changes = [
    {},
    ...catalogue.slotIds
      .slice(0, MOST_SLOTS)
      .flatMap((id) =>
        [...new Set([1, nights, nights + 1, nights + 2])].map((count) => ({ timeSlotId: id, numberOfNights: count })),
      ),
    { boardTypeId: boardIds[0] ?? '0' },
    { numberOfAdults: 1 },
    ...catalogue.rateIds.slice(0, MOST_RATES).map((rateId) => ({ rateId })),
    ...catalogue.roomTypes.slice(0, 4).map(({ roomTypeId }) => ({ ...alone, roomTypeId })),
  ];
  for (const change of changes) await kiosk.totalPrice({ ...request, ...change }, UNUSUAL);
  await compareBoards(kiosk, catalogue, offer);
  await kiosk.totalPrice({ ...request, roomTypeId: UNKNOWN }, madeUp('roomTypeId'));
}

export async function compareTaxes(kiosk: Kiosk, { roomTypeId, maxOccupancy }: RoomType): Promise<void> {
  const arrivalDate = dayOf(kiosk.now());
  const least = { arrivalDate, departureDate: addDays(arrivalDate, 1), numberOfAdults: 1, numberOfChildren: 0 };
  for (const more of [{}, { departureDate: addDays(arrivalDate, 2) }, { numberOfAdults: maxOccupancy > 1 ? 2 : 1 }])
    await kiosk.touristTax({ ...least, roomTypeId, ...more });
}
