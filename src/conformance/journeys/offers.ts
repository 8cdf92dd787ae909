// A guest with no booking looks at what is on sale.

import { dayOf } from '../../../contract/dates.js';
import type { Money } from '../../../contract/money.js';
import type { RequestOf, ResultOf } from '../../../contract/operations/index.js';
import { Halt, unlessHalted } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { isTurnedDown } from '../wire/inspect.js';
import { UNREADABLE } from '../wire/shape.js';
import { UNKNOWN } from './nowhere.js';
import { judgeRefused } from './refusals.js';

export type OfferedType = ResultOf<'roomTypes'>['roomType'][number];
type Board = ResultOf<'boardTypes'>['boardType'][number];

export interface Catalogue {
  /** Those on sale, best for the check first. */
  roomTypes: OfferedType[];
  rateIds: string[];
  /** Those that look like nights first. */
  slotIds: string[];
}

export interface Offer {
  roomType: OfferedType;
  boards: Board[];
  request: RequestOf<'totalPrice'> & { numberOfChildren: number; boardTypeId: string };
  price: Money;
}

const onSale = <T extends { isAvailable: boolean }>(items: readonly T[]): T[] =>
  items.filter(({ isAvailable }) => isAvailable !== false);

function judgeList<T>(run: Run, items: T[], idOf: (item: T) => string): T[] {
  const ids = items.map(idOf);
  if (items !== UNREADABLE && ids.every(Boolean)) {
    run.judge(rules.listsUsable, ids.length > 0 && new Set(ids).size === ids.length, {
      expected: 'entries with distinct ids',
      actual: `ids [${ids.slice(0, 20)}]`,
      path: '$.result',
      fault: run.latest.operation,
    });
  }
  return items.filter(idOf);
}

/** A list that fails is reported, and the walk-in goes on without it. */
const listOr = async <T>(read: () => Promise<T[]>): Promise<T[]> => (await unlessHalted(read)) ?? [];

export async function readCatalogue(run: Run): Promise<Catalogue> {
  const { kiosk } = run;
  await listOr(async () => judgeList(run, (await kiosk.guestTypes()).guestType, (type) => type.guestTypeId));
  const slots = await listOr(async () =>
    judgeList(run, (await kiosk.timeSlots()).timeSlots, (slot) => slot.timeSlotId),
  );
  const rates = await listOr(async () => judgeList(run, await kiosk.rates(), (rate) => rate.rateId));
  const types = judgeList(run, (await kiosk.roomTypes()).roomType, (type) => type.roomTypeId);

  for (const { room } of run.bookings.flatMap(({ seen }) => seen.reservationComponent)) {
    const listed = types.find(({ roomTypeId }) => roomTypeId === room.roomType.roomTypeId);
    const [expected = '', actual = ''] = [room.roomType, listed].map(
      (type) => `${type?.roomTypeName} for ${type?.maxOccupancy}`,
    );
    if (listed && !/undefined|NaN/.test(expected + actual))
      run.judge(rules.typesAgree, expected === actual, {
        expected,
        actual,
        path: `$.result.roomType[${types.indexOf(listed)}]`,
      });
  }
  const hourly = (name = ''): number =>
    /night|noche|nuit|nacht|nott|noite/i.test(name) ? -1 : Number(/hour|hora|heure|stund|\d ?h\b|day.?use/i.test(name));
  return {
    // A room for three tests adults and children, and one late in the list shows a PMS that always sells the first.
    roomTypes: onSale(types)
      .reverse()
      .sort((one, other) => Math.min(other.maxOccupancy || 1, 3) - Math.min(one.maxOccupancy || 1, 3)),
    rateIds: onSale(rates).map(({ rateId }) => rateId),
    slotIds: onSale(slots)
      .sort((one, other) => hourly(one.timeSlotName) - hourly(other.timeSlotName))
      .map(({ timeSlotId }) => timeSlotId),
  };
}

/** Undefined if the PMS will not quote this stay: the room may be free for fewer nights. */
export async function quoteStay(
  run: Run,
  { rateIds, slotIds }: Catalogue,
  roomType: OfferedType,
  nights: number,
): Promise<Offer | undefined> {
  const { roomTypeId } = roomType;
  const size = Math.min(roomType.maxOccupancy || 1, 3);
  const listed = await listOr(async () =>
    judgeList(
      run,
      (await run.kiosk.boardTypes({ RoomTypeId: roomTypeId, NumberGuests: size, Nights: nights })).boardType,
      (board) => board.boardTypeId,
    ),
  );
  const boards = onSale(listed);
  const stay = {
    arrivalDate: dayOf(run.now),
    numberOfNights: nights,
    roomTypeId,
    numberOfAdults: Math.min(size, 2),
    numberOfChildren: Math.max(size - 2, 0),
    boardTypeId: boards.at(-1)?.boardTypeId ?? '0',
  };
  // A rate or a slot may be meant for other stays than this one.
  for (const rateId of rateIds.length > 0 ? rateIds.slice(0, 3) : ['0']) {
    for (const timeSlotId of slotIds.length > 0 ? slotIds.slice(0, 2) : ['0']) {
      const request = { ...stay, timeSlotId, rateId };
      const reply = await run.attempt.totalPrice(request);
      if (isTurnedDown(reply)) continue;
      const { stayPrice, currency } = run.demand(reply);
      run.currency ||= currency;
      return { roomType, boards, request, price: stayPrice };
    }
  }
  return undefined;
}

