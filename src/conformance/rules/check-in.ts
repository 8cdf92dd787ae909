// Check-in, and its cancel.
import { dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { type Change, documentOf, partyOf, stateSaidBy } from '../ledger/room.js';
import { answerOf, evidenceOf, promiseOf, shownBy, take } from './evidence.js';
import { about, type Court, main } from './legacy-rule.js';
import { judgeOffered, rules as service } from './service.js';

const checkIn = about('6.7', 'checkIn');
const partial = about('6.3', 'checkIn');
const cancel = about('6.8', 'cancelCheckIn');

export const rules = {
  offered: checkIn.should(
    'check-in.offered',
    'A room that can be checked in says isAvailable: true.',
    'Let isAvailable and CheckIn ask the same question.',
  ),
  unavailable: partial.must(
    'check-in.unavailable',
    'After check-in the room says isAvailable: false.',
    'Store the check-in, and derive isAvailable from it.',
    main,
  ),
  status: checkIn.should('check-in.status', "Check-in changes the room's status.", 'Send CheckIn as the status.'),
  repeat: checkIn.must(
    'check-in.repeat',
    'A second check-in, accepted or refused, changes nothing.',
    'Set the state; do not toggle it, or charge again.',
  ),
  reverts: cancel.must(
    'cancel.reverts',
    'A cancel puts the room back as it was, and it can be checked in again.',
    'Read the body of the DELETE, and restore both status and isAvailable.',
    main,
  ),
};

/** Has the room met every condition that a hotel could set and a kiosk can meet? */
function isAllSet({ before: shown, call }: Change, ledger: Ledger): boolean {
  const now = ledger.timeAt(call.started);
  if (!shown?.room.isAvailable || !now) return false;
  const hasArrived = shown.arrivalDateTime?.startsWith(dayOf(now)) && shown.arrivalDateTime <= now;
  return (
    hasArrived && shown.room.guest.filter(documentOf).length >= partyOf(shown) && ledger.readings.owedOn(shown) <= 0
  );
}

function judgeCheckIn(call: Call<'checkIn'>, change: Change, court: Court): void {
  const { findings, ledger } = court;
  const { room, from } = change;
  const before = change.before?.room;
  const previous = room.history.findLast((other) => other !== change && other.effect.state);
  if (from !== 'due') return;
  if (call.outcome === 'done' && !previous && before?.isAvailable !== undefined)
    findings.judge(rules.offered, before.isAvailable, {
      expected: 'isAvailable: true before a check-in that succeeds',
      actual: 'false',
      path: '$.returnCode',
    });
  // A cancel that takes the guests with it has been reported as that, and they may be needed again.
  const undone = previous?.call.name === 'cancelCheckIn' && previous.from === 'in' && previous.call.outcome === 'done';
  const sinceIn = room.history.slice(
    room.history.findLastIndex((other) => other !== change && other.from === 'due' && other.effect.state === 'in'),
  );
  const owesMore = sinceIn.some(({ effect }) => effect.must?.charges || effect.may?.includes('price'));
  const asItWas =
    undone &&
    !previous.effect.voids &&
    !owesMore &&
    !call.raced &&
    before?.isAvailable &&
    before.guest.length >= (previous.before?.room.guest.length ?? 0);
  if (asItWas && call.outcome === 'refused' && !ledger.setting.othersWrite)
    findings.judge(rules.reverts, false, answerOf(call, 'returnCode 0, as before the cancel'));
  else if (call.outcome === 'done' || isAllSet(change, ledger))
    judgeOffered(court, call, 'the room is available, registered and paid');
}

function judgeState(check: Comparison, entry: Entry, { findings, ledger }: Court): void {
  const { call: write } = promiseOf(check) ?? {};
  const observation = entry.observations.find(({ room }) => room === check.room);
  const [was, is] = [observation?.was?.room.status, observation?.is.room.status];
  const evidence = evidenceOf(check, ledger);
  if (write?.name === 'cancelCheckIn') judgeCancelled(check, observation, { findings, ledger });
  else if (check.was === false && check.fits) return;
  else {
    const stuck =
      was === is
        ? 'The check-in is acknowledged and not stored.'
        : 'The status changes, and isAvailable does not follow it.';
    const taken = findings.judge(rules.unavailable, check.fits, {
      ...evidence,
      cause: check.was ? stuck : 'isAvailable is inverted.',
    });
    const where = shownBy(write, entry.call, `${observation?.path}.room.status`);
    if (taken && was && check.is === false)
      findings.judge(rules.status, was !== is, { ...where, expected: 'a status such as CheckIn', actual: quote(is) });
  }
}

function judgeCancelled(
  check: Comparison,
  observation: Observation | undefined,
  { findings, ledger }: Pick<Court, 'findings' | 'ledger'>,
): void {
  const status = observation?.is.room.status;
  const before = check.room.first?.room.status;
  const stillIn = status !== before && status === observation?.was?.room.status && check.expectedFrom.length === 1;
  const cancelled = status !== before && stateSaidBy(status) === 'out';
  const evidence = evidenceOf(check, ledger);
  findings.judge(rules.reverts, check.fits && !stillIn && !cancelled, {
    ...evidence,
    path: check.fits ? `${observation?.path}.room.status` : evidence.path,
    expected: `isAvailable true and status ${quote(before)}`,
    actual: `isAvailable ${check.is} and status ${quote(status)}`,
    cause: cancelled
      ? 'The booking is cancelled, not the check-in.'
      : stillIn && !check.fits
        ? 'The cancel is acknowledged and not stored.'
        : 'Only half of the state is put back.',
  });
}

export function judge(entry: Entry, court: Court): void {
  const { findings, ledger } = court;
  const {
    call,
    changes: [change],
  } = entry;
  if (change && isValidRequest(call) && call.name === 'checkIn') judgeCheckIn(call, change, court);
  // The guide says that the PMS must revert the check-in that the kiosk has just made.
  const undoesOurs =
    call.name === 'cancelCheckIn' && change?.from === 'in' && change.room.move?.call.name === 'checkIn';
  if (undoesOurs && call.tag?.kind === 'unusual') judgeOffered(court, call, 'the kiosk has checked the room in');
  if (undoesOurs && !call.tag && call.outcome === 'refused' && call.key === 'right') {
    findings.judge(service.succeeds, false, {
      ...answerOf(call),
      fix: 'Accept the cancel of a check-in that the kiosk has just made. Check that the body of the DELETE is read.',
      fault: call.name,
    });
  }

  const isRepeat = ({ call: { name }, from }: Change): boolean => name === 'checkIn' && from === 'in';
  const onlyRepeats = (changes: Change[]): boolean =>
    changes.length > 0 && changes.every((each) => isRepeat(each) && isValidRequest(each.call));
  if (entry.observations.some(({ changes }) => onlyRepeats(changes))) findings.passed(rules.repeat);
  const [moved] = take(entry, ({ changes }) => onlyRepeats(changes));
  if (moved) findings.judge(rules.repeat, false, evidenceOf(moved, ledger, moved.changes.at(-1)?.call));
  for (const check of take(entry, (each) => each.fact === 'room.isAvailable' && !!promiseOf(each)))
    judgeState(check, entry, court);
}
