// When are two records one person?
import type { Guest } from '../../contract/models.js';
import { joinedSpellings, meet, spellings, surnameForms, type Words } from './names.js';

const numberOf = ({ idNumber }: Guest): string => (idNumber ?? '').toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Type, number and nationality together name a document. A blank number names none. */
export function documentOf(guest: Guest): string | null {
  const number = numberOf(guest);
  return number ? [guest.idTypeName, number, guest.nationality].join('|').toUpperCase() : null;
}

/** The shortest name field of a machine-readable zone has 30 places, and a cut may fall on its separator. */
const FULL_FIELD = 28;

const surnameOf = ({ lastName1, lastName2 }: Guest): Words[] => spellings(lastName1, lastName2);
const fullNameOf = ({ firstName, lastName1, lastName2 }: Guest): Words[] => spellings(firstName, lastName1, lastName2);

/** An unknown day or month is written as zeros, and contradicts none. */
function agree(one: Guest, other: Guest, field: 'idTypeName' | 'nationality' | 'birthdate' | 'gender'): boolean {
  const [ours = '', theirs = ''] = [one, other].map(
    (guest) => guest[field]?.toUpperCase().replace(/(00){1,2}$/, '') ?? '',
  );
  return field === 'birthdate'
    ? ours.startsWith(theirs) || theirs.startsWith(ours)
    : !ours || !theirs || ours === theirs;
}

/** Only a name that fills the field can have been cut short. Otherwise Dan would be Daniela. */
function isCutFrom(scanned: Words[], booked: Words[], newcomer: Guest): boolean {
  const fillsField = fullNameOf(newcomer).some((words) => words.join(' ').length + 1 >= FULL_FIELD);
  return (
    fillsField &&
    (scanned.length > 0 ? joinedSpellings(scanned) : ['']).some((start) =>
      joinedSpellings(booked).some((name) => name.startsWith(start)),
    )
  );
}

function surnamesFit(newcomer: Guest, known: Guest): boolean {
  const [scanned, booked] = [surnameOf(newcomer), surnameOf(known)];
  return (
    meet(joinedSpellings(booked), surnameForms(scanned)) ||
    meet(joinedSpellings(scanned), surnameForms(booked)) ||
    (scanned.length > 0 && isCutFrom(scanned, booked, newcomer))
  );
}

/** 0 if they are two people. Higher is surer. `mustBeOne` says that the room has no place for anybody new. */
function matchScore(newcomer: Guest, known: Guest, mustBeOne: boolean): number {
  const fits = (...fields: Parameters<typeof agree>[2][]): boolean =>
    fields.every((field) => agree(newcomer, known, field));
  if (numberOf(known)) return numberOf(known) === numberOf(newcomer) && fits('idTypeName', 'nationality') ? 100 : 0;
  if (!fits('birthdate') || (/^[MF]{2}$/i.test(`${newcomer.gender}${known.gender}`) && !fits('gender'))) return 0;
  const sameBirthday = !!newcomer.birthdate && !!known.birthdate;
  const bonus = sameBirthday ? 10 : 0;
  // This also finds a single name in either field, and a name that is split in another place.
  if (meet(joinedSpellings(fullNameOf(newcomer)), joinedSpellings(fullNameOf(known)))) return bonus + 5;
  if (!surnamesFit(newcomer, known)) return 0;
  const [scanned, booked] = [spellings(newcomer.firstName), spellings(known.firstName)];
  if (meet(joinedSpellings(scanned), joinedSpellings(booked)) || scanned.length + booked.length === 0) return bonus + 4;
  // Only a document is known to write a name more fully, or less, than its bearer does.
  if (!numberOf(newcomer)) return 0;
  if (isCutFrom(scanned, booked, newcomer)) return bonus + 3;
  const hasAll = (from: number): number =>
    Math.max(
      0,
      ...booked.flatMap((words) =>
        scanned.map((all) =>
          all.indexOf(words[0] ?? '') >= from &&
          (from > 0 || all[0] === words[0]) &&
          words.every((word) => all.includes(word))
            ? words.length
            : 0,
        ),
      ),
    );
  if (hasAll(0)) return bonus + 2 + hasAll(0) / 100;
  // María may be how Ana María books, or her mother. It takes more than the name to tell.
  return (hasAll(1) || booked.length === 0) && (sameBirthday || mustBeOne) ? bonus + 1 : 0;
}

/** The record in a room that a newcomer completes without contradicting it. Between two that fit alike it does not guess. */
export function recordOf<T extends { details: Guest }>(newcomer: Guest, inRoom: T[], sleeps: number): T | undefined {
  const [best, next] = inRoom
    .map((record) => ({ record, score: matchScore(newcomer, record.details, inRoom.length >= sleeps) }))
    .filter(({ score }) => score > 0)
    .sort((one, other) => other.score - one.score);
  const isTie =
    best &&
    next?.score === best.score &&
    !meet(joinedSpellings(fullNameOf(best.record.details)), joinedSpellings(fullNameOf(next.record.details)));
  return isTie ? undefined : best?.record;
}

/** A guest as stored. The surnames of the booking are kept for the search, as a document may have cut them short. */
export type GuestRecord = Guest & { bookedAs?: Pick<Guest, 'lastName1' | 'lastName2'> };

/** Empty fields never get this far, so they erase nothing. */
export function completed(known: GuestRecord, newcomer: Guest): GuestRecord {
  const { lastName1, lastName2, firstName } = known;
  const merged = { ...known, ...newcomer };
  const isRenamed =
    !!newcomer.lastName1 &&
    !meet(joinedSpellings(spellings(lastName1)), joinedSpellings(spellings(newcomer.lastName1)));
  if (!numberOf(known) && (lastName1 || lastName2) && newcomer.lastName1 !== lastName1)
    merged.bookedAs ??= { lastName1, lastName2 };
  // A document that has both surnames in one field, or a single name in the other, must not double it.
  if (
    isRenamed &&
    !newcomer.lastName2 &&
    joinedSpellings(surnameOf(known)).some((both) =>
      joinedSpellings(spellings(newcomer.lastName1)).some((one) => one.includes(both) || both.startsWith(one)),
    )
  )
    delete merged.lastName2;
  if (!newcomer.firstName && meet(joinedSpellings(spellings(firstName)), joinedSpellings(fullNameOf(newcomer))))
    delete merged.firstName;
  return merged;
}
