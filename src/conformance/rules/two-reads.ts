// Money shows in two reads: Reservation and Stay. These rules check that both follow each write.
import { isMoney, riseIn } from '../ledger/comparison.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Comparison } from '../ledger/room.js';
import { evidenceOf, titleOf, writeOf } from './comparison-evidence.js';
import { PASS, verify } from './outcome.js';
import type { Rule } from './rule.js';

type BothReads = Partial<Record<'reservation' | 'stay', Comparison>>;

/** This comparison, and the one that the other read has made for the same write. */
function bothReads(comparison: Comparison): BothReads {
  const others = writeOf(comparison)?.comparisons.filter(
    (other) => isMoney(other) && other.read.name !== comparison.read.name,
  );
  const [reservation, stay] = (['reservation', 'stay'] as const).map((name) =>
    [comparison, ...(others ?? [])].find(({ read }) => read.name === name),
  );
  return { reservation, stay };
}

/** A PMS may keep the folio apart from the reservation. Then only Stay shows a charge. */
const isOnlyInFolio = (reservation: Comparison | undefined, { capabilities }: Ledger): boolean =>
  reservation?.fact === 'charges' && !reservation.fits && riseIn(reservation) === 0 && capabilities.has('stay');

const expectedAmounts = ({ comparisons }: Entry): Comparison[] =>
  comparisons.filter((comparison) => isMoney(comparison) && writeOf(comparison));

/** The comparisons that show what a write did with money. Reservation decides, and Stay only where Reservation cannot. */
export function decidingAmounts(entry: Entry, ledger: Ledger): Comparison[] {
  return expectedAmounts(entry).filter((comparison) => {
    const { reservation } = bothReads(comparison);
    const stayDecides = !reservation || isOnlyInFolio(reservation, ledger);
    return stayDecides === (comparison.read.name === 'stay');
  });
}

const inReservation: Rule = {
  id: 'charge.in-reservation',
  level: 'should',
  section: '8.4',
  operation: 'extraChargeToFolio',
  comparesState: true,
  text: 'Reservation shows each charge, as Stay does.',
  problem: '{operation} returned success, but Reservation does not show the charge.',
  impact: 'The kiosk shows a total that is too low when the guest pays from the reservation.',
  harm: 'money',
  fix: 'Include every charge of the room in extrasPrice and in totalPrice.',
  *check(entry, ledger) {
    for (const comparison of expectedAmounts(entry)) {
      if (comparison.fact !== 'charges' || comparison.read.name !== 'reservation') continue;
      if (!ledger.capabilities.has('stay')) continue;
      yield verify(!isOnlyInFolio(comparison, ledger), () => ({
        ...evidenceOf(comparison, ledger),
        family: `${writeOf(comparison)?.call.name} charges`,
      }));
    }
  },
};

const stayFollows: Rule = {
  id: 'stay.follows-money',
  level: 'must',
  section: '9.1',
  operation: 'stay',
  comparesState: true,
  text: 'The price and deposit in Stay follow each charge and each payment. The kiosk reads the balance there (9.4).',
  problem: 'Stay shows a wrong balance.',
  impact: 'At check-out, the kiosk asks the guest for the wrong amount.',
  harm: 'money',
  fix: "In Stay, calculate price and deposit from all the room's charges and payments, on each request.",
  *check(entry, ledger) {
    for (const comparison of expectedAmounts(entry)) {
      const { reservation, stay } = bothReads(comparison);
      const write = writeOf(comparison);
      if (!reservation || !stay || !write || isOnlyInFolio(reservation, ledger)) continue;
      // If both reads show the same wrong amount, they agree, and the write is wrong.
      if (stay.fits || riseIn(stay) === riseIn(reservation)) yield PASS;
      else
        yield verify(false, {
          ...evidenceOf(stay, ledger),
          problem: `Stay shows a wrong balance after ${titleOf(write.call)}.`,
          suspects: ['stay'],
          family: `stay shows ${stay.fact}`,
        });
    }
  },
};

export const rules = { inReservation, stayFollows };
