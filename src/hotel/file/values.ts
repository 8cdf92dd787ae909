// Parses a hotel file's text into plain values. The limits keep memory use within a heap of 1 GB.
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { type Path, parseJson } from '../../../contract/json.js';
import { limits } from '../../../contract/limits.js';
import { messageOf, SetupError } from '../../setup/errors.js';
import { withoutComments } from '../../text/decode.js';

const MAX_VALUES = 5_000_000;
/** The YAML parser keeps several hundred bytes for each key, value, line and comment. */
const MAX_YAML_MARKS = 1_000_000;
const MAX_YAML_CHARACTERS = 16 * 1024 * 1024;

/** A hotel file's text, and what to call it in an error. */
export interface HotelSource {
  name: string;
  text: string;
}

function hasMoreThan(limit: number, marks: RegExp, text: string): boolean {
  let count = 0;
  while (count <= limit && marks.test(text)) count++;
  return count > limit;
}

const isTooLargeForYaml = (text: string): boolean =>
  text.length > MAX_YAML_CHARACTERS || hasMoreThan(MAX_YAML_MARKS, /[\n,[{#&*!]|[:?-]\s/g, text);

/** Every scalar stays text until the schema gives its type. So 007 does not become 7, and NO does not become false. */
function readYaml(text: string, lineCounter: LineCounter): Document {
  return parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
}

/** Explains a parser error. Names the cause if it is a character that an editor does not show. */
function causeOf({ code, message }: YAMLError, line: string): string {
  if (code === 'RESOURCE_EXHAUSTION') return `it nests deeper than the limit of ${limits.nesting} levels`;
  if (/^ *\t/.test(line)) return 'it is indented with a tab, and YAML takes only spaces';
  return line.includes('\u00A0') ? `${message}; the line has a no-break space` : message;
}

function yamlValues(name: string, text: string): unknown {
  const lines = new LineCounter();
  const document = readYaml(text, lines);
  const [error] = document.errors;
  if (error) {
    const { line } = lines.linePos(error.pos[0]);
    throw new SetupError(`${name}, line ${line}: ${causeOf(error, text.split('\n')[line - 1] ?? '')}`);
  }
  try {
    return document.toJS({ maxAliasCount: 10_000 });
  } catch (cause) {
    throw new SetupError(`${name}: ${messageOf(cause)}`);
  }
}

/** An alias counts each time that it is used. */
function requireWithinLimits(name: string, root: unknown): void {
  let count = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++count > MAX_VALUES) throw new SetupError(`${name} has more than the limit of ${MAX_VALUES} values`);
    if (typeof value !== 'object' || value === null) return;
    if (depth >= limits.nesting)
      throw new SetupError(`${name} nests deeper than the limit of ${limits.nesting} levels`);
    for (const child of Object.values(value)) visit(child, depth + 1);
  };
  visit(root, 0);
}

function parsed({ name, text }: HotelSource): unknown {
  if (hasMoreThan(MAX_VALUES, /[,[{]/g, text))
    throw new SetupError(`${name} has more than the limit of ${MAX_VALUES} values`);
  // JSON is YAML too, but its own parser is many times quicker and leaner.
  const plain = parseJson(text);
  const json = plain === undefined ? withoutComments(text) : undefined;
  const values = plain ?? parseJson(json ?? '');
  if (values !== undefined) return values;
  if (!isTooLargeForYaml(text)) return yamlValues(name, json ?? text);
  throw new SetupError(
    json
      ? `${name} is not valid JSON: ${syntaxErrorIn(json)}`
      : `${name} is over the size limit for YAML, which is about 25,000 bookings with one guest each. Write it as JSON.`,
  );
}

function syntaxErrorIn(json: string): string {
  try {
    return JSON.parse(json);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    return position
      ? `see line ${json.slice(0, Number(position)).split('\n').length}`
      : 'a value is malformed, or it is cut short';
  }
}

export function valuesOf(source: HotelSource): unknown {
  const values = parsed(source);
  requireWithinLimits(source.name, values);
  return values;
}

/** The line of a field, or of its nearest parent if the field is missing. For a very large file there is no line. */
export function lineOf(text: string, path: Path): number | undefined {
  if (text.length > MAX_YAML_CHARACTERS / 4 || isTooLargeForYaml(text)) return undefined;
  const lines = new LineCounter();
  let node: unknown = readYaml(withoutComments(text) ?? text, lines).contents;
  let offset = 0;
  for (const step of path) {
    const wanted = String(step).toLowerCase();
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value).toLowerCase() === wanted)
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return lines.linePos(offset).line;
}
