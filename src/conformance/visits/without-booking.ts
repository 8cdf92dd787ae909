// Visits that write to no booking.
import { addDays, dayOf } from '../../../contract/dates.js';
import { moduleNames } from '../../../contract/operation.js';
import { isWrite, type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Booking } from '../ledger/room.js';
import { madeUp, nearMiss, PROBE, PROBE_WITH_REAL_DATA, type Tag } from '../ledger/tags.js';
import { blockedBy, unlessBlocked, VisitBlocked } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import { codeOf, idsOf, lookUp } from './steps/read-back.js';
import { requestsWithUnknownIds, UNKNOWN } from './unknown-ids.js';
import type { Visit } from './visit.js';

export interface GeneralContext {
  apiKey: string;
  /** The first test booking that was found. */
  booking: Booking | undefined;
  /** The operations that have been tried with bad keys. */
  keysTried: Set<OperationName>;
}

const UNKNOWN_SURNAME = 'Zzyxwquist';
/** These take no id, so a working PMS has no reason to refuse them. */
const PLAIN_LISTS: OperationName[] = ['guestTypes', 'roomTypes', 'timeSlots', 'rates', 'upsellingOptions'];

/** Sends the operation with unknown ids. Returns undefined if the request could not be sent. */
function sendWithUnknownIds(
  kiosk: Kiosk,
  name: OperationName,
  tag: Tag,
  apiKey?: string | null,
): Promise<Call | undefined> {
  const send = (apiKey === undefined ? kiosk : kiosk.withKey(apiKey))[name] as (
    request: object,
    tag: Tag,
  ) => Promise<Call>;
  return unlessBlocked(() => send(requestsWithUnknownIds(kiosk)[name], tag));
}

const served = ({ ledger: { capabilities }, tests }: Kiosk): Operation[] =>
  operationList.filter(({ name, module }) => tests(name) && capabilities.has(module) && !capabilities.of(name).missing);

/** Finds out which modules the PMS has. */
export async function probeModules(kiosk: Kiosk, { booking }: GeneralContext, scope: Operation[]): Promise<void> {
  const { capabilities, setting } = kiosk.ledger;
  await kiosk.askForNoSuchPath();
  for (const module of moduleNames.filter((each) => !setting.modules || capabilities.has(each))) {
    const probed = scope.filter((operation) => operation.module === module);
    for (const { name } of probed) {
      // These two can change data with any ids.
      // So WalkInCheckIn is probed only if no other operation of its module answers.
      if (name === 'selectedCultureName' || (name === 'walkInCheckIn' && capabilities.has(module))) continue;
      await sendWithUnknownIds(kiosk, name, PLAIN_LISTS.includes(name) ? PROBE_WITH_REAL_DATA : PROBE);
    }
    // Refusals of made-up ids prove nothing, so the module is also asked about a real booking.
    // The Stay module needs a checked-in room, so `readStay` asks it later.
    const [room] = booking?.rooms ?? [];
    if (module !== 'upselling' || probed.length === 0 || !room || !capabilities.needsProbe(module)) continue;
    await kiosk.upsellingOptions({ bookingCode: codeOf(room), roomId: room.roomId }, PROBE_WITH_REAL_DATA);
    await kiosk.roomUpgradeOptions(idsOf(room), PROBE_WITH_REAL_DATA);
  }
}

/** The requests have unknown ids, so they change nothing if the PMS accepts a wrong key. */
async function tryKeys(kiosk: Kiosk, { apiKey, keysTried }: GeneralContext): Promise<void> {
  const accepted = new Set<string>();
  const isFirstRound = keysTried.size === 0;
  // DateTime comes last. A DateTime that accepts any key is a separate fault only if other operations check the key.
  const untried = served(kiosk).filter((each) => !keysTried.has(each.name));
  for (const { name } of untried.sort((one, other) => +(one.name === 'dateTime') - +(other.name === 'dateTime'))) {
    keysTried.add(name);
    for (const key of [null, 'not-the-key']) {
      const call = await sendWithUnknownIds(kiosk, name, madeUp('key'), key);
      if (call?.outcome === 'done') accepted.add(`${name} ${key}`);
      // The PMS may have refused the unknown ids without checking the key.
      else if (call && call.answer === kiosk.ledger.capabilities.of(name).probe?.answer) kiosk.tryKeyLater(name, key);
    }
  }
  const name = (['dateTime', 'reservation'] as const).find(
    (each) => kiosk.tests(each) && !accepted.has(`${each} not-the-key`),
  );
  if (!name || !isFirstRound) return;
  await sendWithUnknownIds(kiosk, name, nearMiss('key-shortened'), apiKey.slice(0, -1).trim());
  await sendWithUnknownIds(kiosk, name, nearMiss('key-extended'), `${apiKey}0`);
  if (!accepted.has(`${name} null`)) await sendWithUnknownIds(kiosk, name, nearMiss('key-empty'), '');
}

async function unknownCodes(kiosk: Kiosk, { booking }: GeneralContext): Promise<void> {
  await kiosk.reservation({ bookingCode: UNKNOWN }, madeUp('bookingCode'));
  const { code } = booking ?? {};
  for (const bookingCode of code ? [code.slice(0, -1), `${code}97`].filter(Boolean) : [])
    await kiosk.reservation({ bookingCode }, nearMiss('code', code));
}

