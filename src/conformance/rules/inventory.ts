// The operations that offer a room must agree with the operations that sell it.
// Most evidence here assumes control, because the front desk can sell or clean a room at any time.
import { dayOf, daysBetween } from '../../../contract/dates.js';
import type { ReservationComponent } from '../../../contract/models.js';
import { type OperationName, operations, type ResultOf } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { changesBy, nameOf, partyOf, type Room } from '../ledger/room.js';
import { type Evidence, PASS, verify, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';

type Sale = Call<'walkInCheckIn'>;

const typeOf = ({ first }: Room): string | undefined => first?.room.roomType.roomTypeId;
const walkIns = ({ bookings }: Ledger): Room[] => bookings.rooms().filter(({ booking }) => booking.sale);

const AVAILABILITY = {
  topics: ['availability'],
  isDisagreement: true,
  assumesControl: true,
} satisfies Partial<Evidence>;

/** The latest request that the check sent about a sold-out type, after it read the list. */
const soldOutProbe = <N extends OperationName>(name: N, list: Call, { capabilities }: Ledger): Call<N> | undefined =>
  capabilities.of(name).recent.findLast(({ tag, started }) => tag?.what === 'sold-out' && started >= list.started);

const soldOut: Rule = {
  id: 'inventory.sold-out',
  level: 'should',
  section: '7.2',
  operation: 'roomTypes',
  deep: true,
  text: 'A room type with isAvailable: false is not sold, quoted for tonight or offered as an upgrade.',
  problem: '{operation} offered a room type that has isAvailable: false in RoomTypes.',
  impact: 'A guest pays for a room that is not free, or cannot choose a room that is free.',
  harm: 'blocks-guest',
  fix: 'Use the same availability function in RoomTypes, TotalPrice, RoomUpgradeOptions and Walk-in CheckIn.',
  // The check asks for upgrades, a quote and a walk-in, in this order. All three answers together show which is wrong.
  *check({ call: sale, observations: [sold] }, ledger) {
    if (sale.name !== 'walkInCheckIn' || sale.key !== 'right' || sale.tag?.what !== 'sold-out') return;
    const list = ledger.capabilities.of('roomTypes').done;
    if (!list?.result) return;
    const soldOutIds = list.result.roomType.filter((type) => type.isAvailable === false).map((type) => type.roomTypeId);
    const { roomTypeId } = sale.request;
    const wasSold = sale.outcome === 'done';
    const soldFreeRoom =
      wasSold && !!sold && typeOf(sold.room) === roomTypeId && !ledger.bookings.conflictingRoomOf(sold.room);
    const evidence = (call: Call, typeId: string, verb: string): Omit<Evidence, 'expected' | 'actual'> => {
      const isSameType = typeId === roomTypeId;
      const isListConfirmed = isSameType && (sale.outcome === 'refused' || (wasSold && !!sold && !soldFreeRoom));
      const undecided: OperationName[] =
        isSameType && soldFreeRoom ? ['roomTypes', call.name] : [call.name, 'roomTypes'];
      return {
        ...AVAILABILITY,
        call,
        problem: `${operations[call.name].title} ${verb} room type ${typeId}, which has isAvailable: false in RoomTypes.`,
        variant: call.name,
        suspects: isListConfirmed ? [call.name] : undecided,
      };
    };
    const accepted = (call: Call, verb: string): Evidence => ({
      ...wrongAnswer(call, 'a negative returnCode'),
      ...evidence(call, roomTypeId, verb),
    });

    const upgrades = soldOutProbe('roomUpgradeOptions', list, ledger);
    if (upgrades?.result)
      for (const [index, { roomType }] of upgrades.result.entries())
        yield verify(!roomType.isAvailable || !soldOutIds.includes(roomType.roomTypeId), {
          ...evidence(upgrades, roomType.roomTypeId, 'offered'),
          expected: 'isAvailable false',
          actual: 'isAvailable true',
          path: `$.result[${index}].roomType.isAvailable`,
        });
    if (!soldOutIds.includes(roomTypeId)) return;
    const probe = soldOutProbe('totalPrice', list, ledger);
    const quote = probe?.request.roomTypeId === roomTypeId ? probe : undefined;
    if (quote) yield verify(quote.outcome !== 'done', accepted(quote, 'quoted'));
    const saleEvidence = accepted(sale, 'sold');
    yield verify(
      !wasSold,
      quote?.outcome === 'refused' ? { ...saleEvidence, suspects: ['walkInCheckIn'] } : saleEvidence,
    );
  },
};

const givenBack: Rule = {
  id: 'inventory.given-back',
  level: 'should',
  section: '7.2',
  operation: 'roomTypes',
  deep: true,
  comparesState: true,
  text: 'After check-out a room is available again, unless it waits for housekeeping.',
  problem: 'RoomTypes returned isAvailable: false for a room type, although one of its rooms was just checked out.',
  impact: 'The kiosk cannot sell a room that is free.',
  harm: 'blocks-guest',
  fix: 'End the stay in CheckOut. Count only stays that have not ended in RoomTypes.',
  *check({ call }, ledger) {
    const { lastWrite } = ledger.capabilities;
    if (call.name !== 'roomTypes' || call.key !== 'right' || !call.result || lastWrite?.name !== 'checkOut') return;
    const room = walkIns(ledger).find(
      ({ lastStateChange, state }) => lastStateChange?.call === lastWrite && state === 'out',
    );
    const type = room && call.result.roomType.find(({ roomTypeId }) => roomTypeId === typeOf(room));
    if (!room || !type) return;
    yield verify(type.isAvailable !== false, {
      ...AVAILABILITY,
      expected: `isAvailable true (room ${nameOf(room)} is free)`,
      actual: 'isAvailable false',
      path: `$.result.roomType[${call.result.roomType.indexOf(type)}].isAvailable`,
      room,
      suspects: ['roomTypes', 'checkOut'],
      topics: ['availability', 'state'],
    });
  },
};

/** The answers of ExtendStayOption for rooms of the sale's type that are now empty, up to the sale's departure date. */
function optionsFor({ request }: Sale, rooms: Room[], ledger: Ledger): { roomName: string; option: Call }[] {
  return rooms.flatMap((room) => {
    if (room.state !== 'out') return [];
    const wasExtended = changesBy(room.history, 'extendStay').some(({ call }) => call.outcome === 'done');
    const nights = daysBetween(room.first?.departureDateTime ?? '', request.departure);
    const option = ledger.capabilities
      .of('extendStayOption')
      .recent.findLast((each) => each.request.reservationCode === room.booking.code && each.request.nights === nights);
    return option && !wasExtended ? { roomName: nameOf(room), option } : [];
  });
}

const extension: Rule = {
  id: 'inventory.extension',
  level: 'should',
  section: '9.2',
  operation: 'extendStayOption',
  deep: true,
  text: 'ExtendStayOption and Walk-in CheckIn agree on whether a room is free on the next nights.',
  problem: 'ExtendStayOption and Walk-in CheckIn disagree on whether a room is free.',
  impact: 'Two bookings get the same room, or a guest cannot get a room that is free.',
  harm: 'other-guest',
  fix: 'In both operations, check the bookings of the room on every night of the stay, not only on the first night.',
  *check({ call, observations }, ledger) {
    if (call.name !== 'walkInCheckIn' || call.key !== 'right' || !ledger.capabilities.of('extendStayOption').done)
      return;
    const { roomTypeId, departure } = call.request;
    const rooms = walkIns(ledger).filter((room) => typeOf(room) === roomTypeId);
    const sold = rooms.filter(({ state, booking }) => state === 'in' && booking.sale?.request.departure === departure);
    // A hotel may limit the length of a stay. So both operations must have accepted this length for some room.
    if (sold.length === 0) return;
    const options = optionsFor(call, rooms, ledger);
    const offered = options.filter(({ option }) => option.outcome === 'done');
    if (offered.length === 0) return;
    const until = dayOf(departure);
    const shared = {
      ...AVAILABILITY,
      between: ['extendStayOption'],
      topics: ['availability', 'dates'],
    } satisfies Partial<Evidence>;
    if (call.outcome === 'done') {
      const name = call.result?.reservationComponent[0]?.room.roomName;
      const wasRefused = options.some(({ roomName, option }) => roomName === name && option.outcome === 'refused');
      const isDoubleBooked = observations.some(({ room }) => ledger.bookings.conflictingRoomOf(room));
      yield verify(!wasRefused, {
        ...shared,
        problem: `Walk-in CheckIn sold room ${name} until ${until}, but ExtendStayOption refused that room for the same nights.`,
        expected: `a room other than ${name}`,
        actual: `room ${name}`,
        path: '$.result.reservationComponent[0].room',
        suspects: isDoubleBooked ? ['walkInCheckIn'] : ['walkInCheckIn', 'extendStayOption'],
      });
    }
    const unsold = offered.find(({ roomName }) => !sold.some((room) => nameOf(room) === roomName));
    if (call.outcome === 'refused' && unsold)
      yield violation({
        ...wrongAnswer(call),
        ...shared,
        problem: `ExtendStayOption offered room ${unsold.roomName} until ${until}, but Walk-in CheckIn found no room for the same nights.`,
        suspects: ['extendStayOption', 'walkInCheckIn'],
      });
  },
};

type Upgrades = ResultOf<'roomUpgradeOptions'>;

function upgradeFault(list: Upgrades, index: number, stay: ReservationComponent): Evidence | undefined {
  const type = list[index]?.roomType;
  if (!type?.isAvailable || !type.roomTypeId) return undefined;
  const { roomTypeId, maxOccupancy } = type;
  const wrongId = { expected: 'another roomTypeId', actual: `roomTypeId ${roomTypeId}` };
  if (list.findIndex(({ roomType }) => roomType.roomTypeId === roomTypeId) < index)
    return { ...wrongId, problem: 'RoomUpgradeOptions listed the same room type twice.' };
  if (roomTypeId === stay.room.roomType.roomTypeId)
    return { ...wrongId, problem: 'RoomUpgradeOptions offered the booked type as an upgrade.' };
  if (!(maxOccupancy < partyOf(stay))) return undefined;
  return {
    problem: 'RoomUpgradeOptions offered a room type that is too small for the guests.',
    expected: `maxOccupancy ${partyOf(stay)} or more`,
    actual: `maxOccupancy ${maxOccupancy}`,
  };
}

const upgrades: Rule = {
  id: 'upgrade.fits',
  level: 'should',
  section: '8.1',
  operation: 'roomUpgradeOptions',
  text: 'Each upgrade is a different room type than the booked one, is large enough for the guests, and is listed once.',
  problem: 'RoomUpgradeOptions offered a room type that is not an upgrade for this booking.',
  impact: 'A guest can pay for an upgrade and get the same room type, or a room that is too small.',
  harm: 'money',
  fix: 'List each room type once. Leave out the booked type, and types with too few places.',
  *check({ call, changes }) {
    if (call.name !== 'roomUpgradeOptions' || !call.result || call.tag?.kind === 'nonsense') return;
    const room = changes[0]?.room;
    if (!room) return;
    yield PASS;
    const stay = room.booked.shown;
    for (const index of call.result.keys()) {
      const fault = stay && upgradeFault(call.result, index, stay);
      if (fault) yield violation({ ...fault, path: `$.result[${index}].roomType`, room });
    }
  },
};

export const rules = { soldOut, givenBack, extension, upgrades };
