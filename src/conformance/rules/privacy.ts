// Data that no reply should contain. The evidence names the kind of data, so that the report does not repeat it.
import type { Call } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { wordsIn } from '../ledger/people.js';
import { PASS, verify, violation } from './outcome.js';
import type { Rule } from './rule.js';

const INTERNALS = {
  'a stack trace': /\bat [^\n]{1,200}[:(]line \d+|\bat [^\n]{1,200}\.\w{1,4}:\d+|Traceback \(most|Stack trace:/,
  SQL: /\b(SELECT\b[^\n]{1,300}\bFROM|INSERT INTO|UPDATE \w+ SET|DELETE FROM)\b|SQLSTATE|SQLITE_|ORA-\d{5}|violates [\w -]{1,30}constraint/,
  'a path on the server': /(?<![\w/])\/(var|home|usr|srv|opt|app|etc)\/\w|\b[A-Z]:\\\w/,
  'a secret': /\b(password|pwd|secret)\s*[=:]\s*\S|\w:\/\/[^\s:/]{1,64}:[^\s@]{1,64}@/i,
};
/** These are allowed in pmsMessage, which is for the log. They are not allowed in userMessage. */
const JARGON =
  /\b\w+(Exception|Error)\b|Cannot read propert|is not a function|Object reference not set|\bundefined\b|\[object |ECONN|\b(10|192\.168)\.\d+\.\d+/;
const SECRET_FIELD =
  /"\w*(password|passwd|secret|api_?key|connectionString|stack|stackTrace|sql)\w*"\s*:\s*["[][^"\]]/i;
const SECURITY_CODE = /(security_?code|\bcv[cv]2?)\\?"?\s*[:=]?\s*\\?"?\d{3}/i;
const SOMEBODY = /\b(booked|reserved|occupied|held|taken|belongs|assigned) (by|for|to) (guest )?\p{Lu}\p{Ll}+ \p{Lu}/u;

const LONG_NUMBER = /\d(?:[ -]?\d){12,18}/g;

/** Undefined if there is no reply from the operation to check. */
function bodyOf({ exchange, tag, outcome }: Call): string | undefined {
  return tag?.kind === 'survey' || outcome === 'not-delivered' ? undefined : exchange.reply?.body;
}

function internalsIn(field: string, text: string): string | undefined {
  const kind = Object.entries(INTERNALS).find(([, pattern]) => pattern.test(text))?.[0];
  return kind ?? (field === 'userMessage' && JARGON.test(text) ? "a programmer's error message" : undefined);
}

function showsApiKey({ exchange }: Call, body: string, apiKey: string): boolean {
  // A wrong key can contain the right key, and a reply may repeat the key that was sent.
  const isEcho = exchange.key === 'wrong' && exchange.request.headers['API-Key']?.includes(apiKey);
  return !isEcho && apiKey.length > 'REDACTED'.length && body.includes(apiKey);
}

const internals: Rule = {
  id: 'privacy.internals',
  level: 'should',
  section: '3',
  text: 'A reply does not contain a stack trace, SQL, a server path or a secret.',
  problem: '{operation} returned internal details of the server.',
  impact: 'A guest can see technical details on the screen, and an attacker can use them.',
  harm: 'minor',
  fix: 'Write the error details to the server log. Return a short, plain message.',
  *check({ call }, { capabilities }) {
    const body = bodyOf(call);
    if (!body) return;
    const expected = 'no internal details';
    for (const [field, text] of Object.entries(call.messages)) {
      const actual = internalsIn(field, text);
      if (!actual) continue;
      yield violation({ expected, actual, path: `$.${field}` });
      return;
    }
    const showsSecret = SECRET_FIELD.test(body) || showsApiKey(call, body, capabilities.apiKey);
    yield verify(!showsSecret, { expected, actual: 'a secret', path: '$.result' });
  },
};

const card: Rule = {
  id: 'privacy.card',
  level: 'should',
  section: '3',
  deep: true,
  text: 'A reply does not contain a full card number or a card security code.',
  problem: '{operation} returned payment card data.',
  impact: "The guest's card data can appear on the screen and in logs.",
  harm: 'money',
  fix: 'Store and return only the last four digits. Never store the security code.',
  *check({ call }, { people }) {
    const body = people.hasCards && bodyOf(call);
    if (!body) return;
    const showsNumber = body.match(LONG_NUMBER)?.some((digits) => people.kindOf(digits.replace(/\D/g, '')) === 'card');
    yield verify(!showsNumber && !SECURITY_CODE.test(body), {
      expected: 'at most the last four digits',
      actual: showsNumber ? 'the full card number' : 'the security code',
    });
  },
};

function requestContains({ exchange }: Call, word: string): boolean {
  const { url, body = '' } = exchange.request;
  const decodedSurname = new URLSearchParams(url.split('?')[1]).get('lastName');
  return `${decodedSurname} ${url} ${body}`.toUpperCase().includes(word.toUpperCase());
}

/** The kind of personal data in the text that does not belong to the booking in the request. */
function leakIn(entry: Entry, text: string, { people, bookings }: Ledger): string | undefined {
  const { call, booking, changes, stay } = entry;
  const { reservationId, bookingCode, reservationCode } = call.request as Record<string, string | undefined>;
  const own =
    booking ??
    bookings.withId(reservationId) ??
    bookings.withCode(bookingCode ?? reservationCode) ??
    stay?.room.booking ??
    changes[0]?.room.booking;
  for (const word of wordsIn(text)) {
    const kind = people.kindOf(word);
    if (!kind) continue;
    const isInMessage = Object.values(call.messages).some((message) => message.includes(word));
    if (kind === 'document number' && isInMessage) return 'a document number';
    if (requestContains(call, word)) continue;
    const isOwnData = own && JSON.stringify([own.code, own.shown]).includes(word);
    if (!isOwnData) return `another booking's ${kind}`;
  }
  return call.outcome !== 'done' && SOMEBODY.test(text) ? "a person's name" : undefined;
}

const otherGuest: Rule = {
  id: 'privacy.other-guest',
  level: 'should',
  section: '3',
  text: 'A message does not contain a document number, or the name of a guest of another booking.',
  problem: '{operation} returned personal data in a message or in an error reply.',
  impact: 'The person at the kiosk can see personal data of another guest.',
  harm: 'other-guest',
  fix: 'Remove names, booking codes and document numbers from messages and error replies.',
  *check(entry, ledger) {
    const { messages, outcome, result } = entry.call;
    const body = bodyOf(entry.call);
    if (!body) return;
    // A successful result may contain guests. Other rules check that they are the right guests.
    const texts = outcome === 'done' && result !== null ? messages : { ...messages, result: body.slice(0, 20_000) };
    for (const [field, text] of Object.entries(texts)) {
      const actual = leakIn(entry, text, ledger);
      if (!actual) continue;
      yield violation({ expected: 'no personal data', actual, path: `$.${field}` });
      return;
    }
    yield PASS;
  },
};

export const rules = { internals, card, otherGuest };
