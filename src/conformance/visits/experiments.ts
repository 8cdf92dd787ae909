// If several operations may have changed a booking, the check sends each one alone: read, send, read again.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Room } from '../ledger/room.js';
import { UNUSUAL } from '../ledger/tags.js';
import { unlessBlocked } from './blocked.js';
import { type MoveName, moves, movesFor } from './deep/moves.js';
import { inRoom, isReusable, type TestRooms } from './deep/test-rooms.js';
import type { Kiosk } from './kiosk.js';
import { extrasFor } from './steps/extras.js';
import { nightsMore, payUp } from './steps/leaving.js';
import { quoteTax } from './steps/payments.js';
import { idsOf, readStay } from './steps/read-back.js';
import { lookAround } from './without-booking.js';

const MOST_EXPERIMENTS = 6;

const reads: Partial<Record<OperationName, (kiosk: Kiosk, room: Room) => Promise<unknown>>> = {
  reservation: lookAround,
  touristTax: quoteTax,
  roomUpgradeOptions: (kiosk, room) => kiosk.roomUpgradeOptions(idsOf(room), UNUSUAL),
  upsellingOptions: extrasFor,
  stay: (kiosk, room) => readStay(kiosk, room),
  extendStayOption: (kiosk, room) => kiosk.extendStayOption(nightsMore(room, 1), UNUSUAL),
};

/** A reusable booking gets only what the other visits may send to it. */
async function sendAlone(kiosk: Kiosk, room: Room, name: OperationName, reusable: boolean): Promise<void> {
  const move = movesFor(kiosk, room, reusable).find((each): each is MoveName => each === name);
  const send = move ? await moves[move](kiosk, room, 0) : () => reads[name]?.(kiosk, room);
  await lookAround(kiosk);
  await send?.();
  await lookAround(kiosk);
}

async function tryAlone(kiosk: Kiosk, testRooms: TestRooms, name: OperationName): Promise<void> {
  const { reusable } = testRooms;
  if (name === 'checkIn' || name === 'cancelCheckIn') {
    // Only a booking that was made beforehand can be checked in and cancelled.
    if (reusable)
      for (const each of ['checkIn', 'cancelCheckIn'] as const) await sendAlone(kiosk, reusable, each, true);
    return;
  }
  // The walk-in and its check-out also stand alone between two reads.
  await lookAround(kiosk);
  const work = async (room: Room): Promise<void> => {
    await sendAlone(kiosk, room, name, isReusable(testRooms, room));
    if (name !== 'checkOut' || !room.booking.sale) return;
    await payUp(kiosk, room);
    await lookAround(kiosk);
  };
  await inRoom(kiosk, testRooms, work, { fallback: reusable, extendable: name === 'extendStay' ? true : undefined });
  await lookAround(kiosk);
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
