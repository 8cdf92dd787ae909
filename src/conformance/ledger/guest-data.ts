// Compares a guest as sent with the guest as shown.
import { type Guest, guestDetails } from '../../../contract/models.js';

export type GuestField = keyof typeof guestDetails;

const FIELDS = (Object.keys(guestDetails) as GuestField[]).filter((field) => field !== 'precheckin');

/** Both example replies of the guide (6.3, 9.1) have these fields. */
const MAIN_FIELDS: GuestField[] = [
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

/** A PMS may change case and spacing, and the punctuation of a number. It may not change the punctuation of a name. */
export function normalized(field: GuestField, value: unknown): string {
  const text = String(value ?? '')
    .toUpperCase()
    .normalize('NFC')
    .replace(/\s/g, '')
    .replace(/[’‘`´ʼ]/g, "'");
  if (field === 'mobile' || field === 'landline') return text.replace(/\D/g, '').replace(/^00/, '');
  const isNumber = field === 'idNumber' || field === 'documentSupportNumber' || field === 'zipCode';
  return isNumber ? text.replace(/\p{P}/gu, '') : text;
}

export const isMasked = (value: unknown): boolean => /[*•]/.test(String(value));

export interface GuestDifferences {
  /** Fields that show another value. */
  altered: GuestField[];
  /** Fields that show no value, although the PMS shows such fields. */
  dropped: GuestField[];
}

/** `unreadable` names the fields whose values prove nothing. */
export function compareGuest(sent: Guest, shown: Guest, unreadable: ReadonlySet<string>): GuestDifferences {
  const compared = FIELDS.filter((field) => sent[field] && !unreadable.has(field) && !isMasked(shown[field]));
  const differing = compared.filter((field) => normalized(field, sent[field]) !== normalized(field, shown[field]));
  const optional = compared.filter((field) => !MAIN_FIELDS.includes(field));
  const showsMostFields = optional.filter((field) => shown[field]).length > optional.length * 0.6;
  const isAltered = (field: GuestField): boolean =>
    !!shown[field] || (shown[field] === null && MAIN_FIELDS.includes(field));
  const isExpected = (field: GuestField): boolean =>
    shown[field] === null || showsMostFields || MAIN_FIELDS.includes(field);
  return {
    altered: differing.filter(isAltered),
    dropped: differing.filter((field) => !isAltered(field) && isExpected(field)),
  };
}
