// Rules for the type and format of single values.
import { minutesBetween, timeOf } from '../../../../contract/dates.js';
import { quote } from '../../../../contract/json.js';
import { isValidRequest } from '../../ledger/call.js';
import type { Entry } from '../../ledger/ledger.js';
import { type Outcomes, violation } from '../outcome.js';
import type { Rule } from '../rule.js';
import { outcomesOf, type Wordings } from './defect-outcomes.js';

/** A 12-hour time looks valid. It shows only in a walk-in, where the reply repeats the time of the request. */
function* checkHourFormat({ call, observations: [observation] }: Entry): Outcomes {
  if (call.name !== 'walkInCheckIn' || !isValidRequest(call) || !observation) return;
  const sent = call.request.arrival;
  const returned = observation.is.arrivalDateTime;
  if (!sent || !returned) return;
  const differsBy12Hours = Math.abs(minutesBetween(returned, sent)) === 12 * 60;
  if (differsBy12Hours && timeOf(sent) >= '1300' && timeOf(returned) < '1300')
    yield violation({
      problem: 'Walk-in CheckIn returned arrivalDateTime with a 12-hour time.',
      path: `${observation.path}.arrivalDateTime`,
      expected: quote(sent),
      actual: quote(returned),
      cause: 'The date format uses hh (12 hours) instead of HH (24 hours).',
      variant: 'hh',
    });
}

const typesWordings: Wordings<'type'> = {
  'amount-as-string': {
    problem: '{operation} returned {field} as a string.',
    cause: 'Amounts are serialized as strings.',
    fix: 'Serialize decimal values as JSON numbers, without quotes.',
  },
  'count-as-string': {
    problem: '{operation} returned {field} as a string.',
    cause: 'Numbers are serialized as strings.',
    fix: 'Serialize integers as JSON numbers, without quotes.',
  },
  'flag-as-string': {
    problem: '{operation} returned {field} as a string.',
    cause: 'Booleans are serialized as strings.',
    fix: 'Send true or false, without quotes.',
  },
  'flag-as-number': {
    problem: '{operation} returned {field} as a number.',
    cause: 'Booleans are serialized as numbers.',
    fix: 'Convert 1 and 0 to true and false.',
  },
  'text-as-number': {
    problem: '{operation} returned {field} as a number.',
    fix: 'Send text fields as strings, also if they contain only digits.',
  },
  'object-as-empty-array': {
    problem: '{operation} returned {field} as an empty array instead of an object.',
    fix: 'Fill {field} with its fields. In PHP, json_encode writes an empty array as [].',
    variant: '{field}',
  },
  other: { problem: '{operation} returned {field} with the wrong JSON type.', variant: '{field}' },
};

const types: Rule = {
  id: 'wire.types',
  level: 'must',
  section: '5',
  text: 'Each field has the JSON type that the guide gives it. An id may be a number or a string.',
  problem: '{operation} returned a field with the wrong JSON type.',
  impact: 'The kiosk can fail to parse the reply.',
  harm: 'blocks-guest',
  fix: 'Send amounts and counts as numbers, flags as booleans and lists as arrays.',
  check: ({ call }) => outcomesOf(call, 'type', typesWordings),
};

const datesWordings: Wordings<'date'> = {
  dotnet: {
    problem: '{operation} returned {field} in the format /Date(...)/.',
    cause: 'The serializer uses the .NET JSON date format.',
  },
  iso: { problem: '{operation} returned {field} with separators.', cause: 'The date has separators, as in ISO 8601.' },
  'no-time': { problem: '{operation} returned {field} without a time.' },
  'wrong-time': { problem: '{operation} returned {field} with a time part that this field does not allow.' },
  'day-first': {
    problem: '{operation} returned {field} with the year at the end.',
    cause: 'The year comes last, but it must come first.',
    variant: 'year-last',
  },
  'month-first': {
    problem: '{operation} returned {field} with the year at the end.',
    cause: 'The year comes last, but it must come first.',
    variant: 'year-last',
  },
  'day-before-month': {
    problem: '{operation} returned {field} with a month greater than 12.',
    fix: 'Use yyyyMMdd. Check that the pattern is not yyyyddMM, and that it has MM (month), not mm (minutes).',
    variant: 'not-a-date',
  },
  'not-a-date': {
    problem: '{operation} returned a value in {field} that is not a real date.',
    fix: 'Use yyyyMMddTHHmm or yyyyMMdd. Check that the pattern has MM (month), not mm (minutes).',
  },
};

const dates: Rule = {
  id: 'wire.dates',
  level: 'must',
  section: '4',
  text: 'Each date is a real date in the format yyyyMMddTHHmm or yyyyMMdd.',
  problem: '{operation} returned a date in the wrong format.',
  impact: 'The kiosk cannot parse the date, or shows a wrong date.',
  harm: 'blocks-guest',
  fix: 'Use exactly yyyyMMddTHHmm or yyyyMMdd. Use 24 hours. Do not add separators, seconds or a time zone.',
  check: (entry) => [...outcomesOf(entry.call, 'date', datesWordings), ...checkHourFormat(entry)],
};

const amountsWordings: Wordings<'amount'> = {
  negative: { problem: '{operation} returned a negative {field}.', fix: 'Send zero or a positive number in {field}.' },
  'not-rounded': {
    problem: '{operation} returned {field} with too many decimals.',
    cause: 'The amount is not rounded to the decimals of its currency.',
  },
};

const amounts: Rule = {
  id: 'wire.amounts',
  level: 'should',
  section: '5',
  text: 'Amounts and counts are not negative. An amount has no more decimals than its currency.',
  problem: '{operation} returned an invalid amount.',
  impact: 'The kiosk can show or charge a wrong amount.',
  harm: 'wrong-data',
  fix: 'Calculate with a decimal type or in cents. Round each amount before you send it.',
  check: ({ call }) => outcomesOf(call, 'amount', amountsWordings),
};

const garbledTextWordings: Wordings<'text'> = {
  garbled: {
    problem: '{operation} returned {field} with corrupted characters.',
    cause: 'The text was decoded with the wrong charset.',
  },
};

const garbledText: Rule = {
  id: 'wire.garbled-text',
  level: 'should',
  section: '3',
  text: 'Text has no characters that come from decoding with the wrong charset.',
  problem: '{operation} returned text with corrupted characters.',
  impact: 'The guest sees wrong characters in names and descriptions.',
  harm: 'wrong-data',
  fix: 'Use UTF-8 for requests, replies, the database and the database connection.',
  check: ({ call }) => outcomesOf(call, 'text', garbledTextWordings),
};

export const rules = { types, dates, amounts, garbledText };
