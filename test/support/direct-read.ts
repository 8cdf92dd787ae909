// Most requests of a check are reads. The proxy answers them in this process, which saves a second HTTP exchange.
import { hotelAdapter } from '../../src/hotel/adapter.js';
import { authenticate } from '../../src/sandbox/keys.js';
import { perform } from '../../src/server/perform.js';

/** What the reference answers to a GET that succeeds. For any other read it returns nothing: send that one over HTTP. */
export async function readDirectly(hotels, operation, fields, apiKey) {
  const query = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, String(value ?? '')]));
  try {
    const { hotelId, language } = await authenticate(hotels.store, apiKey);
    return await hotels.read(hotelId, async (context) => {
      const envelope = await perform(hotelAdapter(context, { language }), operation, query, 'direct');
      const headers = { date: new Date(context.instant).toUTCString() };
      return { status: 200, headers, json: JSON.parse(JSON.stringify(envelope)) };
    });
  } catch {
    return undefined;
  }
}
