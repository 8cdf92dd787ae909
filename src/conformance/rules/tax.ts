import { daysBetween } from '../../../contract/dates.js';
import type { ReservationComponent } from '../../../contract/models.js';
import type { Call } from '../ledger/call.js';
import { isEarlyMorning } from '../ledger/effects.js';
import type { Ledger } from '../ledger/ledger.js';
import { nightsOf, taxQuotedFor } from '../ledger/offers.js';
import {
  type Evidence,
  notApplicable,
  type Outcomes,
  shownBy,
  verify,
  verifyAtLeastOnce,
  verifyConsistent,
  violation,
} from './outcome.js';
import { type Pair, pairsWith, quoteWith, taxOf } from './pairs.js';
import type { Rule } from './rule.js';

const NO_TOURIST_TAX = notApplicable('The PMS has no TouristTax operation.');
const TAX_IS_PERCENTAGE = 'the tax is a percentage of the price';
const TAX_PRICE_IS_TOURIST_TAX = 'taxPrice is the tourist tax';

/** True if the tax is a multiple of 0.25% of a nightly price that the PMS has shown. */
function isPercentageOfPrice(quote: Call<'touristTax'>, { capabilities, bookings }: Ledger): boolean {
  const nightlyPrices = [
    ...capabilities
      .results('totalPrice')
      .map(({ result, request }) => Number(result?.stayPrice) / request.numberOfNights),
    ...bookings.rooms().flatMap(({ first }) => (first ? first.price / nightsOf(first) : [])),
  ];
  const nightlyTax = taxOf(quote) / daysBetween(quote.request.arrivalDate, quote.request.departureDate);
  return nightlyPrices.some((price) => {
    const step = price / 400;
    return Math.abs(Math.round(nightlyTax / step) * step - nightlyTax) <= 0.5;
  });
}

function* checkTaxPair({ less, more, field }: Pair<'touristTax'>, ledger: Ledger): Outcomes {
  const [low, high] = [taxOf(less), taxOf(more)];
  if (Number.isNaN(low + high)) return;
  const evidence = (problem: string, expected: string): Evidence => ({
    ...shownBy(less, more, '$.result.price'),
    problem,
    expected,
    actual: ledger.money(high),
    topics: ['tourist-tax'],
  });
  if (!field) {
    yield verify(
      high === low,
      evidence('TouristTax returned two different amounts for the same request.', ledger.money(low)),
    );
    return;
  }
  if (field !== 'departureDate' && field !== 'numberOfAdults' && field !== 'numberOfChildren') return;
  // A town may limit the taxed nights and exempt children. But it always taxes the second night and the second adult.
  const { arrivalDate, departureDate, numberOfAdults } = less.request;
  const addsSecondNight = field === 'departureDate' && daysBetween(arrivalDate, departureDate) === 1;
  const addsSecondAdult = field === 'numberOfAdults' && numberOfAdults === 1;
  const added = { departureDate: 'nights', numberOfAdults: 'adults', numberOfChildren: 'children' }[field];
  if (!(low > 0 && (addsSecondNight || addsSecondAdult))) {
    yield verify(
      high >= low,
      evidence(`TouristTax returned a lower tax for more ${added}.`, `at least ${ledger.money(low)}`),
    );
    return;
  }
  const didNotRise = evidence(
    `TouristTax did not return a higher tax for more ${added}.`,
    `more than ${ledger.money(low)}`,
  );
  // The exception is a tax that is a percentage of the room price.
  if (addsSecondAdult && high === low)
    yield verifyAtLeastOnce(TAX_IS_PERCENTAGE, isPercentageOfPrice(less, ledger), didNotRise);
  else yield verify(high > low, didNotRise);
  // One night is two calendar days, and two nights are three. In the early morning, the current night may count too.
  const now = ledger.timeAt(less.started);
  const mayCountTonight = !now || (isEarlyMorning(now) && now.startsWith(arrivalDate));
  if (addsSecondNight && !mayCountTonight && 2 * high === 3 * low)
    yield violation({
      ...evidence(
        'TouristTax counts the day of departure as a night.',
        `${ledger.money(2 * low)}, twice the tax for one night`,
      ),
      fix: 'Count nights as departureDate minus arrivalDate. Do not add 1.',
    });
}

