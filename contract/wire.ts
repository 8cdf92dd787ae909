// Between the wire's values and the parsed ones.
import type { Schema } from './fields.js';
import { isObject, type JsonObject } from './json.js';
import { toDecimal, toMinorUnits } from './money.js';

type Convert = (schema: Schema, value: unknown, currency: string, path: (string | number)[]) => unknown;

/** Copies the declared fields, converting each leaf. An amount is in the nearest `currency` around it. */
export function mapFields(
  schema: Schema,
  root: unknown,
  rootCurrency: string,
  convert: Convert,
  bothSpellings = false,
): unknown {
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
    const currency = typeof value.currency === 'string' && value.currency ? value.currency : outerCurrency;
    const copy: JsonObject = {};
    for (const name in properties) {
      const field = properties[name];
      if (!field || value[name] === undefined) continue;
      copy[name] = step(name, field, value[name], currency);
      if (bothSpellings && field['x-also']) copy[field['x-also']] = copy[name];
    }
    return copy;
  }
  return walk(schema, root, rootCurrency);
}

function leafToWire(schema: Schema, value: unknown, currency: string): unknown {
  const kind = schema['x-kind'];
  if (kind === 'true' || kind === 'unspecified') return true;
  if (kind === 'null') return null;
  if (typeof value === 'number') {
    if (kind !== 'money') return schema['x-sent-as'] === 'string' ? String(value) : value;
    if (!Number.isInteger(value))
      throw new TypeError(`Money is in whole minor units, such as cents, and ${value} is not`);
    return toDecimal(value, currency);
  }
  // Only an id that survives the round trip becomes a number: 007 and DBL stay text.
  const numeric = schema['x-sent-as'] === 'number' && typeof value === 'string' && /^(0|[1-9]\d{0,14})$/.test(value);
  return numeric ? Number(value) : value;
}

/** Writes a parsed value in the form of the guide's example. */
export function toWire(schema: Schema, value: unknown, currency: string): unknown {
  return mapFields(schema, value, currency, leafToWire, true);
}

/** Turns the amounts of a tidied value into minor units. */
export function fromWire(schema: Schema, tidied: unknown, currency: string): unknown {
  return mapFields(schema, tidied, currency, (field, value, nearest) =>
    field['x-kind'] === 'money' && typeof value === 'number' ? toMinorUnits(value, nearest) : value,
  );
}
