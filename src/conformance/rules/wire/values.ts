// Judges one value of a reply, and returns it parsed. What is wrong but clear is repaired, so that
// the visit can go on; what is not becomes NaN or undefined, which no rule compares.
import { at } from '../../../../contract/dates.js';
import { calendarChecks, expectation } from '../../../../contract/expectation.js';
import type { Schema } from '../../../../contract/fields.js';
import { decimalsOf, toDecimal, toMinorUnits } from '../../../../contract/money.js';
import { about } from '../legacy-rule.js';
import { codeLists, rules as codes } from './codes.js';
import { diagnoseDate } from './dates.js';
import type { Place } from './place.js';

const models = about('5');
const dates = about('4');
const envelope = about('3');

export const rules = {
  types: models.must(
    'wire.types',
    'Each field has the JSON type that the guide gives it. An id may be a number or a string.',
    'Send amounts and counts as numbers, flags as booleans and lists as arrays.',
  ),
  dates: dates.must(
    'wire.dates',
    'Dates are real, and written yyyyMMddTHHmm or yyyyMMdd.',
    'Format with exactly that pattern: year first, 24 hours, no separators, seconds or zone.',
  ),
  amounts: models.should(
    'wire.amounts',
    'Amounts and counts are not negative, and amounts have no more decimals than their currency.',
    'Add up in minor units or a decimal type, and round before replying.',
  ),
  garbledText: envelope.should(
    'wire.garbled-text',
    'Text shows no sign of a wrong decoding.',
    'Use UTF-8 from the socket to the database and back.',
  ),
};

const typeCauses: Record<string, string> = {
  'money string': 'Amounts are serialized as strings, as decimal types often are.',
  'count string': 'Numbers are serialized as strings.',
  'flag string': 'Booleans are serialized as strings.',
  'flag number': 'Booleans are sent as the 0 and 1 of the database.',
  'text number': 'A text that looks like a number was turned into one.',
};

export function judgeType(place: Place, schema: Schema, value: unknown, holds: boolean): boolean {
  return place.judge(rules.types, holds, () => {
    if (schema.properties && Array.isArray(value) && value.length === 0)
      return {
        expected: expectation(schema),
        actual: 'an empty array',
        cause: `${place.name} was left empty, and PHP's json_encode writes an empty object as [].`,
        fix: `Fill ${place.name} with its fields.`,
        fault: place.name,
      };
    const cause = typeCauses[`${schema['x-kind']} ${typeof value}`];
    return { expected: expectation(schema), actual: place.show(value), cause, fault: cause ?? place.name };
  });
}

function readNumber(place: Place, schema: Schema, value: unknown): number {
  const isMoney = schema['x-kind'] === 'money';
  judgeType(place, schema, value, isMoney ? typeof value === 'number' : Number.isInteger(value));
  const number =
    typeof value === 'number' ? value : typeof value === 'string' ? Number(value.replace(',', '.')) : Number.NaN;
  if (!Number.isFinite(number)) return Number.NaN;
  const parsed = isMoney ? toMinorUnits(number, place.currency) : number;
  // A total may be what is left to pay, and a credit takes that below zero.
  const mayBeBalance = place.path === (place.exchange.operation === 'stay' ? '$.result.price' : '$.result.totalPrice');
  place.judge(rules.amounts, number >= 0 || mayBeBalance, () => ({
    expected: 'zero or more',
    actual: String(number),
    fault: 'sign',
  }));
  place.judge(rules.amounts, !isMoney || toDecimal(parsed, place.currency) === number, () => ({
    expected: `at most ${decimalsOf(place.currency)} decimals`,
    actual: String(number),
    cause: 'Floats were added or multiplied, and not rounded.',
  }));
  return parsed;
}

function readDate(place: Place, schema: Schema, text: string, isRight: (text: string) => boolean): string | undefined {
  const misread = isRight(text) ? undefined : diagnoseDate(text);
  place.judge(rules.dates, !misread, () => ({
    expected: expectation(schema),
    actual: place.show(text),
    cause: misread?.cause,
    fault: misread?.cause,
  }));
  if (!misread) return place.findings.distrusted.has(place.name) ? undefined : text;
  if (!misread.day || misread.isAmbiguous) place.findings.distrusted.add(place.name);
  const repaired = misread.day && schema['x-kind'] === 'moment' ? at(misread.day, misread.time ?? '1200') : misread.day;
  return repaired && isRight(repaired) && !place.findings.distrusted.has(place.name) ? repaired : undefined;
}

function judgeCode(
  place: Place,
  { rule, expected, has, doubtful, cause }: (typeof codeLists)['country'],
  text: string,
): void {
  const excused = !has(text) && (doubtful?.(text) ?? false);
  place.judge(codes.doubtfulCodes, !excused, () => ({ expected, actual: place.show(text), fault: expected }));
  if (
    !place.judge(rule, has(text) || excused, () => ({
      expected,
      actual: place.show(text),
      cause: cause?.(text),
      fault: expected,
    }))
  ) {
    place.findings.distrusted.add(place.name);
  }
}

function readText(place: Place, schema: Schema, value: unknown): string | undefined {
  const kind = schema['x-kind'];
  judgeType(place, schema, value, typeof value === 'string' || (kind === 'id' && Number.isInteger(value)));
  if (typeof value === 'object') return undefined;
  const text = String(value);
  const calendarCheck = kind && calendarChecks[kind];
  if (calendarCheck) return readDate(place, schema, text, calendarCheck);
  const code = kind === 'currency' ? kind : schema['x-code'];
  if (code) judgeCode(place, codeLists[code], text);
  place.judge(rules.garbledText, !/[ÃÂ][\u0080-\u00BF]|\uFFFD/.test(text), () => ({
    expected: 'letters with accents as themselves',
    actual: place.show(text),
    cause: 'UTF-8 was read as Latin-1, or the other way round.',
  }));
  return text;
}

function readFlag(place: Place, schema: Schema, value: unknown): boolean | undefined {
  judgeType(place, schema, value, typeof value === 'boolean');
  if (/^(true|1|y|yes|s)$/i.test(String(value))) return true;
  return /^(false|0|n|no)$/i.test(String(value)) ? false : undefined;
}

export function readValue(place: Place, schema: Schema, value: unknown): unknown {
  const kind = schema['x-kind'];
  if (kind === 'money' || kind === 'count') return readNumber(place, schema, value);
  return kind === 'flag' ? readFlag(place, schema, value) : readText(place, schema, value);
}
