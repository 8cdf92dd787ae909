// Sums across several quotes. A PMS does not have to add prices in these ways. If it does so once, it must always do so.
import { addDays, at, dayOf, daysBetween } from '../../../contract/dates.js';
import type { ReservationComponent } from '../../../contract/models.js';
import type { Money } from '../../../contract/money.js';
import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { boardPriceIn, taxQuotedFor } from '../ledger/offers.js';
import { type Evidence, type Outcomes, verify, verifyConsistent, violation } from './outcome.js';
import { isAbout, quoteWith, stayPriceOf, taxOf } from './pairs.js';
import type { Rule } from './rule.js';

interface Sum extends Omit<Evidence, 'expected' | 'actual'> {
  /** The way of adding that is checked. */
  scope: string;
  expected: Money;
  actual: Money;
  /** How many rounded parts the sum has. */
  parts?: number;
}

function* checkSum({ scope, expected, actual, parts, ...evidence }: Sum, ledger: Ledger): Outcomes {
  if (Number.isNaN(expected + actual)) return;
  yield verifyConsistent(scope, isAbout(expected, actual, parts), {
    variant: scope,
    ...evidence,
    expected: ledger.money(expected),
    actual: ledger.money(actual),
  });
}

/** Only the check sends the series of quotes that these rules need. */
const isFromSeries = ({ tag, result }: Call): boolean => tag?.kind === 'unusual' && !!result;

function* checkBoardSum(quote: Call<'totalPrice'>, ledger: Ledger): Outcomes {
  const { numberOfAdults, numberOfChildren, numberOfNights, roomTypeId, boardTypeId, rateId } = quote.request;
  const list = ledger.capabilities.of('boardTypes').done;
  const isSameStay =
    list?.request.RoomTypeId === roomTypeId &&
    list.request.Nights === numberOfNights &&
    list.request.NumberGuests === numberOfAdults;
  const base = list?.result?.boardType.find(({ isAvailable }) => isAvailable);
  if (numberOfChildren || !isSameStay || !base) return;
  const listed = boardPriceIn(list, boardTypeId) - base.price;
  if (!listed) return;
  const quoted = stayPriceOf(quote) - stayPriceOf(quoteWith(quote, { boardTypeId: base.boardTypeId }, ledger));
  const parts = numberOfAdults * numberOfNights;
  // BoardTypes may give the price for the whole stay, per guest, per night, or per guest and night.
  const factor = [1, numberOfAdults, numberOfNights, parts].find((times) => isAbout(listed * times, quoted, parts));
  const sum: Sum = {
    // One rate may discount the board while another does not.
    scope: `board with rate ${rateId}`,
    variant: 'board',
    problem: `The price difference between boards ${base.boardTypeId} and ${boardTypeId} is not the same in TotalPrice and in BoardTypes.`,
    fix: 'Calculate the board price with the same function in TotalPrice and BoardTypes.',
    expected: listed * (factor ?? 1),
    actual: quoted,
    parts,
    path: '$.result.stayPrice',
    suspects: ['totalPrice', 'boardTypes'],
    topics: ['board-price', 'stay-price'],
    isDisagreement: true,
  };
  yield* checkSum(sum, ledger);
}

const nights: Rule = {
  id: 'quote.adds-up',
  level: 'should',
  section: '7.6',
  operation: 'totalPrice',
  deep: true,
  text: 'If TotalPrice is the sum of the nights and the board for some stays, it is that sum for all dates and guests.',
  problem: 'TotalPrice for two nights is not the sum of the two single nights. On other dates it is.',
  impact: 'A walk-in guest pays the wrong price for some stays.',
  harm: 'money',
  fix: 'Count nights with calendar dates, not with day numbers or hours.',
  *check({ call }, ledger) {
    if (call.name !== 'totalPrice' || !isFromSeries(call)) return;
    const { arrivalDate, numberOfNights } = call.request;
    const oneNight = (day: string): Money =>
      stayPriceOf(quoteWith(call, { arrivalDate: day, numberOfNights: 1 }, ledger));
    if (numberOfNights === 2) {
      const expected = oneNight(arrivalDate) + oneNight(addDays(arrivalDate, 1));
      const actual = stayPriceOf(call);
      yield* checkSum(
        { scope: 'nights', expected, actual, path: '$.result.stayPrice', topics: ['stay-price'] },
        ledger,
      );
    }
    yield* checkBoardSum(call, ledger);
  },
};

const LARGEST_SEASONAL_FACTOR = 20;

