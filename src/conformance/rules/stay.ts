// What Stay says of a room: in the house, after a cancel, and after check-out.
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest, unreadableIn } from '../ledger/call.js';
import { guestIdsOf, isKnown, type Value } from '../ledger/facts.js';
import type { Entry } from '../ledger/ledger.js';
import { showsPartyOf } from '../ledger/observations.js';
import { isFresh, nameOf, type Room, type Stay, stateSaidBy } from '../ledger/room.js';
import { rules as checkIn } from './check-in.js';
import { rules as checkOut } from './check-out.js';
import { answerOf, shownBy } from './evidence.js';
import { compareGuest, identityOf } from './guest-data.js';
import { about, type Court, main, type Rule } from './legacy-rule.js';
import { rules as sideEffects } from './side-effects.js';
import { rules as walkIn } from './walk-in.js';

const stay = about('9.1', 'stay');

export const rules = {
  current: stay.must(
    'stay.current',
    "Stay gives the room's present guests, party, type and board, as the reservation has them.",
    'Read the stay that is checked in to that room.',
    main,
  ),
  byName: stay.must('stay.by-name', 'Stay answers the same by roomId and by roomName.', 'Take either parameter.'),
  inHouse: stay.should(
    'stay.in-house',
    "A checked-in room's Stay says isAvailable: false, and has the reservation's status and amounts.",
    'Fill both replies from the same record.',
  ),
};

type Read = Call<'stay'>;
type Visit = NonNullable<Entry['stay']>;

function judgeAgainstBooking(shown: Stay, room: Room, isFirst: boolean, { findings, ledger }: Court, read: Read): void {
  const unreadable = unreadableIn(read, room.booked.read);
  const booked = room.booked.shown;
  // The front desk may have changed the booking since it was read.
  if (!booked || !isFresh(room.booked) || ledger.setting.othersWrite) return;
  const compare = (rule: Rule, pairs: Record<string, [expected: Value, actual: Value]>): boolean => {
    const [field, [expected, actual] = []] =
      Object.entries(pairs).find(
        ([name, pair]) => !unreadable.has(name) && pair.every(isKnown) && pair[0] !== pair[1],
      ) ?? [];
    const show = (value: Value): string =>
      field === 'deposit' || field === 'price' ? ledger.money(Number(value)) : quote(value);
    return findings.judge(rule, !field, () => ({
      expected: `${show(expected)}, as in the reservation`,
      actual: show(actual),
      path: `$.result.${field}`,
    }));
  };
  const isCurrent = compare(rules.current, {
    roomName: [nameOf(room) || undefined, shown.roomName],
    roomTypeId: [booked.room.roomType.roomTypeId, shown.roomTypeId],
    // A party that shifts as guests register has been reported as that.
    ...(!findings.failed(sideEffects.keepsDetails) && {
      adults: [booked.numberOfAdults, shown.adults],
      children: [booked.numberOfChildren, shown.children],
    }),
    boardTypeId: [booked.boardTypeId ?? '0', shown.boardTypeId ?? '0'],
    currency: [booked.currency, shown.currency],
    guests: [guestIdsOf(booked.room.guest), guestIdsOf(shown.guests)],
  });
  if (!isCurrent) return;
  const { price, taxPrice, extrasPrice } = booked;
  const prices = [taxPrice, 0, -taxPrice].flatMap((tax) => [price + tax + extrasPrice, price + tax]);
  compare(rules.inHouse, {
    roomId: [room.roomId, shown.roomId],
    isAvailable: [false, shown.isAvailable],
    status: [booked.room.status, shown.status],
    deposit: [booked.deposit, shown.deposit],
    // From then on it is followed by how it moves.
    ...(isFirst &&
      room.booking.sale && { price: [prices.find((each) => each === shown.price) ?? prices[0], shown.price] }),
  });
  for (const [index, guest] of shown.guests.entries()) {
    const known = booked.room.guest.find(({ guestId }) => guestId && guestId === guest.guestId) ?? {};
    const { altered } = compareGuest(identityOf(known), guest, unreadable);
    if (altered)
      findings.judge(rules.current, false, { ...altered, path: `$.result.guests[${index}].${altered.path}` });
  }
}

