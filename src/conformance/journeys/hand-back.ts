// Whatever happened, the named bookings go back as they came: not checked in.
import { operations } from '../../../contract/operations/index.js';
import { type Booking, roomIn, saysCheckedIn } from '../bookings.js';
import { differences, judgeUnchanged } from '../effects.js';
import { Findings } from '../findings.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { inspect, type Reply } from '../wire/inspect.js';
import { CHECKED_OUT } from './check-out.js';

const isLent = ({ role }: Booking): boolean => role === '--booking-code' || role === '--multi-room-code';

/** The rooms that were free to check in at the start, and may not be now. This judges nothing. */
async function roomsToFree(run: Run, booking: Booking): Promise<string[]> {
  const exchange = await run.line.send(operations.reservation, { bookingCode: booking.code });
  const { result } = inspect(
    { findings: new Findings(), currency: run.currency, slowMs: 0 },
    operations.reservation,
    exchange,
    'valid',
  ) as Reply<'reservation'>;
  return booking.first.reservationComponent
    .filter(({ room: was }) => {
      const is = result && roomIn(result, was.roomId)?.room;
      const tried = booking.checkedIn.has(was.roomId);
      if (!is || is.isAvailable === undefined) return tried || (booking.checkedIn.size > 0 && was.isAvailable);
      return (
        (was.isAvailable && !is.isAvailable) ||
        (tried && is.status !== was.status && (!was.isAvailable || run.failed(rules.checkInUnavailable))) ||
        (saysCheckedIn(is.status) && !saysCheckedIn(was.status))
      );
    })
    .map(({ room }) => room.roomId);
}

async function handBackOne(run: Run, booking: Booking): Promise<void> {
  const { reservationId } = booking.first;
  // A check-in that got no reply may land at any moment, so it is cancelled whatever the read says.
  const unanswered = run.line.transcript.some(({ operation, reply }) => operation === 'checkIn' && !reply);
  const suspects = await roomsToFree(run, booking).catch(() => [...booking.checkedIn]);
  const rooms = new Set([...suspects, ...(unanswered ? booking.checkedIn : [])]);
  if (rooms.size === 0) return;
  for (const roomId of rooms) await run.line.send(operations.cancelCheckIn, { reservationId, roomId });
  for (const roomId of await roomsToFree(run, booking))
    run.leftBehind.push(`Booking ${booking.code}: room ${roomId} MAY STILL BE CHECKED IN. Cancel it in the PMS.`);
}

export async function handBack(run: Run): Promise<void> {
  run.line.finish();
  for (const booking of run.bookings.filter((each) => isLent(each) && each.checkedIn.size > 0)) {
    try {
      await handBackOne(run, booking);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      run.leftBehind.push(`Booking ${booking.code} MAY STILL BE CHECKED IN: ${error.message}`);
    }
  }
  if (run.language) run.leftBehind.push(`The language of this API key is set to ${run.language}.`);
  for (const { role, code, paid, remarks, first, checkedIn } of run.bookings) {
    const inHouse =
      (role === 'walk-in' || (role === '--disposable-code' && checkedIn.size > 0)) && !remarks.has(CHECKED_OUT);
    const what = [paid > 0 && `payments of ${run.money(paid)}`, ...remarks, inHouse && 'STILL CHECKED IN'].filter(
      Boolean,
    );
    const name =
      role === 'walk-in'
        ? `Walk-in ${code} in room ${first.reservationComponent[0]?.room.roomName}`
        : `Booking ${code}`;
    if (what.length > 0) run.leftBehind.push(`${name}: ${what.join(', ')}.`);
  }
}

/** Work on the other bookings must have left these as they were last seen. */
export async function judgeBystanders(run: Run): Promise<void> {
  for (const booking of run.bookings.filter((each) => isLent(each) && !each.stale)) {
    const now = await run.kiosk.reservation({ bookingCode: booking.code });
    const [difference] = now ? differences(run, booking.seen, now) : [];
    judgeUnchanged(run, rules.onlyOwnEffect, difference, {
      cause: 'A write to another booking reached this one.',
      fault: 'bystander',
    });
  }
}
