// If several operations may have changed a booking, the checker sends each one alone: read, send, read again.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Room } from '../ledger/room.js';
import { UNUSUAL } from '../ledger/tags.js';
import { unlessBlocked } from './blocked.js';
import { type ActionName, actions, actionsFor } from './deep/actions.js';
import { inRoom, isReusable, type TestRooms } from './deep/test-rooms.js';
import type { Kiosk } from './kiosk.js';
import { extrasFor } from './steps/extras.js';
import { nightsMore, payAllRooms } from './steps/leaving.js';
import { quoteTax } from './steps/payments.js';
import { idsOf, readStay } from './steps/read-back.js';
import { readOpenBookings } from './without-booking.js';

const MOST_EXPERIMENTS = 6;

const reads: Partial<Record<OperationName, (kiosk: Kiosk, room: Room) => Promise<unknown>>> = {
  reservation: readOpenBookings,
  touristTax: quoteTax,
  roomUpgradeOptions: (kiosk, room) => kiosk.roomUpgradeOptions(idsOf(room), UNUSUAL),
  upsellingOptions: extrasFor,
  stay: (kiosk, room) => readStay(kiosk, room),
  extendStayOption: (kiosk, room) => kiosk.extendStayOption(nightsMore(room, 1), UNUSUAL),
};

/** A reusable booking gets only what the other visits may send to it. */
async function sendAlone(kiosk: Kiosk, room: Room, name: OperationName, reusable: boolean): Promise<void> {
  const action = actionsFor(kiosk, room, reusable).find((each): each is ActionName => each === name);
  const send = action ? await actions[action](kiosk, room, 0) : () => reads[name]?.(kiosk, room);
  await readOpenBookings(kiosk);
  await send?.();
  await readOpenBookings(kiosk);
}

async function tryAlone(kiosk: Kiosk, testRooms: TestRooms, name: OperationName): Promise<void> {
  const { reusable } = testRooms;
  if (name === 'checkIn' || name === 'cancelCheckIn') {
    // Only an existing booking, not a walk-in, can be checked in and cancelled.
    if (reusable)
      for (const each of ['checkIn', 'cancelCheckIn'] as const) await sendAlone(kiosk, reusable, each, true);
    return;
  }
  // The walk-in and its check-out also each have a read before and after them.
  await readOpenBookings(kiosk);
  const work = async (room: Room): Promise<void> => {
    await sendAlone(kiosk, room, name, isReusable(testRooms, room));
    if (name !== 'checkOut' || !room.booking.sale) return;
    await payAllRooms(kiosk, room);
    await readOpenBookings(kiosk);
  };
  await inRoom(kiosk, testRooms, work, { fallback: reusable, extendable: name === 'extendStay' ? true : undefined });
  await readOpenBookings(kiosk);
}

/** `suspects` gives the operations that the diagnosis is unsure about. It is asked again after each experiment. */
export async function runExperiments(
  kiosk: Kiosk,
  testRooms: TestRooms,
  suspects: () => OperationName[],
): Promise<void> {
  const tried = new Set<OperationName>();
  while (tried.size < MOST_EXPERIMENTS) {
    const name = suspects().find((each) => !tried.has(each));
    if (!name) return;
    tried.add(name);
    await unlessBlocked(() => tryAlone(kiosk, testRooms, name));
  }
}
