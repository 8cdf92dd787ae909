// The lists of boards, rates, time slots and extras must agree with what the PMS then quotes and sells.
import { dayOf } from '../../../contract/dates.js';
import type { Money } from '../../../contract/money.js';
import { type OperationName, operations, type RequestOf } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { boardPriceIn, boardsFor, type Extra, MOST_RATES, nightsOf, offerBefore } from '../ledger/offers.js';
import { partyOf } from '../ledger/room.js';
import {
  type Evidence,
  notApplicable,
  type Outcomes,
  PASS,
  shownBy,
  verify,
  verifyConsistent,
  violation,
  wrongAnswer,
} from './outcome.js';
import { isAbout, quoteWith, stayPriceOf } from './pairs.js';
import type { Rule } from './rule.js';

type Quote = Call<'totalPrice'>;
type QuoteChanges = Partial<RequestOf<'totalPrice'>>;
type BoardList = Call<'boardTypes'>;

/** The lists have no date parameter, so they describe only a stay that starts today. */
const isQuoteForToday = (call: Call, ledger: Ledger): call is Quote =>
  call.name === 'totalPrice' &&
  isValidRequest(call) &&
  call.request.arrivalDate === dayOf(ledger.timeAt(call.started) ?? '');

const availableBoardIds = (list: BoardList | undefined): string[] =>
  list?.result?.boardType.filter(({ isAvailable }) => isAvailable).map(({ boardTypeId }) => boardTypeId) ?? [];

function availableRateIds({ request }: Quote, { capabilities }: Ledger): QuoteChanges['rateId'][] {
  const rates = capabilities.of('rates').done?.result?.filter(({ isAvailable }) => isAvailable !== false) ?? [];
  return rates.length > 0 ? rates.map(({ rateId }) => rateId) : [request.rateId];
}

/** Like `quoteWith`, but it also finds a refusal, and only among the requests since the last write. */
function answerWith(quote: Quote, changes: QuoteChanges, { capabilities }: Ledger): Quote | undefined {
  const wanted = Object.entries({ ...quote.request, ...changes });
  const since = capabilities.lastWrite?.started ?? 0;
  return capabilities
    .of('totalPrice')
    .recent.findLast(
      (other) =>
        other.started >= since &&
        isValidRequest(other) &&
        wanted.every(([field, value]) => Reflect.get(other.request, field) === value),
    );
}

/** A time slot of a few hours may have fewer meals than BoardTypes describes. Its price does not depend on the nights. */
function isSoldPerNight({ request: { timeSlotId } }: Quote, ledger: Ledger): boolean {
  return ledger.capabilities.results('totalPrice').some((quote) => {
    if (quote.request.timeSlotId !== timeSlotId) return false;
    const longer = quoteWith(quote, { numberOfNights: quote.request.numberOfNights + 1 }, ledger);
    return stayPriceOf(longer) > stayPriceOf(quote);
  });
}

/**
 * What a board costs more than the base board, in TotalPrice, for each rate.
 * Differences are compared, because a price in BoardTypes may or may not include the room.
 */
function supplementsOf(quote: Quote, baseId: string, ledger: Ledger): { basePrice: Money; amount: Money }[] {
  const answers = availableRateIds(quote, ledger)
    .slice(0, MOST_RATES)
    .map((rateId) =>
      [{ rateId, boardTypeId: baseId }, { rateId }].map((changes) => answerWith(quote, changes, ledger)),
    );
  // A rate may change the price of the board too. So nothing is known until every rate was tried.
  if (answers.flat().includes(undefined)) return [];
  return answers
    .map(([base, other]) => ({ basePrice: stayPriceOf(base), amount: stayPriceOf(other) - stayPriceOf(base) }))
    .filter(({ amount }) => !Number.isNaN(amount));
}

/** Whether the listed supplement changes with this parameter of BoardTypes. Undefined if the replies do not show it. */
function listDependsOn(
  field: 'NumberGuests' | 'Nights',
  supplementIn: (list: BoardList) => Money,
  roomTypeId: string,
  { capabilities }: Ledger,
): boolean | undefined {
  const otherField = field === 'Nights' ? 'NumberGuests' : 'Nights';
  const lists = capabilities
    .results('boardTypes')
    .filter((list) => list.request.RoomTypeId === roomTypeId && !Number.isNaN(supplementIn(list)));
  const changes = lists.flatMap((one) =>
    lists
      .filter(({ request }) => request[otherField] === one.request[otherField] && request[field] > one.request[field])
      .map((other) => supplementIn(other) !== supplementIn(one)),
  );
  return changes.length > 0 ? changes.includes(true) : undefined;
}

