// What the kiosk's OpenAPI file and the sandbox's have in common.
import type { Schema } from './fields.js';
import type { JsonObject } from './json.js';
import { publish } from './publish.js';

export const reference = (kind: string, name: string): JsonObject => ({ $ref: `#/components/${kind}/${name}` });

export const jsonContent = (schema: JsonObject, examples?: Record<string, unknown>): JsonObject => ({
  'application/json': {
    schema,
    examples: examples && Object.fromEntries(Object.entries(examples).map(([name, value]) => [name, { value }])),
  },
});

/** Collects each schema that has a title as a component, and puts a reference in its place. */
export class Components {
  readonly schemas: JsonObject = {};

  publish(schema: Schema): JsonObject {
    return publish(schema, {
      limits: false,
      finish: (published, source) => {
        const { title, type } = source;
        if (!title) return published;
        this.schemas[title] = { ...published, type: 'object' };
        const named = reference('schemas', title);
        return type?.includes('null') ? { anyOf: [named, { type: 'null' }] } : named;
      },
    });
  }
}

export function queryParameters({ properties = {}, required = [] }: Schema, example: JsonObject = {}): JsonObject[] {
  return Object.entries(properties).map(([name, { description, pattern, type }]) => {
    // Every query value is text. Only a count is declared with another type.
    const isCount = [type].flat()[0] === 'integer';
    const value = example[name];
    return {
      name,
      in: 'query',
      required: required.includes(name),
      description,
      schema: { type: isCount ? 'integer' : 'string', pattern },
      example: isCount || value === undefined ? value : String(value),
    };
  });
}

export function envelopeSchema(
  returnCode: JsonObject,
  result: JsonObject,
  optionalText: JsonObject = { type: ['string', 'null'] },
): JsonObject {
  return {
    type: 'object',
    required: ['returnCode', 'description', 'result'],
    properties: {
      returnCode: { type: 'integer', ...returnCode },
      description: { type: 'string', description: 'The outcome, in words.' },
      result,
      pmsMessage: { ...optionalText, description: "For the kiosk's log." },
      userMessage: { ...optionalText, description: 'For the guest.' },
    },
  };
}
