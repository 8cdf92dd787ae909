// Rules for the fields whose text comes from a list of codes.
import type { Rule } from '../rule.js';
import { outcomesOf, type Wordings } from './defect-outcomes.js';

const countriesWordings: Wordings<'country'> = {
  name: {
    problem: '{operation} returned a value in {field} that is not a three-letter country code.',
    cause: "The value is the country's name, not its code.",
    variant: 'country',
  },
  'two-letters': {
    problem: '{operation} returned a value in {field} that is not a three-letter country code.',
    cause: 'The value is a two-letter code.',
    variant: 'country',
  },
  numeric: {
    problem: '{operation} returned a value in {field} that is not a three-letter country code.',
    cause: 'The value is a numeric code.',
    variant: 'country',
  },
  other: {
    problem: '{operation} returned a value in {field} that is not a three-letter country code.',
    variant: 'country',
  },
};

const countries: Rule = {
  id: 'wire.countries',
  level: 'must',
  section: '5.1',
  text: 'nationality and country are ISO 3166-1 alpha-3 codes.',
  problem: '{operation} returned a wrong country code.',
  impact: "The kiosk does not recognize the guest's country.",
  harm: 'wrong-data',
  fix: 'Convert each country to its three-letter code, such as ESP.',
  check: ({ call }) => outcomesOf(call, 'country', countriesWordings),
};

const codesWordings: Wordings<'code'> = {
  gender: {
    problem: '{operation} returned a value in {field} that the guide does not list.',
    fix: 'Send M for male and F for female.',
  },
  'spanish-gender': {
    problem: '{operation} returned a value in {field} that the guide does not list.',
    fix: 'Send M for male and F for female. If the PMS uses Spanish codes, convert H (hombre) to M, and M (mujer) to F.',
    variant: 'gender',
  },
  'document-type': {
    problem: '{operation} returned a value in {field} that the guide does not list.',
    fix: 'Send the one-letter code of the document type in {field}, not its name.',
  },
  currency: {
    problem: '{operation} returned a value in {field} that the guide does not list.',
    fix: 'Send the three-letter ISO 4217 code in upper case. Do not send a symbol, a name or a number.',
  },
  province: {
    problem: '{operation} returned a value in {field} that does not have two digits.',
    fix: 'Send {field} as a string, and keep its leading zero.',
  },
  municipality: {
    problem: '{operation} returned a value in {field} that does not have three digits.',
    fix: 'Send {field} as a string, and keep its leading zeros. Do not add the province code.',
  },
};

const codes: Rule = {
  id: 'wire.codes',
  level: 'must',
  section: '5',
  text: 'gender, idTypeName, currency and the INE fields contain the codes that the guide lists.',
  problem: '{operation} returned a code that the guide does not list.',
  impact: 'The kiosk does not recognize the value.',
  harm: 'wrong-data',
  fix: "Convert the PMS's own codes to the codes of the guide.",
  check: ({ call }) => outcomesOf(call, 'code', codesWordings),
};

const doubtfulCodesWordings: Wordings<'doubtful-code'> = {
  country: { problem: '{operation} returned a value in {field} that is not in ISO 3166-1 alpha-3.' },
  gender: { problem: '{operation} returned a value in {field} that the guide does not list.' },
  currency: { problem: '{operation} returned a value in {field} that is not in ISO 4217.' },
  relationship: { problem: '{operation} returned a value in {field} that the guide does not list.' },
};

const doubtfulCodes: Rule = {
  id: 'wire.doubtful-codes',
  level: 'should',
  section: '5.1',
  text: "A field with a code uses a value from the guide's list, not one that appears only in a passport or an example.",
  problem: '{operation} returned a code that the guide does not list.',
  impact: 'The kiosk may not recognize the value.',
  harm: 'minor',
  fix: 'Convert the value to a listed code, if one fits.',
  check: ({ call }) => outcomesOf(call, 'doubtful-code', doubtfulCodesWordings),
};

export const rules = { countries, codes, doubtfulCodes };
