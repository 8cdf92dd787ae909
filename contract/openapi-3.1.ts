// OpenAPI 3.1, which describes every form that a message can have. It is for validators and mocks.
import { plain } from './fields.js';
import type { JsonObject } from './json.js';
import { type Dialect, documentIn, exampleReplies, namedRequest, namedResult, schemaName } from './openapi.js';
import { Components, envelopeSchema, jsonContent, queryParameters, reference } from './openapi-parts.js';
import type { Operation } from './operations/index.js';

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

function replySchema(operation: Operation, components: Components): JsonObject {
  const [success, reply] = [schemaName(operation, 'Success'), schemaName(operation, 'Reply')];
  const found = components.publish({ type: ANY_FORM, ...namedResult(operation) });
  components.schemas[success] = envelopeSchema(
    { const: 0 },
    operation.emptyResult ? { anyOf: [found, reference('schemas', 'EmptyReservation')] } : found,
  );
  components.schemas[reply] = { anyOf: [reference('schemas', success), reference('schemas', 'Refusal')] };
  return reference('schemas', reply);
}

export function openApiDocument(version: string): JsonObject {
  const components = new Components();
  components.schemas.EmptyReservation = emptyReservation;
  const dialect: Dialect = {
    openapi: '3.1.0',
    license: { name: 'MIT', identifier: 'MIT' },
    notes: ['To generate code, use openapi-3.0.json.'],
    schemas: components.schemas,
    parameters: ({ request, example }) => queryParameters(plain(request), example.request),
    body: (operation) =>
      jsonContent(components.publish(namedRequest(operation)), { request: operation.example.request }),
    reply: (operation) => jsonContent(replySchema(operation, components), exampleReplies(operation)),
    refusal: (returnCode) => envelopeSchema(returnCode, { type: 'null' }),
  };
  return documentIn(dialect, version);
}
