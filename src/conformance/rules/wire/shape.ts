// Walks a result beside its schema. A validator would stop at "missing"; this looks for where
// the field went, says so, and carries on with it.
import { expectation } from '../../../../contract/expectation.js';
import type { Schema } from '../../../../contract/fields.js';
import { isEmpty, isObject, type JsonObject, quote } from '../../../../contract/json.js';
import { UNREADABLE } from '../../ledger/call.js';
import { about } from '../legacy-rule.js';
import type { Place } from './place.js';
import { judgeType, readValue } from './values.js';

const models = about('5');

export const rules = {
  keyCase: models.must(
    'wire.key-case',
    'Field names are spelled in the case that the guide uses.',
    'Set the serializer to camelCase, and name notes_remarks, c_pro_ine and c_mun_ine by hand.',
  ),
  fields: models.must(
    'wire.fields',
    "A result has the fields of the guide's tables and examples, where they show them.",
    'Add or move the field.',
  ),
  usualFields: models.should(
    'wire.usual-fields',
    "A result has the descriptive fields of the guide's examples.",
    'Add the field, with "" if there is nothing to say.',
  ),
};

/** Optional, yet in every example of the guide: leaving the key out earns a warning. */
const USUAL = new Set(['reservationHolderId', 'name', 'boardTypeId', 'boardTypeName', 'description']);

const stem = (key: string): string => key.toLowerCase().replace(/[_-]/g, '').replace(/s$/, '');

/** The value of a field, under its own name or a near miss of it. */
export function fieldOf(place: Place, object: JsonObject, name: string, also?: string): unknown {
  const key =
    [name, also].find((spelling) => spelling && spelling in object) ??
    Object.keys(object).find((sent) => stem(sent) === stem(name) || stem(sent) === stem(also ?? name));
  if (key === undefined) return undefined;
  const onlyCase = key.toLowerCase() === name.toLowerCase() || key.toLowerCase() === also?.toLowerCase();
  const cause = /^[A-Z]/.test(key)
    ? "The keys are in PascalCase, .NET's default."
    : key.includes('_')
      ? 'The keys are in snake_case.'
      : undefined;
  place.field(name).judge(onlyCase ? rules.keyCase : rules.fields, key === name || key === also, () => ({
    expected: `the key "${name}"`,
    actual: `the key ${quote(key)}`,
    cause,
    fault: cause ?? name,
  }));
  return object[key];
}

function unreadable(schema: Schema): unknown {
  if (schema.items) return UNREADABLE;
  if (schema.properties)
    return Object.fromEntries(Object.entries(schema.properties).map(([name, field]) => [name, unreadable(field)]));
  return schema['x-kind'] === 'money' || schema['x-kind'] === 'count' ? Number.NaN : undefined;
}

/** Moves a component's `guest` list from beside `room` into it. */
function withGuestsInRoom(place: Place, component: JsonObject): JsonObject {
  const { room } = component;
  const beside = component.guest ?? component.guests;
  if (!isObject(room) || !beside || Object.keys(room).some((key) => stem(key) === 'guest')) return component;
  place
    .field('room')
    .field('guest')
    .judge(rules.fields, false, () => ({
      expected: 'the guests inside room',
      actual: 'nothing',
      cause: 'guest is beside room. It belongs in it.',
      fault: 'guest',
    }));
  return { ...component, room: { ...room, guest: beside } };
}

/** An optional field is owed all the same when the field that goes with it has a value. */
function isOwed(name: string, sent: JsonObject): boolean {
  if (name === 'boardTypeName') return !isEmpty(sent.boardTypeId) && String(sent.boardTypeId) !== '0';
  if (name === 'boardTypeId') return !isEmpty(sent.boardTypeName);
  return name === 'name' && sent.isACompany === true;
}

function readObject(place: Place, schema: Schema, given: JsonObject): JsonObject {
  const sent = schema.properties?.room ? withGuestsInRoom(place, given) : given;
  const named = sent.currency ?? sent.Currency;
  const currency = typeof named === 'string' ? named.toUpperCase() : place.currency;
  const parsed: JsonObject = {};
  // An object with most of its fields missing is one fault, not one for each.
  const { required = [] } = schema;
  const hollow = required.length > 2 && required.filter((name) => name in sent).length <= required.length / 2;
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    const value = fieldOf(place, sent, name, field['x-also']);
    const here = place.field(name, currency);
    const complaint = (): { expected: string; actual: string; fault: string } => ({
      expected: expectation(field),
      actual: quote(value),
      fault: hollow ? `most of ${place.name}` : name,
    });
    // Until check-in a booking may have no room yet. Whether it has by then is judged with the reservation.
    if (required.includes(name) && schema.title === 'Room' && name === 'roomName' && isEmpty(value))
      parsed[name] = null;
    else if (required.includes(name)) {
      parsed[name] = here.judge(rules.fields, !isEmpty(value), complaint)
        ? readShape(here, field, value)
        : unreadable(field);
    }
    if (required.includes(name)) continue;
    if (
      USUAL.has(name) &&
      !here.judge(isOwed(name, sent) ? rules.fields : rules.usualFields, value !== undefined, complaint)
    ) {
      place.findings.distrusted.add(name);
    }
    // Null for "there, and empty"; undefined for "this PMS does not show it".
    if (value !== undefined) parsed[name] = isEmpty(value) ? null : readShape(here, field, value);
  }
  return parsed;
}

/** The guide wraps some lists in an object and not others, and vendors mix them up. */
function rewrapped(schema: Schema, value: unknown): unknown {
  if (schema.items) {
    if (!isObject(value)) return undefined;
    const [only, second] = Object.values(value);
    return Array.isArray(only) && second === undefined ? only : [value];
  }
  const [name, another] = Object.keys(schema.properties ?? {});
  if (name && !another) return { [name]: value };
  return Array.isArray(value) && isObject(value[0]) ? value[0] : undefined;
}

export function readShape(place: Place, schema: Schema, sent: unknown): unknown {
  const { items, properties } = schema;
  if (place.isBlank(sent)) return unreadable(schema);
  if (!items && !properties) return readValue(place, schema, sent);
  const value = judgeType(place, schema, sent, items ? Array.isArray(sent) : isObject(sent))
    ? sent
    : sent && rewrapped(schema, sent);
  if (items && Array.isArray(value)) return value.map((item, index) => readShape(place.item(index), items, item));
  return properties && isObject(value) ? readObject(place, schema, value) : unreadable(schema);
}