export async function compareQuotes(run: Run, catalogue: Catalogue, { request, price, boards }: Offer): Promise<void> {
  if (Number.isNaN(price)) throw new Halt('stayPrice could not be read.');
  const priceWith = async (change: Partial<Offer['request']>): Promise<Money> =>
    (await run.attempt.totalPrice({ ...request, ...change })).result?.stayPrice ?? Number.NaN;
  const path = '$.result.stayPrice';

  // A slot of some hours costs the same whatever the nights, so any one slot that follows them is enough.
  let follows: boolean | undefined;
  let prices = '';
  for (const timeSlotId of new Set([request.timeSlotId, ...catalogue.slotIds.slice(0, 4)])) {
    const [one, two] = [
      await priceWith({ timeSlotId, numberOfNights: 1 }),
      await priceWith({ timeSlotId, numberOfNights: 2 }),
    ];
    if (Number.isNaN(one + two)) continue;
    prices ||= `${run.money(one)} for one night, ${run.money(two)} for two`;
    follows = one > 0 && two > one;
    if (follows) break;
  }
  if (follows !== undefined)
    run.judge(rules.quoteNights, follows, {
      expected: 'a price above 0, and higher for two nights',
      actual: prices,
      path,
    });

  const judge = (holds: boolean, fault: string, expected: string, actual: Money): unknown =>
    Number.isNaN(actual) || run.judge(rules.quoteChoices, holds, { expected, actual: run.money(actual), path, fault });
  const again = await priceWith({});
  judge(again === price, 'repeat', `${run.money(price)}, as a moment ago`, again);
  const [first, chosen] = [boards[0], boards.at(-1)];
  if (first && chosen && Math.abs(first.price - chosen.price) > 0) {
    const other = await priceWith({ boardTypeId: first.boardTypeId });
    judge(
      Math.sign(other - price) === Math.sign(first.price - chosen.price),
      'board',
      `${first.price < chosen.price ? 'less' : 'more'} than ${run.money(price)}, as BoardTypes prices the boards`,
      other,
    );
  }
  if (chosen && chosen.price > 0 && request.numberOfNights > 1) {
    const { result } = await run.attempt.boardTypes({
      RoomTypeId: request.roomTypeId,
      NumberGuests: request.numberOfAdults + request.numberOfChildren,
      Nights: 1,
    });
    const forOneNight = result?.boardType.find(({ boardTypeId }) => boardTypeId === chosen.boardTypeId)?.price;
    run.judge(rules.quoteChoices, forOneNight !== chosen.price, {
      expected: 'a lower board price for fewer nights',
      actual: run.money(chosen.price),
      path: '$.result.boardType',
      fault: 'board nights',
    });
  }
  const alone = { numberOfAdults: 1, numberOfChildren: 0 };
  if (chosen && request.numberOfAdults > 1) {
    // A room may cost the same for one as for two. A board that is priced by the guest cannot.
    const { result } = await run.attempt.boardTypes({
      RoomTypeId: request.roomTypeId,
      NumberGuests: 1,
      Nights: request.numberOfNights,
    });
    const byTheGuest = result?.boardType.some(
      (board) => board.boardTypeId === chosen.boardTypeId && board.price < chosen.price,
    );
    const forOne = byTheGuest ? await priceWith(alone) : Number.NaN;
    judge(forOne < price, 'party', `less than ${run.money(price)} for one guest`, forOne);
  }
  const choices = {
    'room type': catalogue.roomTypes.map(({ roomTypeId }) => ({ ...alone, roomTypeId })),
    rate: catalogue.rateIds.map((rateId) => ({ rateId })),
  };
  for (const [what, changes] of Object.entries(choices)) {
    const quotes: Money[] = [];
    for (const change of changes.slice(0, 4)) if (new Set(quotes).size < 2) quotes.push(await priceWith(change));
    if (quotes.length > 1)
      judge(new Set(quotes).size > 1, what, `a price that depends on the ${what}`, quotes[0] ?? Number.NaN);
  }
  judgeRefused(
    run,
    rules.refusesNonsense,
    'an unknown room type',
    await run.unknown.totalPrice({ ...request, roomTypeId: UNKNOWN }),
  );
}

/** The first stay that the PMS will quote. */
export async function browse(run: Run, catalogue: Catalogue): Promise<Offer> {
  if (catalogue.roomTypes.length === 0)
    throw new Halt('No room type has isAvailable: true. Free a room for tonight and tomorrow.');
  for (const nights of [2, 1]) {
    for (const roomType of catalogue.roomTypes.slice(0, 3)) {
      const offer = await quoteStay(run, catalogue, roomType, nights);
      if (offer) return offer;
    }
  }
  run.judge(rules.succeeds, false, {
    expected: 'a quote for some listed room type, board, slot and rate',
    actual: 'a refusal of each',
    path: '$.returnCode',
    fault: 'totalPrice',
  });
  throw new Halt('TotalPrice quotes nothing.');
}
