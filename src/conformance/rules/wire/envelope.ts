// Judges what every reply shares: status, headers, encoding and the envelope.
import { isObject, type JsonObject, quote } from '../../../../contract/json.js';
import type { ReceivedReply } from '../../../transcript/exchange.js';
import { isHtml } from '../../../transcript/gist.js';
import { splitBody, withoutValues } from '../../../transcript/stray-text.js';
import { about } from '../legacy-rule.js';
import type { Place } from './place.js';
import { fieldOf } from './shape.js';

const envelope = about('3');

export const rules = {
  noRedirect: envelope.must(
    'wire.no-redirect',
    'An operation answers at its own path, with no redirect.',
    'Serve the path as the guide spells it. A redirect turns a POST into a GET.',
  ),
  envelope: envelope.must(
    'wire.envelope',
    'Every reply, errors too, is a JSON object with an integer returnCode, a description and a result.',
    'Send all replies through one handler, also for a wrong key and for a crash.',
  ),
  messages: envelope.should(
    'wire.messages',
    'pmsMessage and userMessage are present, and description is not blank.',
    'Send null for a message that has nothing to say.',
  ),
  codeSign: envelope.must(
    'wire.code-sign',
    'returnCode is 0 for success and negative for an error.',
    'Do not use an HTTP status or another positive number as returnCode.',
  ),
  contentType: envelope.should(
    'wire.content-type',
    'A reply is labelled application/json, and has no byte-order mark.',
    'Send Content-Type: application/json; charset=utf-8.',
  ),
  encoding: envelope.must(
    'wire.encoding',
    'A reply is valid in the charset that it claims, which by default is UTF-8.',
    'Encode replies as UTF-8.',
  ),
};

export interface Opened {
  /** Absent if the reply has none that reads as a number. */
  returnCode: number | undefined;
  description: string;
  messages: Record<string, string>;
  result: unknown;
  /** As far as can be told, even where the envelope is wrong. */
  outcome: 'success' | 'refusal' | 'unreadable';
}

const PHP = /(Warning|Notice|Deprecated|(Fatal|Parse) error)(<\/b>)?: /;

function whyNoEnvelope(reply: ReceivedReply, json: unknown): [actual: string, cause: string] {
  const { status, body } = reply;
  const handler = status >= 400 ? 'The framework or a gateway answered this error by itself.' : undefined;
  if (body.trim() === '') return [`HTTP ${status} with no body`, handler ?? 'The handler returned nothing.'];
  if (isHtml(reply)) return [`HTTP ${status} with an HTML page`, handler ?? 'A web page is served at this path.'];
  if (PHP.test(body)) return [`HTTP ${status} with a PHP error`, 'The script died before it wrote the envelope.'];
  if (body.trimStart().startsWith('<')) return [`HTTP ${status} with XML`, 'Content negotiation chose XML.'];
  if (json === undefined)
    return [`HTTP ${status} with text that is not JSON`, handler ?? 'The JSON is cut short, or put together by hand.'];
  if (typeof json === 'string') return [`HTTP ${status} with a JSON string`, 'The reply was serialized twice.'];
  return [
    `HTTP ${status} with JSON that has no returnCode`,
    handler ?? 'The result is sent bare, or in an envelope of another design.',
  ];
}

function judgeLabels(place: Place, { headers, body, misencoded }: ReceivedReply): void {
  const type = headers['content-type'];
  place.judge(rules.contentType, /^application\/([\w.-]+\+)?json/i.test(type ?? ''), () => ({
    expected: 'Content-Type: application/json',
    actual: quote(type),
  }));
  place.judge(rules.contentType, !body.startsWith('\uFEFF'), () => ({
    expected: '{ as the first character',
    actual: 'a byte-order mark',
    fault: 'mark',
  }));
  place.judge(rules.encoding, !misencoded, () => ({
    expected: 'UTF-8',
    actual: 'bytes that are not',
    cause: 'The body is in Latin-1 or Windows-1252.',
  }));
}