function judgeInHouse(call: Read, { room, was, since, changes }: Visit, court: Court): void {
  const { findings, ledger } = court;
  const { result, request } = call;
  const otherWay = was && since?.name === 'stay' && !since.request.roomId !== !request.roomId && changes.length === 0;
  if (!result) {
    // The desk may have checked the room out. A room that our own calls emptied, or never filled, is reported as that.
    const explained =
      [walkIn.stored, checkIn.unavailable].some((rule) => findings.failed(rule)) ||
      (!!room.booking.sale && !room.booking.code);
    const refusedWrite = was && changes.findLast((change) => change.call.name === 'checkOut')?.call;
    if (ledger.setting.othersWrite || explained) return;
    if (refusedWrite)
      findings.judge(sideEffects.refusalChangesNothing, false, {
        ...shownBy(refusedWrite, call, '$.result'),
        expected: 'the guests still in the room',
        actual: 'they are checked out',
        fault: 'checkOut',
      });
    else findings.judge(request.roomId ? rules.current : rules.byName, false, answerOf(call));
    return;
  }
  const gist = ({ price, deposit, guests }: Stay): string =>
    `price ${ledger.money(price)}, deposit ${ledger.money(deposit)}, ${guestIdsOf(guests)}`;
  if (
    otherWay &&
    !ledger.setting.othersWrite &&
    !findings.judge(rules.byName, gist(was) === gist(result), {
      ...shownBy(since, call, '$.result'),
      expected: gist(was),
      actual: gist(result),
    })
  )
    return;
  judgeAgainstBooking(result, room, !was, court, call);
}

/** A PMS may answer for an empty room in any way that shows nobody checked in. */
function judgeEmptied(call: Read, { room, was, changes }: Visit, { findings, ledger }: Court): void {
  const write = changes.findLast(({ effect, call: { outcome } }) => effect.state && outcome === 'done')?.call;
  const { result } = call;
  if (!write || !isValidRequest(write) || (write.name !== 'checkOut' && write.name !== 'cancelCheckIn')) return;
  const asBefore = was?.status === result?.status && result?.isAvailable === false && result.guests.length > 0;
  // The front desk may have given the room to its next guests.
  const isTheirs = !!result && (showsPartyOf(room, result) ?? !ledger.setting.othersWrite);
  const stillIn = isTheirs && (stateSaidBy(result.status) === 'in' || asBefore);
  findings.judge(write.name === 'checkOut' ? checkOut.endsStay : checkIn.reverts, !stillIn, {
    ...shownBy(write, call, '$.result.status'),
    expected: 'no stay, or one that is not checked in',
    actual: 'the same stay, still checked in',
    cause: 'It is acknowledged and not stored, or Stay ignores it.',
  });
}

export function judge({ call, stay: visit }: Entry, court: Court): void {
  if (call.name !== 'stay' || call.key !== 'right' || !court.ledger.capabilities.has('stay')) return;
  // Somebody else's stay is worse than an empty one.
  if (call.tag?.kind === 'made-up' && call.result?.guests.length)
    court.findings.judge(rules.current, false, {
      expected: 'no guests for an unknown room',
      actual: "somebody's stay",
      path: '$.result.guests',
      fault: 'unknown',
    });
  if (!visit || !isValidRequest(call) || visit.room.state === undefined) return;
  // A reservation that was read in between may already have shown that a check-out was lost.
  const move = visit.changes.findLast(({ effect }) => effect.state)?.call;
  if (visit.room.state === 'in' && !(move?.name === 'checkOut' && move.outcome === 'done'))
    judgeInHouse(call, visit, court);
  else judgeEmptied(call, visit, court);
}
