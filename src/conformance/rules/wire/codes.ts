// The fields whose text comes from a list.
import { documentTypes, genders, isCountry, isPassportNationality, relationships } from '../../../../contract/codes.js';
import type { Schema } from '../../../../contract/fields.js';
import { isCurrency } from '../../../../contract/money.js';
import { about, type Rule } from '../legacy-rule.js';

const models = about('5');
const guest = about('5.1');

export const rules = {
  countries: guest.must(
    'wire.countries',
    'nationality and country are ISO 3166-1 alpha-3 codes.',
    'Map names and two-letter codes to three letters, such as ESP.',
  ),
  codes: models.must(
    'wire.codes',
    'gender, idTypeName, currency and the INE codes hold the codes that the guide lists.',
    "Translate the PMS's own codes when replying.",
  ),
  doubtfulCodes: guest.should(
    'wire.doubtful-codes',
    'Coded fields avoid values that only a passport or an example of the guide has.',
    'Map the value to a listed one where there is one.',
  ),
};

interface CodeList {
  rule: Rule;
  expected: string;
  has(text: string): boolean;
  /** Not on the list, and yet not a fault that the guide would let us fail. */
  doubtful?(text: string): boolean;
  cause?(text: string): string | undefined;
}

export const codeLists: Record<NonNullable<Schema['x-code']> | 'currency', CodeList> = {
  country: {
    rule: rules.countries,
    expected: 'an ISO 3166-1 alpha-3 code, such as ESP',
    has: isCountry,
    // The guide's own example in 6.3 has UK.
    doubtful: (text) => text === 'UK' || isPassportNationality(text),
    cause: (text) => {
      if (text.length > 3) return "This is the country's name, not its code.";
      if (text.length === 2) return 'This is the two-letter code.';
      return /^\d+$/.test(text) ? 'This is the numeric code.' : undefined;
    },
  },
  gender: {
    rule: rules.codes,
    expected: 'M or F',
    has: (text) => genders.includes(text),
    doubtful: (text) => text === 'X',
    cause: (text) =>
      /^[HV]/i.test(text) ? 'This is Spanish: H is hombre. Then M may mean mujer, and must become F.' : undefined,
  },
  documentType: {
    rule: rules.codes,
    expected: `one of ${documentTypes.join(', ')}`,
    has: (text) => documentTypes.includes(text),
    cause: (text) => (text.length > 1 ? 'Despite its name, the field holds a one-letter code.' : undefined),
  },
  currency: {
    rule: rules.codes,
    expected: 'an ISO 4217 code, such as EUR',
    has: isCurrency,
    doubtful: (text) => /^[A-Z]{3}$/.test(text),
    cause: () => 'This is a symbol, a name or a number, or it is in lower case.',
  },
  province: {
    rule: rules.codes,
    expected: 'two digits, such as 08',
    has: (text) => /^\d\d$/.test(text),
    cause: () => 'Was a leading zero lost?',
  },
  municipality: {
    rule: rules.codes,
    expected: 'three digits, such as 019',
    has: (text) => /^\d{3}$/.test(text),
    cause: () => 'Was a leading zero lost, or the province put in front?',
  },
  relationship: {
    rule: rules.doubtfulCodes,
    expected: `one of ${relationships.join(', ')}`,
    has: (text) => relationships.includes(text),
  },
};
