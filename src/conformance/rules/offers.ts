// What is on sale to a guest with no booking, and at what price.
import type { Money } from '../../../contract/money.js';
import { type Call, isValidRequest, UNREADABLE } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { offerBefore } from '../ledger/offers.js';
import { answerOf } from './evidence.js';
import { about, type Court } from './legacy-rule.js';
import { type Pair, pairsWith } from './pairs.js';
import { rules as service } from './service.js';

const lists = about('7.1-7.5', 'roomTypes');
const quote = about('7.6', 'totalPrice');

export const rules = {
  listsUsable: lists.should(
    'offers.lists',
    'Each list has entries, with distinct ids.',
    'List what the hotel sells, once each.',
  ),
  typesAgree: lists.should(
    'offers.room-types',
    'A room type has the same name and size in RoomTypes as in a reservation.',
    'Read both from one table.',
  ),
  nights: quote.must('quote.nights', 'The price of a stay depends on its nights.', 'Multiply by numberOfNights.'),
  choices: quote.should(
    'quote.choices',
    "A quote follows the room type, the party, the board and the rate, a board's price follows the nights, and asking again changes nothing.",
    'Use every parameter of the request.',
  ),
};

const path = '$.result.stayPrice';
const priceOf = ({ result }: Call<'totalPrice'>): Money => result?.stayPrice ?? Number.NaN;

function judgeList({ name, result }: Call, { findings }: Court): void {
  const items = (name === 'rates' ? result : Object.values(result ?? {})[0]) as object[];
  const ids = items.map((item) => Object.values(item)[0]);
  if (items !== UNREADABLE && ids.every(Boolean))
    findings.judge(rules.listsUsable, ids.length > 0 && new Set(ids).size === ids.length, {
      expected: 'entries with distinct ids',
      actual: `ids [${ids.slice(0, 20)}]`,
      path: '$.result',
      fault: name,
    });
}

function judgeRoomTypes({ result }: Call<'roomTypes'>, { findings, ledger }: Court): void {
  // Names may have changed language since.
  const language = ledger.capabilities.of('selectedCultureName').done?.ended ?? 0;
  for (const { booked } of ledger.bookings.rooms().slice(-8)) {
    const type = booked.shown?.room.roomType;
    const index = result?.roomType.findIndex(({ roomTypeId }) => roomTypeId === type?.roomTypeId) ?? -1;
    const named = (booked.read?.started ?? 0) > language;
    const [expected = '', actual = ''] = [type, result?.roomType[index]].map(
      (each) => `${named ? each?.roomTypeName : 'a room'} for ${each?.maxOccupancy}`,
    );
    if (!/undefined|NaN/.test(expected + actual))
      findings.judge(rules.typesAgree, expected === actual, { expected, actual, path: `$.result.roomType[${index}]` });
  }
}

function judgeQuotes(
  { less, more, field, where }: Pair<'totalPrice'>,
  call: Call<'totalPrice'>,
  { findings, ledger }: Court,
): void {
  const [low, high] = [priceOf(less), priceOf(more)];
  const judge = (holds: boolean, expected: string): unknown =>
    findings.judge(rules.choices, holds, {
      ...where,
      expected,
      actual: ledger.money(high),
      path,
      fault: field ?? 'repeat',
    });
  const boardPrice = ({ request }: Call<'totalPrice'>): Money =>
    offerBefore(
      ledger.capabilities,
      'boardTypes',
      call,
      ({ request: asked }) =>
        asked.RoomTypeId === request.roomTypeId &&
        asked.Nights === request.numberOfNights &&
        asked.NumberGuests === request.numberOfAdults + (request.numberOfChildren ?? 0),
    )?.result?.boardType.find(({ boardTypeId }) => boardTypeId === request.boardTypeId)?.price ?? Number.NaN;
  if (Number.isNaN(low + high)) return;
  // A room may cost the same for one as for two. A board by the guest cannot.
  const byBoard = Math.sign(boardPrice(more) - boardPrice(less));
  if (!field) judge(high === low, `${ledger.money(low)}, as a moment ago`);
  else if (/boardTypeId|numberOfAdults/.test(field) && byBoard)
    judge(
      Math.sign(high - low) === byBoard,
      `${byBoard > 0 ? 'more' : 'less'} than ${ledger.money(low)}, as BoardTypes prices the board`,
    );
  // The second night may be free, but no hotel pays its guests to stay twice as long.
  else if (field === 'numberOfNights' && more.request.numberOfNights >= 2 * less.request.numberOfNights)
    judge(high >= low, `at least ${ledger.money(low)} for a longer stay`);
  else if (/numberOf(Adults|Children)/.test(field))
    judge(high >= low, `at least ${ledger.money(low)} for a larger party`);
}

