// What Stay shows for a room that is checked in.
import { quote } from '../../../contract/json.js';
import type { ReservationComponent } from '../../../contract/models.js';
import type { OperationName } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import { guestIdsOf, isKnown, type Topic, type Value } from '../ledger/facts.js';
import { compareGuest, identityOf, normalized } from '../ledger/guest-data.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { changesBy, isFresh, nameOf, type Room, type Stay, sameDocument, showsOtherRoom } from '../ledger/room.js';
import { describeDifference } from './guest-changes.js';
import { type Evidence, type Outcomes, shownBy, verify, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { endOfStay } from './stay-ended.js';

const stay = { section: '9.1', operation: 'stay', comparesState: true } as const;

type InHouse = NonNullable<Entry['stay']> & { read: Call<'stay'> };

function inHouseRead(entry: Entry, { capabilities }: Ledger): InHouse | undefined {
  const { call, stay: view } = entry;
  if (call.name !== 'stay' || view?.room.state !== 'in' || !isValidRequest(call) || endOfStay(entry)) return undefined;
  const isOtherRoom = !!call.result && showsOtherRoom(view.room, call.result);
  return capabilities.has('stay') && !isOtherRoom ? { ...view, read: call } : undefined;
}

/** A field in both replies. `sent` is what the kiosk itself wrote, which shows which reply is wrong. */
interface SharedField {
  name: string;
  topic: Topic;
  inReservation: Value;
  inStay: Value;
  sent?: Value;
}

function suspectsFor({ inReservation, inStay, sent }: SharedField): OperationName[] {
  if (sent === inReservation) return ['stay'];
  return sent === inStay ? ['reservation'] : ['stay', 'reservation'];
}

function* compareFields(fields: SharedField[], { read, room }: InHouse, ledger: Ledger): Outcomes {
  for (const field of fields) {
    const { name, topic, inReservation, inStay } = field;
    if (read.unreadable.has(name) || room.booked.read?.unreadable.has(name)) continue;
    if (!isKnown(inReservation) || !isKnown(inStay)) continue;
    const show = (value: Value): string => {
      if (topic === 'guests') return String(value);
      return `${name} ${topic === 'deposit' || topic === 'charges' ? ledger.money(Number(value)) : quote(value)}`;
    };
    yield verify(inReservation === inStay, () => ({
      problem: `Stay and Reservation show different values for ${name}.`,
      expected: `${show(inReservation)}, as in Reservation`,
      actual: show(inStay),
      path: `$.result.${name}`,
      suspects: suspectsFor(field),
      family: `stay shows ${topic}`,
      between: ['reservation'],
      room,
      topics: [topic],
      isDisagreement: true,
      assumesControl: true,
    }));
  }
}

function describingFields(shown: Stay, booked: ReservationComponent, room: Room): SharedField[] {
  const sale = room.booking.sale?.request;
  const field = (name: string, topic: Topic, inReservation: Value, inStay: Value, sent?: Value): SharedField => ({
    name,
    topic,
    inReservation,
    inStay,
    sent,
  });
  const [roomName, guests] = [nameOf(room) || undefined, guestIdsOf(booked.room.guest)];
  // If the number of guests has changed since the booking was made, each of the two numbers is a fair answer.
  const partyIsAsBooked =
    room.first?.numberOfAdults === booked.numberOfAdults && room.first.numberOfChildren === booked.numberOfChildren;
  return [
    field('roomName', 'room', roomName, shown.roomName, roomName),
    field('roomTypeId', 'room', booked.room.roomType.roomTypeId, shown.roomTypeId, sale?.roomTypeId),
    field('boardTypeId', 'room', booked.boardTypeId ?? '0', shown.boardTypeId ?? '0', sale?.boardTypeId ?? undefined),
    field('currency', 'room', booked.currency, shown.currency, booked.currency),
    // Other rules have compared the guests in Reservation with the requests.
    field('guests', 'guests', guests, guestIdsOf(shown.guests), guests),
    ...(partyIsAsBooked
      ? [
          field('adults', 'party', booked.numberOfAdults, shown.adults, sale?.numberOfAdults),
          field('children', 'party', booked.numberOfChildren, shown.children, sale?.numberOfChildren ?? undefined),
        ]
      : []),
  ];
}

function* compareGuests(shown: Stay, booked: ReservationComponent, { read, room }: InHouse): Outcomes {
  const registered = changesBy(room.history, 'newGuest').flatMap(({ call }) => (call.result ? call.request.guest : []));
  const sentGuests = [...(room.booking.sale?.request.guests ?? []), ...registered];
  const unreadable = new Set([...read.unreadable, ...(room.booked.read?.unreadable ?? [])]);
  for (const [index, guest] of shown.guests.entries()) {
    const known = booked.room.guest.find(({ guestId }) => guestId && guestId === guest.guestId) ?? {};
    const [field] = compareGuest(identityOf(known), guest, unreadable).altered;
    if (!field) continue;
    const sent = sentGuests.findLast((each) => sameDocument(each, known) || sameDocument(each, guest));
    const [inReservation, inStay] = [normalized(field, known[field]), normalized(field, guest[field])];
    yield violation({
      problem: `Stay and Reservation show different values for a guest's ${field}.`,
      expected: `${field} as in Reservation`,
      actual: describeDifference(field, known, guest).actual,
      path: `$.result.guests[${index}].${field}`,
      suspects: suspectsFor({
        name: field,
        topic: 'guest-data',
        inReservation,
        inStay,
        sent: sent && normalized(field, sent[field]),
      }),
      family: 'stay shows guest-data',
      room,
      topics: ['guest-data'],
      isDisagreement: true,
      assumesControl: true,
    });
  }
}

function* checkFound({ read, room, was, changes }: InHouse): Outcomes {
  // A refused CheckOut that ends the stay has its own rule.
  if (read.result || (was && changes.some(({ call }) => call.name === 'checkOut'))) return;
  const evidence: Evidence = {
    ...wrongAnswer(read, 'returnCode 0 and the stay'),
    problem: `Stay did not find a checked-in room by its ${read.request.roomId ? 'roomId' : 'roomName'}.`,
    room,
    topics: ['state'],
    isDisagreement: true,
    assumesControl: true,
  };
  // If Stay has never shown this stay, the write that changed the room's state may have done only half of its job.
  const between =
    !was && room.lastStateChange && room.lastStateChange.call.name !== 'checkIn'
      ? [room.lastStateChange.call.name]
      : undefined;
  yield violation({ ...evidence, between, family: 'stay finds no room' });
}

const freshBooking = ({ room }: InHouse): ReservationComponent | undefined =>
  isFresh(room.booked) ? room.booked.shown : undefined;

const current: Rule = {
  ...stay,
  id: 'stay.current',
  level: 'must',
  main: true,
  text: 'Stay shows the same guests, number of guests, room type and board as Reservation.',
  problem: 'Stay does not show the stay that is checked in to the room.',
  impact: "The kiosk shows wrong data, or another guest's data, at check-out.",
  harm: 'other-guest',
  fix: 'In Stay, read the stay that is checked in to that room now, from the same data as Reservation.',
  *check(entry, ledger) {
    const { call } = entry;
    if (call.name !== 'stay') return;
    if (
      call.key === 'right' &&
      call.tag?.kind === 'made-up' &&
      call.result?.guests.length &&
      ledger.capabilities.has('stay')
    )
      yield violation({
        problem: "Stay returned somebody's stay for a room that does not exist.",
        expected: 'no guests',
        actual: `the guests of room ${call.result.roomName}`,
        path: '$.result.guests',
        variant: 'unknown room',
      });
    const asked = entry.stay?.room;
    if (asked?.state === 'in' && call.result && isValidRequest(call) && showsOtherRoom(asked, call.result))
      yield violation({
        problem: 'Stay returned another room than the request named.',
        expected: `roomId ${asked.roomId}, roomName ${nameOf(asked)}`,
        actual: `roomId ${call.result.roomId}, roomName ${call.result.roomName}`,
        path: '$.result.roomName',
        variant: 'other room',
        assumesControl: true,
      });
    const inHouse = inHouseRead(entry, ledger);
    if (!inHouse) return;
    if (call.request.roomId) yield* checkFound(inHouse);
    const booked = freshBooking(inHouse);
    if (!call.result || !booked) return;
    yield* compareFields(describingFields(call.result, booked, inHouse.room), inHouse, ledger);
    yield* compareGuests(call.result, booked, inHouse);
  },
};

const byName: Rule = {
  ...stay,
  id: 'stay.by-name',
  level: 'must',
  text: 'Stay gives the same reply by roomId and by roomName.',
  problem: 'Stay gave another reply by roomName than by roomId.',
  impact: 'A guest who types the room number cannot check out, or sees a wrong balance.',
  harm: 'blocks-guest',
  fix: 'Accept roomId or roomName. Find the room with it, and then build the reply with the same code.',
  *check(entry, ledger) {
    const inHouse = inHouseRead(entry, ledger);
    if (!inHouse) return;
    const { read, room, was, since, changes } = inHouse;
    if (!read.request.roomId) yield* checkFound(inHouse);
    const askedTheOtherWay = since?.name === 'stay' && !since.request.roomId !== !read.request.roomId;
    if (!read.result || !was || !askedTheOtherWay || changes.length > 0) return;
    const summary = ({ price, deposit, guests }: Stay): string =>
      `price ${ledger.money(price)}, deposit ${ledger.money(deposit)}, ${guestIdsOf(guests)}`;
    yield verify(summary(was) === summary(read.result), {
      ...shownBy(since, read, '$.result'),
      expected: summary(was),
      actual: summary(read.result),
      room,
      topics: ['deposit', 'charges', 'guests'],
      isDisagreement: true,
      assumesControl: true,
    });
  },
};

const inHouse: Rule = {
  ...stay,
  id: 'stay.in-house',
  level: 'should',
  text: 'For a checked-in room, Stay shows isAvailable: false, and the same status and amounts as Reservation.',
  problem: 'Stay and Reservation show different values.',
  impact: 'The kiosk may show a wrong balance or a wrong state at check-out.',
  harm: 'wrong-data',
  fix: 'Build the replies of Stay and Reservation from the same data.',
  *check(entry, ledger) {
    const view = inHouseRead(entry, ledger);
    const [shown, booked] = [view?.read.result, view && freshBooking(view)];
    if (!view || !shown || !booked) return;
    const { room, was } = view;
    const { price, taxPrice, extrasPrice } = booked;
    const fairPrices = [taxPrice, 0, -taxPrice].flatMap((tax) => [price + tax + extrasPrice, price + tax]);
    const fairPrice = fairPrices.find((each) => each === shown.price) ?? fairPrices[0];
    const fields: SharedField[] = [
      { name: 'roomId', topic: 'room', inReservation: room.roomId, inStay: shown.roomId, sent: room.roomId },
      { name: 'isAvailable', topic: 'state', inReservation: false, inStay: shown.isAvailable, sent: false },
      { name: 'status', topic: 'state', inReservation: booked.room.status, inStay: shown.status },
      { name: 'deposit', topic: 'deposit', inReservation: booked.deposit, inStay: shown.deposit },
    ];
    // After the first read, only the changes of the price are compared.
    if (!was && room.booking.sale)
      fields.push({ name: 'price', topic: 'charges', inReservation: fairPrice, inStay: shown.price, sent: fairPrice });
    yield* compareFields(fields, view, ledger);
  },
};

export const rules = { current, byName, inHouse };
