// Placeholders that people and tools use to hide values before they share a capture.
import type { JsonObject } from '../../contract/json.js';

// U+FFFD is left where a tool read a body in the wrong charset.
const BLANKED =
  /redacted|\*{3}|[•█\uFFFD]|^\W*(x{4,}|filtered|removed|masked|hidden|scrubbed|saniti[sz]ed|obfuscated)\W*$/i;

export const isBlanked = (value: unknown): boolean => typeof value === 'string' && BLANKED.test(value);

/** Removes the values that were blanked in a capture, and adds the names of their fields to `blanked`. */
export function withoutBlanks(fields: JsonObject, blanked?: Set<string>): JsonObject {
  return JSON.parse(JSON.stringify(fields), (name, value) => {
    if (!isBlanked(value)) return value;
    blanked?.add(name);
    return undefined;
  });
}
