// Is the reservation that a walk-in got the one that the kiosk asked for?
import { addDays, dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Money } from '../../../contract/money.js';
import { UNREADABLE } from '../ledger/call.js';
import { isEarlyMorning } from '../ledger/effects.js';
import { isKnown, type Topic, type Value } from '../ledger/facts.js';
import { isMasked } from '../ledger/guest-data.js';
import type { Ledger } from '../ledger/ledger.js';
import { offerBefore, taxQuotedFor } from '../ledger/offers.js';
import { documentOf, sameDocument } from '../ledger/room.js';
import { type Outcome, type Outcomes, verify } from './outcome.js';
import type { Rule } from './rule.js';
import { type Sale, saleIn, walkIn } from './walk-in.js';

function* checkFields({ call: { request }, is, path }: Sale): Outcomes {
  // In the early morning, a PMS may count the stay from the day before.
  const days = (moment: string): string[] =>
    isEarlyMorning(request.arrival) ? [dayOf(moment), addDays(dayOf(moment), -1)] : [dayOf(moment)];
  const { arrivalDateTime: arrival, departureDateTime: departure } = is;
  const fields: [field: string, topic: Topic, actual: Value, allowed: Value[]][] = [
    ['room.roomType.roomTypeId', 'room', is.room.roomType.roomTypeId, [request.roomTypeId]],
    ['arrivalDateTime', 'dates', arrival && dayOf(arrival), days(request.arrival)],
    ['departureDateTime', 'dates', departure && dayOf(departure), days(request.departure)],
    ['numberOfAdults', 'party', is.numberOfAdults, [request.numberOfAdults]],
    ['numberOfChildren', 'party', is.numberOfChildren, [request.numberOfChildren ?? 0]],
  ];
  if (request.boardTypeId && request.boardTypeId !== '0')
    fields.push(['boardTypeId', 'room', is.boardTypeId === null ? '0' : is.boardTypeId, [request.boardTypeId]]);
  for (const [field, topic, actual, allowed] of fields.filter(([, , actual]) => isKnown(actual))) {
    const name = field.split('.').at(-1);
    const show = (value: Value): string => `${name} ${topic === 'dates' ? `on ${value}` : quote(value)}`;
    yield verify(allowed.includes(actual), {
      problem: `Walk-in CheckIn returned a ${name} that differs from the request.`,
      fix: `Store the value that the request sends, and return it in ${name}.`,
      expected: show(allowed[0]),
      actual: show(actual),
      path: `${path}.${field}`,
      variant: topic === 'room' ? field : topic,
      topics: [topic],
      // Both replies are often built by the same code.
      between: ['reservation'],
    });
  }
}

function* checkGuests({ call: { request }, is: { room }, path }: Sale): Outcomes {
  if (room.guest === UNREADABLE) return;
  const sent = request.guests ?? [];
  const strangers = room.guest.filter(
    (guest) =>
      /^\w+$/.test(documentOf(guest)) && !isMasked(guest.idNumber) && !sent.some((each) => sameDocument(each, guest)),
  );
  const isShort = room.guest.length < sent.length;
  yield verify(!isShort && !(room.guest.length > sent.length && strangers.length > 0), {
    problem: isShort
      ? 'Walk-in CheckIn did not keep all the guests of the request.'
      : 'Walk-in CheckIn returned a room with guests who were not in the request.',
    expected: `${sent.length} in the list of guests`,
    actual: `${room.guest.length} in the list of guests`,
    path: `${path}.room.guest`,
    variant: 'guests',
    topics: ['guests'],
    between: ['reservation'],
  });
}

const asAsked: Rule = {
  ...walkIn,
  id: 'walk-in.as-asked',
  level: 'must',
  text: "A walk-in's reservation has the room type, dates, number of guests, board and guests of the request.",
  problem: 'Walk-in CheckIn returned another stay than the request asked for.',
  impact: 'The guest pays for one stay and gets another.',
  harm: 'money',
  fix: 'Store every field of the request, and every guest in its list.',
  *check(entry) {
    const sale = saleIn(entry);
    if (!sale) return;
    yield* checkFields(sale);
    yield* checkGuests(sale);
  },
};

/** A kiosk sends the price that it was quoted. If it sends another price, a PMS may keep its own. */
function isQuotedPrice({ call }: Sale, { capabilities }: Ledger): boolean {
  const { numberOfAdults, boardTypeId, roomTypeId } = call.request;
  const asked = offerBefore(capabilities, 'totalPrice', call)?.request;
  const isSameStay =
    asked?.numberOfAdults === numberOfAdults && asked.boardTypeId === boardTypeId && asked.roomTypeId === roomTypeId;
  return !call.tag || (isSameStay && call.tag.what !== 'sold-out');
}

