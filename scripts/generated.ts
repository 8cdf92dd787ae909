// The committed files that derive from the code. `npm run generate` writes them; a test finds stale ones.
import { hotelJsonSchema } from '../src/hotel/file/json-schema.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export function generatedFiles(): Record<string, string> {
  return {
    'hotels/hotel.schema.json': json(hotelJsonSchema()),
  };
}
