// Reads the parts that every reply has: the status, the headers, the encoding and the envelope.
import { isObject, type JsonObject, quote } from '../../../contract/json.js';
import type { ReceivedReply } from '../../transcript/exchange.js';
import { isHtml } from '../../transcript/gist.js';
import { splitBody, withoutValues } from '../../transcript/stray-text.js';
import type { ValidationError } from '../../transcript/validation-error.js';
import type { Mistakes } from '../ledger/defects.js';
import { findValue } from './keys.js';
import type { ReplyField } from './reply-field.js';

export interface Envelope {
  /** Undefined if the reply has no returnCode that can be read as a number. */
  returnCode: number | undefined;
  description: string;
  messages: Record<string, string>;
  result: unknown;
  /** The most likely meaning of the reply, also if its envelope is wrong. */
  outcome: 'success' | 'refusal' | 'unreadable';
}

const NO_ENVELOPE: Envelope = {
  returnCode: undefined,
  description: '',
  messages: {},
  result: undefined,
  outcome: 'unreadable',
};

const PHP_MESSAGE = /(Warning|Notice|Deprecated|(Fatal|Parse) error)(<\/b>)?: /;
const LONGEST_MESSAGE = 4000;

function describeBody(reply: ReceivedReply, json: unknown): [mistake: Mistakes['envelope'], body: string] {
  const { status, body } = reply;
  // A framework's default error reply is one mistake, whatever format it has.
  const unlessError = (mistake: Mistakes['envelope']): Mistakes['envelope'] =>
    status >= 400 ? 'error-without-envelope' : mistake;
  if (body.trim() === '') return [unlessError('empty-body'), 'no body'];
  if (isHtml(reply)) return [unlessError('html'), 'an HTML page'];
  if (PHP_MESSAGE.test(body)) return ['php-error', 'a PHP error'];
  if (body.trimStart().startsWith('<')) return ['xml', 'XML'];
  if (json === undefined) return [unlessError('invalid-json'), 'text that is not JSON'];
  if (typeof json === 'string') return ['serialized-twice', 'a JSON string'];
  return [unlessError('no-return-code'), 'JSON that has no returnCode'];
}

function checkContentType(root: ReplyField, { headers, body, misencoded }: ReceivedReply): void {
  const type = headers['content-type'];
  root.check('content-type', /^application\/([\w.-]+\+)?json/i.test(type ?? ''), () => ({
    mistake: 'not-json',
    expected: 'Content-Type: application/json',
    actual: quote(type),
  }));
  root.check('content-type', !body.startsWith('\uFEFF'), () => ({
    mistake: 'byte-order-mark',
    expected: '{ as the first character',
    actual: 'a byte-order mark',
  }));
  root.check('encoding', !misencoded, () => ({
    mistake: 'invalid-bytes',
    expected: 'UTF-8',
    actual: 'bytes that are not valid UTF-8',
  }));
}

function checkEnvelopeField(field: ReplyField, value: unknown, isValid: boolean, expected: string): boolean {
  return field.check('envelope', isValid, () => ({ mistake: 'wrong-field', expected, actual: field.show(value) }));
}

function readDescription(root: ReplyField, json: JsonObject): string {
  const description = findValue(root, json, 'description');
  const field = root.child('description');
  checkEnvelopeField(field, description, typeof description === 'string', 'a string');
  if (typeof description !== 'string') return '';
  field.check('message', description !== '', () => ({
    mistake: 'empty-description',
    expected: 'a short text',
    actual: '""',
  }));
  return description.slice(0, LONGEST_MESSAGE);
}

function readMessages(root: ReplyField, json: JsonObject): Record<string, string> {
  const messages: Record<string, string> = {};
  const expected = 'a string or null';
  for (const name of ['pmsMessage', 'userMessage']) {
    const message = findValue(root, json, name);
    const field = root.child(name);
    if (field.check('message', message !== undefined, () => ({ mistake: 'missing', expected, actual: 'nothing' })))
      checkEnvelopeField(field, message, message === null || typeof message === 'string', expected);
    if (typeof message === 'string') messages[name] = message.slice(0, LONGEST_MESSAGE);
  }
  return messages;
}

