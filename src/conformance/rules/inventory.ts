// Every operation that offers a room agrees with every one that sells it.
import { dayOf, daysBetween } from '../../../contract/dates.js';
import type { Call } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { changesBy, nameOf, partyOf, type Room } from '../ledger/room.js';
import { answerOf } from './evidence.js';
import type { Evidence } from './findings.js';
import { about, type Court, deep } from './legacy-rule.js';

const types = about('7.2', 'roomTypes');
const upgrade = about('8.1', 'roomUpgradeOptions');

export const rules = {
  soldOut: types.should(
    'inventory.sold-out',
    'A room type that says isAvailable: false is not sold, quoted for tonight or offered as an upgrade.',
    'Let RoomTypes, TotalPrice, RoomUpgradeOptions and the walk-in ask one function.',
    deep,
  ),
  givenBack: types.should(
    'inventory.given-back',
    'A room that has been checked out is on sale again, unless it waits for housekeeping.',
    'End the stay at check-out, and count only stays that are open.',
    deep,
  ),
  extension: about('9.2', 'extendStayOption').should(
    'inventory.extension',
    "ExtendStayOption and the walk-in agree on whether a room's coming nights are free.",
    'Let both look at every night of the stay.',
    deep,
  ),
  upgrades: upgrade.should(
    'upgrade.fits',
    'An upgrade is to another room type, which sleeps the party, and is listed once.',
    'Leave out the booked type, and those that are too small.',
  ),
};

const typeOf = ({ first }: Room): string | undefined => first?.room.roomType.roomTypeId;
const walkIns = ({ bookings }: Ledger): Room[] => bookings.rooms().filter(({ booking }) => booking.sale);

function judgeSoldOut(call: Call, { findings, ledger }: Court): void {
  const listed = ledger.capabilities.of('roomTypes').done?.result?.roomType ?? [];
  const gone = listed.filter(({ isAvailable }) => isAvailable === false).map(({ roomTypeId }) => roomTypeId);
  const evidence = (roomTypeId: string, path: string): Evidence => ({
    expected: `no room of type ${roomTypeId}, as RoomTypes says`,
    actual: call.name === 'walkInCheckIn' ? 'a sale' : 'an offer',
    path,
    fault: call.name,
  });
  if (call.name === 'roomUpgradeOptions')
    for (const [index, { roomType }] of (call.result ?? []).entries())
      findings.judge(
        rules.soldOut,
        !roomType.isAvailable || !gone.includes(roomType.roomTypeId),
        evidence(roomType.roomTypeId, `$.result[${index}]`),
      );
  if ((call.name === 'totalPrice' || call.name === 'walkInCheckIn') && gone.includes(call.request.roomTypeId))
    findings.judge(rules.soldOut, call.outcome !== 'done', evidence(call.request.roomTypeId, '$.result'));
}

function judgeGivenBack({ result }: Call<'roomTypes'>, { findings, ledger }: Court): void {
  const last = ledger.capabilities.lastWrite;
  const room =
    last?.name === 'checkOut' && walkIns(ledger).find(({ move, state }) => move?.call === last && state === 'out');
  const index = result?.roomType.findIndex(({ roomTypeId }) => room && roomTypeId === typeOf(room)) ?? -1;
  if (room && index >= 0)
    findings.judge(rules.givenBack, result?.roomType[index]?.isAvailable !== false, {
      expected: `true, as room ${nameOf(room)} has just been checked out`,
      actual: 'false',
      path: `$.result.roomType[${index}].isAvailable`,
    });
}

/** What ExtendStayOption said of each room of this type, for a stay that ends on the same day as this sale. */
function optionsLike({ request }: Call<'walkInCheckIn'>, ledger: Ledger): [room: string, option: Call][] {
  return walkIns(ledger).flatMap((room) => {
    const nights = daysBetween(room.first?.departureDateTime ?? '', request.departure);
    const option = ledger.capabilities
      .of('extendStayOption')
      .recent.findLast((each) => each.request.reservationCode === room.booking.code && each.request.nights === nights);
    const extended = changesBy(room.history, 'extendStay').some(({ call }) => call.outcome === 'done');
    return option && !extended && room.state === 'out' && typeOf(room) === request.roomTypeId
      ? [[nameOf(room), option] as [string, Call]]
      : [];
  });
}

function judgeLongStay(call: Call<'walkInCheckIn'>, { findings, ledger }: Court): void {
  const options = optionsLike(call, ledger);
  const sold = walkIns(ledger).filter(
    (room) =>
      room.state === 'in' &&
      room.booking.sale?.request.departure === call.request.departure &&
      typeOf(room) === call.request.roomTypeId,
  );
  const free = options.filter(([, { outcome }]) => outcome === 'done');
  // Unless both have granted such a stay, its length may be against a house rule.
  if (free.length === 0 || sold.length === 0) return;
  const until = dayOf(call.request.departure);
  const name = call.result?.reservationComponent[0]?.room.roomName;
  const [, refusal] = options.find(([room, { outcome }]) => room === name && outcome === 'refused') ?? [];
  const [unsold, promise] = free.find(([room]) => !sold.some((each) => nameOf(each) === room)) ?? [];
  if (call.outcome === 'done')
    findings.judge(rules.extension, !refusal, {
      expected: `not room ${name}, which ExtendStayOption could not give until ${until}`,
      actual: `room ${name}`,
      path: '$.result.reservationComponent[0].room',
      cause: 'The walk-in looks only at the first night.',
    });
  else if (call.outcome === 'refused' && promise)
    findings.judge(rules.extension, false, {
      ...answerOf(call, `room ${unsold}, which ExtendStayOption offered until ${until}`),
      cause:
        "Unless the hotel moves bookings between rooms, ExtendStayOption does not look at the room's next booking.",
    });
}

function judgeUpgrades(
  { result = [] }: Call<'roomUpgradeOptions'>,
  { booked: { shown } }: Room,
  { findings }: Court,
): void {
  findings.passed(rules.upgrades);
  for (const [index, { roomType }] of shown ? result.entries() : []) {
    const { roomTypeId, maxOccupancy, isAvailable } = roomType;
    const twice = result.findIndex((other) => other.roomType.roomTypeId === roomTypeId) < index;
    const actual = twice
      ? 'a type that is listed twice'
      : roomTypeId === shown?.room.roomType.roomTypeId
        ? 'the booked type'
        : shown && maxOccupancy < partyOf(shown) && `a room for ${maxOccupancy}`;
    if (actual && isAvailable && roomTypeId)
      findings.judge(rules.upgrades, false, {
        expected: 'a better room for this party',
        actual,
        path: `$.result[${index}].roomType`,
      });
  }
}

export function judge({ call, changes: [change] }: Entry, court: Court): void {
  if (call.name === 'roomUpgradeOptions' && call.result && change && call.tag?.kind !== 'nonsense')
    judgeUpgrades(call, change.room, court);
  // Others may be selling and cleaning rooms meanwhile.
  if (call.key !== 'right' || court.ledger.setting.othersWrite) return;
  if (call.tag?.what === 'sold-out') judgeSoldOut(call, court);
  if (call.name === 'roomTypes') judgeGivenBack(call, court);
  if (call.name === 'walkInCheckIn') judgeLongStay(call, court);
}
