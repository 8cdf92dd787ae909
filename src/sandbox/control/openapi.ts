import { plain } from '../../../contract/fields.js';
import type { JsonObject } from '../../../contract/json.js';
import {
  Components,
  envelopeSchema,
  jsonContent,
  queryParameters,
  reference,
} from '../../../contract/openapi-parts.js';
import type { Route } from './route.js';
import { controlRoutes } from './routes.js';

const hotelParameter = {
  name: 'hotel',
  in: 'query',
  description: 'A hotelId. Default: the first hotel.',
  schema: { type: 'string' },
};

function operationObject(tag: string, route: Route, components: Components): JsonObject {
  const { name, method, path, summary, request, document, example, result, status = 200, acrossHotels } = route;
  const target = /:(\w+)/.exec(path)?.[1];
  const body = document
    ? { description: document, content: jsonContent({ type: 'object' }, { empty: {} }) }
    : request && { content: jsonContent(components.publish(plain(request)), example && { example }) };
  return {
    operationId: name,
    tags: [tag],
    summary,
    description: summary,
    parameters: [
      ...(target ? [{ name: target, in: 'path', required: true, schema: { type: 'string' } }] : []),
      ...(method === 'GET' && request ? queryParameters(plain(request)) : []),
      ...(acrossHotels ? [] : [hotelParameter]),
    ],
    requestBody: method === 'GET' ? undefined : body,
    responses: {
      [status]: { description: 'Done.', content: jsonContent(components.publish(plain(result))) },
      '4XX': reference('responses', 'refused'),
    },
  };
}

export function controlOpenApi(version: string): JsonObject {
  const components = new Components();
  const paths: Record<string, JsonObject> = {};
  for (const [tag, routes] of Object.entries(controlRoutes)) {
    for (const route of routes) {
      const path = `/sandbox${route.path.replace(/:(\w+)/, '{$1}')}`;
      paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationObject(tag, route, components) };
    }
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'roommatik-pms control API',
      version,
      description: 'Front desk actions and sandbox controls of the reference PMS.',
      contact: { name: 'roommatik-pms' },
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: 'http://127.0.0.1:8080' }],
    security: [{ AdminKey: [] }],
    tags: Object.entries(controlRoutes).map(([name, routes]) => ({ name, description: `${routes.length} calls.` })),
    paths,
    components: {
      securitySchemes: { AdminKey: { type: 'apiKey', in: 'header', name: 'Admin-Key' } },
      responses: {
        refused: {
          description: 'Refused, with the cause in description.',
          content: jsonContent(envelopeSchema({ maximum: -1 }, { type: 'null' })),
        },
      },
      schemas: components.schemas,
    },
  };
}