function* checkBoardPrice(quote: Quote, list: BoardList, baseId: string, ledger: Ledger): Outcomes {
  const { boardTypeId, roomTypeId, numberOfAdults: guests, numberOfNights: nights } = quote.request;
  const supplementIn = (each: BoardList): Money => boardPriceIn(each, boardTypeId) - boardPriceIn(each, baseId);
  const listed = supplementIn(list);
  const supplements = supplementsOf(quote, baseId, ledger);
  const [first] = supplements;
  if (!first || Number.isNaN(listed)) return;
  const isQuotedAs = (price: Money): boolean =>
    supplements.some(({ amount }) => isAbout(amount, price, guests * nights + 1));
  if (isQuotedAs(listed)) {
    yield PASS;
    return;
  }
  if (!isSoldPerNight(quote, ledger)) return;
  const evidence: Evidence = {
    expected: `${ledger.money(listed)} more for board ${boardTypeId} than for board ${baseId}, as in BoardTypes`,
    actual: `${ledger.money(first.amount)} more`,
    path: '$.result.stayPrice',
    suspects: ['totalPrice', 'boardTypes'],
    topics: ['board-price'],
    isDisagreement: true,
    assumesControl: true,
  };

  // A listed price that does not depend on the guests or the nights may be a unit price.
  const byGuests = listDependsOn('NumberGuests', supplementIn, roomTypeId, ledger);
  const byNights = listDependsOn('Nights', supplementIn, roomTypeId, ledger);
  if (byNights && byGuests === false && isQuotedAs(listed * guests)) {
    yield violation({
      ...evidence,
      call: list,
      problem: 'BoardTypes multiplies the price by Nights but not by NumberGuests. TotalPrice charges each guest.',
      expected: `${ledger.money(listed * guests)} more for board ${boardTypeId} than for board ${baseId}, as in TotalPrice`,
      actual: `${ledger.money(listed)} more`,
      path: '$.result.boardType',
      fix: 'Multiply the price of each board by NumberGuests.',
      suspects: ['boardTypes'],
    });
    return;
  }
  const guestFactors = byGuests ? [1] : [1, guests];
  const nightFactors = byNights ? [1] : [1, nights];
  const fairPrices = guestFactors.flatMap((one) => nightFactors.map((other) => listed * one * other));
  if (fairPrices.some(isQuotedAs)) {
    yield PASS;
    return;
  }

  const missingFactor = [
    { name: 'numberOfAdults', factor: guests },
    // With two nights, the second night may be free.
    { name: 'numberOfNights', factor: nights > 2 ? nights : 1 },
    { name: 'numberOfAdults and numberOfNights', factor: nights > 2 ? guests * nights : 1 },
  ].find(({ factor }) => factor > 1 && isQuotedAs(listed / factor));
  // A lower price can be a discount on the whole stay. It is not if rates with different prices have one supplement.
  const isSameForAllRates =
    supplements.some(({ basePrice }) => basePrice !== first.basePrice) &&
    supplements.every(({ amount }) => amount === first.amount);
  const discountIsPossible = nights > 1 || !isSameForAllRates;
  const looksDiscounted = supplements.some(({ amount }) =>
    fairPrices.some((price) => amount / price > 0 && amount / price < 1),
  );
  if (missingFactor)
    yield violation({
      ...evidence,
      problem: `TotalPrice does not multiply the board price by ${missingFactor.name}, but BoardTypes does.`,
      fix: 'Charge the board for each guest and each night.',
      suspects: ['totalPrice'],
    });
  else if (!(looksDiscounted && discountIsPossible)) yield violation(evidence);
}

