// Each finding's requests as a .http file. Editors run `{{...}}` and some line starts as code, so all text is escaped.
import { parseJson } from '../../../contract/json.js';
import { printable } from '../../text/escape.js';
import { placeholders, repeatedHeaders, variableFor } from '../../transcript/curl.js';
import type { Exchange } from '../../transcript/exchange.js';
import { REDACTED } from '../../transcript/redact.js';
import { findingsOf } from './order.js';
import type { Report, Result } from './report.js';

export interface HttpStep {
  title: string;
  /** Already redacted. */
  exchange: Exchange;
  /** The surname was sent in capitals. */
  capitals: boolean;
  /** For a wrong key that is nearly the right one. It may use variables. */
  wrongKey?: string;
}

/** A header has no escapes. The two content types change how an editor reads the lines after them. */
const NOT_LITERAL = /[^ -~]|[{}]|markdown|multipart/i;

const meanings: Record<string, string> = {
  ROOMMATIK_API_KEY: 'the API key',
  SHORTENED_API_KEY: 'the API key without its last character',
  GUEST_SURNAME: 'the surname that the finding describes, URL-encoded',
  GUEST_SURNAME_IN_CAPITALS: 'GUEST_SURNAME, with the letters a to z in capitals',
};

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const comment = (text: string): string => `# ${printable(text).replace(/^\s*@|\{(?=[{%])|#(?=##)/g, escaped)}`;

function urlOf({ exchange, capitals }: HttpStep): string {
  return new URL(exchange.request.url).href
    .replace(/[{}\\\s]/g, encodeURIComponent)
    .replace(
      new RegExp(`(?<=[?&]lastName=)${REDACTED}(?=&|$)`, 'gi'),
      capitals ? '{{GUEST_SURNAME_IN_CAPITALS}}' : '{{GUEST_SURNAME}}',
    );
}

function headersOf({ exchange: { request, key }, wrongKey = 'not-the-key' }: HttpStep): string[] {
  const others = repeatedHeaders(request)
    // The editor asks for the encodings that it can decode.
    .filter(([name]) => /^\w[\w.-]*$/.test(name) && !/^accept-encoding$/i.test(name))
    .map(
      ([name, value]) =>
        `${name}: ${value === REDACTED || NOT_LITERAL.test(value) ? `{{${variableFor(name)}}}` : value}`,
    );
  return key === 'none' ? others : [`API-Key: ${key === 'right' ? '{{ROOMMATIK_API_KEY}}' : wrongKey}`, ...others];
}

/** JSON escapes hide braces from the editor, and the PMS still reads the same text. Other bodies have no escapes. */
function bodyOf(body = ''): string | undefined {
  const json = parseJson(body);
  if (typeof json !== 'object') return undefined;
  return JSON.stringify(
    json,
    (name, value) => (value === REDACTED ? (placeholders.get(name) ?? value) : value),
    2,
  ).replace(/"(?:[^"\\]|\\.)*"/g, (text) => printable(text).replace(/[{}]/g, escaped));
}

export function httpRequest(step: HttpStep): string {
  const { method, body } = step.exchange.request;
  const json = bodyOf(body);
  return [
    `### ${step.title}`,
    ...(body && !json ? [comment('The body is left out, because it was not JSON.')] : []),
    // As in curl. A redirect would also send the key to another address.
    '# @no-redirect',
    '# @no-cookie-jar',
    `${method.replace(/[^A-Z]/gi, '')} ${urlOf(step)}`,
    ...headersOf(step),
    ...(json ? ['', json] : []),
  ].join('\n');
}

function sectionOf({ status, rule, problem, expected, actual, first, http }: Result, index: number): string {
  const lines = [
    problem && `Problem: ${problem}`,
    expected && `Expected: ${expected}`,
    actual && `Actual: ${actual}`,
    first && `Note: ${first}`,
  ].flatMap((line) => (line ? [comment(line)] : []));
  return [`### Finding ${index + 1}: ${status.toUpperCase()} ${rule}`, ...lines, '', http ?? ''].join('\n');
}

export function httpReport(report: Report): string {
  const sections = findingsOf(report).map(sectionOf);
  const variables = new Set(sections.join('\n').match(/(?<=\{\{)\w+(?=\}\})/g));
  const introduction = [
    `The requests of the findings for ${report.url}, written by roommatik-pms ${report.version}.`,
    ...(sections.length === 0
      ? ['The PMS has no findings, so this file has no requests.']
      : [
          'Run the requests of one finding from top to bottom. They can change bookings in the PMS.',
          'The ids come from the recorded run. If the PMS returns a new id, use it in the later requests.',
          "Set these variables in your editor's HTTP environment:",
        ]),
    ...[...variables].map((name) => `  ${name}: ${meanings[name] ?? "the header's value"}`),
  ];
  return `${[introduction.map(comment).join('\n'), ...sections].join('\n\n')}\n`;
}
