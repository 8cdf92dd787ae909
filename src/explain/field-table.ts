// The fields of a request or a result, one in each row.
import type { Kind, Schema } from '../../contract/fields.js';
import { table } from './layout.js';

const typeNames: Record<Kind, string> = {
  id: 'id',
  card: 'string or integer',
  text: 'string',
  count: 'integer',
  number: 'number',
  money: 'decimal',
  flag: 'boolean',
  currency: 'string',
  day: 'yyyyMMdd',
  documentDay: 'yyyyMMdd',
  moment: 'yyyyMMddTHHmm',
  dayOrMoment: 'yyyyMMdd[THHmm]',
  true: 'boolean',
  null: 'null',
  unspecified: 'any',
};

function typeOf({ 'x-kind': kind, 'x-sent-as': sentAs, items }: Schema): string {
  if (kind === 'count' && sentAs === 'string') return 'integer or string';
  if (kind) return typeNames[kind];
  return items ? `array of ${typeOf(items)}s` : 'object';
}

const meaningOf = ({ description, 'x-also': also }: Schema): string =>
  [description, also && `The spelling ${also} is also valid.`].filter(Boolean).join(' ');

function rowsOf(parent: Schema, indent: string): string[][] {
  const { properties = {}, required = [] } = parent.items ?? parent;
  return Object.entries(properties).flatMap(([name, field]) => [
    [indent + name, typeOf(field), required.includes(name) ? 'yes' : 'no', meaningOf(field)],
    ...rowsOf(field, `${indent}  `),
  ]);
}

export const hasFields = ({ properties = {} }: Schema): boolean => Object.keys(properties).length > 0;

export const hasIds = (schema: Schema): boolean =>
  schema['x-kind'] === 'id' || Object.values((schema.items ?? schema).properties ?? {}).some(hasIds);

export function hasOptional(schema: Schema): boolean {
  const { properties = {}, required = [] } = schema.items ?? schema;
  return Object.entries(properties).some(([name, field]) => !required.includes(name) || hasOptional(field));
}

/** The fields of a nested object are indented under its name. */
export const fieldTable = (schema: Schema): string =>
  table([['Field', 'Type', 'Required', 'Meaning'], ...rowsOf(schema, '')]);