const boardPrice: Rule = {
  id: 'catalogue.board-price',
  level: 'should',
  section: '7.3',
  operation: 'boardTypes',
  text: 'The price difference between two boards is the same in BoardTypes and in TotalPrice.',
  problem: 'TotalPrice and BoardTypes give different prices for the same board.',
  impact: 'A walk-in guest chooses a board at one price and pays another price.',
  harm: 'money',
  fix: 'Calculate the board price with the same function in BoardTypes and TotalPrice.',
  *check({ call }, ledger) {
    // BoardTypes cannot know the children, who may pay less.
    if (!isQuoteForToday(call, ledger) || call.request.numberOfChildren) return;
    const list = boardsFor(ledger.capabilities, call.request, call);
    const [baseId, ...otherIds] = availableBoardIds(list);
    if (list && baseId && otherIds.includes(call.request.boardTypeId ?? ''))
      yield* checkBoardPrice(call, list, baseId, ledger);
  },
  *checkRun({ capabilities }) {
    if (capabilities.of('boardTypes').done) yield notApplicable('No two boards could be compared.');
  },
};

/** An item may be sold only for some stays. So it is a violation only if TotalPrice never quotes it. */
function* checkQuoted(
  call: Quote,
  field: 'boardTypeId' | 'rateId',
  listed: (string | null | undefined)[],
  ledger: Ledger,
): Outcomes {
  if (!listed.includes(call.request[field])) return;
  if (call.outcome === 'done') yield { kind: 'pass', scope: `${field} ${call.request[field]}` };
  const answers = listed.flatMap((id) => answerWith(call, { [field]: id }, ledger) ?? []);
  // If no item is quoted, the stay itself was refused.
  if (!answers.some(({ outcome }) => outcome === 'done')) return;
  const list = field === 'rateId' ? 'rates' : 'boardTypes';
  for (const refusal of answers.filter(({ outcome }) => outcome === 'refused'))
    yield violation({
      ...wrongAnswer(refusal),
      problem: `${operations[list].title} lists ${field} ${refusal.request[field]} as available, but TotalPrice refused every request with it.`,
      suspects: [list, 'totalPrice'],
      variant: field,
      topics: ['availability', 'board-price'],
      isDisagreement: true,
      assumesControl: true,
      onlyIf: { scope: `${field} ${refusal.request[field]}`, passed: false },
    });
}

/** A time slot may be for stays of a few hours, which the check does not ask for. So this is only a note. */
function* noteNeverQuoted(ids: string[], { capabilities }: Ledger): Outcomes {
  const { done, recent } = capabilities.of('totalPrice');
  for (const id of done ? ids : []) {
    const answers = recent.filter((call) => call.request.timeSlotId === id && isValidRequest(call));
    if (answers.length >= 4 && answers.every(({ outcome }) => outcome === 'refused'))
      yield {
        kind: 'note',
        text: `TotalPrice refused every recent request with timeSlotId ${id}, which is listed as available. Check that this is intended.`,
      };
  }
}

const quotable: Rule = {
  id: 'catalogue.quotable',
  level: 'should',
  section: '7.3',
  operation: 'boardTypes',
  text: 'TotalPrice quotes each board and each rate that is listed as available, for at least one stay.',
  problem: 'TotalPrice refused a board that BoardTypes lists as available.',
  impact: 'A walk-in guest chooses a board or a rate and then gets an error.',
  harm: 'blocks-guest',
  fix: 'Use the same ids and the same availability check in the list and in TotalPrice. Do not list what a walk-in guest cannot buy.',
  *check({ call }, ledger) {
    if (!isQuoteForToday(call, ledger)) return;
    const boardIds = availableBoardIds(boardsFor(ledger.capabilities, call.request, call));
    yield* checkQuoted(call, 'boardTypeId', boardIds, ledger);
    yield* checkQuoted(call, 'rateId', availableRateIds(call, ledger), ledger);
  },
  *checkRun(ledger) {
    const { capabilities } = ledger;
    const slots = capabilities.of('timeSlots').done?.result?.timeSlots.filter(({ isAvailable }) => isAvailable) ?? [];
    yield* noteNeverQuoted(
      slots.map(({ timeSlotId }) => timeSlotId),
      ledger,
    );
    if (capabilities.of('boardTypes').done) yield notApplicable('No available board was quoted.');
  },
};