function judgeTexts(place: Place, sent: JsonObject): Record<string, string> {
  const messages: Record<string, string> = {};
  const description = fieldOf(place, sent, 'description');
  const here = place.field('description');
  if (
    here.judge(rules.envelope, typeof description === 'string', () => ({
      expected: 'a string',
      actual: here.show(description),
      fault: 'description',
    }))
  ) {
    here.judge(rules.messages, description !== '', () => ({
      expected: 'a few words',
      actual: '""',
      fault: 'description',
    }));
  }
  for (const name of ['pmsMessage', 'userMessage']) {
    const message = fieldOf(place, sent, name);
    if (typeof message === 'string') messages[name] = message.slice(0, 4000);
    const complaint = (): { expected: string; actual: string } => ({
      expected: 'a string or null',
      actual: place.show(message),
    });
    if (place.field(name).judge(rules.messages, message !== undefined, complaint)) {
      place.field(name).judge(rules.envelope, message === null || typeof message === 'string', () => ({
        ...complaint(),
        fault: name,
      }));
    }
  }
  return { ...messages, description: typeof description === 'string' ? description.slice(0, 4000) : '' };
}

export function openEnvelope(place: Place, reply: ReceivedReply): Opened {
  const { status, headers } = reply;
  const unreadable: Opened = {
    returnCode: undefined,
    description: '',
    messages: {},
    result: undefined,
    outcome: 'unreadable',
  };
  const redirected = status >= 300 && status < 400;
  if (
    !place.judge(rules.noRedirect, !redirected, () => ({
      expected: 'a reply',
      actual: `HTTP ${status}, Location: ${headers.location?.split('?')[0]}`,
    }))
  )
    return unreadable;

  const { json, ...stray } = splitBody(reply.body);
  for (const [side, text] of Object.entries(stray))
    place.judge(rules.envelope, !text, () => ({
      expected: 'nothing but the JSON',
      actual: `text ${side} the JSON: ${withoutValues(text)}`,
      cause: PHP.test(text) ? 'PHP prints its warnings into the reply.' : 'A debug print reaches the reply.',
      fix: PHP.test(text) ? 'Mend what it warns of, and turn display_errors off.' : 'Send it to the log.',
      fault: side,
    }));
  const code = isObject(json) ? fieldOf(place, json, 'returnCode') : undefined;
  const enveloped = place.judge(rules.envelope, code !== undefined, () => {
    const [actual, cause] = whyNoEnvelope(reply, json);
    return { expected: 'the envelope', actual, cause, fault: cause };
  });
  if (!enveloped || !isObject(json)) {
    if (status >= 300 || json === undefined || typeof json === 'string') return unreadable;
    const inner = isObject(json) ? ['result', 'data'].find((key) => key in json) : undefined;
    return { ...unreadable, result: inner && isObject(json) ? json[inner] : json, outcome: 'success' };
  }

  judgeLabels(place, reply);
  const messages = judgeTexts(place, json);
  const { description = '' } = messages;
  const codePlace = place.field('returnCode');
  codePlace.judge(rules.envelope, Number.isInteger(code), () => ({
    expected: 'an integer',
    actual: place.show(code),
    fault: 'returnCode',
  }));
  const returnCode = /^-?\d+$/.test(String(code)) ? Number(code) : undefined;
  const result = fieldOf(place, json, 'result');
  place.field('result').judge(rules.envelope, result !== undefined, () => ({
    expected: 'a result, or null',
    actual: 'nothing',
    cause: 'The serializer drops nulls, or errors are built from a class with no result.',
    fault: 'result',
  }));
  if (returnCode === undefined) return unreadable;

  const isError = status === 401 || status === 403 || status >= 500;
  codePlace.judge(rules.codeSign, returnCode < 0 || (returnCode === 0 && !isError), () => ({
    expected: isError ? `a negative code with HTTP ${status}` : '0, or a negative code',
    actual: String(returnCode),
    cause:
      returnCode >= 200 && returnCode < 600
        ? 'An HTTP status is used as returnCode.'
        : returnCode > 0
          ? 'The codes count upwards.'
          : undefined,
  }));
  // A refusal has no result. So a positive code that comes with a result is this PMS's code for success.
  if (returnCode > 0 && status < 300 && Object.values(result ?? {}).some(Boolean))
    place.findings.successCode ??= returnCode;
  const meansSuccess = returnCode === 0 || (status < 300 && returnCode === place.findings.successCode);
  return {
    returnCode,
    description,
    messages,
    result,
    outcome: meansSuccess && status !== 401 && status !== 403 ? 'success' : 'refusal',
  };
}