function judgeBoards({ less, more, field, where }: Pair<'boardTypes'>, { findings, ledger }: Court): void {
  const board = less.result?.boardType.findLast(({ price }) => price > 0);
  const longer = more.result?.boardType.find(({ boardTypeId }) => boardTypeId === board?.boardTypeId);
  if (field === 'Nights' && board && longer)
    findings.judge(rules.choices, !(longer.price <= board.price), {
      ...where,
      expected: `a board price above ${ledger.money(board.price)} for more nights`,
      actual: ledger.money(longer.price),
      path: '$.result.boardType',
      fault: 'board nights',
    });
}

/** How many values of a parameter must cost the same before it counts as ignored: the second night may be free. */
const SERIES = { numberOfNights: 3, roomTypeId: 2, rateId: 2 };

/** One pair that differs in price, in any slot, clears the parameter. */
function judgeSeries(field: string, least: number, pairs: Pair<'totalPrice'>[], { findings, ledger }: Court): void {
  const rule = field === 'numberOfNights' ? rules.nights : rules.choices;
  const series = pairs.filter((pair) => pair.field === field && !Number.isNaN(priceOf(pair.less) + priceOf(pair.more)));
  const values = new Set(
    series.flatMap(({ less, more }) => [less, more].map(({ request }) => Reflect.get(request, field))),
  );
  const [first] = series;
  if (series.some(({ less, more }) => priceOf(less) !== priceOf(more))) findings.acquit(rule, field);
  else if (first && values.size >= least)
    findings.suspect(rule, {
      ...first.where,
      expected: `a price that depends on ${field}`,
      actual: `${ledger.money(priceOf(first.less))} each time`,
      path,
      fault: field,
    });
}

export function judge({ call }: Entry, court: Court): void {
  if (!call.result || !isValidRequest(call)) return;
  if (/^(guestTypes|roomTypes|boardTypes|timeSlots|rates)$/.test(call.name)) judgeList(call, court);
  if (call.name === 'roomTypes') judgeRoomTypes(call, court);
  if (call.name === 'boardTypes') for (const pair of pairsWith(call, court.ledger)) judgeBoards(pair, court);
  if (call.name !== 'totalPrice') return;
  const pairs = pairsWith(call, court.ledger);
  for (const pair of pairs) judgeQuotes(pair, call, court);
  if (!court.ledger.setting.othersWrite)
    for (const [field, least] of Object.entries(SERIES)) judgeSeries(field, least, pairs, court);
}

export function conclude({ findings, ledger }: Court): void {
  const { done, refused, recent } = ledger.capabilities.of('totalPrice');
  const offered = ledger.capabilities.of('roomTypes').done?.result?.roomType.some(({ isAvailable }) => isAvailable);
  // The visit has by then tried each length of stay that a hotel might insist on.
  if (!done && refused && offered && recent.length > 8 && !ledger.setting.othersWrite)
    findings.judge(service.succeeds, false, {
      ...answerOf(refused, 'a quote for some listed room type, board, slot, rate and number of nights'),
      fault: refused.name,
    });
}
