import { readFileSync, statSync } from 'node:fs';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { isObject, nestsDeeperThan, type Path, parseJson } from '../../../contract/json.js';
import { limits } from '../../../contract/limits.js';
import { InvalidField, parse } from '../../../contract/parse.js';
import { messageOf, SetupError } from '../../setup/errors.js';
import { decodeText } from '../../text/decode.js';
import { checkHotel } from './check.js';
import { HotelFile } from './schema.js';

export const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** A hotel file's text, and what to call it in an error. */
export interface HotelSource {
  name: string;
  text: string;
}

export function readSource(path: string): HotelSource {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES} bytes`);
    return { name: path, text: decodeText(readFileSync(path), path) };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot read the hotel file ${path}: ${messageOf(error)}`);
  }
}

/** Every scalar stays text until the schema says what it is, so 007 is not 7 and NO is Norway. */
function readYaml(text: string, lineCounter?: LineCounter): Document {
  return parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
}

/** The parser names the symptom. For what cannot be seen in an editor, this names the cause. */
function causeOf({ code, message }: YAMLError, line: string): string {
  if (code === 'RESOURCE_EXHAUSTION') return `it nests deeper than the limit of ${limits.nesting} levels`;
  if (/^ *\t/.test(line)) return 'it is indented with a tab, and YAML takes only spaces';
  return line.includes('\u00A0') ? `${message}; the line has a no-break space` : message;
}

function valuesOf({ name, text }: HotelSource): unknown {
  // JSON is YAML too, but its own parser is many times quicker on a large hotel.
  const json = parseJson(text);
  if (json !== undefined) return json;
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

/** The line of a field, or of the nearest thing around it if the field is missing. */
function lineOf(text: string, path: Path): number {
  const lines = new LineCounter();
  let node: unknown = readYaml(text, lines).contents;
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

/** Runs work on a source's contents, and gives any complaint about a field its line. */
export async function withLines<T>(source: HotelSource, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InvalidField)) throw error;
    throw new SetupError(`${source.name}, line ${lineOf(source.text, error.path)}: ${error.message}`);
  }
}

export function parseHotel(source: HotelSource): HotelFile {
  const values = valuesOf(source);
  if (!isObject(values))
    throw new SetupError(
      `${source.name}, line 1: a hotel file is a mapping with name, timeZone, currency, roomTypes and rooms`,
    );
  if (nestsDeeperThan(values, limits.nesting))
    throw new SetupError(`${source.name} nests deeper than the limit of ${limits.nesting} levels`);
  const file = parse(HotelFile, values, '');
  checkHotel(file);
  return file;
}
