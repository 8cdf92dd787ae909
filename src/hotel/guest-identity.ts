// Decides whether two guest records are the same person.
import type { Guest } from '../../contract/models.js';
import { nationalityOf, numberOf } from './documents.js';
import { joinedSpellings, meet, spellings, surnameForms, type Words } from './names.js';

/** The shortest name field of a machine-readable zone has 30 characters. A name may be truncated at a separator. */
const FULL_FIELD = 28;

const surnameOf = ({ lastName1, lastName2 }: Guest): Words[] => spellings(lastName1, lastName2);
const fullNameOf = ({ firstName, lastName1, lastName2 }: Guest): Words[] => spellings(firstName, lastName1, lastName2);

/** An unknown day or month is written as zeros, and matches any value. */
function agree(one: Guest, other: Guest, field: 'idTypeName' | 'nationality' | 'birthdate' | 'gender'): boolean {
  const [ours = '', theirs = ''] = [one, other].map((guest) =>
    field === 'nationality' ? nationalityOf(guest) : (guest[field]?.toUpperCase().replace(/(00){1,2}$/, '') ?? ''),
  );
  return field === 'birthdate'
    ? ours.startsWith(theirs) || theirs.startsWith(ours)
    : !ours || !theirs || ours === theirs;
}

/** Only a name that fills the field can be truncated. Without this condition, Dan would match Daniela. */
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

/** 0 means different people. A higher score is a more certain match. `mustBeOne` means that the room is full. */
function matchScore(newcomer: Guest, known: Guest, mustBeOne: boolean): number {
  const fits = (...fields: Parameters<typeof agree>[2][]): boolean =>
    fields.every((field) => agree(newcomer, known, field));
  if (numberOf(known)) {
    // Either record may lack the type, which decides how a number is normalised.
    const both = { ...known, ...newcomer };
    const [ours, theirs] = [known, newcomer].map(({ idNumber }) => numberOf({ ...both, idNumber }));
    return ours === theirs && fits('idTypeName', 'nationality') ? 100 : 0;
  }
  if (!fits('birthdate') || (/^[MF]{2}$/i.test(`${newcomer.gender}${known.gender}`) && !fits('gender'))) return 0;
  const sameBirthday = !!newcomer.birthdate && !!known.birthdate;
  const bonus = sameBirthday ? 10 : 0;
  // This also matches a single name in either field, and a name that is split differently between the fields.
  if (meet(joinedSpellings(fullNameOf(newcomer)), joinedSpellings(fullNameOf(known)))) return bonus + 5;
  if (!surnamesFit(newcomer, known)) return 0;
  const [scanned, booked] = [spellings(newcomer.firstName), spellings(known.firstName)];
  if (meet(joinedSpellings(scanned), joinedSpellings(booked)) || scanned.length + booked.length === 0) return bonus + 4;
  // A longer or shorter form of the name is accepted only if it comes from a document.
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
  // María may be Ana María, or her mother. The name alone is not enough to decide.
  return (hasAll(1) || booked.length === 0) && (sameBirthday || mustBeOne) ? bonus + 1 : 0;
}

/**
 * Finds the room's guest record that matches the new guest. Returns none if two different people match equally well.
 */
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

/** A guest as stored. The booking's surnames are kept for the search, because a document may truncate them. */
export type GuestRecord = Guest & { bookedAs?: Pick<Guest, 'lastName1' | 'lastName2'> };

/** Merges new details into a record. Empty fields were removed earlier, so they erase nothing. */
export function completed(known: GuestRecord, newcomer: Guest): GuestRecord {
  const { lastName1, lastName2, firstName } = known;
  const merged = { ...known, ...newcomer };
  const isRenamed =
    !!newcomer.lastName1 &&
    !meet(joinedSpellings(spellings(lastName1)), joinedSpellings(spellings(newcomer.lastName1)));
  if (!numberOf(known) && (lastName1 || lastName2) && newcomer.lastName1 !== lastName1)
    merged.bookedAs ??= { lastName1, lastName2 };
  // A document may have both surnames in one field, or a single name in the other field. Do not store a name twice.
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
