// The whole run, in the order in which a hotel's day would have it.

import { type Booking, type Lodging, lodgingOf, type Role, roomOf } from '../bookings.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { cancel, checkIn, checkInAgain, checkInRoomByRoom } from './check-in.js';
import { checkOut } from './check-out.js';
import { judgeClock, readClock } from './clock.js';
import { moveInDisposable } from './disposable.js';
import { askForLongExtension, extend, impossibleExtensions } from './extension.js';
import { browseExtras, buyExtras, chargeToFolio } from './extras.js';
import { fillRoom, hasPlace, printForms, registerGuest } from './guests.js';
import { judgeBystanders } from './hand-back.js';
import { tryKeys, writeWithWrongKey } from './keys.js';
import { chooseLanguage } from './language.js';
import { findBySurname, openBooking, unknownCodes } from './look-up.js';
import { requestsForNothing } from './nowhere.js';
import { browse, compareQuotes, readCatalogue } from './offers.js';
import { pay, payInEveryWay, settle } from './payments.js';
import { badPayments, mismatchedIds, unknownBookings } from './refusals.js';
import { viewStay } from './stay.js';
import { reportUntried, survey } from './survey.js';
import { compareTaxes } from './tax.js';
import { secondWalkIn, walkIn, walkInToUnknownType } from './walk-in.js';

const ARRIVAL = ['reservation', 'guest', 'form', 'payment', 'check-in', 'cancel', 'upgrade', 'effect', 'refusal'];
const IN_HOUSE = ['extras', 'charge', 'stay', 'extension', 'check-out'];

/** The form numbers seen so far, and whose they are. */
type Forms = Map<string, string>;

async function open(run: Run, role: Role, code: string | undefined, topics: string[]): Promise<Booking | undefined> {
  if (!code) return undefined;
  return run.step(`Look up ${role}`, topics, async () => {
    const booking = await openBooking(run, role, code);
    // With no ids it cannot be used, and asking for its room says so.
    if (booking) return lodgingOf(booking).booking;
    run.notFound.push(`${role} ${code}`);
    throw new Halt(
      `The PMS finds no booking with ${role} ${code}. Check the code; if it is right, the look-up is broken.`,
    );
  });
}

async function arrive(run: Run, booking: Booking, forms: Forms): Promise<void> {
  const lodging = lodgingOf(booking);
  await run.step('Register a guest', ['guest'], () => registerGuest(run, lodging));
  await run.step('Print forms', ['form'], () => printForms(run, booking, forms));
  await run.step('Pay', ['payment'], () => payInEveryWay(run, lodging));
  await run.step('Check in, cancel, and check in again', ['check-in', 'cancel'], async () => {
    const { status } = roomOf(lodging).room;
    if (!(await checkIn(run, lodging))) throw new Halt('The room did not check in.');
    await checkInAgain(run, lodging);
    if (run.modules.has('stay')) await run.step('View the stay', ['stay'], () => viewStay(run, lodging));
    if (booking.stays.size > 0) await run.step('Ask for four more weeks', [], () => askForLongExtension(run, lodging));
    if (!(await cancel(run, lodging, status))) return;
    if (await checkIn(run, lodging, rules.cancelReverts)) await cancel(run, lodging, status);
  });
  booking.stays.clear();
  await run.step('Send ids that do not belong together', ['refusal'], () => mismatchedIds(run, lodging));
  await run.step('Write with a wrong key', [], () => writeWithWrongKey(run, lodging));
}

async function arriveAsGroup(run: Run, booking: Booking): Promise<void> {
  if (run.failed(rules.ownRooms)) return run.excuse(['multi-room'], 'The rooms cannot be told apart.');
  if (booking.first.reservationComponent.length < 2) {
    run.notFound.push(`a second room in --multi-room-code ${booking.code}`);
    run.excuse(['multi-room'], `Booking ${booking.code} came with one room. If it has more, the PMS leaves them out.`);
    return;
  }
  await run.step('Register a guest in one of several rooms', ['guest'], async () => {
    if (hasPlace(run, lodgingOf(booking))) await registerGuest(run, lodgingOf(booking));
  });
  await run.step('Pay for one of several rooms', ['payment'], () =>
    pay(run, lodgingOf(booking), { cash: 57 }, rules.paymentRecorded),
  );
  await run.step('Check in room by room', ['multi-room'], () => checkInRoomByRoom(run, booking));
}

async function walkIns(run: Run): Promise<Lodging[]> {
  const topics = ['offers', 'quote', 'walk-in', 'tax', ...IN_HOUSE];
  const catalogue = await run.step('Read what is on sale', topics, () => readCatalogue(run));
  const offer = catalogue && (await run.step('Get a quote', topics, () => browse(run, catalogue)));
  if (!catalogue || !offer) return [];
  await run.step('Compare quotes', ['quote'], () => compareQuotes(run, catalogue, offer));
  if (!run.findings.timesJudged(rules.taxScales))
    await run.step('Quote the tourist tax', ['tax'], () => compareTaxes(run, offer.roomType));
  const first = await run.step('Walk in', topics, () => walkIn(run, catalogue, offer));
  if (!first) return [];
  await run.step('Walk in to an unknown room type', ['refusal'], () =>
    walkInToUnknownType(run, requestsForNothing(run).walkInCheckIn),
  );
  // With no CheckOut, each walk-in holds its room for good, so one is enough.
  const second = run.modules.has('stay')
    ? await run.step('Walk in again', [], () => secondWalkIn(run, catalogue, first))
    : undefined;
  return second ? [first, second] : [first];
}

