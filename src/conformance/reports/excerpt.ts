// Selects the lines of a reply that are near the wrong value.
import { cutShort, isObject } from '../../../contract/json.js';
import { splitBody } from '../../transcript/stray-text.js';

type Line = [path: string, text: string];

const AROUND = 2;

/** Expands only the objects and lists that contain `target`. */
function linesOf(value: unknown, target: string, path: string, label: string, indent: string): Line[] {
  const isList = Array.isArray(value);
  if (!isList && !isObject(value)) return [[path, `${indent}${label}${JSON.stringify(value)}`]];
  const [open, close] = isList ? '[]' : '{}';
  const entries = Object.entries(value);
  const leadsThere = target.startsWith(path) && /^($|[.[])/.test(target.slice(path.length));
  if (!leadsThere || entries.length === 0)
    return [[path, `${indent}${label}${open}${entries.length ? '…' : ''}${close}`]];
  const inner = entries.flatMap(([key, child]) =>
    linesOf(child, target, isList ? `${path}[${key}]` : `${path}.${key}`, isList ? '' : `"${key}": `, `${indent}  `),
  );
  return [[path, `${indent}${label}${open}`], ...inner, ['', `${indent}${close}`]];
}

/** `body` is redacted. `>` marks the wrong line. If a field is missing, it marks the field's object. */
export function excerptOf(body: string, target: string): string | undefined {
  const { json, before, after } = splitBody(body);
  if (json === undefined) return cutShort(body.trim().split('\n')[0] ?? '', 200) || undefined;
  // The finding itself quotes text that is around the JSON.
  if (target === '$' && (before || after)) return undefined;
  const lines = linesOf(json, target, '$', '', '');
  const isOnTheWay = ([path]: Line): boolean =>
    !!path && target.toLowerCase().startsWith(path.toLowerCase()) && /^($|[.[])/.test(target.slice(path.length));
  const at = lines.findLastIndex(isOnTheWay);
  const from = Math.max(at - AROUND, 0);
  const shown = lines.slice(from, from + 2 * AROUND + 1).map(([, text]) => text);
  const margin = Math.min(...shown.map((text) => text.search(/\S/)));
  return shown
    .map((text, index) => `${from + index === at ? '>' : ' '} ${cutShort(text.slice(margin), 110)}`)
    .join('\n');
}
