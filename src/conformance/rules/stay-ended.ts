// After CheckOut or Cancel CheckIn, Stay may answer in any way that shows nobody checked in.
import { quote } from '../../../contract/json.js';
import { isValidRequest } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { type Change, isOccupied, showsOtherRoom, showsPartyOf } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { titleOf } from './comparison-evidence.js';
import { type Outcomes, shownBy, verify } from './outcome.js';

/** The write that ended the stay since the last Stay, if there is one. */
export function endOfStay({ stay }: Entry): Change | undefined {
  const write = stay?.changes.findLast(({ effect, call }) => effect.state && call.outcome === 'done');
  return write && write.effect.state !== 'in' && isValidRequest(write.call) ? write : undefined;
}

export function* checkStayEnded(name: 'checkOut' | 'cancelCheckIn', entry: Entry, ledger: Ledger): Outcomes {
  const { call: read, stay } = entry;
  if (read.name !== 'stay' || !stay?.room.state || !isValidRequest(read) || !ledger.capabilities.has('stay')) return;
  const write = endOfStay(entry);
  if (write?.call.name !== name) return;
  const { result } = read;
  if (result && showsOtherRoom(stay.room, result)) return;
  const isSameParty = result && showsPartyOf(stay.room, result);
  const hasSameStatus =
    stay.was?.status === result?.status && result?.isAvailable === false && result.guests.length > 0;
  const isStillIn =
    !!result && isSameParty !== false && ((stateSaidBy(result.status) && isOccupied(result)) || hasSameStatus);
  yield verify(!isStillIn, {
    ...shownBy(write.call, read, '$.result.status'),
    problem: `${titleOf(write.call)} returned success, but Stay still shows the room as checked in.`,
    expected: 'no stay, or a status that is not checked in',
    actual: `status ${quote(result?.status)}, with the same guests`,
    room: stay.room,
    topics: ['state'],
    write,
    // With no guests to compare, the front desk may have given the room to somebody else.
    assumesControl: isSameParty === undefined,
  });
}
