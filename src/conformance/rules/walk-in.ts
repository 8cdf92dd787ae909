// Is the reservation that a walk-in got the one that it asked for?
import { addDays, dayOf, minutesBetween, timeOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import { type Call, isValidRequest, UNREADABLE } from '../ledger/call.js';
import { isSmallHours } from '../ledger/effects.js';
import { isKnown, type Value } from '../ledger/facts.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { offerBefore, taxQuotedFor } from '../ledger/offers.js';
import { type Booking, documentOf, sameDocument, stateSaidBy } from '../ledger/room.js';
import { rules as checkIn } from './check-in.js';
import { rules as clock } from './clock.js';
import { answerOf, evidenceOf, shownBy, take } from './evidence.js';
import { rules as guests, judgeGuestData } from './guests.js';
import { about, type Court, main, type Rule } from './legacy-rule.js';
import { rules as values } from './wire/values.js';

const walkIn = about('7.7', 'walkInCheckIn');

export const rules = {
  availability: about('7.1-7.5', 'roomTypes').should(
    'offers.availability',
    'A room type that says isAvailable: true, and is quoted for tonight, can be sold for tonight.',
    'Work availability out from the bookings.',
  ),
  sold: walkIn.must(
    'walk-in.sold',
    'Of the stays that the PMS lists and quotes, it sells one, with a reservation and a room.',
    'Return the whole reservation, as 6.3 does.',
    main,
  ),
  asAsked: walkIn.must(
    'walk-in.as-asked',
    'The reservation has the room type, dates, party, board and guests that were sent.',
    'Store every field of the request.',
  ),
  price: walkIn.must(
    'walk-in.price',
    'The walk-in is charged the price that was sent, and what was outstanding does not show as paid.',
    'Take price as the agreed total of the stay.',
  ),
  deposit: walkIn.should(
    'walk-in.deposit',
    'price less outstanding shows as the deposit, and the notes are kept.',
    'Record that difference as a payment, and store notes_remarks.',
  ),
  checkedIn: walkIn.must(
    'walk-in.checked-in',
    'The room of a walk-in is checked in at once.',
    'Check in within the same operation, and say isAvailable: false.',
  ),
  stored: walkIn.must(
    'walk-in.stored',
    'The walk-in can be read back, as it was returned.',
    'Store the reservation before replying.',
  ),
  foundById: walkIn.should(
    'walk-in.found-by-id',
    "A walk-in's reservationId works as its booking code.",
    'Accept it as bookingCode: the kiosk is told no other.',
  ),
};

type Sale = Call<'walkInCheckIn'>;

const squeezed = (text: string | null): string => (text ?? '').replace(/\s/g, '').toUpperCase();

function judgeAsAsked({ request }: Sale, { is, path }: Observation, { findings }: Court): void {
  const compare = (rule: Rule, field: string, actual: Value | null, allowed: Value[]): unknown =>
    isKnown(actual ?? '') &&
    actual !== undefined &&
    findings.judge(rule, allowed.includes(actual ?? '0'), {
      path: `${path}.${field}`,
      expected: quote(allowed[0]),
      actual: quote(actual),
      fault: field.replace(/Adults|Children/, ''),
    });
  const days = (moment: string): string[] => [
    dayOf(moment),
    ...(isSmallHours(request.arrival) ? [addDays(dayOf(moment), -1)] : []),
  ];
  const { arrivalDateTime: arrival, departureDateTime: departure, room } = is;
  compare(rules.asAsked, 'room.roomType.roomTypeId', room.roomType.roomTypeId, [request.roomTypeId]);
  compare(rules.asAsked, 'arrivalDateTime', arrival && dayOf(arrival), days(request.arrival));
  compare(rules.asAsked, 'departureDateTime', departure && dayOf(departure), days(request.departure));
  compare(rules.asAsked, 'numberOfAdults', is.numberOfAdults, [request.numberOfAdults]);
  compare(rules.asAsked, 'numberOfChildren', is.numberOfChildren, [request.numberOfChildren ?? 0]);
  if (request.boardTypeId && request.boardTypeId !== '0')
    compare(rules.asAsked, 'boardTypeId', is.boardTypeId, [request.boardTypeId]);
  if (
    arrival &&
    Math.abs(minutesBetween(arrival, request.arrival)) === 720 &&
    timeOf(arrival) < '1300' &&
    timeOf(request.arrival) >= '1300'
  )
    findings.judge(values.dates, false, {
      path: `${path}.arrivalDateTime`,
      expected: request.arrival,
      actual: arrival,
      cause: 'The format has hh, a 12-hour clock, for HH.',
      fault: 'hh',
    });
  // A PMS whose flag or status never follows a check-in has been reported for that.
  if (!findings.failed(checkIn.unavailable)) compare(rules.checkedIn, 'room.isAvailable', room.isAvailable, [false]);
  if (stateSaidBy(room.status) === 'due' && !findings.failed(checkIn.status) && !findings.failed(rules.checkedIn))
    compare(rules.checkedIn, 'room.status', room.status, ['CheckIn']);
  if (request.notes_remarks && is.notes_remarks !== undefined)
    findings.judge(rules.deposit, squeezed(is.notes_remarks).includes(squeezed(request.notes_remarks)), {
      path: `${path}.notes_remarks`,
      expected: 'the notes that were sent',
      actual: is.notes_remarks ? 'other text, or a part of it' : 'nothing',
      fault: 'notes',
    });
}

function judgePrice(call: Sale, { is, path }: Observation, { findings, ledger }: Court): void {
  const { price, outstanding, numberOfAdults, boardTypeId, roomTypeId } = call.request;
  const asked = offerBefore(ledger.capabilities, 'totalPrice', call)?.request;
  // A kiosk sends the price that it was quoted. With any other, a PMS can be excused for keeping its own.
  const quoted =
    !call.tag ||
    (asked?.numberOfAdults === numberOfAdults &&
      asked.boardTypeId === boardTypeId &&
      asked.roomTypeId === roomTypeId &&
      call.tag.what !== 'sold-out');
  const tax = taxQuotedFor(ledger.capabilities, is) ?? 0;
  const totals = [is.price + is.taxPrice + is.extrasPrice, is.price + is.taxPrice, is.price + is.extrasPrice, is.price];
  // Whether the tourist tax is inside the price, added to it or collected apart, the guide does not say.
  const apart = is.taxPrice !== tax && !ledger.readings.holds('taxPrice', 'tourist');
  const charged = totals.find((total) => total === price) ?? totals.find((total) => apart && total === price - tax);
  if ([...totals, is.deposit].some(Number.isNaN)) return;
  const evidence = {
    path: `${path}.price`,
    expected: `price and tax of ${ledger.money(price)}`,
    actual: ledger.money(is.price + is.taxPrice),
  };
  if (!findings.judge(quoted ? rules.price : rules.deposit, charged !== undefined, evidence)) return;
  // No deposit at all is a fair reading: the money may be expected to follow by AddPayment.
  const right = [price, charged ?? price, totals[0] ?? price].some(
    (total) => is.deposit === Math.max(total - outstanding, 0),
  );
  findings.judge(is.deposit === 0 || right || !quoted ? rules.deposit : rules.price, right, {
    path: `${path}.deposit`,
    expected: `a deposit of ${ledger.money(price - outstanding)}`,
    actual: ledger.money(is.deposit),
  });
}

function judgeGuests(
  { request, unreadable }: Sale,
  { is: { room }, path: component }: Observation,
  court: Court,
): void {
  const { findings } = court;
  const [sent, path] = [request.guests ?? [], `${component}.room.guest`];
  if (room.guest === UNREADABLE) return;
  if (
    !findings.judge(rules.asAsked, room.guest.length >= sent.length, {
      path,
      expected: `${sent.length} guests`,
      actual: String(room.guest.length),
      fault: 'guests',
    })
  )
    return;
  const uninvited = room.guest.filter(
    (known) =>
      /^\w+$/.test(documentOf(known)) &&
      !known.idNumber?.includes('*') &&
      !sent.some((guest) => sameDocument(guest, known)),
  );
  if (room.guest.length > sent.length && uninvited.length > 0)
    findings.judge(rules.asAsked, false, {
      path,
      expected: 'only the guests that were sent',
      actual: `${uninvited.length} more`,
      cause: "The room's last guests are still on it.",
      fault: 'strangers',
    });
  const ids = room.guest.flatMap(({ guestId }) => guestId ?? []);
  findings.judge(guests.ownId, new Set(ids).size === ids.length, {
    path,
    expected: 'an id for each guest',
    actual: `ids [${ids}]`,
  });
  for (const [index, guest] of sent.entries()) {
    const shown =
      room.guest.find(
        (known) =>
          sameDocument(guest, known) ||
          (!documentOf(guest) &&
            !!guest.firstName &&
            squeezed(known.firstName ?? '') === squeezed(guest.firstName ?? '')),
      ) ?? (unreadable.has('idNumber') ? undefined : room.guest[index]);
    if (shown)
      judgeGuestData(court, guests.stored, guest, shown, { path: `${path}[${room.guest.indexOf(shown)}]` }, unreadable);
  }
}

function judgeSale(call: Sale, { observations: [observation] }: Entry, court: Court): void {
  const { findings, ledger } = court;
  const { request, outcome, result } = call;
  const listed = offerBefore(ledger.capabilities, 'roomTypes', call);
  const offered = listed?.result?.roomType.some(
    ({ roomTypeId, isAvailable }) => isAvailable && roomTypeId === request.roomTypeId,
  );
  const sinceSold = ledger.capabilities
    .results('walkInCheckIn')
    .some((other) => other !== call && other.ended > (listed?.started ?? 0));
  // The room may be free tonight and taken tomorrow, and a first refusal may be about the terms.
  const tonight = dayOf(request.departure) === addDays(dayOf(request.arrival), 1) && !call.tag;
  const promised = offered && tonight && !sinceSold && ledger.capabilities.of('walkInCheckIn').done;
  if (outcome === 'refused' && promised && !ledger.setting.othersWrite) {
    findings.judge(rules.availability, false, {
      ...answerOf(call, 'a room, as RoomTypes promised'),
      cause: 'isAvailable does not count the rooms that are taken.',
    });
  }
  if (!result) return;
  findings.passed(rules.sold);
  if (offered) findings.passed(rules.availability);
  if (result.reservationComponent.length === 0 && result.reservationComponent !== UNREADABLE)
    findings.judge(rules.sold, false, { path: '$.result', expected: 'the reservation', actual: 'no room' });
  if (observation) for (const judge of [judgeAsAsked, judgePrice, judgeGuests]) judge(call, observation, court);
}

/** The id is the only code that a walk-in has. If it finds nothing, the surname or Stay must show that it was kept. */
function judgeLost({ id, sale, foundBySurname, rooms }: Booking, read: Call, { findings, ledger }: Court): void {
  const [room] = rooms;
  const impostor = ledger.bookings
    .all()
    .some(
      (other) => other.id !== id && other.foundBySurname && other.rooms.some(({ roomId }) => roomId === room?.roomId),
    );
  const lost = impostor || (!foundBySurname && !!room?.stay.read && !room.stay.shown && room.state === 'in');
  const where = shownBy(sale, read, '$.result');
  if (lost)
    findings.judge(rules.stored, false, {
      ...where,
      expected: `reservation ${id}`,
      actual: 'nothing, by code or by surname',
    });
  else findings.judge(rules.foundById, false, { ...where, expected: `bookingCode=${id} finds it`, actual: 'nothing' });
}

export function judge(entry: Entry, court: Court): void {
  const { findings, ledger } = court;
  const { call, booking } = entry;
  if (call.name === 'walkInCheckIn' && isValidRequest(call)) judgeSale(call, entry, court);
  if (call.name !== 'reservation' || !isValidRequest(call)) return;
  const asked = ledger.bookings.withId(call.request.bookingCode ?? undefined);
  if (asked?.sale && asked === booking) findings.passed(rules.foundById);
  else if (asked?.sale && !asked.code && (call.outcome === 'done' || call.outcome === 'refused'))
    findings.defer(asked, () => judgeLost(asked, call, court));
  if (!booking?.sale || !entry.observations.some(({ since }) => since === booking.sale)) return;
  findings.passed(rules.stored);
  const [differs] = take(entry, ({ changes }) => changes.length === 1 && changes[0]?.call === booking.sale);
  if (differs) findings.judge(rules.stored, false, evidenceOf(differs, ledger, booking.sale));
}

export function conclude({ findings, ledger: { capabilities, setting } }: Court): void {
  const { refused, done } = capabilities.of('walkInCheckIn');
  // The visit has by then tried each stay and each way of paying that a hotel might insist on.
  if (refused && !done && !setting.othersWrite && !findings.failed(clock.current))
    findings.judge(rules.sold, false, answerOf(refused));
}
