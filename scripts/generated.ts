// The committed files that derive from the code. `npm run generate` writes them; a test finds stale ones.

import { openApi30Document } from '../contract/openapi-3.0.js';
import { openApiDocument } from '../contract/openapi-3.1.js';
import { ReportSchema } from '../src/conformance/reports/report.js';
import { hotelJsonSchema } from '../src/hotel/file/json-schema.js';
import { parseHotel, readSource } from '../src/hotel/file/read.js';
import { postmanCollection, postmanEnvironment } from '../src/postman/collection.js';
import { controlOpenApi } from '../src/sandbox/control/openapi.js';
import { version } from '../src/setup/package.js';
import { coveragePage, returnCodesPage, rulesPage } from './pages.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export function generatedFiles(): Record<string, string> {
  return {
    'hotels/hotel.schema.json': json(hotelJsonSchema()),
    'src/hotel/file/demo.parsed.json': json(parseHotel(readSource('hotels/demo.yaml'))),
    'contract/openapi.json': json(openApiDocument(version)),
    'contract/openapi-3.0.json': json(openApi30Document(version)),
    'docs/sandbox.openapi.json': json(controlOpenApi(version)),
    'postman/roommatik-pms.postman_collection.json': json(postmanCollection()),
    'postman/demo.postman_environment.json': json(postmanEnvironment()),
    'docs/report.schema.json': json({ $schema: 'http://json-schema.org/draft-07/schema#', ...ReportSchema }),
    'docs/rules.md': rulesPage(),
    'docs/guide-coverage.md': coveragePage(),
    'docs/return-codes.md': returnCodesPage(),
  };
}
