// Scans of real documents contain unusual values, so only impossible values are refused. The messages name fields and
// never contain a document number, because they are logged.
import { documentTypes, genders, isCountry, isPassportNationality, relationships } from '../../contract/codes.js';
import type { Day } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import type { Guest } from '../../contract/models.js';
import { nationalityOf, numberOf } from './documents.js';

export function impossibleValue(
  { idTypeName, birthdate, idIssueDate, idExpirationDate }: Guest,
  today: Day,
): string | undefined {
  if (idTypeName && !documentTypes.includes(idTypeName.toUpperCase())) {
    return `idTypeName must be one of ${documentTypes.join(', ')}, but ${quote(idTypeName)} was received`;
  }
  if (birthdate && birthdate > today)
    return `birthdate must not be in the future, but ${quote(birthdate)} was received`;
  if (idIssueDate && idExpirationDate && idExpirationDate < idIssueDate) {
    return `idExpirationDate must not be before idIssueDate, but ${quote(idExpirationDate)} was received`;
  }
  return undefined;
}

/** A DNI is eight digits and a check letter. An NIE writes its first digit as X, Y or Z. */
function hasCheckLetter(guest: Guest, form: RegExp): boolean {
  const text = numberOf(guest);
  const digits = text.slice(0, 8).replace(/^[XYZ]/, (letter) => String('XYZ'.indexOf(letter)));
  return form.test(text) && text[8] === 'TRWAGMYFPDXBNJZSQVHLCKE'[Number(digits) % 23];
}

const hasDni = (guest: Guest): boolean => guest.idTypeName === 'D' && nationalityOf(guest) === 'ESP';

export function ageOf({ birthdate }: Guest, today: Day): number | undefined {
  return birthdate ? Math.floor((Number(today) - Number(birthdate)) / 10_000) : undefined;
}

/** Values that look wrong. A normal hotel accepts them with a note. A strict hotel refuses them. */
export function suspiciousValues(guest: Guest, today: Day): string[] {
  const {
    nationality,
    country,
    gender,
    idNumber,
    idIssueDate,
    idExpirationDate,
    documentSupportNumber,
    relationShip,
    c_pro_ine,
    c_mun_ine,
  } = guest;
  return [
    nationality &&
      !isCountry(nationality) &&
      !isPassportNationality(nationality.replace(/<+$/, '')) &&
      'nationality is not an ISO 3166-1 alpha-3 code',
    country && !isCountry(country) && 'country is not an ISO 3166-1 alpha-3 code',
    gender && !genders.includes(gender) && !/^[X<]$/.test(gender) && 'gender is not M, F or X',
    idNumber &&
      hasDni(guest) &&
      !hasCheckLetter(guest, /^\d{8}[A-Z]$/) &&
      'idNumber is not a DNI with the right letter',
    idNumber &&
      guest.idTypeName === 'N' &&
      !hasCheckLetter(guest, /^[XYZ]\d{7}[A-Z]$/) &&
      'idNumber is not an NIE with the right letter',
    idIssueDate && idIssueDate > today && 'idIssueDate is in the future',
    idExpirationDate && idExpirationDate < today && 'idExpirationDate has passed',
    documentSupportNumber && documentSupportNumber.length > 9 && 'documentSupportNumber is longer than 9 characters',
    relationShip && !relationships.includes(relationShip) && `relationShip is not one of ${relationships.join(', ')}`,
    c_pro_ine && !/^(0[1-9]|[1-4]\d|5[0-2])$/.test(c_pro_ine) && 'c_pro_ine is not a province from 01 to 52',
    c_mun_ine && !/^\d{3}$/.test(c_mun_ine) && 'c_mun_ine is not three digits',
  ].filter((doubt) => typeof doubt === 'string' && doubt !== '') as string[];
}

/** Missing fields that a strict hotel requires. One name is enough, and children under 14 need no document. */
export function missingFields(guest: Guest, today: Day): string[] {
  const needed: (keyof Guest)[] = [
    guest.firstName && !guest.lastName1 ? 'firstName' : 'lastName1',
    'birthdate',
    'nationality',
  ];
  if ((ageOf(guest, today) ?? 0) >= 14) needed.push('idTypeName', 'idNumber');
  if (hasDni(guest) || guest.idTypeName === 'N') needed.push('documentSupportNumber');
  return needed.filter((field) => !guest[field]).map((field) => `${field} is missing`);
}
