// Whatever happened, the lent bookings go back as they came, not checked in, and the check's walk-ins leave.
import type { Room } from '../ledger/room.js';
import { unlessHalted } from './halt.js';
import type { Kiosk } from './kiosk.js';
import { checkOut, payUp } from './steps/leaving.js';
import { idsOf, lookUp } from './steps/review.js';
import { isOurs } from './steps/walk-in.js';
import { roles, type Supply } from './supplies.js';

/** A check-in that got no reply may land at any moment, so it counts whatever a read says. */
export const mayBeCheckedIn = ({ state, move, first, booked }: Room): boolean =>
  state === 'in' ||
  state === undefined ||
  (!!first?.room.isAvailable && booked.shown?.room.isAvailable === false && state !== 'out') ||
  (move?.call.name === 'checkIn' && move.call.outcome === 'unknown');

export async function handBack(kiosk: Kiosk, supplies: Supply[]): Promise<void> {
  for (const { booking, rooms, role } of supplies) {
    if (
      !booking ||
      !roles[role].lent ||
      !booking.rooms.some(({ history }) => history.some(({ call }) => call.name === 'checkIn'))
    )
      continue;
    await unlessHalted(() => lookUp(kiosk, booking));
    // A status of the PMS's own, beside a flag that never turns, shows nothing of an acknowledged check-in.
    const suspects = rooms.filter((room) => mayBeCheckedIn(room) || room.move?.call.name === 'checkIn');
    for (const room of suspects) await unlessHalted(() => kiosk.cancelCheckIn(idsOf(room)));
    if (suspects.length > 0) await unlessHalted(() => lookUp(kiosk, booking));
  }
  for (const room of kiosk.ledger.service.has('stay') ? kiosk.ledger.bookings.rooms() : []) {
    const asked = room.history.some(({ call }) => call.name === 'checkOut' && !call.tag);
    if (!room.booking.sale || room.state !== 'in' || asked || !isOurs(kiosk, room)) continue;
    await unlessHalted(() => payUp(kiosk, room));
    await unlessHalted(() => checkOut(kiosk, room));
  }
}
