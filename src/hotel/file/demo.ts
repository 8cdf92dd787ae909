import { readFileSync } from 'node:fs';
import { packageFile } from '../../setup/package.js';
import type { HotelFile } from './schema.js';

/**
 * hotels/demo.yaml, parsed and validated by `npm run generate`. Doing this at start-up takes a third of the start-up
 * time.
 */
export const demoHotel = (): HotelFile =>
  JSON.parse(readFileSync(packageFile('src/hotel/file/demo.parsed.json'), 'utf8'));