/** The item of a quote that has isAvailable: false in a list that was read after the last write. */
function unavailableItemOf(quote: Quote, { capabilities }: Ledger): { list: OperationName; item: string } | undefined {
  const { rateId, timeSlotId, boardTypeId } = quote.request;
  const isCurrent = ({ started }: { started: number }): boolean => started >= (capabilities.lastWrite?.started ?? 0);
  const rates = offerBefore(capabilities, 'rates', quote, isCurrent)?.result;
  if (rates?.find((rate) => rate.rateId === rateId)?.isAvailable === false)
    return { list: 'rates', item: `rateId ${rateId}` };
  const slots = offerBefore(capabilities, 'timeSlots', quote, isCurrent)?.result?.timeSlots;
  if (slots?.find((slot) => slot.timeSlotId === timeSlotId)?.isAvailable === false)
    return { list: 'timeSlots', item: `timeSlotId ${timeSlotId}` };
  const boards = boardsFor(capabilities, quote.request, quote);
  const board = boards?.result?.boardType.find((each) => each.boardTypeId === boardTypeId);
  if (boards && isCurrent(boards) && board?.isAvailable === false)
    return { list: 'boardTypes', item: `boardTypeId ${boardTypeId}` };
  return undefined;
}

const CHECKS_AVAILABILITY = 'TotalPrice checks availability';

const unavailable: Rule = {
  id: 'catalogue.unavailable',
  level: 'should',
  section: '7.6',
  operation: 'totalPrice',
  deep: true,
  text: 'If TotalPrice checks availability, it refuses each board, rate and time slot that has isAvailable: false.',
  problem: 'TotalPrice quoted an item that is listed with isAvailable: false.',
  impact: 'A guest gets a price that the hotel does not offer, or cannot choose an item that is on sale.',
  harm: 'money',
  fix: 'Use the same availability check in the list and in TotalPrice.',
  *check({ call }, ledger) {
    if (call.tag?.kind !== 'unusual' || !isQuoteForToday(call, ledger)) return;
    // A TotalPrice that only calculates, and refuses nothing, follows the guide too.
    if (call.tag.what === 'sold-out' && call.outcome === 'refused') yield { kind: 'pass', scope: CHECKS_AVAILABILITY };
    const closed = unavailableItemOf(call, ledger);
    if (!closed || (call.outcome !== 'done' && call.outcome !== 'refused')) return;
    yield verifyConsistent(CHECKS_AVAILABILITY, call.outcome === 'refused', {
      ...wrongAnswer(call, 'a negative returnCode'),
      problem: `TotalPrice quoted ${closed.item}, which has isAvailable: false in ${operations[closed.list].title}.`,
      variant: closed.list,
      suspects: ['totalPrice', closed.list],
      topics: ['availability'],
      isDisagreement: true,
      assumesControl: true,
    });
  },
  *checkRun({ capabilities }) {
    if (capabilities.of('totalPrice').done)
      yield notApplicable('TotalPrice refused no item that is listed as unavailable.');
  },
};

const isSameName = (one: string | null | undefined, other: string | null | undefined): boolean =>
  !!one && one.trim().toUpperCase() === other?.trim().toUpperCase();

const boardName: Rule = {
  id: 'catalogue.board-name',
  level: 'should',
  section: '7.7',
  operation: 'walkInCheckIn',
  text: 'The boardTypeName of a walk-in is not the name that BoardTypes gives to a different board.',
  problem: 'Walk-in CheckIn and BoardTypes give the same board name to different boardTypeIds.',
  impact: 'The guest chooses one board, and the booking shows another board.',
  harm: 'wrong-data',
  fix: 'Look up the board name by boardTypeId, in the same table for both operations.',
  *check({ call, observations: [sold] }, { capabilities, bookings }) {
    if (call.name !== 'walkInCheckIn' || !sold || !isValidRequest(call)) return;
    const { boardTypeId, boardTypeName } = sold.is;
    const list = offerBefore(
      capabilities,
      'boardTypes',
      call,
      ({ request }) => request.RoomTypeId === call.request.roomTypeId,
    );
    const boards = list?.result?.boardType ?? [];
    const chosen = boards.find((board) => board.boardTypeId === boardTypeId);
    if (!chosen?.boardTypeName || !boardTypeName || boardTypeId !== call.request.boardTypeId) return;
    // A booking may use a longer name or a translation. Only the name of another board is surely wrong.
    const named = boards.filter(
      (board) => isSameName(board.boardTypeName, boardTypeName) || isSameName(board.description, boardTypeName),
    );
    yield verify(named.length === 0 || named.includes(chosen), () => {
      const isListConfirmed = bookings
        .rooms()
        .some(
          ({ booking, first }) =>
            !booking.sale &&
            first?.boardTypeId === boardTypeId &&
            isSameName(first?.boardTypeName, chosen.boardTypeName),
        );
      return {
        expected: `"${chosen.boardTypeName}"`,
        actual: `"${boardTypeName}"`,
        path: `${sold.path}.boardTypeName`,
        room: sold.room,
        suspects: isListConfirmed ? ['walkInCheckIn'] : ['walkInCheckIn', 'boardTypes'],
        isDisagreement: true,
      };
    });
  },
  *checkRun({ capabilities }) {
    if (capabilities.of('walkInCheckIn').done) yield notApplicable('No walk-in showed the name of a listed board.');
  },
};

