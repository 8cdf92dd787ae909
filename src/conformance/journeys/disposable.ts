// Gets the disposable booking into the house, from whatever state it comes in.
import {
  type Booking,
  type Lodging,
  lodgingIn,
  lodgingOf,
  roomOf,
  saysCheckedIn,
  saysConfirmed,
  saysOver,
} from '../bookings.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { cancel, checkIn } from './check-in.js';
import { hasPlace, registerGuest } from './guests.js';
import { settle } from './payments.js';
import { guestIdsOf } from './stay.js';

/** For a status that we cannot read, Stay tells a room that is checked in from one that is checked out. */
async function isInHouse(run: Run, lodging: Lodging): Promise<boolean> {
  if (!run.modules.has('stay')) return true;
  const { result: stay } = await run.unknown.stay({ roomId: lodging.roomId });
  return stay?.isAvailable === false && guestIdsOf(stay.guests) === guestIdsOf(roomOf(lodging).room.guest);
}

export async function moveInDisposable(run: Run, booking: Booking): Promise<Lodging> {
  const inHouse = booking.seen.reservationComponent.findLast(({ room }) => saysCheckedIn(room.status));
  if (inHouse) return lodgingIn(booking, inHouse);
  const lodging = lodgingOf(booking);
  const { isAvailable, status = '' } = roomOf(lodging).room;
  const isOver = saysOver(status);
  if (isOver || (!isAvailable && !saysConfirmed(status))) {
    if (!isOver && (await isInHouse(run, lodging))) return lodging;
    throw new Halt(
      `Booking ${booking.code} is neither ready to check in nor in the house. Supply a fresh --disposable-code.`,
    );
  }
  // Before check-in takes the free place.
  if (run.findings.timesJudged(rules.guestListed) === 0 && hasPlace(run, lodging))
    await run.step('Register a guest', ['guest'], () => registerGuest(run, lodging));
  if (run.paysFirst) {
    // The lent bookings are never paid in full, so this one has to show the cancel too.
    await settle(run, lodging);
    if (await checkIn(run, lodging)) await cancel(run, lodging, status);
  }
  if (!(await checkIn(run, lodging))) throw new Halt('The room did not check in.');
  return lodging;
}
