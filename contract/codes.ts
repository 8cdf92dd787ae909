import { iso31661 } from 'iso-3166/1.js';

/** The values of `idTypeName` (guide 5.1). */
export const documentTypes: readonly string[] = ['C', 'X', 'D', 'I', 'P', 'N'];
export const genders: readonly string[] = ['M', 'F'];

/** The kinship codes of Spain's register of travellers, for `relationShip`. */
export const relationships: readonly string[] = 'AB BA BN CD CY HJ HR NI PM SB SG TI YN TU OT'.split(' ');

const countries = new Set(iso31661.map(({ alpha3 }) => alpha3));

export const isCountry = (code: string): boolean => countries.has(code);

/** Nationalities that passports carry and ISO 3166 does not list (ICAO 9303, part 3). */
export function isPassportNationality(code: string): boolean {
  return /^(D|GB[DNOPS]|RKS|EUE|UN[OAK]|XX[ABCX]|XKX)$/.test(code);
}

/** The guide shows the first two (5.3) and leaves the list open. */
export const roomStatuses = ['Confirmed', 'CheckIn', 'CheckOut', 'Cancelled'] as const;
export type RoomStatus = (typeof roomStatuses)[number];
