// Builds the texts of a pack's files.
import { htmlReport } from '../conformance/reports/html.js';
import type { Contents } from './contents.js';
import { coverPage } from './cover.js';
import type { Pack } from './file-names.js';
import { packOpenApi } from './openapi.js';
import { packCollection, packEnvironment } from './postman.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const packOf = (contents: Contents): Pack => ({
  cover: coverPage(contents),
  openApi: json(packOpenApi(contents)),
  collection: json(packCollection(contents)),
  environment: json(packEnvironment(contents)),
  report: htmlReport(contents.report),
});
