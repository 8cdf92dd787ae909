// Reads the reply that a web framework sends for a request that fails its validation. Only the JSON shape decides.
import { isObject, type JsonObject, nestsDeeperThan, parseJson } from '../../contract/json.js';
import type { Exchange } from './exchange.js';
import { fieldsOf, gistOf } from './gist.js';
import { splitBody } from './stray-text.js';

export interface FieldError {
  /** Empty for an error about the whole request. */
  field: string;
  message: string;
}

export interface ValidationError {
  /** The general message and the error of each field. The redactor must still remove keys and known private values. */
  reason: string;
  fields: string[];
}

const LIST_NAME = /^((field|validation)_?)?errors$|^(model_?state|violations)$/i;
const FIELD_NAME = /^(field|property_?(name|path))$/i;
const MESSAGE_NAME = /^((default|error)_?)?message$/i;
const ECHO_NAME = /^(rejected|attempted|invalid)_?value$/i;
const ENVELOPE_PART = /^(result|description|(pms|user)_?message)$/i;
/** Text in quotes or brackets, a date, or a word with many digits. */
const POSSIBLE_VALUE =
  /(?<![\p{L}\p{N}])(?:'.{1,300}?'|".{1,300}?"|“.{1,300}?”|«.{1,300}?»|\[.{1,300}?\])(?![\p{L}\p{N}])|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|[\p{L}\d-]{0,40}\d{4}[\p{L}\d-]{0,40}/gu;
const MOST_FIELDS = 10;
const LONGEST_MESSAGE = 2000;

const isText = (value: unknown): value is string => typeof value === 'string';
const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const textNamed = (object: JsonObject, name: RegExp): string | undefined =>
  Object.entries(object)
    .flatMap(([key, value]) => (name.test(key) && isText(value) ? value : []))
    .find(Boolean);

export const isValidationStatus = (status: number | undefined): boolean => status === 400 || status === 422;

/** The framework repeats the request's value in this field. */
export const isEchoField = (name: string): boolean => ECHO_NAME.test(name);

/** Spring sends a list of objects. ASP.NET and Laravel send an object that has a list of messages for each field. */
export function fieldErrorsIn(value: unknown, name: string): FieldError[] | undefined {
  const isNamedList = LIST_NAME.test(name);
  if (!isNamedList && name !== '' && !ENVELOPE_PART.test(name)) return undefined;
  const errors = Array.isArray(value)
    ? value.map((item) => {
        if (!isObject(item)) return isNamedList && isText(item) ? { field: '', message: item } : undefined;
        const message = textNamed(item, MESSAGE_NAME);
        return message ? { field: textNamed(item, FIELD_NAME) ?? '', message } : undefined;
      })
    : Object.entries(isObject(value) ? value : {}).flatMap(([field, messages]) => {
        if (LIST_NAME.test(field)) return undefined;
        if (isNamedList && isText(messages)) return { field, message: messages };
        return Array.isArray(messages) && messages.every(isText)
          ? messages.map((message) => ({ field, message }))
          : undefined;
      });
  return errors.length > 0 && errors.every((error) => error !== undefined) ? errors : undefined;
}

/** A message can quote a value in another format, or a stored value that no exchange contains. */
export function withoutEchoes(message: string, field: string, { request }: Exchange): string {
  // The redactor does not search for values that are as short as these names.
  const shortNames = JSON.stringify(fieldsOf(request), (_key, value) =>
    isObject(value) && nestsDeeperThan(value, 64) ? undefined : value,
  )?.match(/(?<=name\d?":")\p{L}{2}(?=")/giu);
  const isFieldName = (text: string): boolean => letters(field).endsWith(letters(text));
  return message
    .slice(0, LONGEST_MESSAGE)
    .replace(POSSIBLE_VALUE, (text) => (isFieldName(text) ? text : 'REDACTED'))
    .replace(/\p{L}+/gu, (word) => (shortNames?.includes(word) ? 'REDACTED' : word));
}

/** The body, and each part of an envelope that can contain the framework's error, also as a JSON string. */
function placesIn(json: unknown): unknown[] {
  const parts = Object.entries(isObject(json) ? json : {}).filter(([name]) => ENVELOPE_PART.test(name));
  return [json, ...parts.map(([, value]) => (isText(value) ? parseJson(value) : value))];
}

export function validationErrorOf(exchange: Exchange): ValidationError | undefined {
  const { status, returnCode } = gistOf(exchange);
  if (!isValidationStatus(status) && !(status < 300 && (returnCode ?? 0) < 0)) return undefined;
  const places = placesIn(splitBody(exchange.reply?.body ?? '').json);
  const objects = places.filter(isObject);
  const errors = [
    ...objects.flatMap((object) => Object.entries(object).map(([name, value]) => fieldErrorsIn(value, name))),
    ...places.map((place) => fieldErrorsIn(place, '')),
  ].find(Boolean);
  const generalMessage = (names: RegExp[]): string | undefined =>
    names.flatMap((name) => objects.flatMap((object) => textNamed(object, name) ?? []))[0];
  const general = generalMessage([/^detail$/i, /^message$/i, /^title$/i, /^error$/i]);
  if (!errors && !(general && isValidationStatus(status))) return undefined;
  const description = generalMessage([/^description$/i]);
  const heading = general ?? (description && parseJson(description) === undefined ? description : '');
  const all = errors ?? [];
  const lines = all
    .slice(0, MOST_FIELDS)
    .map(({ field, message }) => `${field && `${field}: `}${withoutEchoes(message, field, exchange)}`);
  if (all.length > MOST_FIELDS) lines.push(`and ${all.length - MOST_FIELDS} more`);
  // The fields come first, because a report shortens a long text.
  const reason = [lines.join('; '), heading && withoutEchoes(heading, '', exchange)].filter(Boolean);
  return {
    reason: reason.length > 1 ? `${reason[0]} (${reason[1]})` : reason.join(''),
    fields: [...new Set(all.flatMap(({ field }) => field || []))],
  };
}
