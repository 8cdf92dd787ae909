// A write to one room of a booking does not change the other rooms.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Entry } from '../ledger/ledger.js';
import { PASS, shownBy, violation } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

const showsWriteToOneOfSeveral = ({ booking, observations }: Entry, ...names: OperationName[]): boolean =>
  (booking?.rooms.length ?? 0) > 1 &&
  observations.some(({ changes }) => changes.some(({ call, effect }) => effect.must && names.includes(call.name)));

const payment: Rule = {
  id: 'multi-room.payment',
  level: 'must',
  section: '6.6',
  operation: 'addPayment',
  comparesState: true,
  text: 'AddPayment pays the room that it names. Only a booking with one folio may share the payment between its rooms.',
  problem: 'AddPayment named one room of a booking, but changed the deposit of another room.',
  impact: 'One guest is asked to pay again, and another guest does not pay.',
  harm: 'money',
  fix: 'Find the room by reservationId and roomId, and keep a deposit for each room.',
  *check(entry, ledger) {
    if (showsWriteToOneOfSeveral(entry, 'addPayment')) yield PASS;
    yield* unexpectedChanges('other-room-payment', entry, ledger);
  },
};

const checkIn: Rule = {
  id: 'multi-room.check-in',
  level: 'must',
  section: '6.3',
  operation: 'checkIn',
  comparesState: true,
  text: 'CheckIn and Cancel CheckIn change only the room that they name. Reservation still lists every room.',
  problem: '{operation} named one room of a booking, but changed another room.',
  impact: 'The guests of the other room cannot check in, or they lose their check-in.',
  harm: 'other-guest',
  fix: 'Find the room by reservationId and roomId, and keep a state for each room.',
  *check(entry, ledger) {
    const { call, gone } = entry;
    if (showsWriteToOneOfSeveral(entry, 'checkIn', 'cancelCheckIn')) yield PASS;
    yield* unexpectedChanges('other-room-check-in', entry, ledger);
    const hidden = gone.find(({ state }) => state === 'in');
    if (call.name === 'reservation' && call.request.bookingCode && hidden)
      yield violation({
        ...shownBy(hidden.lastStateChange?.call, call, '$.result.reservationComponent'),
        problem: 'Reservation no longer lists a room of the booking after its check-in.',
        expected: `roomId ${hidden.roomId}, with isAvailable false`,
        actual: 'no room with that roomId',
        fix: 'List every room of the booking. Give a checked-in room isAvailable: false.',
        suspects: ['reservation'],
        family: 'reservation hides rooms',
        assumesControl: !hidden.lastStateChange,
      });
  },
};

export const rules = { payment, checkIn };
