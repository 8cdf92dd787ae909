// Rules for the parts that every reply has: the status, the headers, the encoding and the envelope.
import type { Rule } from '../rule.js';
import { outcomesOf, type Wordings } from './defect-outcomes.js';

const noRedirectWordings: Wordings<'redirect'> = {
  redirect: { problem: '{operation} returned a redirect.' },
};

const noRedirect: Rule = {
  id: 'wire.no-redirect',
  level: 'must',
  section: '3',
  text: 'An operation answers at its own path, with no redirect.',
  problem: '{operation} returned a redirect.',
  impact: 'The request can fail, because a redirect can change a POST into a GET.',
  harm: 'blocks-guest',
  fix: 'Serve the path exactly as the guide spells it.',
  check: ({ call }) => outcomesOf(call, 'redirect', noRedirectWordings),
};

const envelopeWordings: Wordings<'envelope'> = {
  'text-around-json': {
    problem: '{operation} returned other text together with the JSON.',
    fix: 'Write debug output to the log, not to the reply.',
  },
  'php-warning': {
    problem: '{operation} returned a PHP warning together with the JSON.',
    cause: 'PHP prints its warnings into the reply.',
    fix: 'Fix the code that causes the warning, and turn display_errors off.',
  },
  'php-error': {
    problem: '{operation} returned a PHP error instead of the envelope.',
    cause: 'The PHP script stopped before it wrote the envelope.',
  },
  'error-without-envelope': {
    problem: '{operation} returned an HTTP error without the envelope.',
    fix: 'Send errors in the envelope too. Replace the default error replies of the framework or a gateway.',
  },
  'empty-body': { problem: '{operation} returned an empty body.' },
  html: { problem: '{operation} returned an HTML page instead of JSON.' },
  xml: {
    problem: '{operation} returned XML instead of JSON.',
    fix: 'Always return JSON. Remove the XML formatter from content negotiation.',
  },
  'invalid-json': {
    problem: '{operation} returned text that is not valid JSON.',
    fix: 'Build the reply with a JSON serializer, and send the whole body.',
  },
  'serialized-twice': {
    problem: '{operation} returned a JSON string instead of an object.',
    fix: 'Return the envelope as an object. Check that it is not serialized twice.',
  },
  'no-return-code': {
    problem: '{operation} returned JSON without returnCode.',
    fix: 'Put the result inside the envelope, with returnCode and description.',
  },
  'no-result': {
    problem: '{operation} returned an envelope with no result field.',
    fix: 'If there is no result, send "result": null. Configure the serializer to write null values.',
  },
  'wrong-field': {
    problem: '{operation} returned an envelope in which {field} is missing or has the wrong type.',
    fix: 'Send returnCode as an integer and description as a string. Send each message as a string or null.',
    variant: 'wrong {field}',
  },
};

const envelope: Rule = {
  id: 'wire.envelope',
  level: 'must',
  section: '3',
  text: 'Every reply is a JSON object with an integer returnCode, a description and a result. This includes errors.',
  problem: '{operation} returned a reply without a valid envelope.',
  impact: 'The kiosk cannot tell whether the request succeeded.',
  harm: 'blocks-guest',
  fix: 'Send all replies through one handler. Use it also for a wrong key and for an exception.',
  check: ({ call }) => outcomesOf(call, 'envelope', envelopeWordings),
};

const messagesWordings: Wordings<'message'> = {
  missing: { problem: '{operation} returned an envelope without {field}.' },
  'empty-description': {
    problem: '{operation} returned an empty description.',
    fix: 'Send a short text in description, also for success.',
  },
};

const messages: Rule = {
  id: 'wire.messages',
  level: 'should',
  section: '3',
  text: 'Every reply has pmsMessage and userMessage, and its description is not empty.',
  problem: '{operation} returned an envelope without one of its messages.',
  impact: 'The kiosk has no text to show or to log.',
  harm: 'minor',
  fix: 'Always send pmsMessage and userMessage. Send null if there is no message.',
  check: ({ call }) => outcomesOf(call, 'message', messagesWordings),
};

const codeSignWordings: Wordings<'return-code'> = {
  'http-status': {
    problem: '{operation} returned a positive returnCode that looks like an HTTP status.',
    variant: 'positive',
  },
  positive: { problem: '{operation} returned a positive returnCode.' },
  'zero-with-http-error': { problem: '{operation} returned returnCode 0 with an HTTP error status.' },
};

const codeSign: Rule = {
  id: 'wire.code-sign',
  level: 'must',
  section: '3',
  text: 'returnCode is 0 for success and negative for an error.',
  problem: '{operation} returned a wrong returnCode.',
  impact: 'The kiosk can mistake a success for an error, or an error for a success.',
  harm: 'blocks-guest',
  fix: 'Return 0 for success and a negative number for an error. Do not use an HTTP status as returnCode.',
  check: ({ call }) => outcomesOf(call, 'return-code', codeSignWordings),
};

const contentTypeWordings: Wordings<'content-type'> = {
  'not-json': { problem: '{operation} returned a Content-Type that is not application/json.' },
  'byte-order-mark': {
    problem: '{operation} returned a body that starts with a byte-order mark.',
    fix: 'Write the body as UTF-8 without a byte-order mark (BOM).',
  },
};

const contentType: Rule = {
  id: 'wire.content-type',
  level: 'should',
  section: '3',
  text: 'A reply has the Content-Type application/json, and no byte-order mark.',
  problem: '{operation} returned a wrong Content-Type.',
  impact: 'A strict HTTP client does not parse the reply.',
  harm: 'minor',
  fix: 'Send Content-Type: application/json; charset=utf-8.',
  check: ({ call }) => outcomesOf(call, 'content-type', contentTypeWordings),
};

const encodingWordings: Wordings<'encoding'> = {
  'invalid-bytes': { problem: '{operation} returned bytes that are not valid in the declared charset.' },
};

const encoding: Rule = {
  id: 'wire.encoding',
  level: 'must',
  section: '3',
  text: 'A reply is valid in the charset that it declares. The default is UTF-8.',
  problem: '{operation} returned bytes that are not valid in the declared charset.',
  impact: 'Names with accents appear with wrong characters.',
  harm: 'wrong-data',
  fix: 'Encode replies as UTF-8, not as Latin-1 or Windows-1252.',
  check: ({ call }) => outcomesOf(call, 'encoding', encodingWordings),
};

const statusWordings: Wordings<'http-status'> = {
  'not-found': {
    problem: '{operation} returned HTTP 404 instead of HTTP 200.',
    fix: 'Return HTTP 200 also if a record does not exist. Report that in the envelope.',
    variant: 'http-error',
  },
  other: { problem: '{operation} returned an HTTP error status instead of HTTP 200.', variant: 'http-error' },
};

const status: Rule = {
  id: 'wire.status',
  level: 'should',
  section: '3',
  text: 'The PMS answers a valid request with HTTP 200, also when it refuses the request.',
  problem: '{operation} returned an HTTP error status instead of HTTP 200.',
  impact: 'The kiosk may not read the body of an HTTP error. Then the guest does not see the reason.',
  harm: 'minor',
  fix: 'Return HTTP 200, and report the refusal with a negative returnCode.',
  check: ({ call }) => outcomesOf(call, 'http-status', statusWordings),
};

export const rules = { noRedirect, envelope, messages, codeSign, contentType, encoding, status };
