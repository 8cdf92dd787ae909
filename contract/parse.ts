// Parses input strictly: normalises it, validates it, and converts its amounts to minor units.
import type { Static, TSchema } from '@sinclair/typebox';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { calendarChecks, expectation } from './expectation.js';
import { type Kind, plain, type Schema } from './fields.js';
import { type Path, pathText, quote } from './json.js';
import { decimalsOf, fitsCurrency, toMinorUnits } from './money.js';
import { Refusal } from './refusal.js';
import { tidy } from './tidy.js';
import { mapFields } from './wire.js';

/** A refusal with the path of its field, so that a file parser can report the line. */
export class InvalidField extends Refusal {
  readonly path: Path;
  /** Safe to log. */
  readonly messageWithoutValue: string;

  /** `received` describes the value that came. */
  constructor(path: Path, problem: string, received?: string) {
    const message = `${pathText(path) || 'The input'} ${problem}`;
    super('invalidRequest', received ? `${message}, but ${received}` : message);
    this.messageWithoutValue = message;
    this.path = [...path];
  }
}

// NUL and half a surrogate pair cannot be stored; U+FFFD is what is left of bytes that were not UTF-8.
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding NUL is the point
const UNSTORABLE = /[\u0000\uFFFD\p{Surrogate}]/u;

const ajv = new Ajv({
  strict: false,
  verbose: true,
  meta: false,
  messages: false,
  code: { optimize: false },
  validateSchema: false,
}).addKeyword({
  keyword: 'x-kind',
  errors: false,
  validate: (kind: Kind, value: unknown): boolean => {
    if (typeof value === 'number') return kind === 'id' ? Number.isSafeInteger(value) : Number.isFinite(value);
    if (typeof value !== 'string' || value === '') return true;
    return !UNSTORABLE.test(value) && (calendarChecks[kind]?.(value) ?? true);
  },
});

function describeLimits({ minimum, maximum, maxLength, minItems, maxItems }: Schema, keyword: string): string {
  if (maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  if (keyword === 'maxLength') return ` of at most ${maxLength} characters`;
  return keyword.endsWith('Items') ? ` of ${minItems ?? 0} to ${maxItems} items` : '';
}

function describeValue(schema: Schema, value: unknown): string {
  if (schema['x-kind'] === 'card') return 'something else';
  // An object or a list can contain card or identity data, so the message shows only its type.
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'number' ? String(value) : quote(value);
}

function explain({ keyword, instancePath, params, parentSchema, data }: ErrorObject, within: Path): InvalidField {
  const schema = parentSchema as Schema;
  const steps = instancePath.split('/').slice(1);
  const path = [...within, ...steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step))];
  if (keyword === 'required') {
    const name = String(params.missingProperty);
    return new InvalidField(
      [...path, name],
      `is missing or empty; it must be ${expectation(schema.properties?.[name] ?? {})}`,
    );
  }
  if (keyword === 'additionalProperties') {
    const known = Object.keys(schema.properties ?? {}).join(', ');
    return new InvalidField(
      [...path, String(params.additionalProperty).slice(0, 60)],
      `is not a known field; here there are ${known}`,
    );
  }
  const came = `${describeValue(schema, data)} came`;
  if (typeof data === 'string' && UNSTORABLE.test(data)) {
    return new InvalidField(path, 'must be valid UTF-8 text with no NUL', came);
  }
  const comma = schema['x-kind'] === 'money' && typeof data === 'string' && data.includes(',');
  const hint = comma ? ': write a decimal point, and no comma' : '';
  return new InvalidField(path, `must be ${expectation(schema)}${describeLimits(schema, keyword)}`, came + hint);
}

const validators = new WeakMap<Schema, ValidateFunction>();

/** Throws an InvalidField for the first thing in the value that the schema does not allow. */
export function validate(schema: Schema, value: unknown, within: Path = []): void {
  // Compiled on first use, which keeps start-up short.
  const validator = validators.get(schema) ?? ajv.compile(schema);
  validators.set(schema, validator);
  if (!validator(value) && validator.errors?.[0]) throw explain(validator.errors[0], within);
}

/** `within` is the path of this input inside a larger input. */
export function parse<S extends TSchema>(
  declared: S,
  input: unknown,
  defaultCurrency: string,
  within: Path = [],
): Static<S> {
  const schema = plain(declared);
  const tidied = tidy(schema, input);
  validate(schema, tidied, within);
  return mapFields(schema, tidied, defaultCurrency, (field, value, currency, path) => {
    if (field['x-kind'] !== 'money' || typeof value !== 'number') return value;
    if (fitsCurrency(value, currency)) return toMinorUnits(value, currency);
    throw new InvalidField(
      [...within, ...path],
      `must have at most ${decimalsOf(currency)} decimals in ${currency}`,
      `${value} came`,
    );
  });
}
