// An operation changes only what it is for.
import { isWrite, operations } from '../../../contract/operations/index.js';
import type { Entry } from '../ledger/ledger.js';
import { stateSaidBy } from '../ledger/status.js';
import { cancelledInstead } from './check-in.js';
import { calledDuring, titleOf } from './comparison-evidence.js';
import { otherGuestsChanged } from './guest-changes.js';
import { PASS, shownBy, sideEffectOf, verify, violation } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

const changesRead = ({ observations }: Entry): Entry['changes'] => observations.flatMap(({ changes }) => changes);

const onlyOwn: Rule = {
  id: 'effect.only-own',
  level: 'must',
  section: '6-9',
  comparesState: true,
  text: 'An operation changes only what it is for. All other amounts, dates, rooms and states stay the same.',
  problem: '{operation} changed something that it must not change.',
  impact: "A guest's balance, dates or room change without a reason.",
  harm: 'money',
  fix: 'Change only the booking, the room and the fields that the request is for.',
  *check(entry, ledger) {
    const { call: read, gone, observations } = entry;
    if (read.name !== 'reservation') return;
    if (changesRead(entry).some(({ call }) => call.outcome !== 'refused')) yield PASS;
    for (const { changes } of entry.comparisons.length === 0 ? observations : []) {
      const reads = changes.filter(({ call }) => call.outcome === 'done' && !isWrite(operations[call.name]));
      if (reads.length === changes.length)
        yield { kind: 'pass', rulesOut: reads.map(({ call, from }) => sideEffectOf(call.name, from)) };
    }
    yield* unexpectedChanges('side-effect', entry, ledger);
    yield* otherGuestsChanged(entry, ledger);
    const missing = gone.find(({ state }) => state === 'due');
    if (!missing || !read.request.bookingCode || observations.length === 0) return;
    const write = ledger.capabilities.lastWrite;
    yield violation({
      ...shownBy(write, read, '$.result.reservationComponent'),
      problem: `A room disappeared from Reservation${write ? ` after ${titleOf(write)}` : ''}.`,
      expected: `roomId ${missing.roomId} in the list, as before`,
      actual: 'no room with that roomId',
      suspects: ['reservation', ...calledDuring({ since: missing.booked.read, read }, ledger).slice(-1)],
      variant: 'room is gone',
      topics: ['room'],
      assumesControl: true,
      ...cancelledInstead([missing], read),
    });
  },
};

const keepsDetails: Rule = {
  id: 'effect.keeps-details',
  level: 'should',
  section: '6-9',
  comparesState: true,
  text: 'CheckIn and Cancel CheckIn keep guests and charges. NewGuest keeps the number of guests and the tax. ExtendStay keeps the hour of departure. A room that is checked out stays checked out.',
  problem: '{operation} changed details that it should keep.',
  impact: 'The booking no longer shows what the guest booked, registered or paid.',
  harm: 'wrong-data',
  fix: 'Do not change this field in this operation.',
  *check(entry, ledger) {
    if (changesRead(entry).some(({ effect }) => effect.arguably)) yield PASS;
    yield* unexpectedChanges('arguable', entry, ledger);
  },
};

const refusalChangesNothing: Rule = {
  id: 'refusal.no-effect',
  level: 'must',
  section: '3',
  comparesState: true,
  text: 'A request that the PMS refuses changes nothing.',
  problem: '{operation} refused the request, but changed the booking.',
  impact: 'The kiosk tells the guest that it failed, but the PMS has applied it. A second try applies it twice.',
  harm: 'money',
  fix: 'Validate the whole request before you write anything, and write in one transaction.',
  *check(entry, ledger) {
    const { call, stay } = entry;
    if (changesRead(entry).some((change) => change.call.outcome === 'refused')) yield PASS;
    yield* unexpectedChanges('refused', entry, ledger);
    const isAnswered = call.outcome === 'done' || call.outcome === 'refused';
    if (call.name === 'reservation' && call.tag?.what === 'refused-walk-in' && isAnswered)
      yield verify(!call.result, {
        ...shownBy(ledger.capabilities.of('walkInCheckIn').recent.at(-1), call, '$.result'),
        problem: 'Walk-in CheckIn refused the request, but created a reservation.',
        expected: 'an empty reservation',
        actual: `reservationId ${call.result?.reservationId}`,
        variant: 'walk-in',
      });
    const refusedCheckOut = stay?.changes.findLast((change) => change.call.name === 'checkOut')?.call;
    if (call.name !== 'stay' || !stay?.was || refusedCheckOut?.outcome !== 'refused' || !isAnswered) return;
    if (stay.room.state === 'in' && (!call.result || stateSaidBy(call.result.status) === 'out'))
      yield violation({
        ...shownBy(refusedCheckOut, call, '$.result'),
        problem: 'CheckOut refused the request, but checked the room out.',
        expected: 'the same stay as before',
        actual: call.summary,
        family: 'checkOut changes state',
        assumesControl: true,
      });
  },
};

export const rules = { onlyOwn, keepsDetails, refusalChangesNothing };
