// Sorts the changes that no write had to make. Each kind has one rule.
import { isWrite, type OperationName, operations } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import { topicsOfWrite } from '../ledger/effects.js';
import { type Fact, topicOfFact } from '../ledger/facts.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Change, Comparison } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';
import { calledDuring, componentIn, evidenceOf, fieldOf, titleOf } from './comparison-evidence.js';
import { type Evidence, type Outcomes, violation } from './outcome.js';

export type ChangeKind =
  | 'missing-key'
  | 'wrong-key'
  | 'other-room-payment'
  | 'other-room-check-in'
  | 'other-look-up'
  | 'repeated-check-in'
  | 'after-walk-in'
  | 'arguable'
  | 'refused-nonsense'
  | 'refused'
  | 'side-effect';

interface Sorted {
  kind: ChangeKind | 'allowed';
  /** The most likely call. */
  call?: Call;
  /** It follows the operation's name. `{field}` stands for the field that changed. */
  did: string;
}

const lastWrite = (changes: Change[]): Call | undefined =>
  (changes.findLast(({ call }) => isWrite(operations[call.name])) ?? changes.at(-1))?.call;

const isBySurname = (read: Call | undefined): boolean => read?.name === 'reservation' && !read.request.bookingCode;

export const areRepeatedCheckIns = (changes: Change[]): boolean =>
  changes.length > 0 &&
  changes.every(({ call, from }) => call.name === 'checkIn' && from === 'in' && isValidRequest(call));

/** The calls that named the other rooms of this booking. */
function onOtherRooms({ room }: Comparison, { observations, booking }: Entry): Change[] {
  const changes = [
    ...observations.flatMap((each) => each.changes),
    ...(booking?.rooms ?? []).flatMap(({ booked }) => booked.pending),
  ];
  return changes.filter((change) => change.room !== room).sort((one, other) => one.call.started - other.call.started);
}

function sortByOtherRoom({ fact, changes }: Comparison, nearby: Change[]): Sorted | undefined {
  const topic = topicOfFact[fact];
  const did = 'named one room of a booking, but changed {field} of another room';
  const writer = nearby.findLast(
    ({ call, effect }) => (effect.must || effect.may) && topicsOfWrite[call.name]?.includes(topic),
  );
  const call = writer?.call;
  if (call && !changes.some(({ effect }) => effect.must)) {
    if (call.name === 'addPayment') return { kind: 'other-room-payment', call, did };
    if (call.name === 'checkIn' || call.name === 'cancelCheckIn') return { kind: 'other-room-check-in', call, did };
    return { kind: 'side-effect', call, did };
  }
  if (changes.length > 0 || nearby.length === 0) return undefined;
  // At check-out, the credit of one room may move to another.
  const movesCredit =
    fact === 'deposit' && nearby.some(({ call }) => call.name === 'checkOut' && call.outcome === 'done');
  const last = lastWrite(nearby);
  return { kind: movesCredit ? 'allowed' : last?.outcome === 'refused' ? 'refused' : 'side-effect', call: last, did };
}

function sortByOwnRoom({ fact, changes, room, isPrepaid }: Comparison): Sorted | undefined {
  const call = lastWrite(changes);
  if (!call) return undefined;
  if (isPrepaid) {
    const isExtension = changes.some((change) => change.call.name === 'extendStay');
    return { kind: isExtension ? 'allowed' : 'arguable', call, did: 'marked its own charge as paid' };
  }
  if (changes.every((change) => change.call.key !== 'right')) {
    const did = 'refused the API-Key, but changed {field} before it checked the key';
    return { kind: call.key === 'none' ? 'missing-key' : 'wrong-key', call, did };
  }
  if (areRepeatedCheckIns(changes))
    return { kind: 'repeated-check-in', call, did: 'changed {field} of a room that was already checked in' };
  if (changes.length === 1 && call === room.booking.sale)
    return { kind: 'after-walk-in', call, did: 'returned another {field} than Reservation shows afterwards' };
  const arguable = changes.findLast(({ effect }) => effect.arguably?.includes(fact as Fact));
  if (arguable?.from === 'out')
    return { kind: 'arguable', call: arguable.call, did: 'changed {field} of a room that was already checked out' };
  if (arguable) return { kind: 'arguable', call: arguable.call, did: 'also changed {field}' };
  if (call.outcome === 'refused' && !changes.some(({ effect }) => effect.must)) {
    const kind = call.tag?.kind === 'nonsense' ? 'refused-nonsense' : 'refused';
    return { kind, call, did: 'refused the request, but changed {field}' };
  }
  const isRead = !isWrite(operations[call.name]);
  return { kind: 'side-effect', call, did: isRead ? 'must only read, but it changed {field}' : 'also changed {field}' };
}

