import { plain, type Schema } from '../../../contract/fields.js';
import type { JsonObject } from '../../../contract/json.js';
import { publish } from '../../../contract/publish.js';
import { HotelFile } from './schema.js';

/** An editor reads `zipCode: 11001` as a number, and dates have several formats. The schema must allow both. */
function allowFileForms(published: JsonObject, source: Schema): JsonObject {
  const kind = source['x-kind'];
  if (kind !== 'text' && kind !== 'documentDay') return published;
  const iso = kind === 'documentDay' && { pattern: '^$|\\d{4}' };
  return { ...published, type: [source.type, 'integer'].flat(), ...iso };
}

export function hotelJsonSchema(): JsonObject {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...publish(plain(HotelFile), { limits: true, finish: allowFileForms }),
  };
}
