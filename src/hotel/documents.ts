// The normal form of an identity document. It is only for comparing: the guest's record keeps what the kiosk sent.
import type { Guest } from '../../contract/models.js';

/** Codes that passports print in place of their country's usual code (ICAO 9303, part 3). */
const USUAL_CODES = new Map([
  ['D', 'DEU'],
  ['RKS', 'XKX'],
  ...['GBD', 'GBN', 'GBO', 'GBP', 'GBS'].map((code) => [code, 'GBR'] as const),
]);

export function nationalityOf({ nationality }: Guest): string {
  const code = (nationality ?? '').toUpperCase().replace(/[<\s]/g, '');
  return USUAL_CODES.get(code) ?? code;
}

/** An older DNI has no leading zeros. An older NIE has one more zero after its first letter. */
export function numberOf(guest: Guest): string {
  const number = (guest.idNumber ?? '').toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
  const type = guest.idTypeName?.toUpperCase();
  if (type === 'N') return number.replace(/^([XYZ])0(\d{7}[A-Z])$/, '$1$2');
  const isDni = type === 'D' && ['ESP', ''].includes(nationalityOf(guest)) && /^\d{1,8}[A-Z]$/.test(number);
  return isDni ? number.padStart(9, '0') : number;
}

/** Type, number and nationality together identify a document. With a blank number there is no document. */
export function documentOf(guest: Guest): string | null {
  const number = numberOf(guest);
  return number ? [guest.idTypeName, number, nationalityOf(guest)].join('|').toUpperCase() : null;
}
