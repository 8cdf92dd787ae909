// Everything that a developer needs to build one operation.
import { refused, success } from '../../contract/envelope.js';
import { plain } from '../../contract/fields.js';
import { moduleTitles } from '../../contract/operation.js';
import { choiceLacking, isWrite, type Operation, type OperationName } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { type Reason, returnCodes } from '../../contract/return-codes.js';
import { topicsOfWrite } from '../conformance/ledger/effects.js';
import { buildOrder } from '../conformance/reports/order.js';
import { ruleList, rulesNamed } from '../conformance/rules/index.js';
import type { Rule } from '../conformance/rules/rule.js';
import { nameForFlag } from '../conformance/scope.js';
import { invocation } from '../setup/invocation.js';
import { fieldTable, hasFields, hasIds, hasOptional } from './field-table.js';
import { paragraph, section, table, verbatim, wrapped } from './layout.js';

/** A rule names one operation. These operations must also follow a rule that names another one. */
const sharedRules: Partial<Record<OperationName, string[]>> = {
  cancelCheckIn: ['multi-room.check-in'],
  guestTypes: ['offers.lists'],
  boardTypes: ['offers.lists'],
  timeSlots: ['offers.lists'],
  rates: ['offers.lists', 'catalogue.quotable'],
  totalPrice: ['catalogue.board-price', 'catalogue.quotable'],
  upselling: ['charge.once'],
  extendStayOption: ['extension.failure-code'],
};

export const rulesOf = ({ name }: Operation): Rule[] => [
  ...ruleList.filter(({ operation }) => operation === name),
  ...(sharedRules[name] ?? []).flatMap(rulesNamed),
];

const json = (value: unknown): string => verbatim(JSON.stringify(value, null, 2));
const sentences = (rules: Rule[]): string => rules.map(({ text }) => wrapped(text, '  - ')).join('\n');
const changesBooking = ({ name }: Operation): boolean => name in topicsOfWrite;

function statusOf({ module, optional }: Operation): string {
  if (optional) return 'optional';
  return module === 'basic' ? 'required' : 'required if the PMS offers this module';
}

function requestFields(operation: Operation): string {
  const request = plain(operation.request);
  if (!hasFields(request)) return section('Request', paragraph('The request has no parameters and no body.'));
  const choice = choiceLacking(operation, {});
  return section(
    `Request fields (${operation.method === 'GET' ? 'query string' : 'JSON body'})`,
    fieldTable(request),
    hasOptional(request) && paragraph('A field that is not required may be absent, null or empty.'),
    choice && paragraph(`The request needs ${choice}.`),
  );
}

function replyFields(operation: Operation): string {
  const result = plain(operation.result);
  return section(
    'Reply fields',
    paragraph(
      'The reply is a JSON object with returnCode (0 for success), description, result, pmsMessage and userMessage.',
    ),
    fieldTable({ properties: { result }, required: ['result'] }),
    [plain(operation.request), result].some(hasIds) &&
      paragraph('An id is a JSON string or a whole number. Accept both in a request.'),
  );
}

function exampleRequest({ method, path, example: { request } }: Operation): string {
  if (method !== 'GET')
    return `${verbatim(`${method} ${path}\nAPI-Key: YOUR_KEY\nContent-Type: application/json`)}\n\n${json(request)}`;
  const query = new URLSearchParams(
    Object.entries(request).map(([name, value]): [string, string] => [name, String(value)]),
  );
  return verbatim(`GET ${path}${query.size > 0 ? `?${query}` : ''}\nAPI-Key: YOUR_KEY`);
}

function afterwards(operation: Operation): string {
  if (!isWrite(operation)) return paragraph('This operation only reads. It must not change any booking.');
  const own = ruleList.filter((rule) => rule.operation === operation.name);
  if (!changesBooking(operation)) return sentences(own.filter(({ main }) => main));
  const readBack = own.filter(({ comparesState, level }) => comparesState && level === 'must');
  return sentences([...readBack, ...['read.current', 'effect.only-own'].flatMap(rulesNamed)]);
}

/** The guide defines only the codes -1, -2 and -3. */
const isInGuide = (reason: Reason): boolean => returnCodes[reason].code >= -3;

function refusals(operation: Operation): string {
  const reasons: Reason[] = [...(operation.refusals ?? []), 'keyRefused'];
  if (hasFields(plain(operation.request))) reasons.push('invalidRequest');
  const rows = reasons.map((reason) => {
    const { code, status, meaning } = returnCodes[reason];
    return [String(code), String(status), isInGuide(reason) ? 'the guide' : 'the reference PMS', meaning];
  });
  return section(
    'Refusals',
    paragraph('A refusal has a negative returnCode. Use the exact codes of the guide. You may choose the other codes.'),
    table([['returnCode', 'HTTP', 'Code from', 'When'], ...rows]),
    changesBooking(operation) && sentences(['refusal.unknown-id', 'refusal.no-effect'].flatMap(rulesNamed)),
    json(refused(new Refusal(reasons[0] ?? 'keyRefused'))),
  );
}

function rules(operation: Operation): string {
  const rows = rulesOf(operation).map(({ id, level, deep, text }) => [id, level, deep ? `${text} (--deep)` : text]);
  const general = ruleList.filter((rule) => !rule.operation).map(({ id }) => id);
  return section(
    'Rules (breaking "must" is a failure, breaking "should" is a warning)',
    table(rows),
    paragraph(`The general rules also apply: ${general.join(', ')}.`),
  );
}

export function operationPage(operation: Operation): string {
  const { title, method, path, module, summary, example, emptyResult } = operation;
  const [rule] = rulesOf(operation);
  return [
    section(
      `${title}: ${method} ${path}`,
      `${paragraph(summary)}\n${paragraph(`Guide section ${operation.section}. ${moduleTitles[module]} module. The operation is ${statusOf(operation)}.`)}`,
    ),
    requestFields(operation),
    replyFields(operation),
    section('Example request', exampleRequest(operation)),
    section('Example reply (HTTP 200)', json(success(example.result))),
    emptyResult &&
      section('Example reply if nothing is found (HTTP 200)', json(success({ ...emptyResult, currency: 'EUR' }))),
    section('What the kiosk expects afterwards', afterwards(operation)),
    refusals(operation),
    rules(operation),
    section(
      'Commands',
      verbatim(
        [
          `Check it:       ${invocation()} check URL --api-key KEY --booking-code CODE --operation ${nameForFlag(operation)}`,
          `Test bookings:  ${invocation()} explain bookings`,
          `Read a rule:    ${invocation()} explain ${rule?.id ?? 'wire.envelope'}`,
        ].join('\n'),
      ),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function operationIndex(): string {
  const rows = buildOrder.map((each) => [
    nameForFlag(each),
    moduleTitles[each.module],
    each.section,
    `${each.method} ${each.path}`,
  ]);
  return section(
    'The operations, in the order in which to build them',
    table([['Operation', 'Module', 'Guide', 'Request'], ...rows]),
    verbatim(`One operation:  ${invocation()} explain DateTime\nTest bookings:  ${invocation()} explain bookings`),
  );
}