type ExtraFault = Pick<Evidence, 'problem' | 'expected' | 'actual' | 'fix'> & { field: keyof Extra };

/** A price may depend on the room or the dates. A PMS may also multiply the price itself and clear the flag. */
function contradictionIn(
  plain: Extra,
  filtered: Extra,
  guests: number,
  nights: number,
  ledger: Ledger,
): ExtraFault | undefined {
  const flags = ['appliesPerGuest', 'appliesPerDay'] as const;
  if (!(plain.price > 0) || flags.some((flag) => plain[flag] === undefined || filtered[flag] === undefined))
    return undefined;
  const counts = { appliesPerGuest: guests, appliesPerDay: nights };
  const changedFlag = flags.find((flag) => plain[flag] !== filtered[flag] && counts[flag] > 1);
  if (changedFlag && plain.price === filtered.price)
    return {
      field: changedFlag,
      problem: `UpsellingOptions returned a different ${changedFlag} for product ${plain.upsellingId} with and without filters.`,
      expected: `${changedFlag} ${plain[changedFlag]}`,
      actual: `${changedFlag} ${filtered[changedFlag]}`,
    };
  const [perGuest = 1, perDay = 1] = flags.map((flag) => (plain[flag] && filtered[flag] ? counts[flag] : 1));
  const factor = [perGuest, perDay, perGuest * perDay].find(
    (times) => times > 1 && filtered.price === plain.price * times,
  );
  if (!factor) return undefined;
  return {
    field: 'price',
    problem: `With filters, UpsellingOptions multiplied the price of product ${plain.upsellingId} by the guests or nights. The kiosk multiplies it again.`,
    expected: ledger.money(plain.price),
    actual: ledger.money(filtered.price),
    fix: 'Return the price for one guest if appliesPerGuest is true, and for one day if appliesPerDay is true.',
  };
}

const extras: Rule = {
  id: 'catalogue.extras',
  level: 'should',
  section: '8.2',
  operation: 'upsellingOptions',
  text: 'UpsellingOptions uses the same price unit for a product with and without filters.',
  problem: 'UpsellingOptions describes the same product differently with and without filters.',
  impact: 'The kiosk shows the wrong total for an extra.',
  harm: 'money',
  fix: 'Build each product with the same function, with and without filters.',
  *check({ call }, ledger) {
    if (call.name !== 'upsellingOptions' || !call.result || !call.request.bookingCode || !isValidRequest(call)) return;
    const { bookingCode, roomId } = call.request;
    const stay = ledger.bookings.withCode(bookingCode)?.rooms.find((room) => room.roomId === roomId)?.booked.shown;
    const unfiltered = offerBefore(
      ledger.capabilities,
      'upsellingOptions',
      call,
      ({ request }) => !Object.values(request).some(Boolean),
    );
    if (!stay || !unfiltered) return;
    for (const [index, extra] of call.result.entries()) {
      const [plain, duplicate] =
        unfiltered.result?.filter(({ upsellingId }) => upsellingId === extra.upsellingId) ?? [];
      if (!plain || duplicate) continue;
      const fault = contradictionIn(plain, extra, partyOf(stay), nightsOf(stay), ledger);
      if (!fault) {
        yield PASS;
        continue;
      }
      const { field, ...evidence } = fault;
      const where = shownBy(unfiltered, call, `$.result[${index}].${field}`);
      yield violation({ ...evidence, ...where, topics: ['charges'], assumesControl: true });
    }
  },
  *checkRun({ capabilities }) {
    if (capabilities.of('upsellingOptions').done)
      yield notApplicable('No product was listed both with and without filters.');
  },
};

export const rules = { boardPrice, quotable, unavailable, boardName, extras };
