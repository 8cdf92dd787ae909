// The guest pays up and leaves.
import { quote } from '../../../contract/json.js';
import type { RequestOf } from '../../../contract/operations/index.js';
import { type Lodging, lodgingIn, pathTo, roomIn, roomOf } from '../bookings.js';
import { freshen } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { owedOn } from '../totals.js';
import { summary } from '../wire/inspect.js';
import { UNKNOWN } from './nowhere.js';
import { settle } from './payments.js';
import { guestIdsOf } from './stay.js';

export const CHECKED_OUT = 'checked out';

const requestFor = ({ booking, roomId, roomName }: Lodging): RequestOf<'checkOut'> => ({
  bookingCode: booking.code,
  roomId,
  roomName,
});

/** Does Stay still show these guests as checked in? Undefined if it never did. */
async function stillInHouse(run: Run, { booking, roomId }: Lodging): Promise<boolean | undefined> {
  const before = booking.stays.get(roomId);
  if (!before) return undefined;
  const { result: now, outcome } = await run.unknown.stay({ roomId });
  if (outcome === 'unreadable') return undefined;
  return (
    !!now &&
    now.status === before.status &&
    now.isAvailable === before.isAvailable &&
    guestIdsOf(now.guests) === guestIdsOf(before.guests)
  );
}

/** The room is always our own, so a PMS that wrongly accepts one of these checks nobody else out. */
async function tryWrongRequests(run: Run, lodging: Lodging): Promise<void> {
  // A booking that may be spoiled is the safer one to name.
  const other = run.bookings.findLast(
    (booking) =>
      booking !== lodging.booking &&
      booking.lookUp?.bookingCode &&
      !roomIn(booking.first, lodging.roomId) &&
      !booking.remarks.has(CHECKED_OUT),
  );
  run.findings.excuse(rules.checkOutMismatch, 'It needs a second booking. Supply --booking-code.');
  const trials: [Rule, number, Partial<RequestOf<'checkOut'>> | undefined][] = [
    [rules.checkOutUnknownRoom, -1, { roomId: UNKNOWN, roomName: UNKNOWN }],
    [rules.checkOutUnknownBooking, -2, { bookingCode: UNKNOWN }],
    [rules.checkOutMismatch, -3, other && { bookingCode: other.code }],
  ];
  for (const [rule, returnCode, wrong] of trials) {
    if (!wrong || run.findings.timesJudged(rule) > 0) continue;
    const reply = await run.unknown.checkOut({ ...requestFor(lodging), ...wrong });
    if (reply.outcome === 'unreadable') continue;
    // The same code with the wrong sign has been reported as that.
    run.judge(rule, Math.abs(reply.returnCode ?? 0) === -returnCode, {
      expected: `returnCode ${returnCode}`,
      actual: summary(reply),
      path: '$.returnCode',
    });
    if ((await stillInHouse(run, lodging)) !== false) continue;
    if (reply.outcome === 'refusal')
      run.judge(rules.refusalHasNoEffect, false, {
        exchange: reply.exchange,
        readBack: run.latest,
        expected: 'the guests still in the room',
        actual: 'they are checked out',
        fault: 'checkOut',
      });
    lodging.booking.remarks.add(CHECKED_OUT);
    throw new Halt('A wrong request checked the room out.');
  }
}

async function judgeReservationAfter(run: Run, lodging: Lodging, write: Run['latest']): Promise<void> {
  const { booking, roomId } = lodging;
  const was = roomOf(lodging).room;
  // A PMS may well hide a booking that is over.
  const { result } = await run.unknown.reservation(booking.lookUp ?? { bookingCode: booking.code });
  const is = result && roomIn(result, roomId)?.room;
  run.judge(
    rules.checkOutCloses,
    !is || (!is.isAvailable && (is.status !== was.status || run.failed(rules.checkInStatus) || !is.status)),
    {
      exchange: write,
      readBack: run.latest,
      path: result ? pathTo(result, roomId, 'room') : undefined,
      expected: 'a status such as CheckOut, and isAvailable false',
      actual: `status ${quote(is?.status)}, and isAvailable ${is?.isAvailable}`,
    },
  );
}

export async function checkOut(run: Run, lodging: Lodging): Promise<void> {
  const { booking } = lodging;
  await freshen(run, booking);
  // A PMS may want the whole booking paid before any room leaves.
  for (const component of booking.seen.reservationComponent) await settle(run, lodgingIn(booking, component));
  await tryWrongRequests(run, lodging);

  const owes =
    owedOn(booking.seen, roomOf(lodging)) > 0 || [rules.paymentRecorded, rules.fields].some((rule) => run.failed(rule));
  const reply = await run.attempt.checkOut(requestFor(lodging));
  if (reply.outcome === 'refusal' && owes)
    throw new Halt('The balance could not be paid, and the PMS refuses the check-out.');
  run.demand(reply);
  const inHouse = await stillInHouse(run, lodging);
  if (!inHouse) booking.remarks.add(CHECKED_OUT);
  if (inHouse === undefined) throw new Halt('Stay could not be read, so the check-out could not be either.');
  const ended = run.judge(rules.checkOutEndsStay, !inHouse, {
    exchange: reply.exchange,
    readBack: run.latest,
    path: '$.result.status',
    expected: 'no stay, or one that is not checked in',
    actual: 'the same stay, still checked in',
    cause: 'The check-out is acknowledged and not stored, or Stay ignores it.',
  });
  if (ended) await judgeReservationAfter(run, lodging, reply.exchange);
}
