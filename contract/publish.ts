import type { Schema } from './fields.js';
import type { JsonObject } from './json.js';

const LIMITS = ['maxLength', 'maxItems', 'minimum', 'maximum'];

export interface Publishing {
  /** The limits apply only to what we accept. They do not restrict what another PMS may send. */
  limits: boolean;
  /** Called for each finished part, which it may replace, as with a reference. */
  finish?: (published: JsonObject, source: Schema) => JsonObject;
}

/** A schema as standard JSON Schema, without this project's annotations. */
export function publish(schema: Schema, options: Publishing): JsonObject {
  const keep = (key: string): boolean => !key.startsWith('x-') && (options.limits || !LIMITS.includes(key));
  const published: JsonObject = Object.fromEntries(Object.entries(schema).filter(([key]) => keep(key)));
  if (schema['x-kind'] === 'count' && schema['x-sent-as'] === 'string') published.type = ['integer', 'string'];
  if (schema.items) published.items = publish(schema.items, options);
  if (schema.properties) {
    const properties: JsonObject = {};
    for (const [name, field] of Object.entries(schema.properties)) {
      properties[name] = publish(field, options);
      const also = field['x-also'];
      if (!also) continue;
      properties[also] = properties[name];
      published.required = schema.required?.filter((required) => required !== name);
      // Both spellings are valid. An anyOf would make code generators lose the type of every field.
      const having = (spelling: string): JsonObject => ({
        properties: { [spelling]: properties[name] },
        required: [spelling],
        additionalProperties: true,
      });
      Object.assign(published, { if: having(also), else: having(name) });
    }
    published.properties = properties;
  }
  return options.finish?.(published, schema) ?? published;
}
