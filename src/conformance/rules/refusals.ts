// Requests that were wrong on purpose, as their tags say.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Entry } from '../ledger/ledger.js';
import { describeTag, type MadeUpField } from '../ledger/tags.js';
import { about, type Court } from './legacy-rule.js';

const every = about('6-9');

export const rules = {
  unknownId: every.must(
    'refusal.unknown-id',
    'A write to a booking, or of a product, that does not exist is not answered with success.',
    'Look up every id.',
  ),
  nonsense: every.should(
    'refusal.nonsense',
    'A request that makes no sense is refused, and none of it is applied.',
    'Check ids, signs, currencies and ranges before writing, and that the room is in the booking.',
  ),
};

/** Success here tells a guest that money or a document was taken down, or that a room is theirs. */
const BINDING: OperationName[] = ['newGuest', 'addPayment', 'checkIn', 'upselling', 'extraChargeToFolio', 'extendStay'];

const INSIDE_A_BOOKING: MadeUpField[] = ['roomId', 'roomName', 'guestId', 'room-of-other-booking'];

export function judge({ call }: Entry, { findings }: Court): void {
  const { name, tag, key, outcome, result, exchange } = call;
  if (
    key !== 'right' ||
    (tag?.kind !== 'made-up' && tag?.kind !== 'nonsense') ||
    call.returnCode === undefined ||
    outcome === 'not-delivered'
  )
    return;
  // These have rules of their own.
  if (
    name === 'reservation' ||
    (name === 'newGuest' && tag.kind === 'nonsense') ||
    (name === 'checkOut' && tag.what !== 'room-not-checked-in')
  )
    return;
  // A PMS may go by the booking alone, where that has one room.
  const binding = tag.kind === 'made-up' && BINDING.includes(name) && !INSIDE_A_BOOKING.includes(tag.what);
  const saysFalse = /"result"\s*:\s*false/i.test(exchange.reply?.body ?? '');
  // To a read, "nothing" is as good as a refusal.
  const empty = exchange.request.method === 'GET' && result === undefined;
  findings.judge(binding ? rules.unknownId : rules.nonsense, outcome !== 'done' || empty, {
    expected: `a negative returnCode for ${describeTag(tag)}`,
    actual: 'success',
    path: '$.returnCode',
    cause: saysFalse ? 'The failure is told by result: false, with returnCode 0.' : undefined,
    fault: saysFalse ? 'false' : name,
  });
}