/** The steps that cannot be undone. `thorough` is false for a room that only fills in what the others could not judge. */
async function stayAndLeave(run: Run, lodging: Lodging, thorough: boolean, forms: Forms): Promise<void> {
  const { booking } = lodging;
  const step = (title: string, topics: string[], work: () => Promise<unknown>): Promise<unknown> =>
    run.step(`${title} (${booking.role === 'walk-in' ? 'walk-in' : booking.code})`, topics, work);
  const unjudged = (rule: Rule): boolean => run.findings.timesJudged(rule) === 0;
  if (!booking.lookUp?.bookingCode) {
    run.excuse(
      IN_HOUSE,
      "The walk-in's reservationId is not its booking code, so later calls cannot name it. Supply --disposable-code.",
    );
    return;
  }
  if (unjudged(rules.guestListed) && hasPlace(run, lodging))
    await step('Register a guest', ['guest'], () => registerGuest(run, lodging));
  if (thorough && roomOf(lodging).room.guest.length > 0)
    await step('Print forms', ['form'], () => printForms(run, booking, forms));
  if (run.modules.has('stay')) await step('View the stay', ['stay'], () => viewStay(run, lodging));
  if (unjudged(rules.paymentAllParts) && !run.failed(rules.paymentRecorded))
    await step('Pay', ['payment'], () => payInEveryWay(run, lodging));
  if (run.modules.has('upselling') && thorough) {
    await step('Buy extras', ['extras'], async () => {
      // With everybody registered, "the number of guests" has one meaning.
      await fillRoom(run, lodging, roomOf(lodging).numberOfAdults + roomOf(lodging).numberOfChildren);
      await buyExtras(run, lodging);
    });
    await step('Charge to the folio', ['charge'], () => chargeToFolio(run, lodging));
  }
  if (run.modules.has('stay') && (thorough || unjudged(rules.extensionDeparture))) {
    await step('Ask for extensions that cannot be', ['extension'], () => impossibleExtensions(run, lodging));
    await step('Extend the stay', ['extension'], () => extend(run, lodging));
  }
  if (thorough) {
    await step('Find it by surname', [], () => findBySurname(run, booking));
    await step('Send bad payments', ['refusal'], () => badPayments(run, lodging));
  }
  if (run.modules.has('stay')) await step('Pay up and check out', ['check-out', 'stay'], () => checkOut(run, lodging));
  else if (unjudged(rules.paymentRecorded)) await step('Pay up', ['payment'], () => settle(run, lodging));
}

export async function travel(run: Run): Promise<void> {
  const { bookingCode, multiRoomCode, disposableCode } = run.options;
  const forms: Forms = new Map();
  if (!bookingCode) run.excuse(ARRIVAL, 'Supply --booking-code: a booking that arrives today and is not checked in.');
  if (!multiRoomCode)
    run.excuse(['multi-room'], 'Supply --multi-room-code: a booking with two rooms that arrives today.');

  await run.step('Read the clock', ['clock'], () => readClock(run));
  const booking = await open(run, '--booking-code', bookingCode, ARRIVAL);
  const group = await open(run, '--multi-room-code', multiRoomCode, ['multi-room']);
  const disposable = await open(run, '--disposable-code', disposableCode, IN_HOUSE);
  // With no clock, the guest arrives when the booking says.
  run.now ||= run.bookings[0]?.first.reservationComponent[0]?.arrivalDateTime ?? '';
  await run.step('Find the modules', ['operation'], () => survey(run));
  await run.step('Judge the clock', ['clock'], () => judgeClock(run));
  await run.step('Try missing and wrong keys', ['auth'], () => tryKeys(run));
  await run.step('Look up codes that do not exist', ['reservation'], () => unknownCodes(run, booking));
  for (const each of [booking, group])
    if (each) await run.step(`Find ${each.code} by surname`, [], () => findBySurname(run, each));
  if (booking)
    await run.step('Quote the tourist tax', ['tax'], () =>
      compareTaxes(run, booking.first.reservationComponent[0]?.room.roomType),
    );
  if (run.modules.has('upselling'))
    await run.step('Browse upgrades and extras', ['upgrade'], () => browseExtras(run, booking && lodgingOf(booking)));
  await run.step('Name bookings that do not exist', ['refusal'], () => unknownBookings(run));
  if (!run.now)
    run.excuse([...ARRIVAL, ...IN_HOUSE, 'offers', 'quote', 'walk-in'], "Today's date could not be read from the PMS.");
  else {
    await run.step('Choose Spanish', ['culture'], () => chooseLanguage(run, 'ES'));
    if (booking) await arrive(run, booking, forms);
    if (group) await arriveAsGroup(run, group);
    await run.step('Choose English', ['culture'], () => chooseLanguage(run, 'EN'));

    const [first, second] = run.modules.has('walk-in') ? await walkIns(run) : [];
    const usesDisposable = disposable && (run.modules.has('stay') || run.modules.has('upselling') || run.paysFirst);
    const lodged = usesDisposable
      ? await run.step(`Move ${disposable.code} in`, IN_HOUSE, () => moveInDisposable(run, disposable))
      : undefined;
    run.excuse(
      first || lodged ? [] : IN_HOUSE,
      'It cannot be undone, and the PMS sells no walk-in. Supply --disposable-code.',
    );
    for (const lodging of [lodged, first, second])
      if (lodging) await stayAndLeave(run, lodging, lodging !== second, forms);
    await run.step('See that the other bookings are untouched', [], () => judgeBystanders(run));
  }
  await run.step('Read the clock again', [], () => readClock(run));
  reportUntried(run);
}
