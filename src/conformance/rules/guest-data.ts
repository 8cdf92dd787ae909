// Compares a guest as sent with the guest as shown. It describes the harm and never the value.
import { type Guest, guestDetails } from '../../../contract/models.js';

type Field = keyof typeof guestDetails;

export interface Harm {
  path: Field;
  expected: string;
  actual: string;
  cause: string;
}

/** In both of the guide's example replies (6.3, 9.1). */
const EXEMPLARY: Field[] = [
  'firstName',
  'lastName1',
  'nationality',
  'birthdate',
  'gender',
  'idTypeName',
  'idNumber',
  'email',
];

export const identityOf = ({ firstName, lastName1, birthdate, idNumber, nationality, gender }: Guest): Guest => ({
  firstName,
  lastName1,
  birthdate,
  idNumber,
  nationality,
  gender,
});

/** A PMS may change case and spacing, and tidy the punctuation of a number. It may not touch a name's. */
function essence(field: Field, value: unknown): string {
  const text = String(value ?? '')
    .toUpperCase()
    .normalize('NFC')
    .replace(/\s/g, '')
    .replace(/[’‘`´ʼ]/g, "'");
  if (field === 'mobile' || field === 'landline') return text.replace(/\D/g, '').replace(/^00/, '');
  return /Number|zipCode/.test(field) ? text.replace(/\p{P}/gu, '') : text;
}

const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');

function harmTo(field: Field, sent: Guest, shown: Guest): [actual: string, cause: string] {
  const [was, is] = [essence(field, sent[field]), essence(field, shown[field])];
  const source = Object.entries(sent).find(([name, value]) => name !== field && essence(field, value) === is)?.[0];
  if (!is) return ['nothing', 'The field is not stored, or not read back.'];
  if (source) return [`the value of ${source}`, 'Two fields are swapped.'];
  if (is === withoutAccents(was)) return ['the text without its accents', 'Accents are stripped on the way in.'];
  if (/&(#\w+|[A-Z]+);|\\'|''/.test(is))
    return ['the text with escapes in it', 'Text is escaped for HTML or SQL before it is stored.'];
  if (is === was.replace(/^0+/, '')) return ['the value without its leading zeros', 'The text is stored as a number.'];
  if (is === was.replace(/[\p{P}\p{S}]/gu, ''))
    return ['the text without its punctuation', 'Characters are filtered out on the way in.'];
  if (was.startsWith(is)) return [`its first ${String(shown[field]).length} characters`, 'The column is too short.'];
  if (/[^ -~]/.test(was) && is.startsWith(was.replace(/[^ -~].*/, '')))
    return ['the text with its letters garbled', 'The request or the database is not read as UTF-8.'];
  const shifted = 'The date is shifted by a time zone, or parsed with another pattern.';
  return ['another value', /date/i.test(field) ? shifted : 'The value is not the one that was last sent.'];
}

/** `altered`: it shows another value. `dropped`: it shows none, which a PMS may do with what a kiosk does not need. */
export function compareGuest(
  sent: Guest,
  shown: Guest,
  unreadable: ReadonlySet<string>,
): { altered?: Harm; dropped?: Harm } {
  const isMasked = (field: Field): boolean => /[*•]/.test(String(shown[field]));
  const fields = (Object.keys(guestDetails) as Field[]).filter(
    (field) => sent[field] && field !== 'precheckin' && !unreadable.has(field) && !isMasked(field),
  );
  const differing = fields.filter((field) => essence(field, sent[field]) !== essence(field, shown[field]));
  const lesser = fields.filter((field) => !EXEMPLARY.includes(field));
  const showsMost = lesser.filter((field) => shown[field]).length > lesser.length * 0.6;
  const isAltered = (field: Field): boolean => !!shown[field] || (shown[field] === null && EXEMPLARY.includes(field));
  const harmOf = ([field, ...others]: Field[]): Harm | undefined => {
    if (!field) return undefined;
    const [actual, cause] = harmTo(field, sent, shown);
    const more = others.length > 0 ? ` (also ${others.join(', ')})` : '';
    return { path: field, expected: `${field} as it was sent`, actual: actual + more, cause };
  };
  return {
    altered: harmOf(differing.filter(isAltered)),
    dropped: harmOf(
      differing.filter(
        (field) => !isAltered(field) && (shown[field] === null || showsMost || EXEMPLARY.includes(field)),
      ),
    ),
  };
}
