// A name is typed, scanned and booked in different spellings. These make them meet.

const withoutAccent: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  þ: 'th',
  ı: 'i',
};

/** How a passport's machine-readable zone spells them (ICAO 9303): Müller is MUELLER. */
const inPassport: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', å: 'aa', ø: 'oe' };

function bareLetters(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]|ʼ/gu, '')
    .replace(/[^a-z]/gu, (letter) => withoutAccent[letter] ?? letter);
}

/** The forms under which a name is filed and looked for: no case, accents, spaces, hyphens or apostrophes. */
export function spellings(name: string | null | undefined): string[] {
  const lower = (name ?? '').normalize('NFC').toLowerCase();
  const transliterated = lower.replace(/[äöüåø]/g, (letter) => inPassport[letter] ?? letter);
  return [...new Set([lower, transliterated].map(bareLetters))].filter(Boolean);
}

export function sameName(one: string | null | undefined, other: string | null | undefined): boolean {
  return spellings(one).some((spelling) => spellings(other).includes(spelling));
}
