// How a country writes its own alphabet in passports. Only the differences from the general table in names.ts are here.

interface NationalSpelling {
  /** The rules apply only to a name that can be written in this alphabet. */
  alphabet: RegExp;
  /** Applied in order, to lower-case text. */
  rules: [RegExp, string][];
}

const writtenIn = (alphabet: string): RegExp => new RegExp(`^[${alphabet}\\p{Script=Latin}\\P{L}]*$`, 'u');

const each = (pairs: string, before = ''): [RegExp, string][] =>
  pairs.split(' ').map((pair) => [new RegExp(before + pair[0], 'gu'), pair.slice(1)]);

const WORD_START = '(?<!\\p{L})';

/** Resolution 55 of the Cabinet of Ministers, 2010. */
const ukrainian: NationalSpelling = {
  alphabet: writtenIn('а-щьюяєіїґ'),
  rules: [[/зг/g, 'zgh'], ...each('єye їyi йy юyu яya', WORD_START), ...each('гh иy')],
};

/** Serbian Latin without its accents. */
const serbian: NationalSpelling = {
  alphabet: writtenIn('а-ик-шђјљњћџ'),
  rules: each('ђdj đdj жz хh цc чc шs'),
};

/** The Transliteration Act, 2009. */
const bulgarian: NationalSpelling = {
  alphabet: writtenIn('а-ъьюя'),
  rules: [[/ия(?!\p{L})/gu, 'ia'], ...each('йy хh щsht ъa ьy юyu яya')],
};

/** ELOT 743. An accent on the first vowel, or a diaeresis on the second, separates two vowels. */
const greek: NationalSpelling = {
  alphabet: writtenIn('\\p{Script=Greek}'),
  rules: [
    [/[ϋΰ]|(?<=[άέήό])υ/g, 'y'],
    [/(?<=[αεη])[υύ](?=[θκξπσςτφχψ]|\P{L}|$)/gu, 'f'],
    [/(?<=[αεη])[υύ]/g, 'v'],
    [/γ(?=[γξχ])/g, 'n'],
    [/(?<!\p{L})μπ|μπ(?!\p{L})/gu, 'b'],
  ],
};

const HAS_NATIONAL_LETTER = /[\p{Script=Cyrillic}\p{Script=Greek}đ]/u;

/** A lower-case name with each possible country's rules applied. The general table converts the remaining letters. */
export function nationalSpellings(name: string): string[] {
  if (!HAS_NATIONAL_LETTER.test(name)) return [];
  // An apostrophe does not start a new word.
  const text = name.replace(/['’ʼ`]/g, '');
  return [ukrainian, serbian, bulgarian, greek]
    .filter(({ alphabet }) => alphabet.test(text))
    .map(({ rules }) => rules.reduce((written, [pattern, latin]) => written.replace(pattern, latin), text));
}
