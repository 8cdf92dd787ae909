// The first, tolerant step of parsing: converts each accepted spelling to the standard one.
// Invalid values stay unchanged, so that validation can report them.
import { compactDay } from './dates.js';
import { calendarChecks } from './expectation.js';
import type { Schema } from './fields.js';
import { isEmpty, isObject, type JsonObject } from './json.js';

const spellings = new WeakMap<object, Map<string, string>>();

/** The declared name of a key that may come in any case, or under its second spelling. */
export function declaredName(properties: Record<string, Schema>, key: string): string | undefined {
  let names = spellings.get(properties);
  if (!names) {
    names = new Map();
    for (const [name, field] of Object.entries(properties)) {
      names.set(name.toLowerCase(), name).set((field['x-also'] ?? name).toLowerCase(), name);
    }
    spellings.set(properties, names);
  }
  return names.get(key.toLowerCase());
}

function tidyLeaf(schema: Schema, value: unknown): unknown {
  const kind = schema['x-kind'];
  const numeric = kind === 'count' || kind === 'money' || kind === 'number';
  if (typeof value === 'number') {
    // Above 2^53 a JSON number has lost digits. That is acceptable only for a card number.
    const exact = Number.isSafeInteger(value) || kind === 'card';
    return !numeric && kind !== 'flag' && exact ? String(value) : value;
  }
  if (typeof value !== 'string') return value;
  const text = value.trim();
  // .NET writes a date that was never set as the first day of year 1.
  if (kind && kind in calendarChecks && /^0001-?01-?01/.test(text)) return '';
  if (schema['x-written']) return compactDay(text.replace(/[T ]00:00.*$/, '')) ?? text;
  if (numeric && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (kind === 'flag' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return kind === 'currency' ? text.toUpperCase() : text;
}

function tidyObject(schema: Schema, properties: Record<string, Schema>, value: JsonObject): JsonObject {
  const tidied: JsonObject = {};
  for (const key of Object.keys(value)) {
    const name = declaredName(properties, key);
    if (name === undefined) {
      // Kept only where the schema forbids it, so that validation can name it.
      if (schema.additionalProperties === false && key !== '__proto__') tidied[key] = value[key];
      continue;
    }
    const child = tidy(properties[name] ?? {}, value[key]);
    if (isEmpty(child)) continue;
    // Two spellings with different values become a list. No field accepts that, so the conflict is reported.
    tidied[name] = name in tidied && tidied[name] !== child ? [tidied[name], child] : child;
  }
  return tidied;
}

/** Matches keys in any case, drops empty fields, and reads `2` and `"2"` alike. */
export function tidy(schema: Schema, value: unknown): unknown {
  const { properties, items } = schema;
  if (properties && isObject(value)) return tidyObject(schema, properties, value);
  if (items && Array.isArray(value)) return value.map((item) => tidy(items, item));
  return tidyLeaf(schema, value);
}
