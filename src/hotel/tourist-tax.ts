// Calculates tourist tax for every quote, charge and credit.
import { addDays, type Day } from '../../contract/dates.js';
import type { Money } from '../../contract/money.js';
import { isInSeason, roomPrice, type Terms } from './pricing.js';
import type { Setup } from './setup.js';

/**
 * The only facts that a kiosk sends for a tax quote (6.5). It sends no rate, so a percentage applies to the list
 * price.
 */
type Taxed = Pick<Terms, 'roomType' | 'adults' | 'children'>;

function taxOfNight(setup: Setup, { roomType, adults, children }: Taxed, night: Day): Money {
  const { exceptions, ...general } = setup.touristTax ?? {};
  const exception = exceptions?.find(
    ({ from, to, roomTypes }) =>
      (!from || !to || isInSeason({ from, to }, night)) && (roomTypes?.includes(roomType.id) ?? true),
  );
  const levy = { ...general, perAdultNight: roomType.touristTax ?? general.perAdultNight, ...exception };
  const perAdult = levy.perAdultNight ?? 0;
  const amount = adults * perAdult + children * (levy.perChildNight ?? (levy.children ? perAdult : 0));
  if (!levy.percent) return amount;
  const price = roomPrice(setup, { roomType, adults, children, rate: setup.defaultRate }, night);
  const share = levy.children || children === 0 ? 1 : adults / (adults + children);
  return amount + Math.round((price * share * levy.percent) / 100);
}

/** The tax for a stay that begins on `first`, without its first `paid` nights. */
export function touristTax(setup: Setup, taxed: Taxed, first: Day, nights: number, paid = 0): Money {
  let total = 0;
  for (let night = paid; night < Math.min(nights, setup.touristTax?.maxNights ?? nights); night++)
    total += taxOfNight(setup, taxed, addDays(first, night));
  return total;
}
