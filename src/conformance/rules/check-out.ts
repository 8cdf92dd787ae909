import { quote } from '../../../contract/json.js';
import { stateSaidBy } from '../ledger/status.js';
import type { MadeUpField, Nonsense } from '../ledger/tags.js';
import { PASS, shownBy, verify, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { checkStayEnded } from './stay-ended.js';

const checkOut = { section: '9.4', operation: 'checkOut' } as const;

/** The rule for one of the three return codes of 9.4. `wrong` is what the request had wrong. */
function codeRule(id: string, wrong: MadeUpField | Nonsense, code: number, when: string, fix: string): Rule {
  return {
    ...checkOut,
    id,
    level: 'must',
    text: `CheckOut returns returnCode ${code} for ${when}.`,
    problem: `CheckOut did not return returnCode ${code} for ${when}.`,
    impact: 'The kiosk shows the guest a wrong reason, or checks the wrong room out.',
    harm: 'blocks-guest',
    fix,
    *check({ call }) {
      const { name, key, tag, outcome, returnCode } = call;
      if (name !== 'checkOut' || key !== 'right' || tag?.what !== wrong || outcome === 'not-delivered') return;
      // The sign of a code has its own rule.
      if (returnCode !== undefined)
        yield verify(Math.abs(returnCode) === -code, {
          ...wrongAnswer(call, `returnCode ${code}`),
          family: outcome === 'done' ? 'checkOut accepts wrong ids' : 'checkOut codes',
        });
    },
  };
}

const unknownRoom = codeRule(
  'check-out.unknown-room',
  'roomName',
  -1,
  'a room name that does not exist',
  'Look up the room first. If no room has that name, return -1.',
);

const unknownBooking = codeRule(
  'check-out.unknown-booking',
  'bookingCode',
  -2,
  'a booking code that does not exist',
  'Look up the booking before you compare it with the room. If no booking has that code, return -2.',
);

const mismatch = codeRule(
  'check-out.mismatch',
  'code-of-other-booking',
  -3,
  'a room that belongs to another booking',
  'Check that the room belongs to the booking. If it does not, return -3.',
);

const endsStay: Rule = {
  ...checkOut,
  id: 'check-out.ends-stay',
  level: 'must',
  main: true,
  comparesState: true,
  text: 'After CheckOut, Stay no longer shows the guests in the room.',
  problem: 'CheckOut returned success, but Stay still shows the room as checked in.',
  impact: "The room is not free for the next guest, and the kiosk still shows the old guest's data.",
  harm: 'other-guest',
  fix: 'Store the check-out. In Stay, return only a stay that is checked in.',
  check: (entry, ledger) => checkStayEnded('checkOut', entry, ledger),
};

const closes: Rule = {
  ...checkOut,
  id: 'check-out.closes',
  level: 'should',
  comparesState: true,
  text: 'After CheckOut, Reservation shows a new status and isAvailable: false.',
  problem: 'After CheckOut, Reservation does not show the room as checked out.',
  impact: 'A guest who has left still looks checked in, or can check in again and get a key card.',
  harm: 'other-guest',
  fix: 'Give a checked-out room its own status, such as CheckOut, and isAvailable: false.',
  *check({ call, booking, observations }, { bookings, statusIsConstant }) {
    if (call.name !== 'reservation') return;
    // A PMS may hide a booking that is over.
    if (!booking && bookings.withCode(call.request.bookingCode)?.rooms.every(({ state }) => state === 'out'))
      yield PASS;
    for (const { was, is, changes, path, room } of observations) {
      const write = changes.findLast(({ effect }) => effect.state);
      if (write?.call.name !== 'checkOut' || write.call.outcome !== 'done' || write.call.tag) continue;
      const { status, isAvailable } = is.room;
      const statusChanged = status !== was?.room.status || !status || statusIsConstant;
      const laterWrite = changes.slice(changes.indexOf(write) + 1).findLast(({ effect }) => effect.arguably)?.call;
      yield verify(!isAvailable && statusChanged, {
        ...shownBy(laterWrite ?? write.call, call, `${path}.room`),
        problem: laterWrite && '{operation} reopened a room that was already checked out.',
        expected: 'a status such as "CheckOut", and isAvailable false',
        actual: `status ${quote(status)} and isAvailable ${isAvailable}`,
        room,
        topics: ['state'],
        write: laterWrite || statusChanged ? undefined : write,
        // If the status says that the room is checked out, only the flag is wrong.
        suspects: !laterWrite && statusChanged && stateSaidBy(status) !== 'due' ? ['reservation'] : undefined,
      });
    }
  },
};

export const rules = { unknownRoom, unknownBooking, mismatch, endsStay, closes };
