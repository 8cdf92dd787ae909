// What people and tools put in a value's place before they pass a capture on.
import type { JsonObject } from '../../contract/json.js';

// U+FFFD is left where a tool read a body in the wrong charset.
const BLANKED =
  /redacted|\*{3}|[•█\uFFFD]|^\W*(x{4,}|filtered|removed|masked|hidden|scrubbed|saniti[sz]ed|obfuscated)\W*$/i;

export const isBlanked = (value: unknown): boolean => typeof value === 'string' && BLANKED.test(value);

/** What was blanked in a capture is left out, and its field is compared no more. */
export function withoutBlanks(fields: JsonObject, distrusted: Set<string>): JsonObject {
  return JSON.parse(JSON.stringify(fields), (name, value) => {
    if (!isBlanked(value)) return value;
    distrusted.add(name);
    return undefined;
  });
}
