// Difficult values that real guests and documents have. Each entry overrides some fields of the default test guest.
import { addDays, dayOf, type Moment } from '../../../contract/dates.js';
import type { Guest } from '../../../contract/models.js';

/** All characters are in Windows-1252, which any PMS in Europe can store. */
export const WESTERN: Record<string, Guest> = {
  'apostrophes, hyphens and symbols': {
    firstName: 'Seán-Óg J.',
    lastName1: "O'Neill-d'Arcy",
    lastName2: 'van der Šteen',
    email: "sean.o'neill+hotel@mail.example.museum",
    street: 'Smith & Sons, C/ Mayor 12, 3º "B" #4 (50%)',
    city: "L'Hospitalet de Llobregat",
    stateOrProvince: 'Araba/Álava',
    zipCode: '01001',
    c_pro_ine: '01',
    c_mun_ine: '001',
    loyaltyId: '000417',
  },
};

export const detailsAt = (now: Moment): Record<string, Guest> => ({
  'spaces in a surname, and a birth before 1970': {
    firstName: 'María de los Ángeles',
    lastName1: 'de la Fuente y Ruiz',
    birthdate: '19310102',
    idIssueDate: '19991231',
    idExpirationDate: '20991231',
    zipCode: 'SW1A 1AA',
    country: 'GBR',
    mobile: '00447700900123',
    landline: '+44 20 7946 0018',
    relationShip: 'AB',
  },
  'letters beyond Latin-1': {
    firstName: 'Łucja Ağça',
    lastName1: 'Nguyễn-Żółć',
    lastName2: 'Ștefănescu',
    city: 'Þórshöfn',
    street: 'Großstraße 5\\2',
    zipCode: '00-950',
    country: 'POL',
    gender: 'M',
  },
  'Cyrillic, Greek and Arabic, and the first day of 1970': {
    firstName: 'Ксения',
    lastName1: 'Παπαδοπούλου',
    lastName2: 'الفارسي',
    birthdate: '19700101',
    city: 'Київ',
    country: 'UKR',
  },
  'a surname of one character, and one outside the basic plane': {
    firstName: '𠮷子',
    lastName1: '李',
    birthdate: '19691231',
    street: '千代田区1-1',
    country: 'JPN',
  },
  'long names and a long address, and an age of a hundred': {
    firstName: 'Maximiliana Wilhelmina Anastasia Bernadette Josefa',
    lastName1: 'Fernández de Castrillón-Montemayor y Villaescusa de Haro',
    birthdate: `${Number(now.slice(0, 4)) - 101}1112`,
    email: 'maximiliana.wilhelmina.fernandez.de.castrillon@reservations.example.com',
    street:
      'Urbanización Mirador de los Almendros del Mediterráneo, fase segunda, bloque catorce, escalera derecha, ático',
    city: 'Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch',
  },
  'the surname Null, and a day that could be a month': { firstName: 'True', lastName1: 'Null', birthdate: '19850304' },
  'a name of two letters, and a curly apostrophe': { firstName: 'N’Golo', lastName1: 'Ng', birthdate: '19600703' },
  'dates of 29 February': { birthdate: '20000229', idIssueDate: '20240229', idExpirationDate: '20440229' },
  'a single name': { firstName: '', lastName1: 'Wulandari', lastName2: null },
  'a baby': {
    firstName: 'Iker',
    gender: 'M',
    birthdate: addDays(dayOf(now), -40),
    idIssueDate: addDays(dayOf(now), -9),
  },
});

const withLetter = (text: string, number: number): string => text + 'TRWAGMYFPDXBNJZSQVHLCKE'[number % 23];

/**
 * Every document type of section 5.1.
 * The Spanish numbers have a valid check letter, and are at the top of their ranges.
 */
export function documentsFor(digits: string): Guest[] {
  const five = digits.slice(0, 5);
  return [
    { idTypeName: 'X', nationality: 'MAR', idNumber: `ZZ-${digits}/X` },
    { idTypeName: 'N', nationality: 'CHN', idNumber: withLetter(`Z99${five}`, Number(`299${five}`)) },
    { idTypeName: 'I', nationality: 'NOR', idNumber: `00098765${digits}` },
    { idTypeName: 'C', nationality: 'GBR', idNumber: `ZZMORGA${digits}SM9IJ35` },
    { idTypeName: 'D', nationality: 'ESP', idNumber: withLetter(`999${five}`, Number(`999${five}`)) },
    { idTypeName: 'P', nationality: 'CIV', idNumber: `98${digits}E12` },
  ];
}
