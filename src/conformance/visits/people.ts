// The invented, valid people whom the checker registers. Their document numbers start with ZZ and
// are long, so that they match no real guest's.
import { hash } from 'node:crypto';
import { addDays, dayOf, type Moment } from '../../../contract/dates.js';
import type { Guest } from '../../../contract/models.js';

/** The same seed gives the same person, so a second run updates its guest and adds no other. */
function tagOf(seed: string): { digits: string; letters: string } {
  const bytes = [...hash('sha256', seed, 'buffer').subarray(0, 7)];
  const syllables = bytes.slice(0, 4).map((byte) => `${'bdlmnrst'[byte % 8]}${'aeio'[(byte >> 3) % 4]}`);
  return { digits: bytes.map((byte) => byte % 10).join(''), letters: syllables.join('') };
}

/** Every field differs from every other, so that one stored in another's place shows. */
export function traveller(seed: string, now: Moment): Guest {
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
  const person = (role: string): Guest => traveller(`${seed} ${role}`, now);
  return [
    { ...person('adult'), firstName: 'Jörn', nationality: 'DEU', gender: 'M', idTypeName: 'D' },
    { ...person('child'), firstName: 'Noé', gender: 'M', birthdate: addDays(dayOf(now), -3400) },
  ];
}

/** As a kiosk sends a guest who typed nothing in: some fields "", some null. */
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
