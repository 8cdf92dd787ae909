// Whose fault is it? A request that departs from the guide is the kiosk's, and what the PMS makes of it is not judged.
import { expectation } from '../../../contract/expectation.js';
import { plain, type Schema } from '../../../contract/fields.js';
import {
  cutShort,
  isEmpty,
  isObject,
  type JsonObject,
  nestsDeeperThan,
  parseJson,
  pathText,
  quote,
} from '../../../contract/json.js';
import { limits } from '../../../contract/limits.js';
import { choiceLacking, type Operation, operationList, operations } from '../../../contract/operations/index.js';
import { InvalidField, validate } from '../../../contract/parse.js';
import { declaredName, tidy } from '../../../contract/tidy.js';
import { isBlanked, withoutBlanks } from '../../transcript/blanks.js';
import { fieldsOf, gistOf } from '../../transcript/gist.js';
import type { Analyzer } from '../analyzer.js';
import type { Finding, Occurrence } from '../diagnosis/finding.js';
import type { Recorded } from '../ledger/call.js';
import { Recent } from '../ledger/recent.js';
import { Findings, toFinding } from '../rules/findings.js';
import { about } from '../rules/legacy-rule.js';
import { codeLists } from '../rules/wire/codes.js';
import { Place } from '../rules/wire/place.js';

export const rules = {
  key: about('2').must(
    'kiosk.key',
    'A request carries an API-Key that the PMS takes.',
    "Set the PMS's key in the kiosk.",
  ),
  path: about('6-9').must(
    'kiosk.path',
    "A request under /v2 is one of the 24 operations, by that operation's method.",
    "Check the kiosk's version, and that its URL ends before /v2.",
  ),
  request: about('6-9').must(
    'kiosk.request',
    "A request has the fields of its operation, in the guide's spelling, types, dates and codes.",
    'Send this finding to Roommatik.',
  ),
};

const LIMITS = ['maxLength', 'maxItems', 'maximum'];

/** Our limits bind the reference, and no kiosk. */
const schemas = new Map(
  operationList.map((operation): [Operation, Schema] => [
    operation,
    JSON.parse(JSON.stringify(operation.request, (name, value) => (LIMITS.includes(name) ? undefined : value))),
  ]),
);

/** What the lenient reading forgives, and a PMS need not. Returns false at the first departure. */
function walk(place: Place, schema: Schema, value: unknown, inBody: boolean, echoes: Findings['echoes']): boolean {
  const { properties, items, 'x-kind': kind, 'x-code': code } = schema;
  const holds = (is: boolean, expected: string, actual = (): string => place.show(value)): boolean =>
    place.judge(rules.request, is, () => ({
      expected,
      actual: actual(),
      fault: `${place.exchange.operation} ${place.name}`,
    }));
  if (items && Array.isArray(value))
    return value.every((item, index) => walk(place.item(index), items, item, inBody, echoes));
  if (properties && isObject(value))
    return Object.entries(value).every(([key, child]) => {
      const name = declaredName(properties, key);
      const field = name && properties[name];
      if (!field) return true;
      const isSpelled = holds(key === name || key === field['x-also'], `the key "${name}"`, () => quote(key));
      return isSpelled && walk(place.field(name), field, child, inBody, echoes);
    });
  if (isEmpty(value) || (place.exchange.captured && isBlanked(value))) return true;
  if (inBody && kind === 'money') return holds(typeof value === 'number', 'a number');
  if (inBody && kind === 'flag') return holds(typeof value === 'boolean', 'true or false');
  const list = code && codeLists[code];
  if (!list || list.has(String(value))) return true;
  echoes.set(`${place.name} ${value}`, true);
  return holds(list.doubtful?.(String(value)) ?? false, list.expected);
}

/** Can the request be taken at its word? `kiosk` is told why not, and `pms` what a reply may only be repeating. */
export function isSound(operation: Operation, exchange: Recorded, kiosk: Findings, pms: Findings): boolean {
  const { request, captured } = exchange;
  const place = new Place(kiosk, exchange, '');
  const schema = schemas.get(operation) ?? plain(operation.request);
  const departs = (expected: string, actual: string, path = '$'): boolean =>
    kiosk.judge(rules.request, false, { expected, actual, path, fault: `${operation.name} ${expected}` });
  const inBody = request.method !== 'GET';
  const sent = inBody ? parseJson(request.body ?? '') : fieldsOf(request);
  if (!isObject(sent) || nestsDeeperThan(sent, limits.nesting))
    return departs('a JSON object as the body', request.body ? 'something else' : 'no body');
  if (!walk(place, schema, sent, inBody, pms.echoes)) return false;
  const tidied = tidy(schema, sent) as JsonObject;
  const choices = choiceLacking(operation, tidied);
  if (choices) return departs(choices, Object.keys(tidied).join(', ') || 'nothing');
  try {
    validate(schema, captured ? withoutBlanks(tidied, pms.distrusted) : tidied);
    return true;
  } catch (error) {
    if (!(error instanceof InvalidField)) throw error;
    const { path } = error;
    const value = path.reduce<unknown>((parent, step) => Reflect.get(Object(parent), step), tidied);
    const field = path.reduce<Schema>((parent, step) => parent.items ?? parent.properties?.[step] ?? {}, schema);
    if (captured && isBlanked(value)) return false;
    const name = String(path.at(-1));
    pms.echoes.set(`${name} ${value}`, true);
    return departs(`${name} as ${expectation(field)}`, place.field(name).show(value), `$.${pathText(path)}`);
  }
}

export class RequestScreen {
  private readonly kiosk = new Findings();
  private readonly acceptedKeys = new Recent<string, true>(100);

  constructor(private readonly analyzer: Analyzer) {}

  /** Checks the kiosk's side of an exchange, and marks the exchange if the PMS cannot be judged by it. */
  screen(exchange: Recorded): Occurrence[] {
    const occurrences: Occurrence[] = [];
    this.kiosk.onBroken = (finding, isFirst) => occurrences.push({ finding: toFinding(finding), isFirst });
    this.judge(exchange);
    return occurrences;
  }

  findings(): Finding[] {
    return this.kiosk.all().map(toFinding);
  }

  /** Judges the kiosk's side. False if this is no operation. */
  private judge(exchange: Recorded): boolean {
    const { operation, request, reply } = exchange;
    this.kiosk.current = exchange;
    if (!operation) {
      const actual = `${request.method} ${new URL(request.url).pathname}`;
      return this.kiosk.judge(rules.path, false, {
        expected: 'an operation',
        actual,
        fault: cutShort(actual, 80),
      });
    }
    const key = request.headers['API-Key'] ?? '';
    const isTurnedAway = reply?.status === 401 || reply?.status === 403;
    this.kiosk.judge(rules.key, exchange.key !== 'none' && !isTurnedAway, () => ({
      expected: 'a key that the PMS takes',
      actual: exchange.key === 'none' ? 'none' : `one that gets HTTP ${reply?.status}`,
    }));
    if (exchange.key === 'right' && reply && (isTurnedAway || !this.acceptedKeys.has(key))) {
      // A PMS may refuse a key as it refuses anything else. Until it has taken one, a refusal may be about that.
      const { returnCode = 0 } = gistOf(exchange);
      if (isTurnedAway || (returnCode < 0 && reply.status < 500)) exchange.key = 'wrong';
      else if (reply.status < 300) this.acceptedKeys.set(key, true);
    }
    if (!exchange.tag && !isSound(operations[operation], exchange, this.kiosk, this.analyzer.findings))
      exchange.tag = { kind: 'unjudged', what: 'invalid-request' };
    return true;
  }
}
