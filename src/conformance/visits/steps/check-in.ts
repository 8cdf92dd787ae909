// The guest checks in, and meets the hotel's conditions one by one. If the key card fails, the guest checks in again.
import { readable } from '../../../../contract/dates.js';
import type { Call } from '../../ledger/call.js';
import type { Room } from '../../ledger/room.js';
import { stateSaidBy } from '../../ledger/status.js';
import { blockedBy, unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { guestsIn, printForms, registerParty } from './guests.js';
import { payTouristTax, settle } from './payments.js';
import { idsOf, shownOf, waitForLateWrites, withReadBack } from './read-back.js';

/** Meets one condition that a hotel may have. Returns true if that changed anything. */
export type Condition = (kiosk: Kiosk, room: Room) => Promise<boolean>;

async function completeRegister(kiosk: Kiosk, room: Room): Promise<boolean> {
  const grew = await registerParty(kiosk, room);
  const signed = room.history.filter(({ call }) => call.name === 'bookingFormId' && call.outcome === 'done');
  if (!grew && signed.length >= guestsIn(room).length) return false;
  await unlessBlocked(() => printForms(kiosk, room));
  return true;
}

/** A reusable booking is never paid in full, because the next run needs its balance. */
export const REUSABLE_CONDITIONS: Condition[] = [completeRegister];
export const DISPOSABLE_CONDITIONS: Condition[] = [completeRegister, settle, payTouristTax];

/** Repeats a refused request only after something has changed. The text of the refusal is ignored. */
export async function meetingConditions<C extends Call>(
  kiosk: Kiosk,
  room: Room,
  conditions: Condition[],
  attempt: () => Promise<C>,
): Promise<C> {
  const { state } = room;
  let call = await attempt();
  for (const meet of conditions)
    if (call.outcome === 'refused' && room.state === state && (await meet(kiosk, room))) call = await attempt();
  return call;
}

const attempt = (kiosk: Kiosk, room: Room): Promise<Call> => withReadBack(kiosk, room, kiosk.checkIn(idsOf(room)));

export async function checkIn(kiosk: Kiosk, room: Room, conditions: Condition[]): Promise<Call> {
  if (guestsIn(room).length === 0) await registerParty(kiosk, room, 1);
  const call = await meetingConditions(kiosk, room, conditions, () => attempt(kiosk, room));
  const { arrivalDateTime: arrival, room: shown } = shownOf(room);
  if (room.state === 'in' || stateSaidBy(shown.status) === 'in') return call;
  const dates = arrival ? `It arrives on ${readable(arrival)}, and the PMS's time is ${readable(kiosk.now())}. ` : '';
  throw blockedBy(call, `${dates}Supply a booking that can check in now: one that is paid, or --disposable-code.`);
}

export async function cancel(kiosk: Kiosk, room: Room): Promise<void> {
  const wasInStay = !!room.stay.shown;
  const call = await withReadBack(kiosk, room, kiosk.cancelCheckIn(idsOf(room)));
  if (room.state !== 'due' || !shownOf(room).room.isAvailable) throw blockedBy(call);
  if (wasInStay) await kiosk.stay({ roomId: room.roomId });
  await waitForLateWrites(kiosk, room);
}

/** Leaves the room checked in. */
export async function checkInCancelAndRepeat(kiosk: Kiosk, room: Room, conditions: Condition[]): Promise<void> {
  // If a write gets no reply, the checker does not repeat it, not even as a test.
  if ((await checkIn(kiosk, room, conditions)).outcome === 'done') await attempt(kiosk, room);
  await cancel(kiosk, room);
  await checkIn(kiosk, room, conditions);
}