/** The operations that were called for other bookings, or for none. Those that write this kind of data come first. */
function otherSuspects(comparison: Comparison, ledger: Ledger, named: OperationName[]): OperationName[] {
  const called = calledDuring(comparison, ledger);
  const writers = called.filter((name) => topicsOfWrite[name]?.includes(topicOfFact[comparison.fact]));
  if (named.length > 0 || writers.length > 0) return writers;
  const writes = called.filter((name) => operations[name].method !== 'GET');
  if (called.length > 0) return writes.length > 0 ? writes : called;
  const stayWasRead = ledger.capabilities.calledBetween(comparison.since, comparison.read).includes('stay');
  return stayWasRead ? ['stay', 'reservation'] : ['reservation'];
}

/** A check-in would change the status too. So the room is not checked in, and Reservation calculates the flag wrongly. */
function onlyFlagChanged({ fact, since, read, room }: Comparison): Partial<Evidence> | undefined {
  const status = componentIn(read, room)?.room.status;
  if (fact !== 'room.isAvailable' || stateSaidBy(status) !== 'due' || status !== componentIn(since, room)?.room.status)
    return undefined;
  return {
    problem: "Reservation changed isAvailable of a room because another room's state changed.",
    fix: 'Calculate isAvailable for each room from the state of that room.',
    suspects: ['reservation'],
  };
}

/** Gives a violation for each unexpected change of this kind. */
export function* unexpectedChanges(wanted: ChangeKind, entry: Entry, ledger: Ledger): Outcomes {
  for (const comparison of entry.comparisons) {
    if (comparison.expectedFrom.length > 0) continue;
    const { changes, since, read } = comparison;
    const nearby = onOtherRooms(comparison, entry);
    const byOtherRoom = sortByOtherRoom(comparison, nearby);
    const named = (byOtherRoom ? [...changes, ...nearby] : changes).map(({ call }) => call.name).reverse();
    const others = otherSuspects(comparison, ledger, named);
    const isOtherLookUp = named.length === 0 && isBySurname(since) !== isBySurname(read);
    const sorted = byOtherRoom ?? sortByOwnRoom(comparison);
    if ((sorted?.kind ?? (isOtherLookUp ? 'other-look-up' : 'side-effect')) !== wanted) continue;

    const field = fieldOf(comparison);
    if (wanted === 'other-look-up') {
      yield violation({
        ...evidenceOf(comparison, ledger, since),
        problem: `Reservation shows another ${field} by surname than by booking code.`,
        fix: 'Build the reply with the same code for both kinds of search.',
        variant: 'data',
        isDisagreement: true,
      });
      continue;
    }
    const [likeliest = 'reservation'] = others;
    const call =
      sorted?.call ??
      ledger.capabilities.of(likeliest).recent.findLast(({ started }) => started < read.started) ??
      read;
    const did = sorted?.did ?? 'changed {field} of a booking that its request did not name';
    const suspects = [...new Set([call.name, ...named, ...others])];
    // Either reply may be wrong. Both are often built by different code.
    if (wanted === 'after-walk-in') suspects.push('reservation');
    yield violation({
      ...evidenceOf(comparison, ledger, call),
      problem: `${titleOf(call)} ${did.replace('{field}', field)}.`,
      suspects,
      isOtherBooking: !sorted,
      ...(byOtherRoom && onlyFlagChanged(comparison)),
    });
  }
}
