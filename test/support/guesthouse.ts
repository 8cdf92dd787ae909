import { servePms } from 'roommatik-pms';
import { onTestFinished } from 'vitest';
import { guesthouseAdapter } from '../../examples/guesthouse/adapter.js';
import { Guesthouse } from '../../examples/guesthouse/guesthouse.js';

export const exampleAdapter = () => guesthouseAdapter(new Guesthouse(() => new Date('2027-03-08T16:45Z')));

/** The example adapter on a free port, served by the built package. */
export async function serveExample(adapter = exampleAdapter(), options = {}) {
  const server = await servePms(adapter, { apiKeys: ['key'], port: 0, ...options });
  onTestFinished(server.close);
  return server.url;
}
