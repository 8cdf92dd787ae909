// Converts between the values in JSON messages and the parsed values.
import type { Schema } from './fields.js';
import { isObject, type JsonObject } from './json.js';
import { toDecimal, toMinorUnits } from './money.js';

type Convert = (schema: Schema, value: unknown, currency: string, path: (string | number)[]) => unknown;

/** An amount uses the `currency` of the nearest enclosing object. */
const currencyIn = ({ currency }: JsonObject, outer: string): string =>
  (typeof currency === 'string' && currency) || outer;

/** Copies the declared fields, converting each leaf. */
export function mapFields(schema: Schema, root: unknown, rootCurrency: string, convert: Convert): unknown {
  const path: (string | number)[] = [];
  const step: (key: string | number, schema: Schema, value: unknown, currency: string) => unknown = (
    key,
    child,
    value,
    currency,
  ) => {
    path.push(key);
    const mapped = walk(child, value, currency);
    path.pop();
    return mapped;
  };
  function walk(node: Schema, value: unknown, outerCurrency: string): unknown {
    const { properties, items } = node;
    if (items && Array.isArray(value)) return value.map((item, index) => step(index, items, item, outerCurrency));
    if (!properties || !isObject(value)) return convert(node, value, outerCurrency, path);
    const currency = currencyIn(value, outerCurrency);
    const copy: JsonObject = {};
    for (const name in properties) {
      const field = properties[name];
      if (!field || value[name] === undefined) continue;
      copy[name] = step(name, field, value[name], currency);
    }
    return copy;
  }
  return walk(schema, root, rootCurrency);
}

type Writer = (value: unknown, currency: string) => unknown;

function writeMoney(value: unknown, currency: string): unknown {
  if (typeof value !== 'number') return value;
  if (!Number.isInteger(value))
    throw new TypeError(`Money is in whole minor units, such as cents, and ${value} is not`);
  return toDecimal(value, currency);
}

function objectWriter(properties: Record<string, Schema>): Writer {
  const fields = Object.entries(properties).flatMap(([name, field]) =>
    [name, field['x-also'] ?? []].flat().map((spelling) => ({ name, spelling, write: writerOf(field) })),
  );
  // An object that gains many fields one by one becomes a hash table, which is slow to check and to print.
  const blank: JsonObject = Object.fromEntries(fields.map(({ spelling }) => [spelling, undefined]));
  return (value, outerCurrency) => {
    if (!isObject(value)) return value;
    const [written, currency] = [{ ...blank }, currencyIn(value, outerCurrency)];
    for (const { name, spelling, write } of fields) {
      const field = value[name];
      if (field !== undefined) written[spelling] = write(field, currency);
    }
    return written;
  };
}

function writerOf({ properties, items, 'x-kind': kind, 'x-sent-as': sentAs }: Schema): Writer {
  if (properties) return objectWriter(properties);
  if (items) {
    const write = writerOf(items);
    return (value, currency) => (Array.isArray(value) ? value.map((item) => write(item, currency)) : value);
  }
  if (kind === 'true' || kind === 'unspecified') return () => true;
  if (kind === 'null') return () => null;
  if (kind === 'money') return writeMoney;
  if (sentAs === 'string') return (value) => (typeof value === 'number' ? String(value) : value);
  // An id becomes a number only if that loses nothing: 007 and DBL stay text.
  if (sentAs === 'number')
    return (value) => (typeof value === 'string' && /^(0|[1-9]\d{0,14})$/.test(value) ? Number(value) : value);
  return (value) => value;
}

const writers = new WeakMap<Schema, Writer>();

/** Writes a parsed value in the form of the guide's example. */
export function toWire(schema: Schema, value: unknown, currency: string): unknown {
  if (!writers.has(schema)) writers.set(schema, writerOf(schema));
  return writers.get(schema)?.(value, currency);
}

/** Turns the amounts of a tidied value into minor units. */
export function fromWire(schema: Schema, tidied: unknown, currency: string): unknown {
  return mapFields(schema, tidied, currency, (field, value, nearest) =>
    field['x-kind'] === 'money' && typeof value === 'number' ? toMinorUnits(value, nearest) : value,
  );
}
