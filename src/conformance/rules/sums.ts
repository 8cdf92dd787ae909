// Sums that must add up across quotes. Each way of adding is first seen to be the PMS's own, and then held to.
import { addDays, at, dayOf, daysBetween } from '../../../contract/dates.js';
import type { Money } from '../../../contract/money.js';
import type { Call } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { taxQuotedFor } from '../ledger/offers.js';
import { about, type Court, deep } from './legacy-rule.js';

export const rules = {
  nights: about('7.6', 'totalPrice').should(
    'quote.adds-up',
    'Where two nights cost what each costs alone, they do so on every date, and a board costs the same for each guest and night.',
    'Count nights on the calendar, not by day numbers or hours, and multiply every part.',
    deep,
  ),
  tax: about('6.5', 'touristTax').should(
    'tax.adds-up',
    'Where the tax is by the night and by the adult, it is so on every date and for every party.',
    'Count nights on the calendar, not by day numbers or hours.',
    deep,
  ),
  extension: about('9.2', 'extendStayOption').should(
    'extension.adds-up',
    "An extension's quote covers the whole party and its board, and the tax that TouristTax adds for those nights.",
    'Price the added nights with the functions of TotalPrice and TouristTax.',
    deep,
  ),
};

type Quote = Call<'totalPrice' | 'touristTax'>;

/** Each part may have been rounded. */
const near = (one: Money, other: Money, parts = 2): boolean => Math.abs(one - other) <= parts;

const priceOf = (quote: Quote | undefined): Money =>
  (quote?.name === 'totalPrice' ? quote.result?.stayPrice : quote?.result?.price) ?? Number.NaN;

/** The price of the latest quote that differs from this one in just these fields. */
function priceWith(quote: Quote, change: object, { capabilities }: Ledger): Money {
  const wanted = Object.entries({ ...quote.request, ...change });
  const quotes = capabilities.results(quote.name) as Quote[];
  return priceOf(
    quotes.findLast(({ request }) => wanted.every(([field, value]) => Reflect.get(request, field) === value)),
  );
}

/** A mismatch counts only if the PMS adds up in this way elsewhere. */
function hold(
  { findings, ledger }: Court,
  quote: Quote,
  how: string,
  expected: Money,
  actual: Money,
  parts?: number,
): void {
  const rule = quote.name === 'totalPrice' ? rules.nights : rules.tax;
  if (Number.isNaN(expected + actual)) return;
  const evidence = {
    expected: `${ledger.money(expected)}, ${how}`,
    actual: ledger.money(actual),
    path: '$.result',
    fault: how,
  };
  findings.learnThenHold(rule, near(expected, actual, parts), evidence);
}

function judgeNights(quote: Quote, court: Court): void {
  const { arrivalDate } = quote.request;
  const nights =
    quote.name === 'totalPrice' ? quote.request.numberOfNights : daysBetween(arrivalDate, quote.request.departureDate);
  const alone = (day: string): Money =>
    priceWith(
      quote,
      {
        arrivalDate: day,
        ...(quote.name === 'totalPrice' ? { numberOfNights: 1 } : { departureDate: addDays(day, 1) }),
      },
      court.ledger,
    );
  if (nights === 2)
    hold(
      court,
      quote,
      'the sum of its two nights',
      alone(arrivalDate) + alone(addDays(arrivalDate, 1)),
      priceOf(quote),
    );
}

function judgeBoard(quote: Call<'totalPrice'>, court: Court): void {
  const { numberOfAdults, numberOfChildren, numberOfNights, roomTypeId } = quote.request;
  const [cheapest] =
    court.ledger.capabilities.of('boardTypes').done?.result?.boardType.filter(({ isAvailable }) => isAvailable) ?? [];
  const supplement = (change: object): Money =>
    priceWith(quote, change, court.ledger) -
    priceWith(quote, { ...change, boardTypeId: cheapest?.boardTypeId }, court.ledger);
  const asked = court.ledger.capabilities.of('boardTypes').done;
  const listed =
    (asked?.result?.boardType.find(({ boardTypeId }) => boardTypeId === quote.request.boardTypeId)?.price ??
      Number.NaN) - (cheapest?.price ?? 0);
  const units = numberOfAdults * numberOfNights;
  const isAsked =
    asked?.request.RoomTypeId === roomTypeId &&
    asked.request.Nights === numberOfNights &&
    asked.request.NumberGuests === numberOfAdults;
  if (numberOfChildren || !isAsked || !listed) return;
  // BoardTypes may price a board for the stay, by the guest, by the night, or by both.
  const fitting = [1, numberOfAdults, numberOfNights, units].find((times) =>
    near(listed * times, supplement({}), units),
  );
  hold(court, quote, 'the board as BoardTypes prices it', listed * (fitting ?? 1), supplement({}), units);
}

function judgeExtension(
  call: Call<'extendStayOption'>,
  { changes: [change] }: Entry,
  { findings, ledger }: Court,
): void {
  const stay = change?.before;
  if (!stay?.departureDateTime || !call.result) return;
  const { nights } = call.request;
  const { totalPriceIncrement: price, totalTouristTaxIncrement: tax } = call.result;
  const departure = dayOf(stay.departureDateTime);
  const longer = taxQuotedFor(ledger.capabilities, {
    ...stay,
    departureDateTime: at(addDays(departure, nights), '1200'),
  });
  const added = (longer ?? Number.NaN) - (taxQuotedFor(ledger.capabilities, stay) ?? Number.NaN);
  const say = (holds: boolean, expected: Money, actual: Money, field: string, by: string): unknown =>
    findings.judge(rules.extension, holds, {
      expected: `${ledger.money(expected)}, as by ${by}`,
      actual: ledger.money(actual),
      path: `$.result.${field}`,
      fault: field,
    });
  if (!Number.isNaN(added + tax) && (tax > 0 || ledger.readings.holds('taxPrice', 'tourist')))
    say(near(added, tax, nights), added, tax, 'totalTouristTaxIncrement', 'TouristTax');
  const quotes = ledger.capabilities
    .results('totalPrice')
    .filter(
      ({ request }) =>
        request.arrivalDate === departure &&
        request.numberOfNights === nights &&
        request.roomTypeId === stay.room.roomType.roomTypeId,
    );
  const full = priceOf(
    quotes.findLast(
      ({ request }) =>
        request.numberOfAdults === stay.numberOfAdults &&
        request.numberOfChildren === stay.numberOfChildren &&
        request.boardTypeId === stay.boardTypeId,
    ),
  );
  // A hotel may have a rate of its own for added nights, but hardly one that is to the cent that of a lesser stay.
  if (full > price)
    say(!quotes.some((quote) => priceOf(quote) === price), full, price, 'totalPriceIncrement', 'TotalPrice');
}

export function judge(entry: Entry, court: Court): void {
  const { call } = entry;
  if (call.tag?.kind !== 'unusual' || !call.result) return;
  if (call.name === 'extendStayOption') judgeExtension(call, entry, court);
  if (call.name === 'totalPrice' || call.name === 'touristTax') judgeNights(call, court);
  if (call.name === 'totalPrice') judgeBoard(call, court);
  if (call.name === 'touristTax' && call.request.numberOfAdults > 1 && !call.request.numberOfChildren) {
    const { numberOfAdults } = call.request;
    const each = priceWith(call, { numberOfAdults: 1 }, court.ledger);
    hold(court, call, 'the same for each adult', each * numberOfAdults, priceOf(call), numberOfAdults);
  }
}
