import { refused, success } from './envelope.js';
import { plain } from './fields.js';
import type { JsonObject } from './json.js';
import { Components, envelopeSchema, jsonContent, queryParameters, reference } from './openapi-parts.js';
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

/** For the two results whose format the guide does not define. */
const ANY_FORM = ['boolean', 'number', 'string', 'object', 'null'];

const emptyReservation = {
  description: 'Nothing was found. A PMS may also send null or {}.',
  type: ['object', 'null'],
  // Every field is listed, so a generated client can read both a found and an empty result with one type.
  properties: {
    reservationId: { type: ['string', 'integer', 'null'] },
    totalPrice: { type: ['number', 'null'] },
    currency: { type: ['string', 'null'] },
    partialPaymentsAllowed: { type: ['boolean', 'null'] },
    reservationHolder: { anyOf: [reference('schemas', 'ReservationHolder'), { type: 'null' }] },
    reservationComponent: { type: ['array', 'null'], items: reference('schemas', 'ReservationComponent'), maxItems: 0 },
  },
};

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

function operationObject(operation: Operation, components: Components): JsonObject {
  const { name, title, module, method, request, result, emptyResult, example } = operation;
  const found = components.publish({ type: ANY_FORM, ...plain(result) });
  const succeeded = envelopeSchema(
    { const: 0 },
    emptyResult ? { anyOf: [found, reference('schemas', 'EmptyReservation')] } : found,
  );
  const input =
    method === 'GET'
      ? { parameters: queryParameters(plain(request), example.request) }
      : {
          requestBody: {
            required: true,
            content: jsonContent(components.publish(plain(request)), { request: example.request }),
          },
        };
  return {
    operationId: name,
    tags: [moduleTitles[module]],
    summary: title,
    description: describeOperation(operation),
    ...input,
    responses: {
      200: {
        description: "Success, or the hotel's refusal.",
        content: jsonContent({ anyOf: [succeeded, reference('schemas', 'Refusal')] }, exampleReplies(operation)),
      },
      ...Object.fromEntries(
        protocolErrors.map((reason) => [returnCodes[reason].status, reference('responses', reason)]),
      ),
    },
  };
}

export function openApiDocument(version: string): JsonObject {
  const components = new Components();
  const paths: Record<string, JsonObject> = {};
  for (const operation of operationList) {
    paths[operation.path] = {
      ...paths[operation.path],
      [operation.method.toLowerCase()]: operationObject(operation, components),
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
    openapi: '3.1.0',
    info: {
      title: 'PMS API for Roommatik kiosks',
      version,
      description:
        "The 24 operations that a Roommatik check-in kiosk calls on a hotel's PMS. Dates are the hotel's local time. Written from Roommatik's integration guide by roommatik-pms, which is independent of Roommatik.",
      contact: { name: 'roommatik-pms' },
      license: { name: 'MIT', identifier: 'MIT' },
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
        ...components.schemas,
        EmptyReservation: emptyReservation,
        Refusal: envelopeSchema(returnCode, { type: 'null' }),
      },
    },
  };
}
