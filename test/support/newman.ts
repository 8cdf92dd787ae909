import { promisify } from 'node:util';
import newman from 'newman';

export async function runCollection(baseUrl, more = {}) {
  const envVar = Object.entries({ baseUrl, apiKey: 'key', ...more }).map(([key, value]) => ({ key, value }));
  const files = {
    collection: 'postman/roommatik-pms.postman_collection.json',
    environment: 'postman/demo.postman_environment.json',
  };
  const { run } = await promisify(newman.run)({ ...files, envVar });
  return {
    assertions: run.stats.assertions.total,
    failures: run.failures.map(({ source, error }) => `${source.name}: ${error.test ?? error.message}`),
  };
}
