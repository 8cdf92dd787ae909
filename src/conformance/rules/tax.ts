import { daysBetween } from '../../../contract/dates.js';
import type { Call } from '../ledger/call.js';
import { isSmallHours } from '../ledger/effects.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { nightsOf, taxQuotedFor } from '../ledger/offers.js';
import { about, type Court } from './legacy-rule.js';
import { pairsWith } from './pairs.js';

const tax = about('6.5', 'touristTax');

export const rules = {
  scales: tax.should(
    'tax.scales',
    'The tourist tax does not fall, or stand still, as adults and nights are added.',
    'Multiply by both.',
  ),
  matchesCharge: tax.should(
    'tax.matches-charge',
    'Where taxPrice is the tourist tax, it is the tax that was quoted.',
    'Use one function for both.',
  ),
};

/** Is it a round percentage of a price that the PMS has shown for such a room? */
function isShareOfPrice({ request, result }: Call<'touristTax'>, { capabilities, bookings }: Ledger): boolean {
  const nightly = [
    ...capabilities
      .results('totalPrice')
      .map((quote) => Number(quote.result?.stayPrice) / quote.request.numberOfNights),
    ...bookings.rooms().flatMap(({ first }) => (first ? first.price / nightsOf(first) : [])),
  ];
  const tax = Number(result?.price) / daysBetween(request.arrivalDate, request.departureDate);
  return nightly.some((price) => Math.abs((Math.round((400 * tax) / price) * price) / 400 - tax) <= 0.5);
}

export function judge({ call, observations }: Entry, { findings, ledger }: Court): void {
  if (call.name === 'touristTax') {
    for (const { less, more, field, where } of pairsWith(call, ledger)) {
      const [low = Number.NaN, high = Number.NaN] = [less.result?.price, more.result?.price];
      const { arrivalDate, departureDate, numberOfAdults } = less.request;
      // Towns cap the nights and exempt children, but none stops at one night, or at one adult unless it taxes the price.
      const mustRise =
        field === 'departureDate'
          ? daysBetween(arrivalDate, departureDate) === 1
          : field === 'numberOfAdults' && numberOfAdults === 1;
      if (!/departureDate|numberOf|^$/.test(field ?? '') || Number.isNaN(low + high)) continue;
      const evidence = {
        ...where,
        expected: field
          ? `more than ${ledger.money(low)} with a higher ${field}`
          : `${ledger.money(low)}, as a moment ago`,
        actual: ledger.money(high),
        path: '$.result.price',
      };
      if (field === 'numberOfAdults' && mustRise && low > 0 && high === low)
        findings.defer(less, () => findings.judge(rules.scales, isShareOfPrice(less, ledger), evidence));
      else
        findings.judge(rules.scales, !field ? high === low : mustRise && low > 0 ? high > low : high >= low, evidence);
    }
  }
  // Only a walk-in is sure to have been taxed on the terms of the quote.
  for (const { is, path } of call.name === 'walkInCheckIn' && !isSmallHours(call.request.arrival) ? observations : []) {
    const quoted = taxQuotedFor(ledger.capabilities, is);
    if (quoted === undefined || Number.isNaN(quoted + is.taxPrice) || is.taxPrice === 0) continue;
    findings.defer(call, () => {
      const evidence = {
        exchange: call.exchange,
        expected: `the quoted ${ledger.money(quoted)}`,
        actual: ledger.money(is.taxPrice),
        path: `${path}.taxPrice`,
      };
      if (ledger.readings.holds('taxPrice', 'tourist'))
        findings.judge(rules.matchesCharge, is.taxPrice === quoted, evidence);
    });
  }
}

export function conclude({ findings, ledger: { capabilities } }: Court): void {
  const { missing, done } = capabilities.of('touristTax');
  if (missing) for (const rule of Object.values(rules)) findings.notApplicable(rule, 'The PMS has no TouristTax.');
  else if (done)
    findings.notApplicable(rules.matchesCharge, 'No walk-in by day showed the tourist tax as its taxPrice.');
}
