// The parts of the kiosk's OpenAPI document that are the same in 3.0 and 3.1.
import { refused, success } from './envelope.js';
import { plain, type Schema } from './fields.js';
import type { JsonObject } from './json.js';
import { jsonContent, reference } from './openapi-parts.js';
import { moduleNames, moduleTitles } from './operation.js';
import { type Operation, operationList } from './operations/index.js';
import { Refusal } from './refusal.js';
import { type Reason, returnCodes } from './return-codes.js';

/** The refusals that any operation can return, one for each HTTP status. */
const protocolErrors: Reason[] = [
  'invalidRequest',
  'keyRefused',
  'notImplemented',
  'wrongMethod',
  'tooLarge',
  'throttled',
  'serverError',
  'unavailable',
];

/** What differs between the versions of OpenAPI. */
export interface Dialect {
  openapi: string;
  license: JsonObject;
  /** Sentences to add to the description of the API. */
  notes: string[];
  /** The named schemas. `body` and `reply` add to them. */
  schemas: JsonObject;
  parameters(operation: Operation): JsonObject[];
  body(operation: Operation): JsonObject;
  reply(operation: Operation): JsonObject;
  refusal(returnCode: JsonObject): JsonObject;
}

/** The name of one of an operation's schemas, such as NewGuestRequest. */
export const schemaName = ({ name }: Operation, part: 'Request' | 'Result' | 'Success' | 'Reply'): string =>
  name.charAt(0).toUpperCase() + name.slice(1) + part;

export const namedRequest = (operation: Operation): Schema => ({
  title: schemaName(operation, 'Request'),
  ...plain(operation.request),
});

export function namedResult(operation: Operation): Schema {
  const result = plain(operation.result);
  return result.properties ? { title: schemaName(operation, 'Result'), ...result } : result;
}

/** An operation's example replies, by name. The first is a success. */
export function exampleReplies({ example, emptyResult, refusals = [] }: Operation): Record<string, unknown> {
  return {
    success: success(example.result),
    ...(emptyResult && { nothingFound: success({ ...emptyResult, currency: 'EUR' }) }),
    ...Object.fromEntries(refusals.map((reason) => [reason, refused(new Refusal(reason))])),
  };
}

export const describeOperation = ({ summary, needsOneOf, section }: Operation): string =>
  [
    summary,
    needsOneOf && `It needs ${needsOneOf.map((names) => names.join(' and ')).join(', or ')}.`,
    `Guide section ${section}.`,
  ]
    .filter(Boolean)
    .join(' ');

function operationObject(operation: Operation, dialect: Dialect): JsonObject {
  const { name, title, module, method } = operation;
  const input =
    method === 'GET'
      ? { parameters: dialect.parameters(operation) }
      : { requestBody: { required: true, content: dialect.body(operation) } };
  return {
    operationId: name,
    tags: [moduleTitles[module]],
    summary: title,
    description: describeOperation(operation),
    ...input,
    responses: {
      200: {
        description: "Success, or the hotel's refusal.",
        content: dialect.reply(operation),
      },
      ...Object.fromEntries(
        protocolErrors.map((reason) => [returnCodes[reason].status, reference('responses', reason)]),
      ),
    },
  };
}

export function documentIn(dialect: Dialect, version: string): JsonObject {
  const paths: Record<string, JsonObject> = {};
  for (const operation of operationList) {
    paths[operation.path] = {
      ...paths[operation.path],
      [operation.method.toLowerCase()]: operationObject(operation, dialect),
    };
  }
  const codeTable = Object.values(returnCodes).map(
    ({ code, status, meaning }) => `| ${code} | ${status} | ${meaning} |`,
  );
  const returnCode = {
    maximum: -1,
    description: [
      'The guide defines -1, -2 and -3. The others are those of the reference PMS.\n',
      '| Code | HTTP | Meaning |',
      '|---|---|---|',
      ...codeTable,
    ].join('\n'),
  };
  const errorResponse = (reason: Reason): JsonObject => ({
    description: `${returnCodes[reason].meaning}.`,
    content: jsonContent(reference('schemas', 'Refusal'), { [reason]: refused(new Refusal(reason)) }),
  });
  return {
    openapi: dialect.openapi,
    info: {
      title: 'PMS API for Roommatik kiosks',
      version,
      description: [
        "The 24 operations that a Roommatik check-in kiosk calls on a hotel's PMS. Dates are the hotel's local time. Written from Roommatik's integration guide by roommatik-pms, which is independent of Roommatik.",
        ...dialect.notes,
      ].join(' '),
      contact: { name: 'roommatik-pms' },
      license: dialect.license,
    },
    servers: [{ url: 'http://127.0.0.1:8080', description: 'The reference PMS' }],
    security: [{ ApiKey: [] }],
    tags: moduleNames.map((module) => ({
      name: moduleTitles[module],
      description: module === 'basic' ? 'Required.' : 'Optional.',
    })),
    paths,
    components: {
      securitySchemes: { ApiKey: { type: 'apiKey', in: 'header', name: 'API-Key' } },
      responses: Object.fromEntries(protocolErrors.map((reason) => [reason, errorResponse(reason)])),
      schemas: {
        ...dialect.schemas,
        Refusal: dialect.refusal(returnCode),
      },
    },
  };
}
