// The kinds of value in the protocol. Each schema describes the wire; its TypeScript type
// describes the parsed value, in which an id is a string and money is in minor units.
import {
  type Static,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';
import type { Day, Moment } from './dates.js';
import { limits } from './limits.js';
import type { Money } from './money.js';

export type Kind =
  | 'id'
  | 'text'
  | 'count'
  | 'number'
  | 'flag'
  | 'money'
  | 'currency'
  | 'day'
  | 'moment'
  | 'dayOrMoment'
  | 'documentDay'
  | 'card'
  | 'true'
  | 'null'
  | 'unspecified';

/** JSON Schema, with the annotations that this protocol adds. */
export interface Schema {
  type?: string | string[];
  title?: string;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  pattern?: string;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  additionalProperties?: boolean;
  'x-kind'?: Kind;
  /** The guide's example writes this id as a number, or this count as a string. */
  'x-sent-as'?: 'number' | 'string';
  /** A second spelling of the field's name. */
  'x-also'?: string;
  /** The list of codes that this text can have. */
  'x-code'?: 'country' | 'gender' | 'documentType' | 'relationship' | 'province' | 'municipality';
  /** A date that people type, so it can contain separators. */
  'x-written'?: true;
  /** Completes "must be ..." in an error. */
  'x-expects'?: string;
}

/** TypeBox's schemas are JSON Schema objects. This only changes the TypeScript type. */
export const plain = (schema: TSchema): Schema => schema as Schema;

function field<T>(kind: Kind, description: string, schema: Schema): TUnsafe<T> {
  return Type.Unsafe<T>({ description, ...schema, 'x-kind': kind });
}

const DAY = '\\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])';
const TIME = 'T([01]\\d|2[0-3])[0-5]\\d';

export const id = (description: string, sentAs: 'number' | 'string' = 'string'): TUnsafe<string> =>
  field('id', description, { type: ['string', 'integer'], maxLength: limits.textLength, 'x-sent-as': sentAs });

export const text = (description: string, more: Schema = {}): TUnsafe<string> =>
  field('text', description, { type: 'string', maxLength: limits.textLength, ...more });

export const count = (description: string, minimum: number, maximum: number, more: Schema = {}): TUnsafe<number> =>
  field('count', description, { type: 'integer', minimum, maximum, ...more });

export const number = (description: string, minimum: number, maximum: number): TUnsafe<number> =>
  field('number', description, { type: 'number', minimum, maximum });

export const flag = (description: string): TUnsafe<boolean> => field('flag', description, { type: 'boolean' });

export const money = (description: string): TUnsafe<Money> =>
  field('money', description, { type: 'number', minimum: 0, maximum: limits.amount });

export const currency = (): TUnsafe<string> =>
  field('currency', 'ISO 4217 currency code.', { type: 'string', pattern: '^[A-Z]{3}$' });

export const day = (description: string): TUnsafe<Day> =>
  field('day', description, { type: 'string', pattern: `^${DAY}$` });

export const moment = (description: string): TUnsafe<Moment> =>
  field('moment', description, { type: 'string', pattern: `^${DAY}${TIME}$` });

export const dayOrMoment = (description: string): TUnsafe<Day | Moment> =>
  field('dayOrMoment', description, { type: 'string', pattern: `^${DAY}(${TIME})?$` });

export const documentDay = (description: string): TUnsafe<Day> =>
  field('documentDay', description, { type: 'string', pattern: '^\\d{4}(0\\d|1[0-2])([0-2]\\d|3[01])$' });

export const cardData = (description: string): TUnsafe<string> =>
  field('card', description, { type: ['string', 'integer'], maxLength: limits.textLength, 'x-sent-as': 'number' });

/** Results that only mean "done". An adapter returns nothing for them. */
export const done = (): TUnsafe<void> => field('true', 'Always true.', { type: 'boolean', enum: [true] });
export const nothing = (): TUnsafe<void> => field('null', 'Always null.', { type: 'null' });
export const unspecified = (): TUnsafe<void> =>
  field('unspecified', 'The guide does not define the format of this result.', {});

export function object<P extends TProperties>(properties: P, more: Schema = {}): TObject<P> {
  return Type.Object(properties, more);
}

/** For `object`: a field that it does not declare is refused. */
export const closed = { additionalProperties: false };

export function list<S extends TSchema>(item: S, more: Schema = {}): TUnsafe<Static<S>[]> {
  return Type.Unsafe<Static<S>[]>({ type: 'array', items: item, maxItems: limits.listItems, ...more });
}

/** A field that may be absent, null or "": the three mean the same. */
export function optional<S extends TSchema>(schema: S): TOptional<TUnsafe<Static<S> | null>> {
  const { type = [], pattern, enum: values } = plain(schema);
  return Type.Optional(
    Type.Unsafe<Static<S> | null>({
      ...schema,
      type: [type, 'null'].flat(),
      ...(pattern && { pattern: `^$|${pattern}` }),
      ...(values && { enum: [...values, null] }),
    }),
  );
}
