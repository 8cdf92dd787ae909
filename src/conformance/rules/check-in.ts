// CheckIn, and Cancel CheckIn.
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import type { Change, Comparison, Room } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { evidenceOf, writeOf } from './comparison-evidence.js';
import { type Evidence, PASS, shownBy, verify, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { checkStayEnded } from './stay-ended.js';
import { areRepeatedCheckIns, unexpectedChanges } from './unexpected-changes.js';

const checkIn = { section: '6.7', operation: 'checkIn', comparesState: true } as const;

/** The comparisons of isAvailable after one of the two operations, each with the room as the read shows it. */
const availabilityAfter = (
  name: 'checkIn' | 'cancelCheckIn',
  { comparisons, observations }: Entry,
): [Comparison, Observation | undefined][] =>
  comparisons
    .filter((comparison) => comparison.fact === 'room.isAvailable' && writeOf(comparison)?.call.name === name)
    .map((comparison) => [comparison, observations.find(({ room }) => room === comparison.room)]);

const previousStateChange = (change: Change): Change | undefined =>
  change.room.history.findLast((other) => other !== change && other.effect.state);

const offered: Rule = {
  ...checkIn,
  id: 'check-in.offered',
  level: 'should',
  text: 'Reservation shows isAvailable: true for a room that can be checked in.',
  problem: 'Reservation showed isAvailable: false for a room that CheckIn then accepted.',
  impact: 'The kiosk does not offer the check-in, so the guest must go to the front desk.',
  harm: 'blocks-guest',
  fix: 'Calculate isAvailable with the same conditions that CheckIn uses.',
  *check({ call, changes: [change] }) {
    if (call.name !== 'checkIn' || call.outcome !== 'done' || !isValidRequest(call) || change?.from !== 'due') return;
    const isAvailable = change.before?.room.isAvailable;
    if (isAvailable === undefined || previousStateChange(change)) return;
    yield verify(isAvailable, {
      call: change.room.booked.read,
      expected: 'isAvailable true, because CheckIn then succeeded',
      actual: 'isAvailable false',
      path: `$.result.reservationComponent[${change.room.booking.rooms.indexOf(change.room)}].room.isAvailable`,
      suspects: ['reservation'],
      family: 'reservation shows state',
      topics: ['state'],
    });
  },
};

const unavailable: Rule = {
  ...checkIn,
  id: 'check-in.unavailable',
  level: 'must',
  section: '6.3',
  main: true,
  text: 'After CheckIn, Reservation shows isAvailable: false for the room.',
  problem: 'CheckIn returned success, but the room is not checked in.',
  impact: 'The room can be checked in again, so the kiosk gives out a second key card.',
  harm: 'other-guest',
  fix: 'Store the check-in, and return isAvailable: false for a checked-in room.',
  *check(entry, ledger) {
    for (const [comparison, observation] of availabilityAfter('checkIn', entry)) {
      // If it was false before, it proves nothing.
      if (comparison.was === false && comparison.fits) continue;
      const statusChanged = observation?.was?.room.status !== observation?.is.room.status;
      yield verify(comparison.fits, () => ({
        ...evidenceOf(comparison, ledger),
        ...(statusChanged && {
          problem: 'After CheckIn the status changed, but Reservation still shows isAvailable: true.',
          // The new status proves that the check-in was stored.
          suspects: ['reservation'],
          fix: 'Calculate isAvailable from the state of the room: it is false after check-in.',
          family: 'reservation shows state',
        }),
      }));
    }
  },
};

const status: Rule = {
  ...checkIn,
  id: 'check-in.status',
  level: 'should',
  text: "CheckIn changes the room's status.",
  problem: 'After CheckIn, Reservation shows the same status as before.',
  impact: 'Nobody can see from the status that the guest has arrived.',
  harm: 'wrong-data',
  fix: 'Return the status CheckIn for a checked-in room.',
  *check(entry) {
    for (const [comparison, observation] of availabilityAfter('checkIn', entry)) {
      const was = observation?.was?.room.status;
      if (!observation || !was || comparison.is !== false || comparison.was === false) continue;
      yield verify(was !== observation.is.room.status, {
        ...shownBy(writeOf(comparison)?.call, entry.call, `${observation.path}.room.status`),
        expected: 'a status such as "CheckIn"',
        actual: `status ${quote(was)}`,
        suspects: ['checkIn', 'reservation'],
        write: writeOf(comparison),
        topics: ['state'],
      });
    }
  },
};

const repeat: Rule = {
  ...checkIn,
  id: 'check-in.repeat',
  level: 'must',
  text: 'A second CheckIn for the same room changes nothing. The PMS may accept it or refuse it.',
  problem: 'A second CheckIn changed the room.',
  impact: 'If the kiosk repeats a request, the guest loses the check-in or is charged twice.',
  harm: 'money',
  fix: 'If the room is already checked in, change nothing.',
  *check(entry, ledger) {
    if (entry.observations.some(({ changes }) => areRepeatedCheckIns(changes))) yield PASS;
    yield* unexpectedChanges('repeated-check-in', entry, ledger);
  },
};

/** The room is as it was before a check-in that succeeded and was cancelled. So it must be accepted again. */
function isBackAsItWas(change: Change): boolean {
  const { room, before, call } = change;
  const cancel = previousStateChange(change);
  if (cancel?.call.name !== 'cancelCheckIn' || cancel.from !== 'in' || cancel.call.outcome !== 'done') return false;
  const firstCheckIn = room.history.findLastIndex(
    (other) => other !== change && other.from === 'due' && other.effect.state === 'in',
  );
  const owesMore = room.history
    .slice(firstCheckIn)
    .some(({ effect }) => effect.must?.charges || effect.may?.includes('price'));
  const hasItsGuests = (before?.room.guest.length ?? 0) >= (cancel.before?.room.guest.length ?? 0);
  return !cancel.effect.voids && !owesMore && !call.raced && !!before?.room.isAvailable && hasItsGuests;
}

/** Evidence for a room that Reservation no longer shows, if its last write was Cancel CheckIn. */
export function cancelledInstead(rooms: Room[], read: Call): Partial<Evidence> | undefined {
  const cancel = rooms.flatMap(({ booked }) => booked.pending).findLast(({ effect }) => effect.state);
  if (cancel?.call.name !== 'cancelCheckIn' || cancel.call.outcome !== 'done') return undefined;
  return {
    call: cancel.call,
    readBack: read,
    problem: 'After Cancel CheckIn, Reservation no longer shows the room.',
    fix: 'Cancel only the check-in. Keep the booking, so that the guest can check in again.',
    suspects: ['cancelCheckIn'],
    family: 'cancel.reverts',
    room: cancel.room,
    topics: ['state'],
    corrupts: 'state',
  };
}

const reverts: Rule = {
  id: 'cancel.reverts',
  level: 'must',
  section: '6.8',
  operation: 'cancelCheckIn',
  main: true,
  comparesState: true,
  text: 'Cancel CheckIn puts the room back as it was, so that it can be checked in again.',
  problem: 'Cancel CheckIn returned success, but the room is not back as it was before the check-in.',
  impact: 'After an error at the kiosk, the guest cannot try to check in again.',
  harm: 'blocks-guest',
  fix: 'Read the body of the DELETE request. Restore both status and isAvailable, and do not cancel the booking.',
  *check(entry, ledger) {
    const { call, changes } = entry;
    for (const [comparison, observation] of availabilityAfter('cancelCheckIn', entry)) {
      const now = observation?.is.room.status;
      const original = comparison.room.first?.room.status;
      const isStillIn =
        now !== original && now === observation?.was?.room.status && comparison.expectedFrom.length === 1;
      const isCancelled = now !== original && stateSaidBy(now) === 'out';
      yield verify(comparison.fits && !isStillIn && !isCancelled, () => ({
        ...evidenceOf(comparison, ledger),
        ...(comparison.fits && { path: `${observation?.path}.room.status` }),
        expected: `isAvailable true and status ${quote(original)}`,
        actual: `isAvailable ${comparison.is} and status ${quote(now)}`,
        corrupts: 'state',
        cause: isCancelled ? 'The whole booking is cancelled, instead of the check-in.' : undefined,
      }));
    }
    yield* checkStayEnded('cancelCheckIn', entry, ledger);
    const [change] = changes;
    if (
      call.name === 'checkIn' &&
      call.outcome === 'refused' &&
      isValidRequest(call) &&
      change?.from === 'due' &&
      isBackAsItWas(change)
    )
      yield violation({
        ...wrongAnswer(call, 'returnCode 0, as before Cancel CheckIn'),
        problem: 'After Cancel CheckIn the room shows as available, but CheckIn refuses it.',
        // The same CheckIn succeeded before the cancel.
        suspects: ['cancelCheckIn'],
        room: change.room,
        topics: ['refusal', 'state'],
        assumesControl: true,
      });
  },
};

export const rules = { offered, unavailable, status, repeat, reverts };
