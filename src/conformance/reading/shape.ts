// Reads a result with its schema. If a field is misplaced, the reader records that and still uses the value.
import { expectation } from '../../../contract/expectation.js';
import type { Schema } from '../../../contract/fields.js';
import { isEmpty, isObject, type JsonObject, quote } from '../../../contract/json.js';
import { UNREADABLE } from '../ledger/call.js';
import { findValue, stemOf } from './keys.js';
import type { ReplyField } from './reply-field.js';
import { checkType, readValue } from './values.js';

/** These fields are optional, but every example in the guide has them. */
const USUAL_FIELDS = new Set(['reservationHolderId', 'name', 'boardTypeId', 'boardTypeName', 'description']);

/** A value in the shape of the schema that no rule compares. */
function placeholderFor(schema: Schema): unknown {
  if (schema.items) return UNREADABLE;
  if (schema.properties)
    return Object.fromEntries(Object.entries(schema.properties).map(([name, each]) => [name, placeholderFor(each)]));
  return schema['x-kind'] === 'money' || schema['x-kind'] === 'count' ? Number.NaN : undefined;
}

function skipUnreadable(field: ReplyField, schema: Schema): unknown {
  field.markUnreadable();
  return placeholderFor(schema);
}

/** If a component has its `guest` list next to `room`, this moves the list into `room`. */
function withGuestsInRoom(field: ReplyField, component: JsonObject): JsonObject {
  const { room } = component;
  const guests = component.guest ?? component.guests;
  if (!isObject(room) || !guests || Object.keys(room).some((key) => stemOf(key) === 'guest')) return component;
  const guestField = field.child('room').child('guest');
  guestField.check('field', false, () => ({ mistake: 'guests-outside-room', expected: 'an array', actual: 'nothing' }));
  return { ...component, room: { ...room, guest: guests } };
}

/** Some optional fields become required when a related field has a value. */
function isRequiredByOtherField(name: string, sent: JsonObject): boolean {
  if (name === 'boardTypeName') return !isEmpty(sent.boardTypeId) && String(sent.boardTypeId) !== '0';
  if (name === 'boardTypeId') return !isEmpty(sent.boardTypeName);
  return name === 'name' && sent.isACompany === true;
}

function readObject(parent: ReplyField, schema: Schema, given: JsonObject): JsonObject {
  const sent = schema.properties?.room ? withGuestsInRoom(parent, given) : given;
  const ownCurrency = sent.currency ?? sent.Currency;
  const currency = typeof ownCurrency === 'string' ? ownCurrency.toUpperCase() : parent.currency;
  const { required = [] } = schema;
  // If most fields of an object are missing, that is one defect of the object.
  const areMostMissing = required.length > 2 && required.filter((name) => name in sent).length <= required.length / 2;
  const parsed: JsonObject = {};
  for (const [name, fieldSchema] of Object.entries(schema.properties ?? {})) {
    const value = findValue(parent, sent, name, fieldSchema['x-also']);
    const field = parent.child(name, currency);
    const checkPresent = (kind: 'field' | 'usual-field', isPresent: boolean): boolean =>
      field.check(kind, isPresent, () => ({
        ...(areMostMissing ? { mistake: 'most-missing', field: parent.name } : { mistake: 'missing' }),
        expected: expectation(fieldSchema),
        actual: quote(value),
      }));
    // A booking may have no room before its check-in. The rule wire.fields checks the name after the check-in.
    const isUnassignedRoom = schema.title === 'Room' && name === 'roomName' && isEmpty(value);
    if (isUnassignedRoom) parsed[name] = null;
    else if (required.includes(name)) {
      const isPresent = checkPresent('field', !isEmpty(value));
      parsed[name] = isPresent ? readShape(field, fieldSchema, value) : skipUnreadable(field, fieldSchema);
    } else {
      const kind = isRequiredByOtherField(name, sent) ? 'field' : 'usual-field';
      if (USUAL_FIELDS.has(name) && !checkPresent(kind, value !== undefined)) field.markUnreadable();
      // null means that the field is empty. undefined means that this PMS does not send the field.
      if (value !== undefined) parsed[name] = isEmpty(value) ? null : readShape(field, fieldSchema, value);
    }
  }
  return parsed;
}

/** The guide wraps some lists in an object, and others not. This adds or removes the wrapper. */
function repairWrapper(schema: Schema, value: unknown): unknown {
  if (schema.items) {
    if (!isObject(value)) return undefined;
    const [only, second] = Object.values(value);
    return Array.isArray(only) && second === undefined ? only : [value];
  }
  const [name, another] = Object.keys(schema.properties ?? {});
  if (name && !another) return { [name]: value };
  return Array.isArray(value) && isObject(value[0]) ? value[0] : undefined;
}

export function readShape(field: ReplyField, schema: Schema, sent: unknown): unknown {
  const { items, properties } = schema;
  if (field.isNotFromPms(sent)) return skipUnreadable(field, schema);
  if (!items && !properties) return readValue(field, schema, sent);
  const hasRightType = checkType(field, schema, sent, items ? Array.isArray(sent) : isObject(sent));
  const value = hasRightType ? sent : sent && repairWrapper(schema, sent);
  if (items && Array.isArray(value)) return value.map((item, index) => readShape(field.item(index), items, item));
  return properties && isObject(value) ? readObject(field, schema, value) : skipUnreadable(field, schema);
}
