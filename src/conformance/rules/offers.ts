// The lists and prices that a guest without a booking sees.
import type { RoomType } from '../../../contract/models.js';
import { type OperationName, operations } from '../../../contract/operations/index.js';
import { type Call, isValidRequest, UNREADABLE } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { boardPriceIn, boardsFor } from '../ledger/offers.js';
import { type Evidence, type Outcomes, shownBy, verify, verifyAtLeastOnce } from './outcome.js';
import { type Pair, pairsWith, quoteWith, stayPriceOf } from './pairs.js';
import type { Rule } from './rule.js';

type QuotePair = Pair<'totalPrice'>;

const LISTS: OperationName[] = ['guestTypes', 'roomTypes', 'boardTypes', 'timeSlots', 'rates'];

const listsUsable: Rule = {
  id: 'offers.lists',
  level: 'should',
  section: '7.1-7.5',
  operation: 'roomTypes',
  text: 'Each walk-in list has at least one entry, and each entry has a different id.',
  problem: '{operation} returned an empty list, or two entries with the same id.',
  impact: 'A walk-in guest has nothing to choose, or gets a different item than the chosen one.',
  harm: 'blocks-guest',
  fix: 'Return each item that the hotel sells exactly once.',
  *check({ call }) {
    const { name, result } = call;
    if (!LISTS.includes(name) || !result || !isValidRequest(call)) return;
    const items = (name === 'rates' ? result : Object.values(result)[0]) as object[];
    // The id is the first field of each entry.
    const ids = items.map((item) => Object.values(item)[0]);
    if (items === UNREADABLE || !ids.every(Boolean)) return;
    yield verify(ids.length > 0 && new Set(ids).size === ids.length, () => ({
      problem: `${operations[name].title} returned ${ids.length > 0 ? 'two entries with the same id' : 'an empty list'}.`,
      expected: 'entries with different ids',
      actual: `ids [${ids.slice(0, 20)}]`,
      path: '$.result',
      variant: name,
    }));
  },
};

/** Undefined if a value is missing from the reply. */
function describeType({ roomTypeName, maxOccupancy }: RoomType, withName: boolean): string | undefined {
  if (!Number.isFinite(maxOccupancy) || (withName && roomTypeName === undefined)) return undefined;
  return `${withName ? `roomTypeName "${roomTypeName}", ` : ''}maxOccupancy ${maxOccupancy}`;
}

const typesAgree: Rule = {
  id: 'offers.room-types',
  level: 'should',
  section: '7.1-7.5',
  operation: 'roomTypes',
  text: 'A room type has the same name and maxOccupancy in RoomTypes and in a reservation.',
  problem: 'RoomTypes and a reservation show different data for the same room type.',
  impact: 'The kiosk shows the wrong room name, or allows the wrong number of guests.',
  harm: 'wrong-data',
  fix: 'Read the room type from the same table in both operations.',
  *check({ call }, { capabilities, bookings }) {
    if (call.name !== 'roomTypes' || !call.result || !isValidRequest(call)) return;
    const listed = call.result.roomType;
    const languageChangedAt = capabilities.of('selectedCultureName').done?.ended ?? 0;
    for (const { booked } of bookings.rooms().slice(-8)) {
      const bookedType = booked.shown?.room.roomType;
      const listedType = listed.find(({ roomTypeId }) => roomTypeId === bookedType?.roomTypeId);
      if (!bookedType || !listedType) continue;
      const isSameLanguage = (booked.read?.started ?? 0) > languageChangedAt;
      const [expected, actual] = [bookedType, listedType].map((type) => describeType(type, isSameLanguage));
      if (!expected || !actual) continue;
      yield verify(expected === actual, {
        expected,
        actual,
        path: `$.result.roomType[${listed.indexOf(listedType)}]`,
        suspects: ['roomTypes', booked.read?.name ?? 'reservation'],
        topics: ['room'],
        isDisagreement: true,
      });
    }
  },
};

const pricedPairs = (call: Call<'totalPrice'>, ledger: Ledger): QuotePair[] =>
  pairsWith(call, ledger).filter(({ less, more }) => !Number.isNaN(stayPriceOf(less) + stayPriceOf(more)));

const evidenceOf = ({ less, more, field }: QuotePair, ledger: Ledger): Omit<Evidence, 'expected'> => ({
  ...shownBy(less, more, '$.result.stayPrice'),
  actual: ledger.money(stayPriceOf(more)),
  variant: field ?? 'repeat',
  topics: ['stay-price'],
});

/** A parameter is ignored if `valuesNeeded` of its values have the same price, and no two quotes in the run differ. */
function* checkNotIgnored(
  field: 'numberOfNights' | 'roomTypeId' | 'rateId',
  valuesNeeded: number,
  pairs: QuotePair[],
  ledger: Ledger,
): Outcomes {
  const series = pairs.filter((pair) => pair.field === field);
  const [first] = series;
  if (!first) return;
  const values = new Set(series.flatMap(({ less, more }) => [less.request[field], more.request[field]]));
  const changesPrice = series.some(({ less, more }) => stayPriceOf(less) !== stayPriceOf(more));
  if (!changesPrice && values.size < valuesNeeded) return;
  yield verifyAtLeastOnce(field, changesPrice, {
    ...evidenceOf(first, ledger),
    problem: `TotalPrice returned the same price for different values of ${field}.`,
    expected: `a price other than ${ledger.money(stayPriceOf(first.less))}`,
    assumesControl: true,
  });
}