export async function findBySurname(kiosk: Kiosk, booking: Booking): Promise<void> {
  const { shown } = booking;
  const [first] = shown?.reservationComponent ?? [];
  const stay = shown?.reservationComponent.find(({ room }) => room.guest.length > 0) ?? first;
  if (!shown || !first?.departureDateTime || !stay?.departureDateTime)
    throw new VisitBlocked('The departure date could not be read.');
  const holder = shown.reservationHolder.isACompany ? undefined : shown.reservationHolder.lastName1;
  const searches = new Map([
    [holder, dayOf(first.departureDateTime)],
    ...[stay.room.guest.at(-1), stay.room.guest[0]].map(
      (guest) => [guest?.lastName1, dayOf(stay.departureDateTime)] as const,
    ),
  ]);
  // This goes first, so that the rules can compare its reply with a refusal of a real surname.
  await kiosk.reservation({ lastName: UNKNOWN_SURNAME, departure: dayOf(first.departureDateTime) }, madeUp('lastName'));
  const calls = [];
  for (const [lastName, departure] of searches)
    if (lastName) calls.push(await kiosk.reservation({ lastName, departure }));
  const hit = calls.find(({ result }) => result?.reservationId === booking.id);
  const { lastName, departure } = hit?.request ?? {};
  if (lastName && departure) {
    await kiosk.reservation({ lastName: lastName.replace(/[a-z]/g, (letter) => letter.toUpperCase()), departure });
    await kiosk.reservation({ lastName: lastName.slice(0, -2), departure }, nearMiss('surname'));
    for (const days of [1, -1])
      await kiosk.reservation({ lastName, departure: addDays(departure, days) }, nearMiss('departure'));
  }
  await lookUp(kiosk, booking);
  const ask = 'Supply a booking with a surname that no other booking with the same departure date has.';
  if (!hit) throw calls[0]?.outcome === 'refused' ? blockedBy(calls[0], ask) : new VisitBlocked(ask);
}

const badKeys: Visit<GeneralContext> = {
  title: 'Try missing and wrong keys',
  operations: operationList.map(({ name }) => name),
  run: tryKeys,
};

export const opening: Visit<GeneralContext>[] = [
  badKeys,
  { title: 'Look up codes that do not exist', operations: ['reservation'], run: unknownCodes },
  { title: 'List the extras', operations: ['upsellingOptions'], run: (kiosk) => kiosk.upsellingOptions() },
  {
    // The arrival visits run in Spanish. This detects a PMS that then writes numbers with a decimal comma.
    title: 'Choose Spanish',
    operations: ['selectedCultureName'],
    run: (kiosk) => chooseLanguage(kiosk, 'ES'),
  },
];

export const afterArrivals: Visit<GeneralContext>[] = [
  { ...badKeys, title: 'Try wrong keys on operations that were found later' },
  { title: 'Choose English', operations: ['selectedCultureName'], run: (kiosk) => chooseLanguage(kiosk, 'EN') },
];

async function chooseLanguage(kiosk: Kiosk, cultureName: string): Promise<void> {
  const call = await kiosk.selectedCultureName({ cultureName });
  if (call.outcome !== 'done') throw blockedBy(call);
  await readOpenBookings(kiosk);
}

/** Reads every booking that is still open, to detect a write that changed the wrong booking. */
export async function readOpenBookings(kiosk: Kiosk): Promise<void> {
  for (const booking of kiosk.ledger.bookings.all())
    if (booking.code && booking.rooms.some(({ state }) => state === 'due' || state === 'in'))
      await unlessBlocked(() => lookUp(kiosk, booking));
}

const OPERATIONS_WITH_BOOKING_ID: OperationName[] = [
  'bookingFormId',
  'newGuest',
  'addPayment',
  'checkIn',
  'cancelCheckIn',
  'roomUpgradeOptions',
  'upselling',
  'extraChargeToFolio',
];

async function unknownBookings(kiosk: Kiosk): Promise<void> {
  for (const { name } of served(kiosk)) {
    if (OPERATIONS_WITH_BOOKING_ID.includes(name)) await sendWithUnknownIds(kiosk, name, madeUp('booking'));
    if (name === 'walkInCheckIn' && kiosk.ledger.capabilities.of(name).done)
      await sendWithUnknownIds(kiosk, name, madeUp('roomTypeId'));
    if (name === 'stay')
      for (const field of ['roomId', 'roomName'] as const) await kiosk.stay({ [field]: UNKNOWN }, madeUp(field));
  }
}

const WRITES = operationList.filter(isWrite).map(({ name }) => name);

export const closing: Visit<GeneralContext>[] = [
  {
    title: 'Send ids of bookings that do not exist',
    operations: [...OPERATIONS_WITH_BOOKING_ID, 'walkInCheckIn', 'stay'],
    run: unknownBookings,
  },
  {
    title: 'Check that the other bookings did not change',
    operations: ['reservation', ...WRITES],
    run: readOpenBookings,
  },
];
