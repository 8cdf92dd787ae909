// When are two records one person?
import type { Guest } from '../../contract/models.js';
import { sameName } from './names.js';

const numberOf = ({ idNumber }: Guest): string => (idNumber ?? '').toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Type, number and nationality together name a document. A blank number names none. */
export function documentOf(guest: Guest): string | null {
  const number = numberOf(guest);
  return number ? [guest.idTypeName, number, guest.nationality].join('|').toUpperCase() : null;
}

/** Within one room, less is enough: a record that the newcomer completes without contradicting it. */
export function completes(newcomer: Guest, known: Guest): boolean {
  const agree = (field: 'idTypeName' | 'nationality' | 'birthdate' | 'lastName2'): boolean =>
    !newcomer[field] || !known[field] || sameName(newcomer[field], known[field]);
  if (numberOf(known)) return numberOf(known) === numberOf(newcomer) && agree('idTypeName') && agree('nationality');
  const sameGivenName = sameName(newcomer.firstName, known.firstName) || (!newcomer.firstName && !known.firstName);
  return sameGivenName && sameName(newcomer.lastName1, known.lastName1) && agree('lastName2') && agree('birthdate');
}