/** Gives the outcome for the amounts of a sale, and says whether the guide states what they must be. */
function checkAmounts(sale: Sale, ledger: Ledger): { outcome: Outcome; isStated: boolean }[] {
  const { call, is, path } = sale;
  const { price, outstanding } = call.request;
  const total = is.price + is.taxPrice + is.extrasPrice;
  if (Number.isNaN(total + is.deposit)) return [];
  // The guide does not say whether the tourist tax is inside the price, added to it, or collected apart.
  const tax = taxQuotedFor(ledger.capabilities, is) ?? 0;
  const taxIsApart = is.taxPrice !== tax && !ledger.readings.holds('taxPrice', 'tourist');
  const totals: Money[] = [total, is.price + is.taxPrice, is.price + is.extrasPrice, is.price];
  const charged = totals.find((each) => each === price) ?? totals.find((each) => taxIsApart && each === price - tax);
  const isQuoted = isQuotedPrice(sale, ledger);
  const ofPrice = verify(charged !== undefined, {
    problem: 'Walk-in CheckIn charged another price than the request sent.',
    expected: `price + taxPrice = ${ledger.money(price)}`,
    actual: `price ${ledger.money(is.price)}, taxPrice ${ledger.money(is.taxPrice)}`,
    path: `${path}.price`,
    family: 'walk-in price',
    topics: ['charges'],
    between: ['reservation'],
  });
  if (charged === undefined) return [{ outcome: ofPrice, isStated: isQuoted }];
  const isRightDeposit = [price, charged, total].some((each) => is.deposit === Math.max(each - outstanding, 0));
  const ofDeposit = verify(isRightDeposit, {
    problem: 'After Walk-in CheckIn, the deposit is not price minus outstanding.',
    expected: `deposit ${ledger.money(price - outstanding)}`,
    actual: `deposit ${ledger.money(is.deposit)}`,
    path: `${path}.deposit`,
    family: 'walk-in deposit',
    topics: ['deposit'],
    between: ['reservation'],
  });
  // A deposit of 0 is a possible reading: the PMS may expect the money to follow by AddPayment.
  return [
    { outcome: ofPrice, isStated: isQuoted },
    { outcome: ofDeposit, isStated: isQuoted && is.deposit !== 0 && !isRightDeposit },
  ];
}

const price: Rule = {
  ...walkIn,
  id: 'walk-in.price',
  level: 'must',
  text: 'Walk-in CheckIn charges the price of the request. The outstanding amount does not show as paid.',
  problem: 'Walk-in CheckIn stored other amounts than the request sent.',
  impact: 'The guest pays another price than the kiosk showed, or leaves without paying the rest.',
  harm: 'money',
  fix: 'Store price as the total of the stay, and price minus outstanding as the deposit.',
  *check(entry, ledger) {
    const sale = saleIn(entry);
    for (const { outcome, isStated } of sale ? checkAmounts(sale, ledger) : []) if (isStated) yield outcome;
  },
};

const withoutSpaces = (text: string | null): string => (text ?? '').replace(/\s/g, '').toUpperCase();

const deposit: Rule = {
  ...walkIn,
  id: 'walk-in.deposit',
  level: 'should',
  text: 'Walk-in CheckIn records price minus outstanding as the deposit, and it keeps the notes.',
  problem: 'Walk-in CheckIn did not record what the guest paid.',
  impact: 'The guest is asked to pay again at check-out, or the hotel does not see a special request.',
  harm: 'money',
  fix: 'Store price as the total of the stay, and record price minus outstanding as a payment.',
  *check(entry, ledger) {
    const sale = saleIn(entry);
    if (!sale) return;
    for (const { outcome, isStated } of checkAmounts(sale, ledger)) if (!isStated) yield outcome;
    const [sent, shown] = [sale.call.request.notes_remarks, sale.is.notes_remarks];
    if (sent && shown !== undefined)
      yield verify(withoutSpaces(shown).includes(withoutSpaces(sent)), {
        problem: 'Walk-in CheckIn did not keep the notes_remarks of the request.',
        expected: 'notes_remarks as it was sent',
        actual: shown ? 'another text, or only a part of it' : 'notes_remarks is empty',
        path: `${sale.path}.notes_remarks`,
        fix: 'Store notes_remarks whole, as UTF-8.',
        variant: 'notes',
      });
  },
};

export const rules = { asAsked, price, deposit };
