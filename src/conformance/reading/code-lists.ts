// The fields whose text comes from a list of codes.
import { documentTypes, genders, isCountry, isPassportNationality, relationships } from '../../../contract/codes.js';
import type { Schema } from '../../../contract/fields.js';
import { isCurrency } from '../../../contract/money.js';
import type { Defect, DefectKind } from '../ledger/defects.js';

type Classification = { [K in DefectKind]: Pick<Defect<K>, 'kind' | 'mistake'> }[DefectKind];

export interface CodeList {
  expected: string;
  /** The kind of defect that a wrong value is. */
  kind: DefectKind;
  has(text: string): boolean;
  /** For a value that is not on the list. */
  classify(text: string): Classification;
}

function classifyCountry(text: string): Classification {
  // The guide's own example in 6.3 has UK.
  if (text === 'UK' || isPassportNationality(text)) return { kind: 'doubtful-code', mistake: 'country' };
  if (/^\d+$/.test(text)) return { kind: 'country', mistake: 'numeric' };
  if (/^[a-z]{2}$/i.test(text)) return { kind: 'country', mistake: 'two-letters' };
  return { kind: 'country', mistake: /\p{L}{4}/u.test(text) ? 'name' : 'other' };
}

function classifyGender(text: string): Classification {
  if (text === 'X') return { kind: 'doubtful-code', mistake: 'gender' };
  return { kind: 'code', mistake: /^[HV]/i.test(text) ? 'spanish-gender' : 'gender' };
}

export const codeLists: Record<NonNullable<Schema['x-code']> | 'currency', CodeList> = {
  country: {
    expected: 'an ISO 3166-1 alpha-3 code, such as ESP',
    kind: 'country',
    has: isCountry,
    classify: classifyCountry,
  },
  gender: { expected: 'M or F', kind: 'code', has: (text) => genders.includes(text), classify: classifyGender },
  documentType: {
    expected: `one of ${documentTypes.join(', ')}`,
    kind: 'code',
    has: (text) => documentTypes.includes(text),
    classify: () => ({ kind: 'code', mistake: 'document-type' }),
  },
  currency: {
    expected: 'an ISO 4217 code, such as EUR',
    kind: 'code',
    has: isCurrency,
    classify: (text) => ({ kind: /^[A-Z]{3}$/.test(text) ? 'doubtful-code' : 'code', mistake: 'currency' }),
  },
  province: {
    expected: 'two digits, such as 08',
    kind: 'code',
    has: (text) => /^\d\d$/.test(text),
    classify: () => ({ kind: 'code', mistake: 'province' }),
  },
  municipality: {
    expected: 'three digits, such as 019',
    kind: 'code',
    has: (text) => /^\d{3}$/.test(text),
    classify: () => ({ kind: 'code', mistake: 'municipality' }),
  },
  relationship: {
    expected: `one of ${relationships.join(', ')}`,
    kind: 'doubtful-code',
    has: (text) => relationships.includes(text),
    classify: () => ({ kind: 'doubtful-code', mistake: 'relationship' }),
  },
};