const tax: Rule = {
  id: 'tax.adds-up',
  level: 'should',
  section: '6.5',
  operation: 'touristTax',
  deep: true,
  text: 'If the tourist tax is per night and per adult for some stays, it is so for all dates and guests.',
  problem: 'TouristTax for two nights is not the sum of the two single nights. On other dates it is.',
  impact: 'A guest pays the wrong tourist tax for some stays.',
  harm: 'money',
  fix: 'Count nights with calendar dates, not with day numbers or hours.',
  *check({ call }, ledger) {
    if (call.name !== 'touristTax' || !isFromSeries(call)) return;
    const { arrivalDate, departureDate, numberOfAdults, numberOfChildren } = call.request;
    const shown = { actual: taxOf(call), path: '$.result.price', topics: ['tourist-tax' as const] };
    const oneNight = (day: string): Money =>
      taxOf(quoteWith(call, { arrivalDate: day, departureDate: addDays(day, 1) }, ledger));
    if (daysBetween(arrivalDate, departureDate) === 2) {
      const [first, second] = [oneNight(arrivalDate), oneNight(addDays(arrivalDate, 1))];
      // A season can change the tax, but not by this much.
      if (second > 0 && first > LARGEST_SEASONAL_FACTOR * second)
        yield violation({
          problem: `TouristTax for the night of ${arrivalDate} is many times the tax for the next night.`,
          call: quoteWith(call, { departureDate: addDays(arrivalDate, 1) }, ledger),
          expected: `about ${ledger.money(second)}`,
          actual: ledger.money(first),
          path: shown.path,
          topics: shown.topics,
        });
      const expected = first + second;
      yield* checkSum({ ...shown, scope: 'nights', expected }, ledger);
    }
    if (!(numberOfAdults > 1) || numberOfChildren) return;
    const sum: Sum = {
      ...shown,
      scope: 'adults',
      problem: `TouristTax for ${numberOfAdults} adults is not ${numberOfAdults} times the tax for one adult. For other stays it is.`,
      fix: 'Multiply the tax for one adult by numberOfAdults.',
      expected: numberOfAdults * taxOf(quoteWith(call, { numberOfAdults: 1 }, ledger)),
      parts: numberOfAdults,
    };
    yield* checkSum(sum, ledger);
  },
};

type Option = Call<'extendStayOption'>;

function* checkExtensionTax(option: Option, stay: ReservationComponent, departure: string, ledger: Ledger): Outcomes {
  const { nights } = option.request;
  const increment = option.result?.totalTouristTaxIncrement ?? Number.NaN;
  const longerStay = { ...stay, departureDateTime: at(addDays(departure, nights), '1200') };
  const [before = Number.NaN, after = Number.NaN] = [stay, longerStay].map((each) =>
    taxQuotedFor(ledger.capabilities, each),
  );
  // An increment of 0 is right if the hotel collects the tourist tax outside the booking.
  const includesTax = increment > 0 || ledger.readings.holds('taxPrice', 'tourist');
  if (Number.isNaN(before + after + increment) || !includesTax) return;
  yield verify(isAbout(after - before, increment, nights), {
    problem: 'ExtendStayOption and TouristTax give a different tax for the added nights.',
    expected: ledger.money(after - before),
    actual: ledger.money(increment),
    path: '$.result.totalTouristTaxIncrement',
    variant: 'totalTouristTaxIncrement',
    suspects: ['extendStayOption', 'touristTax'],
    topics: ['tourist-tax'],
    isDisagreement: true,
  });
}

function* checkExtensionPrice(option: Option, stay: ReservationComponent, departure: string, ledger: Ledger): Outcomes {
  const increment = option.result?.totalPriceIncrement ?? Number.NaN;
  const quotesForSameNights = ledger.capabilities
    .results('totalPrice')
    .filter(
      ({ request }) =>
        request.arrivalDate === departure &&
        request.numberOfNights === option.request.nights &&
        request.roomTypeId === stay.room.roomType.roomTypeId,
    );
  const fullPrice = stayPriceOf(
    quotesForSameNights.findLast(
      ({ request }) =>
        request.numberOfAdults === stay.numberOfAdults &&
        request.numberOfChildren === stay.numberOfChildren &&
        request.boardTypeId === stay.boardTypeId,
    ),
  );
  if (!(fullPrice > increment)) return;
  // Added nights may have their own rate. It is very unlikely to equal the price for fewer guests or another board.
  const isPriceOfSmallerStay = quotesForSameNights.some((quote) => stayPriceOf(quote) === increment);
  yield verify(!isPriceOfSmallerStay, {
    problem: 'ExtendStayOption returned the price that TotalPrice gives for fewer guests or a cheaper board.',
    expected: ledger.money(fullPrice),
    actual: ledger.money(increment),
    path: '$.result.totalPriceIncrement',
    variant: 'totalPriceIncrement',
    topics: ['extension-price'],
  });
}

const extension: Rule = {
  id: 'extension.adds-up',
  level: 'should',
  section: '9.2',
  operation: 'extendStayOption',
  deep: true,
  text: 'ExtendStayOption includes all guests, their board, and the tax that TouristTax gives for the added nights.',
  problem: 'ExtendStayOption disagrees with the other quotes for the same nights.',
  impact: 'A guest pays the wrong amount for the added nights.',
  harm: 'money',
  fix: 'Calculate the added nights with the same functions as TotalPrice and TouristTax.',
  *check({ call, changes }, ledger) {
    if (call.name !== 'extendStayOption' || !isFromSeries(call)) return;
    const stay = changes[0]?.before;
    if (!stay?.departureDateTime) return;
    const departure = dayOf(stay.departureDateTime);
    yield* checkExtensionTax(call, stay, departure, ledger);
    yield* checkExtensionPrice(call, stay, departure, ledger);
  },
};

export const rules = { nights, tax, extension };
