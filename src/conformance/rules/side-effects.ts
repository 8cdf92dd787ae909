// Whatever moved that nothing had promised to move. This subject comes last, and takes what the others left.
import { isWrite, operations } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import type { Fact } from '../ledger/facts.js';
import type { Entry } from '../ledger/ledger.js';
import type { Change } from '../ledger/room.js';
import { evidenceOf, shownBy } from './evidence.js';
import { about, type Court, type Rule } from './legacy-rule.js';
import { rules as refusals } from './refusals.js';

const every = about('6-9');
const envelope = about('3');

export const rules = {
  onlyOwn: every.must(
    'effect.only-own',
    'An operation changes what it is for, and no other money, date, room or state.',
    'Narrow the update to the named booking, room and field.',
  ),
  keepsDetails: every.should(
    'effect.keeps-details',
    'A check-in and its cancel keep guests and charges, a new guest leaves party and tax as booked, and an extension keeps the hour of departure.',
    'Leave those fields alone.',
  ),
  refusalChangesNothing: envelope.must(
    'refusal.no-effect',
    'A refused request changes nothing.',
    'Validate before writing, and write in one transaction.',
  ),
};

const lastWrite = (changes: Change[]): Change | undefined =>
  changes.findLast(({ call }) => isWrite(operations[call.name])) ?? changes.at(-1);

function blame({ changes, fact }: Comparison, nearby: Change[], { ledger }: Court): [Rule, Call | undefined, string?] {
  const arguable = changes.findLast(({ effect }) => effect.arguably?.includes(fact as Fact));
  if (arguable) return [rules.keepsDetails, arguable.call];
  const { call } = lastWrite(changes) ?? lastWrite(nearby) ?? {};
  if (!call) return [rules.onlyOwn, ledger.capabilities.lastWrite, 'A write to another booking reached this one.'];
  if (call.outcome !== 'refused' || changes.some((change) => change.effect.must)) return [rules.onlyOwn, call];
  return [call.tag?.kind === 'nonsense' ? refusals.nonsense : rules.refusalChangesNothing, call];
}

export function judge({ call: read, comparisons, observations, gone }: Entry, court: Court): void {
  const { findings, ledger } = court;
  const nearby = observations.flatMap(({ changes }) => changes);
  for (const { call, effect } of nearby) {
    findings.passed(call.outcome === 'refused' ? rules.refusalChangesNothing : rules.onlyOwn);
    if (effect.arguably) findings.passed(rules.keepsDetails);
  }
  // At check-out, one room's credit may be moved to another. A wrong request that was accepted has been reported.
  const excused = ({ fact, changes }: Comparison): boolean =>
    changes.length === 0 &&
    nearby.some(({ call }) => call.outcome === 'done' && call.name === 'checkOut' && fact === 'deposit');
  const reported = new Set<Rule>();
  for (const check of comparisons.filter((each) => each.expectedFrom.length === 0 && !excused(each))) {
    const [rule, write, cause] = blame(check, nearby, court);
    const evidence = { ...evidenceOf(check, ledger, write), cause, fault: cause ? 'bystander' : write?.name };
    if (ledger.setting.othersWrite) findings.remark(check.room, evidence);
    else if (!reported.has(rule)) findings.judge(rule, false, evidence);
    reported.add(rule);
  }
  const missing = gone.find(({ state }) => state === 'due' || state === 'in');
  if (
    missing &&
    read.name === 'reservation' &&
    read.request.bookingCode &&
    observations.length > 0 &&
    !ledger.setting.othersWrite
  ) {
    const where = shownBy(ledger.capabilities.lastWrite, read, '$.result.reservationComponent');
    findings.judge(rules.onlyOwn, false, {
      ...where,
      expected: `room ${missing.roomId}, as before`,
      actual: 'no such room',
      fault: 'gone',
    });
  }
}
