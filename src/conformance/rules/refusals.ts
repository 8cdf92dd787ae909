// Requests that are wrong on purpose. Their tags say what is wrong.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import { describeTag, type MadeUpField } from '../ledger/tags.js';
import { refusedExtension } from './extension.js';
import { type Outcomes, verify, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

/** Success here tells a guest that money or a document was recorded, or that a room is theirs. */
const BINDING: OperationName[] = ['newGuest', 'addPayment', 'checkIn', 'upselling', 'extraChargeToFolio', 'extendStay'];

/** A PMS may ignore these if the booking has only one room. */
const INSIDE_A_BOOKING: MadeUpField[] = ['roomId', 'roomName', 'guestId', 'room-of-other-booking'];

const namesNothingReal = ({ name, tag }: Call): boolean =>
  tag?.kind === 'made-up' && BINDING.includes(name) && !INSIDE_A_BOOKING.includes(tag.what);

const hasOwnRule = ({ name, tag }: Call): boolean =>
  name === 'reservation' ||
  (name === 'newGuest' && tag?.kind === 'nonsense') ||
  (name === 'checkOut' && tag?.what !== 'room-not-checked-in');

function* checkRefused(call: Call): Outcomes {
  const { name, tag, key, outcome, result, exchange, returnCode } = call;
  if (key !== 'right' || (tag?.kind !== 'made-up' && tag?.kind !== 'nonsense') || hasOwnRule(call)) return;
  if (returnCode === undefined || outcome === 'not-delivered') return;
  const saysFalse = /"result"\s*:\s*false/i.test(exchange.reply?.body ?? '');
  // For a read, an empty result is as good as a refusal.
  const isEmptyRead = exchange.request.method === 'GET' && result === undefined;
  yield verify(outcome !== 'done' || isEmptyRead, {
    ...wrongAnswer(call, 'a negative returnCode'),
    problem: `{operation} returned success for a request with ${describeTag(tag)}.`,
    cause: saysFalse ? 'The PMS reports the failure with result: false, but with returnCode 0.' : undefined,
    family: saysFalse ? 'result is false' : undefined,
    variant: name,
    // The checker takes the size of a room from RoomTypes.
    ...(tag.what === 'too-many-guests' && { topics: ['room'], between: ['roomTypes'] }),
  });
}

const unknownId: Rule = {
  id: 'refusal.unknown-id',
  level: 'must',
  section: '6-9',
  text: 'A write for a booking or a product that does not exist returns a negative returnCode.',
  problem: '{operation} returned success for an id that does not exist.',
  impact: 'The kiosk tells the guest that it worked, but the PMS recorded nothing, or recorded it for somebody else.',
  harm: 'money',
  fix: 'Look up every id in the request. If one is unknown, return a negative returnCode.',
  *check({ call }) {
    if (namesNothingReal(call)) yield* checkRefused(call);
  },
};

const nonsense: Rule = {
  id: 'refusal.nonsense',
  level: 'should',
  section: '6-9',
  comparesState: true,
  text: 'The PMS refuses an impossible request, and applies no part of it.',
  problem: '{operation} accepted an impossible request.',
  impact: 'Wrong data or a wrong amount gets into the booking.',
  harm: 'wrong-data',
  fix: 'Before you write, check ids, signs, currencies and ranges, and that the room belongs to the booking.',
  *check(entry, ledger) {
    const { call } = entry;
    yield* unexpectedChanges('refused-nonsense', entry, ledger);
    if (!namesNothingReal(call)) yield* checkRefused(call);
    if (call.name === 'extendStayOption' && call.tag?.kind === 'made-up' && refusedExtension(entry, ledger))
      yield verify(call.returnCode === -1, {
        ...wrongAnswer(call, 'returnCode -1'),
        problem: `ExtendStayOption refused ${describeTag(call.tag)} with another returnCode than -1.`,
        fix: 'Return returnCode -1 for every extension that is not possible.',
        family: 'extension.failure-code',
      });
  },
};

export const rules = { unknownId, nonsense };
