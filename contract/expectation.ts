import { isDay, isDocumentDay, isMoment } from './dates.js';
import type { Kind, Schema } from './fields.js';

/** Checks that a regular expression cannot do, such as rejecting 30 February. */
export const calendarChecks: Partial<Record<Kind, (text: string) => boolean>> = {
  day: isDay,
  moment: isMoment,
  dayOrMoment: (text) => isDay(text) || isMoment(text),
  documentDay: isDocumentDay,
};

const byKind: Record<Kind, string> = {
  id: 'a string or a whole number',
  card: 'a string or a whole number',
  text: 'a string',
  count: 'a whole number',
  number: 'a number',
  money: 'a number',
  flag: 'true or false',
  currency: 'a three-letter currency code',
  day: 'a real date in the form yyyyMMdd',
  documentDay: 'a real date in the form yyyyMMdd',
  moment: 'a real date and time in the form yyyyMMddTHHmm',
  dayOrMoment: 'a real date in the form yyyyMMdd or yyyyMMddTHHmm',
  true: 'true',
  null: 'null',
  unspecified: 'anything',
};

/** What a field holds, in words that complete "must be ...". */
export function expectation(schema: Schema): string {
  const kind = schema['x-kind'];
  if (schema['x-expects']) return schema['x-expects'];
  if (kind === 'text' && schema.enum) return `one of ${schema.enum.filter(Boolean).join(', ')}`;
  if (kind) return byKind[kind];
  return schema.items ? 'an array' : 'an object';
}
