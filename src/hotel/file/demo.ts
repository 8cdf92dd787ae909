import { readFileSync } from 'node:fs';
import { packageFile } from '../../setup/package.js';
import type { HotelFile } from './schema.js';

/** hotels/demo.yaml, as `npm run generate` has read and validated it. Doing that at each start took a third of the start. */
export const demoHotel = (): HotelFile =>
  JSON.parse(readFileSync(packageFile('src/hotel/file/demo.parsed.json'), 'utf8'));
