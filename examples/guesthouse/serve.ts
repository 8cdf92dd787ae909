import { servePms } from 'roommatik-pms';
import { guesthouseAdapter } from './adapter.js';
import { Guesthouse } from './guesthouse.js';

const { url } = await servePms(guesthouseAdapter(new Guesthouse()), {
  apiKeys: ['example'],
  port: Number(process.env.PORT ?? 8081),
});
console.log(`npx roommatik-pms check ${url} --api-key example --booking-code SEA-1001`);
