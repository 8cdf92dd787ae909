// Parses one value of a reply. A wrong value with a clear meaning is repaired, so that the run can continue.
// Any other wrong value becomes NaN or undefined, and no rule compares it.
import { at } from '../../../contract/dates.js';
import { calendarChecks, expectation } from '../../../contract/expectation.js';
import type { Schema } from '../../../contract/fields.js';
import { quote } from '../../../contract/json.js';
import { decimalsOf, toDecimal, toMinorUnits } from '../../../contract/money.js';
import type { Mistakes } from '../ledger/defects.js';
import { type CodeList, codeLists } from './code-lists.js';
import { parseWrongDate } from './dates.js';
import type { ReplyField } from './reply-field.js';
import { isGuestData } from './show-value.js';

function typeMistake(schema: Schema, value: unknown): Mistakes['type'] {
  const kind = schema['x-kind'];
  if (schema.properties && Array.isArray(value) && value.length === 0) return 'object-as-empty-array';
  if (typeof value === 'string' && kind === 'money') return 'amount-as-string';
  if (typeof value === 'string' && kind === 'count') return 'count-as-string';
  if (typeof value === 'string' && kind === 'flag') return 'flag-as-string';
  if (typeof value === 'number' && kind === 'flag') return 'flag-as-number';
  if (typeof value === 'number' && kind === 'text') return 'text-as-number';
  return 'other';
}

export function checkType(field: ReplyField, schema: Schema, value: unknown, isValid: boolean): boolean {
  return field.check('type', isValid, () => {
    const mistake = typeMistake(schema, value);
    const actual = mistake === 'object-as-empty-array' ? 'an empty array' : field.show(value);
    return { mistake, expected: expectation(schema), actual };
  });
}

function toNumber(value: unknown): number {
  if (typeof value === 'string') return Number(value.replace(',', '.'));
  return typeof value === 'number' ? value : Number.NaN;
}

function readNumber(field: ReplyField, schema: Schema, value: unknown): number {
  const isMoney = schema['x-kind'] === 'money';
  checkType(field, schema, value, isMoney ? typeof value === 'number' : Number.isInteger(value));
  const number = toNumber(value);
  if (!Number.isFinite(number)) return Number.NaN;
  // A total may be the amount that is left to pay. That is negative if the guest has paid too much.
  const totalPath = field.inspection.exchange.operation === 'stay' ? '$.result.price' : '$.result.totalPrice';
  field.check('amount', number >= 0 || field.path === totalPath, () => ({
    mistake: 'negative',
    expected: 'zero or more',
    actual: String(number),
  }));
  if (!isMoney) return number;
  const amount = toMinorUnits(number, field.currency);
  const rounded = toDecimal(amount, field.currency);
  field.check('amount', rounded === number, () => ({
    mistake: 'not-rounded',
    expected: `${rounded} (at most ${decimalsOf(field.currency)} decimals)`,
    actual: String(number),
  }));
  return amount;
}

function readDate(
  field: ReplyField,
  schema: Schema,
  text: string,
  isValid: (text: string) => boolean,
): string | undefined {
  if (isValid(text)) {
    field.markInspected('date');
    return field.isAmbiguous ? undefined : text;
  }
  const { mistake, day, time } = parseWrongDate(text);
  // If the format is unknown, other values of this field can be wrong and still look like real dates.
  if (!day) field.markAmbiguous();
  const needsTime = schema['x-kind'] === 'moment';
  const candidate = day && needsTime ? at(day, time ?? '1200') : day;
  const repaired = candidate && isValid(candidate) && !field.isAmbiguous ? candidate : undefined;
  const canShowValue = repaired && (time || !needsTime) && !isGuestData(field);
  field.check('date', false, () => ({
    mistake,
    expected: canShowValue ? quote(repaired) : expectation(schema),
    actual: field.show(text),
  }));
  return repaired;
}

function checkCode(field: ReplyField, list: CodeList, text: string): void {
  field.markInspected(list.kind);
  field.markInspected('doubtful-code');
  if (!list.has(text)) {
    const { kind, mistake } = list.classify(text);
    field.check(kind, false, () => ({ mistake, expected: list.expected, actual: field.show(text) }));
    if (kind === list.kind) field.markUnreadable();
    // A PMS that writes H for a man may write M for a woman (mujer).
    if (mistake === 'spanish-gender') field.markAmbiguous();
  }
  if (field.isAmbiguous) field.markUnreadable();
}

function readText(field: ReplyField, schema: Schema, value: unknown): string | undefined {
  const kind = schema['x-kind'];
  checkType(field, schema, value, typeof value === 'string' || (kind === 'id' && Number.isInteger(value)));
  if (typeof value === 'object') return undefined;
  const text = String(value);
  const calendarCheck = kind && calendarChecks[kind];
  if (calendarCheck) return readDate(field, schema, text, calendarCheck);
  const code = kind === 'currency' ? kind : schema['x-code'];
  if (code) checkCode(field, codeLists[code], text);
  field.check('text', !/[ÃÂ][\u0080-\u00BF]|\uFFFD/.test(text), () => ({
    mistake: 'garbled',
    expected: 'correct accented letters, such as "ó"',
    actual: field.show(text),
  }));
  return text;
}

function readFlag(field: ReplyField, schema: Schema, value: unknown): boolean | undefined {
  checkType(field, schema, value, typeof value === 'boolean');
  if (/^(true|1|y|yes|s)$/i.test(String(value))) return true;
  return /^(false|0|n|no)$/i.test(String(value)) ? false : undefined;
}

function parseValue(field: ReplyField, schema: Schema, value: unknown): unknown {
  const kind = schema['x-kind'];
  if (kind === 'money' || kind === 'count') return readNumber(field, schema, value);
  return kind === 'flag' ? readFlag(field, schema, value) : readText(field, schema, value);
}

export function readValue(field: ReplyField, schema: Schema, value: unknown): unknown {
  const parsed = parseValue(field, schema, value);
  if (parsed === undefined || Number.isNaN(parsed)) field.markUnreadable();
  return parsed;
}
