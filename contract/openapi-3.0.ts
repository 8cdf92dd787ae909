// OpenAPI 3.0.3, for code generators. Every object has a name, and every field has one type.
import { plain, type Schema } from './fields.js';
import { isObject, type JsonObject } from './json.js';
import { type Dialect, documentIn, exampleReplies, namedRequest, namedResult, schemaName } from './openapi.js';
import { envelopeSchema, jsonContent, queryParameters, reference } from './openapi-parts.js';
import type { Operation } from './operations/index.js';

const typesOf = ({ type = [] }: Schema): string[] => [type].flat();
const isTextId = (schema: Schema): boolean => schema['x-kind'] === 'id' || schema['x-kind'] === 'card';
const orNull = (schema: Schema): Schema => ({ ...schema, type: [...typesOf(schema), 'null'] });
const withNote = (schema: Schema, note: string): Schema => ({
  ...schema,
  description: [schema.description, note].filter(Boolean).join(' '),
});

/** Some generators copy a pattern into a string literal, where a backslash does not compile. */
const withoutBackslashes = (pattern?: string): string | undefined => pattern?.replaceAll('\\d', '[0-9]');

/** The declared type is the only one that a generator sees, so the description names the other form. */
function withOtherForm(schema: Schema): Schema {
  if (isTextId(schema)) {
    const asInGuide = schema['x-sent-as'] === 'number' ? ", as in the guide's example" : '';
    return withNote(schema, `In JSON, it may arrive as a number${asInGuide}.`);
  }
  if (schema['x-sent-as'] === 'string')
    return withNote(schema, "In JSON, it may arrive as a string, as in the guide's example.");
  if (schema['x-kind'] === 'unspecified') return withNote(schema, 'The reference PMS sends true.');
  return schema;
}

function scalar(schema: Schema): JsonObject {
  // A result that is always null, or has no defined format, still needs a type. The other "done" results are boolean.
  const type = typesOf(schema).find((name) => name !== 'null') ?? 'boolean';
  return {
    description: withOtherForm(schema).description,
    type,
    format: schema['x-kind'] === 'money' ? 'decimal' : undefined,
    pattern: withoutBackslashes(schema.pattern),
  };
}

/** A field with two spellings becomes two optional fields. */
function withBothSpellings(schema: Schema): Schema {
  const { properties = {}, required = [] } = schema;
  const fields = Object.entries(properties).flatMap(([name, field]): [string, Schema][] => {
    const also = field['x-also'];
    if (!also) return [[name, field]];
    const either = orNull(withNote(field, `The guide spells it ${name} and ${also}. Send both.`));
    return [
      [name, either],
      [also, either],
    ];
  });
  return {
    ...schema,
    properties: Object.fromEntries(fields),
    required: required.filter((name) => !properties[name]?.['x-also']),
  };
}

class NamedSchemas {
  readonly schemas: Record<string, JsonObject> = {};

  publish(schema: Schema): JsonObject {
    const nullable = typesOf(schema).includes('null') || undefined;
    if (schema.properties) return this.publishObject(withBothSpellings(schema), nullable);
    const { description, items, minItems } = schema;
    if (items) return { description, type: 'array', items: this.publish(items), minItems, nullable };
    return { ...scalar(schema), nullable };
  }

  /** Version 3.0 ignores `nullable` beside a reference, so the named schema itself has it. */
  private publishObject({ title, description, properties = {}, required = [] }: Schema, nullable?: true): JsonObject {
    if (!title) throw new Error(`The object with the fields ${Object.keys(properties).join(', ')} needs a title.`);
    const fields = Object.entries(properties).map(([name, field]) => [name, this.publish(field)]);
    // Operations share an object. Its first use defines it, and a later use can only allow null.
    this.schemas[title] ??= {
      description,
      type: 'object',
      required: required.length > 0 ? required : undefined,
      properties: Object.fromEntries(fields),
    };
    this.schemas[title].nullable ??= nullable;
    return reference('schemas', title);
  }
}

/** One class holds both a found result and an empty one. */
function withEmptyResult(result: Schema, empty: object): Schema {
  const properties = { ...result.properties };
  for (const [name, value] of Object.entries(empty)) {
    const field = properties[name];
    if (field && value === null) properties[name] = orNull(withNote(field, 'Null if nothing was found.'));
  }
  return { ...result, properties };
}

/** An example with the types that this file declares. */
function typedExample(schema: Schema, value: unknown): unknown {
  const { items, properties } = schema;
  if (items && Array.isArray(value)) return value.map((item) => typedExample(items, item));
  if (properties && isObject(value))
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => [name, typedExample(properties[name] ?? {}, field)]),
    );
  if (typeof value === 'number' && isTextId(schema)) return String(value);
  return typeof value === 'string' && schema['x-kind'] === 'count' ? Number(value) : value;
}

/** All five fields are required, because NSwag leaves an optional field out of the JSON when it is null. */
const envelope = (returnCode: JsonObject, result: JsonObject): JsonObject => ({
  ...envelopeSchema(returnCode, result, { type: 'string', nullable: true }),
  required: ['returnCode', 'description', 'result', 'pmsMessage', 'userMessage'],
});

function replyContent(operation: Operation, named: NamedSchemas): JsonObject {
  const found = namedResult(operation);
  const result = operation.emptyResult ? withEmptyResult(found, operation.emptyResult) : found;
  const name = schemaName(operation, 'Reply');
  named.schemas[name] = envelope(
    { description: '0 is success. A negative code is a refusal, and its result is null.' },
    named.publish(orNull(result)),
  );
  const examples = Object.entries(exampleReplies(operation)).map(([key, reply]) => [
    key,
    typedExample({ properties: { result } }, reply),
  ]);
  return jsonContent(reference('schemas', name), Object.fromEntries(examples));
}

function parameters({ request, example }: Operation): JsonObject[] {
  const schema = plain(request);
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => [
    name,
    { ...field, pattern: withoutBackslashes(field.pattern) },
  ]);
  return queryParameters({ ...schema, properties: Object.fromEntries(fields) }, example.request);
}

export function openApi30Document(version: string): JsonObject {
  const named = new NamedSchemas();
  const dialect: Dialect = {
    openapi: '3.0.3',
    license: { name: 'MIT', url: 'https://opensource.org/license/mit' },
    notes: [
      'This file is for code generators. Every id is a string, but a kiosk may send an id or card data as a JSON number. Your JSON reader must accept both.',
    ],
    schemas: named.schemas,
    parameters,
    body(operation) {
      const request = namedRequest(operation);
      return jsonContent(named.publish(request), { request: typedExample(request, operation.example.request) });
    },
    reply: (operation) => replyContent(operation, named),
    refusal: (returnCode) => envelope(returnCode, named.publish({ type: 'null', description: 'Always null.' })),
  };
  return documentIn(dialect, version);
}
