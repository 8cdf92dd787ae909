// The clean-up runs after every check.
// It cancels the check-ins of reusable bookings, and checks out the checker's walk-ins.
import type { InternalErrors } from '../internal-errors.js';
import type { Call } from '../ledger/call.js';
import type { Booking, Room } from '../ledger/room.js';
import { unlessBlocked } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import { checkOut, payAllRooms } from './steps/leaving.js';
import { idsOf, lookUp, readBack } from './steps/read-back.js';
import { isOurs } from './steps/walk-in.js';
import { roles, type TestBooking } from './test-bookings.js';

/** The PMS may still apply a check-in that got no reply. So that check-in counts even if no read shows it. */
export const mayBeCheckedIn = ({ state, lastStateChange, first, booked }: Room): boolean =>
  state === 'in' ||
  state === undefined ||
  (!!first?.room.isAvailable && booked.shown?.room.isAvailable === false && state !== 'out') ||
  (lastStateChange?.call.name === 'checkIn' && lastStateChange.call.outcome === 'unknown');

const ATTEMPTS = 4;

/** Only these calls are tried again. A refusal or a success would have the same result a second time, and so would a missing operation. */
const gotNoAnswer = ({ outcome, trouble }: Call): boolean =>
  (outcome === 'unknown' || outcome === 'not-delivered') && trouble !== 'missing';

/** A cancel is safe to repeat, because a second one finds nothing to undo. */
async function cancelCheckIn(kiosk: Kiosk, room: Room): Promise<void> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const call = await unlessBlocked(() => kiosk.cancelCheckIn(idsOf(room)));
    await unlessBlocked(() => lookUp(kiosk, room.booking));
    if (!mayBeCheckedIn(room) || (call && !gotNoAnswer(call))) return;
  }
}

async function restoreBooking(kiosk: Kiosk, booking: Booking, rooms: Room[]): Promise<void> {
  await unlessBlocked(() => lookUp(kiosk, booking));
  // A PMS with its own statuses, and an isAvailable that never changes, does not show a check-in that it accepted.
  for (const room of rooms)
    if (mayBeCheckedIn(room) || room.lastStateChange?.call.name === 'checkIn') await cancelCheckIn(kiosk, room);
}

/** Each attempt starts with a read. So a payment or a check-out is repeated only if the first one had no effect. */
async function checkOutWalkIn(kiosk: Kiosk, room: Room): Promise<void> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const sentBefore = kiosk.sent();
    await unlessBlocked(async () => {
      await readBack(kiosk, room);
      if (!mayBeCheckedIn(room)) return;
      await payAllRooms(kiosk, room);
      await checkOut(kiosk, room);
    });
    const writes = (['addPayment', 'checkOut'] as const)
      .flatMap((name): Call[] => kiosk.ledger.capabilities.of(name).recent)
      .filter(({ exchange }) => exchange.number > sentBefore);
    if (!mayBeCheckedIn(room) || (writes.length > 0 && !writes.some(gotNoAnswer))) return;
  }
}

function needsCheckOut(kiosk: Kiosk, room: Room): boolean {
  // A call with a tag is wrong on purpose, so it is not a real attempt to check out.
  const last = room.history.findLast(({ call }) => call.name === 'checkOut' && !call.tag)?.call;
  const wasTried = last !== undefined && !gotNoAnswer(last);
  const isCheckedIn = room.state === 'in' || (room.state === undefined && last !== undefined);
  return !!room.booking.sale && isCheckedIn && !wasTried && isOurs(kiosk, room);
}

export async function cleanUp(kiosk: Kiosk, testBookings: TestBooking[], errors: InternalErrors): Promise<void> {
  const contained = (work: Promise<void>): Promise<void> => work.catch((error) => errors.add('the clean-up', error));
  for (const { booking, rooms, role } of testBookings) {
    const wasCheckedIn = booking?.rooms.some(({ history }) => history.some(({ call }) => call.name === 'checkIn'));
    if (booking && roles[role].reusable && wasCheckedIn) await contained(restoreBooking(kiosk, booking, rooms));
  }
  for (const room of kiosk.ledger.capabilities.has('stay') ? kiosk.ledger.bookings.rooms() : [])
    if (needsCheckOut(kiosk, room)) await contained(checkOutWalkIn(kiosk, room));
}
