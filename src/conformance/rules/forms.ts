import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { PASS, shownBy, violation } from './outcome.js';
import type { Rule } from './rule.js';

type FormCall = Call<'bookingFormId'>;

const path = '$.result.bookingFormId';

const numberOf = ({ result }: FormCall): string => result?.bookingFormId ?? '';

const ownerOf = ({ request }: FormCall): string => `reservation ${request.reservationId}, guest ${request.guestId}`;

const hasFormNumber = (call: Call): call is FormCall => call.name === 'bookingFormId' && !call.tag && !!numberOf(call);

const otherForms = (call: FormCall, { capabilities }: Ledger): FormCall[] =>
  capabilities.results('bookingFormId').filter((other) => other !== call && numberOf(other));

const ownNumber: Rule = {
  id: 'form.own-number',
  level: 'must',
  section: '6.2',
  operation: 'bookingFormId',
  text: 'Each combination of reservation and guest has its own form number.',
  problem: 'BookingFormId returned the same number for two different registration forms.',
  impact: 'The kiosk prints two registration forms with the same number.',
  harm: 'wrong-data',
  fix: 'Create one number for each combination of reservationId and guestId.',
  *check({ call }, ledger) {
    if (!hasFormNumber(call)) return;
    const others = otherForms(call, ledger).filter((other) => ownerOf(other) !== ownerOf(call));
    const duplicate = others.find((other) => numberOf(other) === numberOf(call));
    if (duplicate)
      yield violation({
        ...shownBy(duplicate, call, path),
        expected: `a new number for ${ownerOf(call)}`,
        actual: `${numberOf(call)} (the number of ${ownerOf(duplicate)})`,
      });
    else if (others.length > 0) yield PASS;
  },
};

const sameNumber: Rule = {
  id: 'form.same-number',
  level: 'should',
  section: '6.2',
  operation: 'bookingFormId',
  main: true,
  text: 'BookingFormId always returns the same number for the same reservation and guest.',
  problem: 'BookingFormId returned two different numbers for the same reservation and guest.',
  impact: 'A form that is printed again has a different number.',
  harm: 'wrong-data',
  fix: 'Store the number at the first request. Return the stored number after that.',
  *check({ call }, ledger) {
    if (!hasFormNumber(call)) return;
    const earlier = otherForms(call, ledger).filter((other) => ownerOf(other) === ownerOf(call));
    const different = earlier.find((other) => numberOf(other) !== numberOf(call));
    if (different)
      yield violation({ ...shownBy(different, call, path), expected: numberOf(different), actual: numberOf(call) });
    else if (earlier.length > 0) yield PASS;
  },
};

export const rules = { ownNumber, sameNumber };