function returnCodeMistake(returnCode: number): Mistakes['return-code'] {
  if (returnCode === 0) return 'zero-with-http-error';
  return returnCode >= 200 && returnCode < 600 ? 'http-status' : 'positive';
}

function readOutcome(root: ReplyField, status: number, returnCode: number, result: unknown): Envelope['outcome'] {
  const isKeyRefused = status === 401 || status === 403;
  const isHttpError = isKeyRefused || status >= 500;
  root.child('returnCode').check('return-code', returnCode < 0 || (returnCode === 0 && !isHttpError), () => ({
    mistake: returnCodeMistake(returnCode),
    expected: isHttpError ? `a negative code with HTTP ${status}` : '0, or a negative code',
    actual: String(returnCode),
  }));
  if (returnCode <= 0 || status >= 300) return returnCode === 0 && !isKeyRefused ? 'success' : 'refusal';
  // A refusal has no result. So a positive code that comes with a result is this PMS's code for success.
  const { memory, isChecking } = root.inspection;
  const successCode = memory.successCode ?? (hasContent(result) ? returnCode : undefined);
  if (isChecking) memory.successCode = successCode;
  return returnCode === successCode ? 'success' : 'refusal';
}

export const hasContent = (result: unknown): boolean => Object.values(result ?? {}).some(Boolean);

/** JSON with HTTP 2xx and no returnCode is read as a successful result. */
function readWithoutEnvelope(status: number, json: unknown): Envelope {
  if (status >= 300 || json === undefined || typeof json === 'string') return NO_ENVELOPE;
  const wrapper = isObject(json) ? ['result', 'data'].find((key) => key in json) : undefined;
  return { ...NO_ENVELOPE, result: wrapper && isObject(json) ? json[wrapper] : json, outcome: 'success' };
}

export function readEnvelope(root: ReplyField, reply: ReceivedReply, validation?: ValidationError): Envelope {
  const { status, headers } = reply;
  const isRedirect = status >= 300 && status < 400;
  root.check('redirect', !isRedirect, () => ({
    mistake: 'redirect',
    expected: 'HTTP 200',
    actual: `HTTP ${status}, Location: ${headers.location?.split('?')[0]}`,
  }));
  if (isRedirect) return NO_ENVELOPE;

  const { json, ...otherText } = splitBody(reply.body);
  for (const [side, text] of Object.entries(otherText))
    root.check('envelope', !text, () => ({
      mistake: PHP_MESSAGE.test(text) ? 'php-warning' : 'text-around-json',
      expected: 'only JSON',
      actual: `text ${side} the JSON: ${withoutValues(text)}`,
    }));
  const code = isObject(json) ? findValue(root, json, 'returnCode') : undefined;
  root.check('envelope', code !== undefined, () => {
    const [mistake, body] = describeBody(reply, json);
    return {
      mistake,
      expected: 'JSON with returnCode, description and result',
      actual: `HTTP ${status} with ${body}${validation ? `: ${validation.reason}` : ''}`,
    };
  });
  if (code === undefined || !isObject(json)) return readWithoutEnvelope(status, json);

  checkContentType(root, reply);
  const description = readDescription(root, json);
  const messages = { ...readMessages(root, json), description };
  checkEnvelopeField(root.child('returnCode'), code, Number.isInteger(code), 'an integer');
  const result = findValue(root, json, 'result');
  root.child('result').check('envelope', result !== undefined, () => ({
    mistake: 'no-result',
    expected: 'a result, or null',
    actual: 'nothing',
  }));
  if (!/^-?\d+$/.test(String(code))) return NO_ENVELOPE;
  const returnCode = Number(code);
  return { returnCode, description, messages, result, outcome: readOutcome(root, status, returnCode, result) };
}
