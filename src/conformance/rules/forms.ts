import type { Call } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { about, type Court, main } from './legacy-rule.js';

const form = about('6.2', 'bookingFormId');

export const rules = {
  ownNumber: form.must(
    'form.own-number',
    'Each pair of reservation and guest has a form number of its own.',
    'Key the number on both reservationId and guestId.',
  ),
  sameNumber: form.should(
    'form.same-number',
    'The same pair gets the same form number again.',
    'Store the number when it is first asked for.',
    main,
  ),
};

const pairOf = ({ request }: Call<'bookingFormId'>): string =>
  `reservation ${request.reservationId}, guest ${request.guestId}`;

export function judge({ call }: Entry, { findings, ledger }: Court): void {
  if (call.name !== 'bookingFormId' || call.tag || !call.result?.bookingFormId) return;
  const { bookingFormId } = call.result;
  for (const other of ledger.capabilities.results('bookingFormId')) {
    const number = other.result?.bookingFormId;
    if (other === call || !number) continue;
    const where = { exchange: other.exchange, readBack: call.exchange, path: '$.result.bookingFormId' };
    const holds =
      pairOf(other) === pairOf(call)
        ? findings.judge(rules.sameNumber, number === bookingFormId, {
            ...where,
            expected: number,
            actual: bookingFormId,
          })
        : findings.judge(rules.ownNumber, number !== bookingFormId, {
            ...where,
            expected: `a new number for ${pairOf(call)}`,
            actual: `${bookingFormId}, as for ${pairOf(other)}`,
          });
    if (!holds) return;
  }
}
