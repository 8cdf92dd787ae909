// Compares a guest as sent with the guest as shown. A finding describes the harm and never the value.
import { type Guest, guestDetails } from '../../../contract/models.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Grounds, Run } from '../run.js';

type Field = keyof typeof guestDetails;

/** In both of the guide's example replies (6.3, 9.1). A PMS need not show the others. */
const ALWAYS_SHOWN: Field[] = [
  'firstName',
  'lastName1',
  'nationality',
  'birthdate',
  'gender',
  'idTypeName',
  'idNumber',
  'email',
];

/** A PMS may put names in capitals and tidy punctuation. It may not touch letters or digits. */
const essence = (value: unknown): string =>
  String(value ?? '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s\p{P}+]/gu, '');
const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');

export const sameDocument = (one: Guest, other: Guest): boolean =>
  !!one.idNumber && essence(one.idNumber) === essence(other.idNumber);

function harmTo(field: Field, sent: Guest, shown: Guest): [actual: string, cause: string] {
  const [was, is] = [essence(sent[field]), essence(shown[field])];
  const source = Object.entries(sent).find(([name, value]) => name !== field && essence(value) === is)?.[0];
  if (!is) return ['nothing', 'The field is not stored, or not read back.'];
  if (source) return [`the value of ${source}`, 'Two fields are swapped.'];
  if (is === withoutAccents(was)) return ['the text without its accents', 'Accents are stripped on the way in.'];
  if (was.startsWith(is)) return [`its first ${String(shown[field]).length} characters`, 'The column is too short.'];
  if (was !== withoutAccents(was) && is.replace(/[^a-z]/g, '').startsWith(was.replace(/[^a-z].*/, ''))) {
    return ['the text with its accents garbled', 'The request or the database is not read as UTF-8.'];
  }
  return [
    'another value',
    /date/i.test(field)
      ? 'The date is shifted by a time zone, or parsed with another pattern.'
      : 'The value is not the one that was last sent.',
  ];
}

export function judgeGuestData(
  run: Run,
  rule: Rule,
  sent: Guest,
  shown: Guest,
  where: Pick<Grounds, 'exchange' | 'readBack' | 'path'>,
): boolean {
  const fields = (Object.keys(guestDetails) as Field[]).filter(
    (field) => sent[field] && !run.findings.distrusted.has(field),
  );
  const optional = fields.filter((field) => !ALWAYS_SHOWN.includes(field));
  const showsMost = optional.filter((field) => shown[field]).length > optional.length * 0.6;
  const differs = (field: Field): boolean => essence(sent[field]) !== essence(shown[field]);
  const judge = (against: Rule, [field, ...others]: Field[]): boolean => {
    const [actual, cause] = field ? harmTo(field, sent, shown) : ['', ''];
    const more = others.length > 0 ? ` (also ${others.join(', ')})` : '';
    return run.judge(against, !field, {
      ...where,
      path: `${where.path}.${field}`,
      expected: `${field} as it was sent`,
      actual: actual + more,
      cause,
    });
  };
  judge(
    rules.guestAllStored,
    optional.filter((field) => shown[field] === null || (shown[field] === undefined && showsMost)),
  );
  return judge(
    rule,
    fields.filter((field) => differs(field) && (shown[field] || ALWAYS_SHOWN.includes(field))),
  );
}
