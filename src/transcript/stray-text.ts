// A PHP warning or a debug print puts text around a reply's JSON.
import { isObject, parseJson } from '../../contract/json.js';

export interface Body {
  /** Undefined if there is none. */
  json: unknown;
  before: string;
  after: string;
}

/** An envelope's start. Trying every brace would take quadratic time. */
const OPENING = /\{\s*"(return_?code|description|result|(pms|user)_?message)"/gi;
const MAX_TRIES = 8;

function endOfObject(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (inString && character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (!inString && character === '{') depth++;
    else if (!inString && character === '}' && --depth === 0) return index + 1;
  }
  return start;
}

export function splitBody(body: string): Body {
  const whole = parseJson(body);
  let tries = whole === undefined ? MAX_TRIES : 0;
  for (const { index } of tries ? body.matchAll(OPENING) : []) {
    const end = endOfObject(body, index);
    const json = parseJson(body.slice(index, end));
    if (isObject(json) && Object.keys(json).some((key) => /^return_?code$/i.test(key)))
      return { json, before: body.slice(0, index).trim(), after: body.slice(end).trim() };
    if (--tries === 0) break;
  }
  return { json: whole, before: '', after: '' };
}

/** Debug output can contain personal data under any name, so anything that looks like a value is removed. */
export const withoutValues = (text: string): string =>
  text
    .slice(0, 4000)
    .replace(/<\/?b>/gi, '')
    .replace(/<\/?(br|pre|font|p|div)\b[^<>]{0,200}>/gi, ' ')
    .replace(/(=>|=&gt;)\s*.*|(=|["']\s*:).*|(?<=^|[\s(,[{])'.*|(?<!key |index |property )(?<=^|[\s(,[{])".*/g, '$1$2…')
    .replace(/^([ \t]*[\w-]*(name|birth|document|passport|phone|mobile|key|token|card)\w*:).*/gim, '$1 …')
    .replace(/\s+/g, ' ')
    .trim();
