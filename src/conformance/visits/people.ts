// The invented, valid guests that the checker registers. Their document numbers are long and start with ZZ,
// so they cannot match the document of a real guest.
import { hash } from 'node:crypto';
import { addDays, dayOf, type Moment } from '../../../contract/dates.js';
import type { Guest } from '../../../contract/models.js';

/** The same seed gives the same person. So a second run updates its guest instead of adding a new one. */
function tagOf(seed: string): { digits: string; letters: string } {
  const bytes = [...hash('sha256', seed, 'buffer').subarray(0, 7)];
  const syllables = bytes.slice(0, 4).map((byte) => `${'bdlmnrst'[byte % 8]}${'aeio'[(byte >> 3) % 4]}`);
  return { digits: bytes.map((byte) => byte % 10).join(''), letters: syllables.join('') };
}

/** Every field has a different value, so the checker can detect a value that is stored in the wrong field. */
export function testGuest(seed: string, now: Moment): Guest {
  const { digits, letters } = tagOf(seed);
  const year = Number(now.slice(0, 4));
  return {
    guestId: null,
    loyaltyId: `L${digits}`,
    firstName: 'Inês Zoé',
    lastName1: `Peñá${letters}`,
    lastName2: "D'Ávila",
    nationality: 'PRT',
    birthdate: `${year - 41}0327`,
    gender: 'F',
    idTypeName: 'P',
    idNumber: `ZZ${digits}`,
    idIssueDate: `${year - 2}0419`,
    idExpirationDate: `${year + 3}0418`,
    landline: '+34930000017',
    mobile: '+34600000017',
    email: `kiosk.check${digits}@example.com`,
    street: 'Carrer de l’Àncora 7',
    city: 'Mataró',
    stateOrProvince: 'Barcelona',
    country: 'ESP',
    zipCode: '08301',
    documentSupportNumber: 'ZZA000017',
    relationShip: 'HJ',
    c_pro_ine: '08',
    c_mun_ine: '121',
  };
}

/** A second adult, and a child of nine. */
export function companions(seed: string, now: Moment): [Guest, Guest] {
  const person = (role: string): Guest => testGuest(`${seed} ${role}`, now);
  return [
    { ...person('adult'), firstName: 'Jörn', nationality: 'DEU', gender: 'M', idTypeName: 'D' },
    { ...person('child'), firstName: 'Noé', gender: 'M', birthdate: addDays(dayOf(now), -3400) },
  ];
}

/** A guest who left the optional fields empty. The kiosk sends some of them as "" and some as null. */
export function withEmptyFields(guest: Guest): Guest {
  const blank = [
    'landline',
    'mobile',
    'email',
    'street',
    'city',
    'stateOrProvince',
    'zipCode',
    'idIssueDate',
    'documentSupportNumber',
    'relationShip',
    'c_pro_ine',
    'c_mun_ine',
  ];
  return { ...guest, ...Object.fromEntries(blank.map((field) => [field, ''])), loyaltyId: null, lastName2: null };
}
