import { nameOf, type Room } from '../../ledger/room.js';
import { madeUp, nearMiss, nonsense } from '../../ledger/tags.js';
import { unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { extrasFor, lineOf, orderOf } from '../steps/extras.js';
import { guestsIn, ourGuestIn } from '../steps/guests.js';
import { departureOf, nightsMore } from '../steps/leaving.js';
import { paymentOf } from '../steps/payments.js';
import { codeOf, departureDay, idsOf, readBack } from '../steps/read-back.js';
import type { Visit } from '../visit.js';
import { readOpenBookings } from '../without-booking.js';
import { randomGuest } from './guests.js';
import { inRoom, release, type TestRooms, walkIn } from './test-rooms.js';

/** Typing mistakes on a touch screen. */
const typosOf = (text: string): string[] =>
  [
    text.slice(1),
    text.slice(0, -1),
    text.slice(0, 3),
    `${text}x`,
    ...['q', '_', '%', '.'].map((key) => `${text.slice(0, -2)}${key}${text.slice(-1)}`),
  ].filter((typo) => typo.trim() && typo.toUpperCase() !== text.toUpperCase());

async function mistype(kiosk: Kiosk, room: Room): Promise<void> {
  const departure = departureDay(room);
  const { lastName1, firstName } = await ourGuestIn(kiosk, room);
  const holder = room.booking.shown?.reservationHolder;
  // A PMS is allowed to ignore a code's prefix, leading zeros and punctuation.
  const core = (code: string): string => code.replace(/^\D?0*(?=\d)|[\W_]/g, '');
  for (const bookingCode of typosOf(codeOf(room)).filter((typo) => core(typo) !== core(codeOf(room))))
    await kiosk.reservation({ bookingCode }, nearMiss('code', codeOf(room)));
  for (const surname of new Set([lastName1, holder?.lastName1])) {
    for (const lastName of surname ? typosOf(surname) : [])
      await kiosk.reservation({ lastName, departure }, nearMiss('surname'));
    if (surname) await kiosk.reservation({ lastName: surname }, nearMiss('surname-without-departure'));
  }
  for (const lastName of [firstName, holder?.isACompany ? '' : holder?.name, ' '])
    await kiosk.reservation({ lastName, departure }, nearMiss('surname'));
  for (const request of [{ departure }, { bookingCode: ' ' }, {}])
    await kiosk.reservation(request, nearMiss('no-search-term'));
  if (room.state !== 'in' || !kiosk.ledger.capabilities.has('stay')) return;
  for (const roomName of [nameOf(room).slice(0, -1), nameOf(room).slice(1), `${nameOf(room)}x`, undefined])
    await kiosk.stay({ roomName }, nearMiss('room'));
}

/**
 * Sends the booking of `ours` with the room of `theirs`.
 * Either both are disposable, or `theirs` is reusable and gets only writes that are safe for it.
 */
async function sendMixedIds(kiosk: Kiosk, ours: Room, theirs: Room): Promise<void> {
  if (ours.booking.rooms.some(({ roomId }) => roomId === theirs.roomId)) return;
  const { capabilities } = kiosk.ledger;
  const tag = madeUp('room-of-other-booking');
  const ids = { ...idsOf(ours), roomId: theirs.roomId };
  const lasting = theirs.state === 'in';
  const guest = await unlessBlocked(() => ourGuestIn(kiosk, theirs));
  const guestId = guestsIn(theirs).find((each) => !guestsIn(ours).some((own) => own.guestId === each.guestId))?.guestId;
  const extension = { ...nightsMore(ours, 1), roomName: nameOf(theirs) };
  const extras =
    capabilities.has('upselling') && lasting ? ((await unlessBlocked(() => extrasFor(kiosk, ours))) ?? []) : [];
  const requests = [
    () =>
      guestId && kiosk.bookingFormId({ reservationId: ids.reservationId, guestId }, nonsense('guest-of-other-booking')),
    () => kiosk.addPayment({ ...paymentOf(kiosk, ours, { cash: 4 }), ...ids }, tag),
    () => guest && lasting && kiosk.newGuest({ ...ids, guest }, tag),
    () => capabilities.has('upselling') && kiosk.roomUpgradeOptions(ids, tag),
    () => extras[0] && kiosk.upselling({ ...orderOf(kiosk, ours, extras.slice(0, 1)), roomId: theirs.roomId }, tag),
    () =>
      extras[0] &&
      kiosk.extraChargeToFolio({ bookingCode: codeOf(ours), extraCharge: [lineOf(kiosk, theirs, 'tea', 50, 5)] }, tag),
    () => capabilities.has('stay') && lasting && kiosk.extendStayOption(extension, tag),
    () => capabilities.has('stay') && lasting && kiosk.extendStay(extension, tag),
    () =>
      capabilities.has('stay') &&
      lasting &&
      kiosk.checkOut({ ...departureOf(theirs), bookingCode: codeOf(ours) }, nonsense('code-of-other-booking')),
    () => !lasting && !capabilities.of('cancelCheckIn').missing && kiosk.checkIn(ids, tag),
  ];
  for (const request of requests) if (await request()) for (const room of [ours, theirs]) await readBack(kiosk, room);
}

/** Two unrelated guests have the same surname and the same departure date. */
async function namesakes(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const { lastName1: lastName } = randomGuest(kiosk);
  const rooms: Room[] = [];
  for (const firstName of ['Alba', 'Oriol'])
    rooms.push(
      await walkIn(kiosk, testRooms, () => ({ guests: [randomGuest(kiosk, { firstName, lastName1: lastName })] }), {
        size: 1,
      }),
    );
  const [one, other] = rooms as [Room, Room];
  await kiosk.reservation({ lastName, departure: departureDay(one) }, nearMiss('shared-surname'));
  await sendMixedIds(kiosk, one, other);
  for (const room of rooms) await release(kiosk, room);
}

export const nearMisses: Visit<TestRooms>[] = [
  {
    title: 'Mistype codes, surnames and rooms',
    operations: ['reservation', 'stay'],
    async run(kiosk, testRooms) {
      if (testRooms.reusable) await mistype(kiosk, testRooms.reusable);
      await inRoom(kiosk, testRooms, (room) => mistype(kiosk, room));
    },
  },
  {
    title: 'Send the room of another booking',
    operations: ['addPayment', 'checkIn', 'bookingFormId'],
    async run(kiosk, { reusable, group, disposable }) {
      const ours = group[0] ?? disposable;
      if (ours && reusable && ours.booking !== reusable.booking) await sendMixedIds(kiosk, ours, reusable);
      await readOpenBookings(kiosk);
    },
  },
  {
    title: 'Check in two walk-ins with the same surname',
    operations: ['walkInCheckIn', 'reservation', 'upselling', 'extraChargeToFolio', 'extendStay', 'checkOut'],
    run: namesakes,
  },
];
