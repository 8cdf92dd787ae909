// The guest extends the stay, pays the balance and checks out.
import type { RequestOf } from '../../../../contract/operations/index.js';
import { nameOf, type Room } from '../../ledger/room.js';
import { madeUp, nonsense, UNUSUAL } from '../../ledger/tags.js';
import { blockedBy, unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { UNKNOWN } from '../unknown-ids.js';
import { meetingConditions } from './check-in.js';
import { payTouristTax, settle } from './payments.js';
import { codeOf, lookUp, readBack, waitForLateWrites, withReadBack } from './read-back.js';

export const nightsMore = (room: Room, nights: number): RequestOf<'extendStay'> => ({
  reservationCode: codeOf(room),
  roomName: nameOf(room),
  nights,
});

export async function extend(kiosk: Kiosk, room: Room): Promise<void> {
  const one = await kiosk.extendStayOption(nightsMore(room, 1));
  let offer = await kiosk.extendStayOption(nightsMore(room, 2));
  if (!offer.result) offer = one;
  // A hotel may have a minimum number of nights.
  for (const nights of [3, 7]) if (!offer.result) offer = await kiosk.extendStayOption(nightsMore(room, nights));
  await readBack(kiosk, room);
  const ask = 'Supply a --disposable-code whose room is free after its departure.';
  if (!offer.result) {
    if (one.outcome === 'refused')
      await withReadBack(kiosk, room, kiosk.extendStay(one.request, nonsense('unavailable-nights')));
    throw blockedBy(one, ask);
  }
  const call = await withReadBack(kiosk, room, kiosk.extendStay(offer.request));
  if (call.outcome !== 'done') throw blockedBy(call, ask);
}

/** Four weeks probably overlap the room's next booking. The reply then shows the code for "not possible". */
export const askForFourWeeks = (kiosk: Kiosk, room: Room): Promise<unknown> =>
  kiosk.extendStayOption(nightsMore(room, 28), UNUSUAL);

export async function impossibleExtensions(kiosk: Kiosk, room: Room): Promise<void> {
  for (const field of ['reservationCode', 'roomName'] as const) {
    const request = { ...nightsMore(room, 1), [field]: UNKNOWN };
    await kiosk.extendStayOption(request, madeUp(field));
    await withReadBack(kiosk, room, kiosk.extendStay(request, madeUp(field)));
  }
  await askForFourWeeks(kiosk, room);
  await kiosk.extendStayOption(nightsMore(room, -1), nonsense('negative-nights'));
}

export const departureOf = (room: Room): RequestOf<'checkOut'> => ({
  bookingCode: codeOf(room),
  roomId: room.roomId,
  roomName: nameOf(room),
});

/** A PMS may require that the whole booking is paid before any room checks out. */
export async function payAllRooms(kiosk: Kiosk, room: Room): Promise<void> {
  await readBack(kiosk, room);
  for (const each of room.booking.rooms) if (each.state !== 'out') await settle(kiosk, each);
}

/** These requests never name another guest's room, so a PMS that wrongly accepts one checks out nobody else. */
export async function wrongCheckOuts(kiosk: Kiosk, room: Room): Promise<void> {
  // The latest booking is the most likely to be disposable.
  const other = kiosk.ledger.bookings
    .all()
    .findLast(
      ({ code, rooms }) => code && rooms.every(({ roomId, state }) => roomId !== room.roomId && state !== 'out'),
    );
  const trials = [
    [{ roomId: UNKNOWN, roomName: UNKNOWN }, madeUp('roomName')],
    [{ bookingCode: UNKNOWN }, madeUp('bookingCode')],
    [other?.code && { bookingCode: other.code }, nonsense('code-of-other-booking')],
  ] as const;
  for (const [wrong, tag] of trials)
    if (wrong && room.state === 'in')
      await withReadBack(kiosk, room, kiosk.checkOut({ ...departureOf(room), ...wrong }, tag));
}

export async function checkOut(kiosk: Kiosk, room: Room): Promise<void> {
  const call = await meetingConditions(kiosk, room, [payTouristTax], async () => {
    const attempt = await kiosk.checkOut(departureOf(room));
    await kiosk.stay({ roomId: room.roomId });
    // A PMS may hide a booking that is checked out.
    await unlessBlocked(() => lookUp(kiosk, room.booking));
    await unlessBlocked(() => waitForLateWrites(kiosk, room));
    return attempt;
  });
  if (call.outcome !== 'done')
    throw blockedBy(call, 'Supply --departing-code: a booking that is checked in and leaves today.');
}
