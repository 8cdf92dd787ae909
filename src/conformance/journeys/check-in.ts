// The guest checks in, the key card fails, and they check in again.

import { quote } from '../../../contract/json.js';
import { operations } from '../../../contract/operations/index.js';
import { type Booking, type Lodging, lodgingIn, roomOf, saysCheckedIn, saysConfirmed } from '../bookings.js';
import { type Fact, freshen, judgeNothingElse, STATE, shownBy, sides, watch } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { owedOn } from '../totals.js';
import { fillRoom } from './guests.js';

// A PMS may note the real time of arrival.
const OWN: Fact[] = [...STATE, 'arrivalDateTime'];

const ABOUT_MONEY = /pa(y|id|go|gar|gad)|balance|outstanding|saldo|debt|deuda|importe/i;

const notReady = ({ code, role }: Booking): Halt =>
  new Halt(
    `Booking ${code} has no room with isAvailable: true. Supply a ${role} that arrives today and is not checked in.`,
  );
const otherRoomsRule = ({ booking }: Lodging): Rule | undefined =>
  booking.first.reservationComponent.length > 1 ? rules.oneRoom : undefined;

export async function checkIn(run: Run, lodging: Lodging, refusalBreaks: Rule = rules.succeeds): Promise<boolean> {
  const { booking, ids } = lodging;
  await freshen(run, booking);
  const { isAvailable, status } = roomOf(lodging).room;
  // Whoever is in that room now is not ours to check in, or to cancel afterwards.
  if (isAvailable === false && !saysConfirmed(status)) throw notReady(booking);
  // A PMS may well refuse to check in a room with nobody in it.
  await fillRoom(run, lodging, 1);
  const change = await watch(run, lodging, async () => {
    run.line.clearToSend(operations.checkIn);
    booking.checkedIn.add(ids.roomId);
    const reply = await run.attempt.checkIn(ids);
    if (reply.outcome === 'refusal' && isAvailable === false) throw notReady(booking);
    if (
      reply.outcome === 'refusal' &&
      ABOUT_MONEY.test(reply.description) &&
      owedOn(booking.seen, roomOf(lodging)) > 0
    ) {
      run.paysFirst = true;
      throw new Halt('The PMS wants the balance paid before check-in. Supply a paid booking, or --disposable-code.');
    }
    run.demand(reply, refusalBreaks);
  });
  const [was, is] = sides(change);
  const where = shownBy(change, 'room.isAvailable');
  if (isAvailable === undefined) throw new Halt('isAvailable could not be read.');
  if (!isAvailable && is.room.isAvailable) {
    run.judge(rules.checkInUnavailable, false, {
      ...where,
      expected: 'true before check-in and false after',
      actual: 'false, then true',
      cause: 'isAvailable is inverted.',
    });
    return false;
  }
  if (
    !run.judge(rules.availableBefore, isAvailable, {
      ...where,
      expected: 'true before a check-in that succeeds',
      actual: 'false',
    })
  )
    throw notReady(booking);

  const otherRooms = otherRoomsRule(lodging);
  if (!judgeNothingElse(run, change, { own: OWN, otherRooms }) && otherRooms && is.room.isAvailable) return false;
  const sameStatus = is.room.status === was.room.status;
  const taken = run.judge(rules.checkInUnavailable, is.room.isAvailable === false, {
    ...where,
    expected: 'false',
    actual: quote(is.room.isAvailable),
    cause: sameStatus
      ? 'The check-in is acknowledged and not stored.'
      : 'The status changes, and isAvailable does not follow it.',
  });
  if (taken && was.room.status)
    run.judge(rules.checkInStatus, !sameStatus, {
      ...shownBy(change, 'room.status'),
      expected: 'a status such as CheckIn',
      actual: quote(is.room.status),
    });
  return taken || saysCheckedIn(is.room.status);
}

export async function checkInAgain(run: Run, lodging: Lodging): Promise<void> {
  judgeNothingElse(run, await watch(run, lodging, () => run.unknown.checkIn(lodging.ids)), {
    rule: rules.checkInRepeat,
  });
}

export async function cancel(run: Run, lodging: Lodging, statusBefore: string): Promise<boolean> {
  const wasInStay = lodging.booking.stays.delete(lodging.roomId);
  const change = await watch(run, lodging, () => run.kiosk.cancelCheckIn(lodging.ids));
  const [was, is] = sides(change);
  const otherRooms = otherRoomsRule(lodging);
  if (
    !judgeNothingElse(run, change, { own: OWN, arguable: ['room.guest'], otherRooms }) &&
    otherRooms &&
    !is.room.isAvailable
  )
    return false;
  const stillCheckedIn = is.room.status === was.room.status && was.room.status !== statusBefore;
  const cancelledWhole = is.room.status !== statusBefore && /cancel/i.test(is.room.status ?? '');
  const reverted = run.judge(rules.cancelReverts, is.room.isAvailable === true && !stillCheckedIn && !cancelledWhole, {
    ...shownBy(change, is.room.isAvailable ? 'room.status' : 'room.isAvailable'),
    expected: `isAvailable true and status ${quote(statusBefore)}`,
    actual: `isAvailable ${is.room.isAvailable} and status ${quote(is.room.status)}`,
    cause: cancelledWhole
      ? 'The booking is cancelled, not the check-in.'
      : stillCheckedIn && !is.room.isAvailable
        ? 'The cancel is acknowledged and not stored.'
        : 'Only half of the state is put back.',
  });
  if (reverted && wasInStay) {
    const { result } = await run.unknown.stay({ roomId: lodging.roomId });
    const ours = result?.guests.some(({ guestId }) => is.room.guest.some((guest) => guest.guestId === guestId));
    run.judge(rules.cancelReverts, !(ours && saysCheckedIn(result?.status)), {
      exchange: change.write,
      readBack: run.latest,
      path: '$.result.status',
      expected: 'no checked-in stay',
      actual: 'Stay still says checked in',
    });
  }
  return reverted;
}

/** The last room goes first: a PMS that ignores roomId nearly always takes the first. */
export async function checkInRoomByRoom(run: Run, booking: Booking): Promise<void> {
  await freshen(run, booking);
  const ready = booking.seen.reservationComponent.filter(({ room }) => room.isAvailable);
  const [first, last] = [ready[0], ready.at(-1)];
  if (!first || !last) throw notReady(booking);
  if (!(await checkIn(run, lodgingIn(booking, last))) || run.failed(rules.oneRoom)) return;
  if (first !== last && !(await checkIn(run, lodgingIn(booking, first), rules.oneRoom))) return;
  if (!(await cancel(run, lodgingIn(booking, last), last.room.status)) || run.failed(rules.oneRoom)) return;
  if (first !== last) await cancel(run, lodgingIn(booking, first), first.room.status);
}
