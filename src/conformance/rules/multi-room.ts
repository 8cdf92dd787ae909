// A write to one room of a booking leaves the others alone.
import { sum } from '../../../contract/money.js';
import type { OperationName } from '../../../contract/operations/index.js';
import type { Comparison } from '../ledger/comparison.js';
import type { Entry } from '../ledger/ledger.js';
import { evidenceOf, promiseOf, riseDue, riseIn, shownBy, take } from './evidence.js';
import { about, type Court, type Rule } from './legacy-rule.js';

export const rules = {
  payment: about('6.6', 'addPayment').must(
    'multi-room.payment',
    'A payment goes to the room that it names. Only a booking with one folio may share it out.',
    'Keep deposits for each room.',
  ),
  checkIn: about('6.3', 'checkIn').must(
    'multi-room.check-in',
    'A check-in, or its cancel, acts on the named room of a booking and on no other.',
    'Keep the state for each room, and go on listing every room.',
  ),
};

const ruleFor: Partial<Record<OperationName, Rule>> = {
  addPayment: rules.payment,
  checkIn: rules.checkIn,
  cancelCheckIn: rules.checkIn,
};

/** With one folio for the booking, a payment is shared out among its rooms, or spills over from one that is paid. */
function isSharedOut(deposits: Comparison[], { ledger }: Court): boolean {
  const reaches = (check: Comparison): boolean =>
    riseIn(check) > 0 || (!!check.room.booked.shown && ledger.readings.owedOn(check.room.booked.shown) <= 0);
  return (
    deposits.every((check) => riseIn(check) >= 0 && reaches(check)) &&
    sum(deposits.map(riseIn)) === sum(deposits.map(riseDue))
  );
}

export function judge(entry: Entry, court: Court): void {
  const { findings, ledger } = court;
  const { call, booking, observations, gone } = entry;
  if (call.name !== 'reservation' || !booking || booking.rooms.length < 2) return;
  const changes = [
    ...observations.flatMap((each) => each.changes),
    ...booking.rooms.flatMap(({ booked }) => booked.pending),
  ];
  const write = changes
    .filter(({ effect }) => effect.must)
    .sort((one, other) => one.call.started - other.call.started)
    .at(-1)?.call;
  const rule = write && ruleFor[write.name];
  if (!rule) return;
  if (
    rule === rules.payment &&
    isSharedOut(
      entry.comparisons.filter(({ fact }) => fact === 'deposit'),
      court,
    )
  )
    for (const check of take(entry, ({ fact }) => fact === 'deposit'))
      if (promiseOf(check)) entry.comparisons.push({ ...check, fits: true });

  const hidden = call.request.bookingCode ? gone.find(({ state }) => state === 'in') : undefined;
  if (hidden) {
    const where = shownBy(write, call, '$.result.reservationComponent');
    findings.judge(rules.checkIn, false, {
      ...where,
      expected: `room ${hidden.roomId}, with isAvailable: false`,
      actual: 'no such room',
    });
    entry.gone = [];
  }
  const itsFacts = rule === rules.payment ? /deposit/ : /isAvailable|status/;
  const missed = entry.comparisons.some((check) => promiseOf(check) && !check.fits);
  // The front desk may have served the other room meanwhile, but then ours would have been served too.
  if (ledger.setting.othersWrite && !missed) return;
  const [stray] = take(entry, (check) => !check.changes.some(({ effect }) => effect.must) && itsFacts.test(check.fact));
  findings.passed(rule);
  if (!stray) return;
  findings.judge(rule, false, evidenceOf(stray, ledger, write));
  // What went to the wrong room is missing from the right one, and that is the same fault.
  take(entry, (check) => !check.fits && itsFacts.test(check.fact));
}
