// The Postman collection and environment, with this PMS's operations, settings and replies.
import { STATUS_CODES } from 'node:http';
import { moduleTitles } from '../../contract/operation.js';
import { type Operation, operationAt } from '../../contract/operations/index.js';
import type { Role } from '../conformance/visits/test-bookings.js';
import { postmanCollection } from '../postman/collection.js';
import { variableFor } from '../transcript/curl.js';
import type { Exchange } from '../transcript/exchange.js';
import type { Contents } from './contents.js';
import { examplesOf } from './examples.js';
import { inventedBody, inventedValue } from './invented-values.js';

interface Pair {
  key: string;
  value: string;
}
interface Request {
  method: string;
  header: Pair[];
  url: { path: string[] };
}
interface Item {
  request: Request;
  response: object[];
}
interface Collection {
  info: object;
  item: { name: string; item: Item[] }[];
}

/** What a run of the collection does to the test bookings. */
export function effectOfRun({ offered }: Contents): string {
  const has = (wanted: Operation['module']): boolean => offered.some(({ module }) => module === wanted);
  const always = 'A run of the collection adds one guest and a payment of 3 to the booking in bookingCode.';
  if (has('walk-in')) return `${always} It also creates a walk-in. The test bookings can be used again.`;
  if (has('stay')) return `${always} It then checks that booking out, so the booking cannot be used again.`;
  return `${always}${has('upselling') ? ' It also adds extras.' : ''} The test bookings can be used again.`;
}

function variablesOf({ report, bookings, headerNames }: Contents): (Pair & { type: 'default' | 'secret' })[] {
  const codeFor = (wanted: Role): string =>
    bookings.find(({ role, rooms }) => role === wanted && rooms.length > 0)?.code ?? '';
  return [
    { key: 'baseUrl', value: report.url, type: 'default' },
    ...['apiKey', ...headerNames.map(variableFor)].map((key) => ({ key, value: '', type: 'secret' as const })),
    { key: 'bookingCode', value: codeFor('bookingCode'), type: 'default' },
    { key: 'multiRoomCode', value: codeFor('multiRoomCode'), type: 'default' },
  ];
}

function exampleOf(name: string, { request, reply }: Exchange, { method, header, url }: Request): object {
  const query = [...new URL(request.url).searchParams].map(([key, value]) => ({
    key,
    value: encodeURIComponent(String(inventedValue(key, value))),
  }));
  const search = query.map(({ key, value }, index) => `${index ? '&' : '?'}${key}=${value}`).join('');
  const contentType = reply?.headers['content-type'];
  return {
    name,
    originalRequest: {
      method,
      header,
      url: { raw: `{{baseUrl}}/${url.path.join('/')}${search}`, host: ['{{baseUrl}}'], path: url.path, query },
      ...(request.body && {
        body: { mode: 'raw', raw: inventedBody(request.body), options: { raw: { language: 'json' } } },
      }),
    },
    status: STATUS_CODES[reply?.status ?? 0],
    code: reply?.status,
    _postman_previewlanguage: 'json',
    header: contentType ? [{ key: 'Content-Type', value: contentType }] : [],
    body: inventedBody(reply?.body ?? ''),
  };
}

/** Gives no item if the PMS does not offer the operation. */
function ownItem(item: Item, { offered, calls, headerNames }: Contents): Item | [] {
  const operation = operationAt(item.request.method, `/${item.request.url.path.join('/')}`);
  if (!operation || !offered.includes(operation)) return [];
  const replaced = headerNames.map((name) => name.toLowerCase());
  const header = [
    ...item.request.header.filter(({ key }) => !replaced.includes(key.toLowerCase())),
    ...headerNames.map((key) => ({ key, value: `{{${variableFor(key)}}}` })),
  ];
  const request = { ...item.request, header };
  const response = [...examplesOf(operation, calls)].map(([name, { exchange }]) => exampleOf(name, exchange, request));
  return { ...item, request, response };
}

export function packCollection(contents: Contents): object {
  const whole = postmanCollection() as Collection;
  const description = [
    "The operations of this PMS, as one guest's visit. Run the collection from top to bottom, on the arrival day of the test bookings.",
    'Set `apiKey` and any other empty secret in the environment. Their values are sent separately.',
    effectOfRun(contents),
    "The examples are this PMS's own replies. The personal data in them is invented.",
    'Made by roommatik-pms, which is independent of Roommatik.',
  ].join('\n\n');
  return {
    ...whole,
    info: { ...whole.info, name: `${contents.report.name ?? 'PMS'} API for Roommatik kiosks`, description },
    item: whole.item
      .filter(({ name }) => contents.offered.some(({ module }) => moduleTitles[module] === name))
      .map((folder) => ({ ...folder, item: folder.item.flatMap((item) => ownItem(item, contents)) })),
    variable: variablesOf(contents).map(({ key, value }) => ({ key, value })),
  };
}

export const packEnvironment = (contents: Contents): object => ({
  name: `${contents.report.name ?? 'PMS'} test system`,
  values: variablesOf(contents).map((variable) => ({ ...variable, enabled: true })),
  _postman_variable_scope: 'environment',
});
