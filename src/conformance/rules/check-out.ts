import { dayOf } from '../../../contract/dates.js';
import { quote } from '../../../contract/json.js';
import type { Call } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import type { Change } from '../ledger/room.js';
import type { MadeUpField, Nonsense } from '../ledger/tags.js';
import { rules as checkIn } from './check-in.js';
import { answerOf, shownBy } from './evidence.js';
import { about, type Court, main, type Rule } from './legacy-rule.js';
import { judgeOffered } from './service.js';

const checkOut = about('9.4', 'checkOut');

export const rules = {
  unknownRoom: checkOut.must(
    'check-out.unknown-room',
    'An unknown room name is answered with -1.',
    'Look the room up by itself, before comparing it with the booking.',
  ),
  unknownBooking: checkOut.must(
    'check-out.unknown-booking',
    'An unknown booking code is answered with -2.',
    'Look the booking up by itself, before comparing it with the room.',
  ),
  mismatch: checkOut.must(
    'check-out.mismatch',
    "A room with another booking's code is answered with -3.",
    'Check that the room is in the booking.',
  ),
  endsStay: checkOut.must(
    'check-out.ends-stay',
    'After check-out, Stay no longer shows the guests in the room.',
    'Store the check-out.',
    main,
  ),
  closes: checkOut.should(
    'check-out.closes',
    'After check-out, the reservation neither says checked in nor offers a check-in.',
    'Give the room a status of its own, with isAvailable: false.',
  ),
};

/** By what the request had wrong. */
const codes: Partial<Record<MadeUpField | Nonsense, [Rule, number]>> = {
  roomName: [rules.unknownRoom, -1],
  bookingCode: [rules.unknownBooking, -2],
  'code-of-other-booking': [rules.mismatch, -3],
};

function judgeReply(call: Call<'checkOut'>, change: Change | undefined, court: Court): void {
  const { findings, ledger } = court;
  const [rule, code = 0] =
    (call.tag?.kind === 'made-up' || call.tag?.kind === 'nonsense' ? codes[call.tag.what] : undefined) ?? [];
  // The same code with the wrong sign has been reported as that.
  if (rule && call.returnCode !== undefined)
    findings.judge(rule, Math.abs(call.returnCode) === -code, answerOf(call, `returnCode ${code}`));
  const now = ledger.timeAt(call.started);
  if (call.tag || !change?.before || !now || change.from !== 'in') return;
  // A hotel may keep a guest to the day booked, and want every room of the booking paid.
  const paid = change.room.booking.rooms.every(
    ({ booked: { shown }, stay }) =>
      shown && ledger.readings.owedOn(shown) <= 0 && !(stay.shown && stay.shown.price > stay.shown.deposit),
  );
  if (paid && change.before.departureDateTime?.startsWith(dayOf(now)))
    judgeOffered(court, call, 'the room leaves today and owes nothing');
}

export function judge({ call, changes: [change], observations, booking }: Entry, court: Court): void {
  const { findings, ledger } = court;
  if (call.name === 'checkOut' && call.key === 'right' && call.outcome !== 'not-delivered')
    judgeReply(call, change, court);
  if (call.name !== 'reservation' || findings.failed(rules.endsStay)) return;
  // A PMS may well hide a booking that is over.
  if (!booking && ledger.bookings.withCode(call.request.bookingCode)?.rooms.every(({ state }) => state === 'out'))
    findings.passed(rules.closes);
  for (const {
    was,
    is: { room },
    changes,
    path,
  } of observations) {
    const write = changes.findLast(({ effect }) => effect.state)?.call;
    if (write?.name !== 'checkOut' || write.outcome !== 'done' || write.tag) continue;
    const moved = room.status !== was?.room.status || !room.status || findings.failed(checkIn.status);
    findings.judge(rules.closes, !room.isAvailable && moved, {
      ...shownBy(write, call, `${path}.room`),
      expected: 'a status such as CheckOut, and isAvailable false',
      actual: `status ${quote(room.status)}, and isAvailable ${room.isAvailable}`,
    });
  }
}
