// Redacts a sentence that the checker wrote. An API key such as "test" must not remove that word from the sentence.
import type { Redactor } from '../../transcript/redact.js';

/** The forms in which a sentence contains text from the PMS: in quotes, or after a returnCode or an HTTP status. */
const FROM_PMS = /"(?:[^"\\]|\\.)*"?|returnCode -?\d+(?::.*| \(.*\))|HTTP \d+ .*/;
/** A short word that stands alone, or is a part of API-Key or --api-key. */
const WORD = /(?<=^|\s|API-|--(?:api-)?)([A-Z]?[a-z]{1,8}|API|PMS)(?=-[Kk]ey\b|(?:'s|[.,:;])?(?:\s|$))/;
const PMS_TEXT_OR_WORD = new RegExp(`${FROM_PMS.source}|${WORD.source}`, 'gs');

/** Text from the PMS is always redacted. With `keysOut`, only keys are removed. */
export function redactOwnText(text: string, redactor: Redactor, method: 'text' | 'keysOut' = 'text'): string {
  let result = '';
  let from = 0;
  for (const { 1: word, index } of text.matchAll(PMS_TEXT_OR_WORD)) {
    if (!word || redactor.keysOut(word) === word) continue;
    result += redactor[method](text.slice(from, index)) + word;
    from = index + word.length;
  }
  return result + redactor[method](text.slice(from));
}
