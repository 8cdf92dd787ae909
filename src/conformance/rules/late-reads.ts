import { topicsOfWrite } from '../ledger/effects.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Change } from '../ledger/room.js';
import { titleOf } from './comparison-evidence.js';
import { PASS, shownBy, violation } from './outcome.js';
import type { Rule } from './rule.js';

/** The kiosk reads these in Stay, so Reservation may show them later. Other rules warn about that. */
const isForStay = ({ call: { name } }: Change, { capabilities }: Ledger): boolean =>
  capabilities.has('stay') && (name === 'upselling' || name === 'extraChargeToFolio' || name === 'checkOut');

const current: Rule = {
  id: 'read.current',
  level: 'must',
  section: '6-9',
  comparesState: true,
  text: 'After a write has returned success, the next Reservation or Stay shows it.',
  problem: 'A read showed {operation} late.',
  impact: 'The kiosk acts on old data. For example, it asks the guest to pay again.',
  harm: 'money',
  fix: 'Commit the write before you reply. Read from the same database, with no cache.',
  *check({ call: read, late, comparisons }, ledger) {
    if (comparisons.some(({ fits }) => fits)) yield PASS;
    for (const write of late) {
      if (read.name === 'reservation' && isForStay(write, ledger)) continue;
      const missedBy = write.visibility[read.name === 'stay' ? 'stay' : 'reservation']?.missedBy;
      yield violation({
        ...shownBy(write.call, missedBy ?? read, '$.result'),
        expected: `the effect of ${titleOf(write.call)} in request ${missedBy?.exchange.number}, the first read after it`,
        actual: `the old data; the effect first showed in request ${read.exchange.number}`,
        room: write.room,
        topics: topicsOfWrite[write.call.name],
        between: ledger.capabilities.calledBetween(missedBy, read),
        write,
        isLate: true,
      });
    }
  },
};

export const rules = { current };