const scales: Rule = {
  id: 'tax.scales',
  level: 'should',
  section: '6.5',
  operation: 'touristTax',
  text: 'The tourist tax increases with the number of adults and the number of nights.',
  problem: 'TouristTax did not return a higher tax for more adults or more nights.',
  impact: 'A guest pays the wrong tourist tax.',
  harm: 'money',
  fix: 'Multiply the tax by the number of adults and by the number of nights.',
  *check({ call }, ledger) {
    if (call.name === 'touristTax') for (const pair of pairsWith(call, ledger)) yield* checkTaxPair(pair, ledger);
  },
  *checkRun(ledger) {
    if (ledger.capabilities.of('touristTax').missing) yield NO_TOURIST_TAX;
    // The price that explains the tax can be shown later than the tax.
    const isExplained = ledger.capabilities.results('touristTax').some((quote) => {
      if (!(quote.request.numberOfAdults > 1 && taxOf(quote) > 0)) return false;
      const isSameForOneAdult = taxOf(quoteWith(quote, { numberOfAdults: 1 }, ledger)) === taxOf(quote);
      return isSameForOneAdult && isPercentageOfPrice(quote, ledger);
    });
    if (isExplained) yield { kind: 'pass', scope: TAX_IS_PERCENTAGE };
  },
};

/** The quoted tax for a walk-in, if it can be compared with taxPrice. After midnight the count of nights is unclear. */
function comparableQuote(sale: Call<'walkInCheckIn'>, stay: ReservationComponent, ledger: Ledger): number | undefined {
  if (isEarlyMorning(sale.request.arrival) || !stay.taxPrice) return undefined;
  const quoted = taxQuotedFor(ledger.capabilities, stay);
  return Number.isNaN(quoted) ? undefined : quoted;
}

/** True if TouristTax agrees with an ordinary booking that has the same room type, guests and number of nights. */
function isQuoteConfirmed(stay: ReservationComponent, quoted: number, { bookings }: Ledger): boolean {
  return bookings.rooms().some(({ booking, first }) => {
    if (booking.sale || first?.taxPrice !== quoted) return false;
    const isSameParty =
      first.numberOfAdults === stay.numberOfAdults && first.numberOfChildren === stay.numberOfChildren;
    return (
      isSameParty &&
      nightsOf(first) === nightsOf(stay) &&
      first.room.roomType.roomTypeId === stay.room.roomType.roomTypeId
    );
  });
}

const matchesCharge: Rule = {
  id: 'tax.matches-charge',
  level: 'should',
  section: '6.5',
  operation: 'touristTax',
  text: 'If taxPrice is the tourist tax, a walk-in has the taxPrice that TouristTax quoted.',
  problem: 'Walk-in CheckIn charged a different tourist tax than TouristTax quoted.',
  impact: 'The guest sees one tax at the kiosk and a different tax on the bill.',
  harm: 'money',
  fix: 'Calculate the tax with the same function in both operations.',
  *check({ call, observations }, ledger) {
    // Only a walk-in is sure to be taxed with the same parameters as the quote.
    if (call.name !== 'walkInCheckIn') return;
    for (const { is, path, room } of observations) {
      const quoted = comparableQuote(call, is, ledger);
      if (quoted === undefined) continue;
      const matches = is.taxPrice === quoted;
      const isWalkInWrong = !matches && isQuoteConfirmed(is, quoted, ledger);
      const evidence: Evidence = {
        expected: ledger.money(quoted),
        actual: ledger.money(is.taxPrice),
        path: `${path}.taxPrice`,
        room,
        suspects: isWalkInWrong ? ['walkInCheckIn'] : ['touristTax', 'walkInCheckIn'],
        topics: ['tourist-tax'],
        isDisagreement: true,
      };
      const isKnownToBeTouristTax = ledger.readings.holds('taxPrice', 'tourist');
      if (!matches && isKnownToBeTouristTax) yield verify(false, evidence);
      else if (!matches || isKnownToBeTouristTax) yield verifyConsistent(TAX_PRICE_IS_TOURIST_TAX, matches, evidence);
    }
  },
  *checkRun(ledger) {
    const { missing, done } = ledger.capabilities.of('touristTax');
    if (missing) yield NO_TOURIST_TAX;
    else if (done) yield notApplicable('No daytime walk-in showed the tourist tax in taxPrice.');
    // The meaning of taxPrice can become clear later than the walk-in.
    if (!ledger.readings.holds('taxPrice', 'tourist')) return;
    const wasCompared = ledger.bookings
      .rooms()
      .some(({ booking: { sale }, first }) => sale && first && comparableQuote(sale, first, ledger) !== undefined);
    if (wasCompared) yield { kind: 'pass', scope: TAX_PRICE_IS_TOURIST_TAX };
  },
};

export const rules = { scales, matchesCharge };
