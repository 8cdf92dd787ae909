// Compares a kiosk's request with the guide, and returns the first difference.
import { expectation } from '../../../contract/expectation.js';
import { plain, type Schema } from '../../../contract/fields.js';
import {
  isEmpty,
  isObject,
  type JsonObject,
  nestsDeeperThan,
  parseJson,
  pathText,
  quote,
} from '../../../contract/json.js';
import { limits } from '../../../contract/limits.js';
import { choiceLacking, type Operation, operationList } from '../../../contract/operations/index.js';
import { InvalidField, validate } from '../../../contract/parse.js';
import { declaredName, tidy } from '../../../contract/tidy.js';
import { isBlanked, withoutBlanks } from '../../transcript/blanks.js';
import { fieldsOf } from '../../transcript/gist.js';
import type { Recorded } from '../ledger/call.js';
import { codeLists } from '../reading/code-lists.js';
import { type FieldLocation, showValue } from '../reading/show-value.js';

export interface RequestDefect {
  /** What went wrong, in one sentence. */
  problem: string;
  path: string;
  expected: string;
  actual: string;
  /** Defects with the same variant are one finding. */
  variant: string;
}

export interface RequestCheck {
  /** False with no `defect` if a capture tool blanked a value that the request needs. */
  isValid: boolean;
  defect?: RequestDefect;
  /** Wrong values that the PMS may store and return later. */
  wrongValues: [field: string, value: unknown][];
}

const LIMITS = ['maxLength', 'maxItems', 'maximum'];

/** The size limits apply only to the reference PMS. A kiosk does not have to keep them. */
const schemas = new Map(
  operationList.map((operation): [Operation, Schema] => [
    operation,
    JSON.parse(JSON.stringify(operation.request, (name, value) => (LIMITS.includes(name) ? undefined : value))),
  ]),
);

const ROOT: FieldLocation = { path: '$', name: '' };

export function checkRequest(operation: Operation, { request, captured }: Recorded): RequestCheck {
  const { title } = operation;
  const schema = schemas.get(operation) ?? plain(operation.request);
  const hasBody = request.method !== 'GET';
  const wrongValues: RequestCheck['wrongValues'] = [];
  const invalid = (defect?: RequestDefect): RequestCheck => ({ isValid: false, defect, wrongValues });

  const wrongField = (location: FieldLocation, expected: string, value: unknown): RequestDefect => ({
    problem: `The kiosk sent ${title} with a missing or invalid ${location.name}.`,
    path: location.path,
    expected,
    actual: showValue(location, value),
    variant: `${title} ${location.name}`,
  });

  const wrongRequest = (problem: string, expected: string, actual: string): RequestDefect => ({
    problem,
    path: '$',
    expected,
    actual,
    variant: `${title} ${expected}`,
  });

  function checkValue(location: FieldLocation, field: Schema, value: unknown): RequestDefect | undefined {
    const { 'x-kind': kind, 'x-code': code } = field;
    if (isEmpty(value) || (captured && isBlanked(value))) return undefined;
    if (hasBody && kind === 'money' && typeof value !== 'number') return wrongField(location, 'a number', value);
    if (hasBody && kind === 'flag' && typeof value !== 'boolean') return wrongField(location, 'true or false', value);
    const list = code && codeLists[code];
    if (!list || list.has(String(value))) return undefined;
    wrongValues.push([location.name, value]);
    // A code such as the country UK is less serious than other wrong codes. A kiosk may send it.
    const isTolerated = list.classify(String(value)).kind !== list.kind;
    return isTolerated ? undefined : wrongField(location, list.expected, value);
  }

  /** Finds the mistakes that the reference PMS accepts, but another PMS may refuse. */
  function* strictDefects(location: FieldLocation, field: Schema, value: unknown): Generator<RequestDefect> {
    const { properties, items } = field;
    const { path } = location;
    if (items && Array.isArray(value)) {
      for (const [index, item] of value.entries())
        yield* strictDefects({ ...location, path: `${path}[${index}]` }, items, item);
    } else if (properties && isObject(value)) {
      for (const [key, child] of Object.entries(value)) {
        const name = declaredName(properties, key);
        const childField = name && properties[name];
        if (!childField) continue;
        if (key !== name && key !== childField['x-also'])
          yield {
            problem: `The kiosk sent ${title} with the field name ${name} spelled differently.`,
            path,
            expected: `the key "${name}"`,
            actual: quote(key),
            variant: `${title} ${location.name}`,
          };
        yield* strictDefects({ path: `${path}.${name}`, name }, childField, child);
      }
    } else {
      const defect = checkValue(location, field, value);
      if (defect) yield defect;
    }
  }

  const sent = hasBody ? parseJson(request.body ?? '') : fieldsOf(request);
  if (!isObject(sent) || nestsDeeperThan(sent, limits.nesting)) {
    const problem = `The kiosk sent ${title} without a valid JSON object.`;
    return invalid(wrongRequest(problem, 'a JSON object as the body', request.body ? 'something else' : 'no body'));
  }
  const [defect] = strictDefects(ROOT, schema, sent);
  if (defect) return invalid(defect);
  const tidied = tidy(schema, sent) as JsonObject;
  const choices = choiceLacking(operation, tidied);
  if (choices) {
    const problem = `The kiosk sent ${title} without the required fields.`;
    return invalid(wrongRequest(problem, choices, Object.keys(tidied).join(', ') || 'nothing'));
  }
  try {
    validate(schema, captured ? withoutBlanks(tidied) : tidied);
    return { isValid: true, wrongValues };
  } catch (error) {
    if (!(error instanceof InvalidField)) throw error;
    const { path } = error;
    const value = path.reduce<unknown>((parent, step) => Reflect.get(Object(parent), step), tidied);
    if (captured && isBlanked(value)) return invalid();
    const field = path.reduce<Schema>((parent, step) => parent.items ?? parent.properties?.[step] ?? {}, schema);
    const name = path.findLast((step) => typeof step === 'string') ?? 'body';
    wrongValues.push([name, value]);
    return invalid(wrongField({ path: `$.${pathText(path)}`, name }, `${name} as ${expectation(field)}`, value));
  }
}
