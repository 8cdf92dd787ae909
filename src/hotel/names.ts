// Normalises names, so that the typed, scanned and booked spellings of a name can be compared.
import { nationalSpellings } from './national-spellings.js';

const letters = (pairs: string): Record<string, string> =>
  Object.fromEntries(pairs.split(' ').map((pair) => [pair[0], pair.slice(1)]));

/** Letters that removing accents does not convert. Cyrillic and Greek follow passports (ICAO 9303, part 3). */
const inLatin = letters(
  'ßss æae œoe øo đd ðd łl þth ıi ħh ŋn ŧt ' +
    'аa бb вv гg ґg дd еe єie жzh зz иi іi јj кk лl љlj мm нn њnj оo пp рr сs тt ћc ђd уu фf хkh цts чch џdz шsh щshch ъie ыy ь эe юiu яia ' +
    'αa βv γg δd εe ζz ηi θth ιi κk λl μm νn ξx οo πp ρr σs ςs τt υy φf χch ψps ωo',
);

/** A passport's machine-readable zone may spell these out: Müller is MUELLER, or MUXXLLER. */
const inPassports = ['', 'äae öoe üue åaa øoe', 'äae öoe üuxx åaa øoe ñnxx', 'гh иy'].map(letters);

/** Words that begin many surnames, but are not surnames alone. */
const PARTICLES = new Set(
  'van von vom der den dem ten ter te het in op zu zur und de del della dei degli di da das do dos du des la las le les lo los el al ul ben bin binti bint ibn abu ap mac mc st san santa saint af av jr sr'.split(
    ' ',
  ),
);

/** The words of a name in one spelling, without case, accents or punctuation. */
export type Words = string[];

/** The spellings of a name that is written in these parts. The first one uses only the general table. */
export function spellings(...parts: (string | null | undefined)[]): Words[] {
  const lower = parts.join(' ').normalize('NFC').toLowerCase();
  const variants = inPassports.map((table) => lower.replace(/[^a-z]/gu, (letter) => table[letter] ?? letter));
  const written = [...new Set([...variants, ...nationalSpellings(lower)])].map((text) =>
    text
      .normalize('NFKD')
      .replace(/[^\p{L}\p{N}\s\p{Pd}<,/]|ʼ/gu, '')
      .replaceAll('ου', 'ou')
      .replace(/[^a-z]/gu, (letter) => inLatin[letter] ?? letter),
  );
  return [...new Set(written)]
    .map((text) => text.split(/[\s\p{Pd}<,/]+/u).filter(Boolean))
    .filter(({ length }) => length > 0);
}

/** The whole name in each spelling, with its words joined. */
export const joinedSpellings = (name: Words[]): string[] => name.map((words) => words.join(''));

const MOST_WORDS = 8;

/**
 * What a guest may type for this surname: all of it, or consecutive words that do not end in a particle. Never part of
 * a word.
 */
export function surnameForms(name: Words[]): string[] {
  const runs = name.flatMap((words) =>
    words
      .slice(0, MOST_WORDS)
      .flatMap((last, end) =>
        last.length < 2 || PARTICLES.has(last)
          ? []
          : words.slice(0, end + 1).map((_word, start) => words.slice(start, end + 1).join('')),
      ),
  );
  return [...new Set([...joinedSpellings(name), ...runs])];
}

export const meet = (one: string[], other: string[]): boolean => one.some((form) => other.includes(form));
