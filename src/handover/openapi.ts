// The OpenAPI 3.0 file, with only the operations that the PMS offers.
import type { JsonObject } from '../../contract/json.js';
import { openApi30Document } from '../../contract/openapi-3.0.js';
import { moduleTitles } from '../../contract/operation.js';
import type { Contents } from './contents.js';

type Document = {
  info: JsonObject;
  tags: { name: string }[];
  paths: Record<string, JsonObject>;
  components: { schemas: JsonObject; responses: JsonObject };
};

/** Adds the names of the schemas that `value` refers to, directly or through other schemas. */
function addUsedSchemas(value: unknown, schemas: JsonObject, used: Set<string>): void {
  for (const [, name = ''] of JSON.stringify(value).matchAll(/"#\/components\/schemas\/([^"]+)"/g)) {
    if (used.has(name)) continue;
    used.add(name);
    addUsedSchemas(schemas[name], schemas, used);
  }
}

export function packOpenApi({ report, offered }: Contents): JsonObject {
  const whole = openApi30Document(report.version) as Document;
  const paths: Document['paths'] = {};
  for (const { path, method } of offered) {
    const verb = method.toLowerCase();
    paths[path] = { ...paths[path], [verb]: whole.paths[path]?.[verb] };
  }
  const { schemas, responses } = whole.components;
  const used = new Set<string>();
  addUsedSchemas([paths, responses], schemas, used);
  return {
    ...whole,
    info: {
      ...whole.info,
      description: `This file has only the operations that this PMS offers. Its examples are invented. The Postman collection has the PMS's own replies.\n\n${whole.info.description}`,
    },
    servers: [{ url: report.url, description: 'The test system' }],
    tags: whole.tags.filter(({ name }) => offered.some(({ module }) => moduleTitles[module] === name)),
    paths,
    components: {
      ...whole.components,
      schemas: Object.fromEntries(Object.entries(schemas).filter(([name]) => used.has(name))),
    },
  };
}