const nights: Rule = {
  id: 'quote.nights',
  level: 'must',
  section: '7.6',
  operation: 'totalPrice',
  text: 'The price of a stay depends on the number of nights.',
  problem: 'TotalPrice returned the same price for different values of numberOfNights.',
  impact: 'A walk-in guest pays the wrong price for the stay.',
  harm: 'money',
  fix: 'Add the price of each night in numberOfNights.',
  *check({ call }, ledger) {
    // Two values are not enough, because the second night may be free.
    if (call.name === 'totalPrice') yield* checkNotIgnored('numberOfNights', 3, pricedPairs(call, ledger), ledger);
  },
};

/** A rate may include a board. Then the two boards have different prices with another rate. */
function isBoardInRate({ less, more }: QuotePair, ledger: Ledger): boolean {
  const rates = ledger.capabilities.of('rates').done?.result ?? [];
  return rates.some(({ rateId }) => {
    const priceWithRate = (quote: Call<'totalPrice'>): number => stayPriceOf(quoteWith(quote, { rateId }, ledger));
    return Math.abs(priceWithRate(more) - priceWithRate(less)) > 0;
  });
}

function* checkQuotePair(pair: QuotePair, call: Call, ledger: Ledger): Outcomes {
  const { less, more, field } = pair;
  const rise = stayPriceOf(more) - stayPriceOf(less);
  const firstPrice = (): string => ledger.money(stayPriceOf(less));
  const listedBoardPrice = ({ request }: Call<'totalPrice'>): number =>
    boardPriceIn(boardsFor(ledger.capabilities, request, call), request.boardTypeId);
  if (!field) {
    yield verify(rise === 0, () => ({
      ...evidenceOf(pair, ledger),
      problem: 'TotalPrice returned two different prices for the same request.',
      expected: firstPrice(),
      fix: 'Calculate the price only from the request and the price list.',
    }));
    return;
  }
  // A room may cost the same for one guest and for two. A board that is priced per guest cannot.
  const affectsBoard = field === 'boardTypeId' || field === 'numberOfAdults';
  const boardRise = affectsBoard ? listedBoardPrice(more) - listedBoardPrice(less) : 0;
  if (boardRise) {
    if (field === 'boardTypeId' && rise === 0 && isBoardInRate(pair, ledger)) return;
    const listsLessForMoreGuests = field === 'numberOfAdults' && boardRise < 0;
    const disagreeing: OperationName[] = listsLessForMoreGuests
      ? ['boardTypes', 'totalPrice']
      : ['totalPrice', 'boardTypes'];
    yield verify(Math.sign(rise) === Math.sign(boardRise), () => ({
      ...evidenceOf(pair, ledger),
      problem: `With another ${field}, BoardTypes shows a ${boardRise > 0 ? 'higher' : 'lower'} price, but TotalPrice does not.`,
      expected: `${boardRise > 0 ? 'more' : 'less'} than ${firstPrice()}`,
      // A price that does not change at all shows that TotalPrice ignores the parameter.
      suspects: rise === 0 && !listsLessForMoreGuests ? ['totalPrice'] : disagreeing,
      topics: ['stay-price', 'board-price'],
    }));
    return;
  }
  // One more night may be cheaper because of an offer. A stay that is twice as long is not.
  const isTwiceAsLong = field === 'numberOfNights' && more.request.numberOfNights >= 2 * less.request.numberOfNights;
  const isLargerParty = field === 'numberOfAdults' || field === 'numberOfChildren';
  if (isTwiceAsLong || isLargerParty)
    yield verify(rise >= 0, () => ({
      ...evidenceOf(pair, ledger),
      problem: `TotalPrice returned a lower price for a higher ${field}.`,
      expected: `at least ${firstPrice()}`,
    }));
}

function* checkBoardNights({ less, more, field }: Pair<'boardTypes'>, ledger: Ledger): Outcomes {
  if (field !== 'Nights') return;
  const board = less.result?.boardType.findLast(({ price }) => price > 0);
  const longerPrice = boardPriceIn(more, board?.boardTypeId);
  if (!board || Number.isNaN(longerPrice)) return;
  yield verify(longerPrice > board.price, {
    ...shownBy(less, more, '$.result.boardType'),
    problem: 'BoardTypes did not return a higher price for more nights.',
    expected: `more than ${ledger.money(board.price)}`,
    actual: ledger.money(longerPrice),
    fix: 'Multiply the price of each board by Nights.',
    variant: 'board nights',
    suspects: ['boardTypes'],
    topics: ['board-price'],
  });
}

const choices: Rule = {
  id: 'quote.choices',
  level: 'should',
  section: '7.6',
  operation: 'totalPrice',
  text: 'TotalPrice depends on the room type, guests, board and rate, and on nothing outside the request. A board price depends on the nights.',
  problem: '{operation} returned a price that does not follow the parameters of the request.',
  impact: 'A walk-in guest sees or pays the wrong price.',
  harm: 'money',
  fix: 'Use every parameter of the request to calculate the price.',
  *check({ call }, ledger) {
    if (call.name === 'boardTypes') for (const pair of pairsWith(call, ledger)) yield* checkBoardNights(pair, ledger);
    if (call.name !== 'totalPrice') return;
    const pairs = pricedPairs(call, ledger);
    for (const pair of pairs) yield* checkQuotePair(pair, call, ledger);
    yield* checkNotIgnored('roomTypeId', 2, pairs, ledger);
    yield* checkNotIgnored('rateId', 2, pairs, ledger);
  },
};

export const rules = { listsUsable, typesAgree, nights, choices };
