// What no reply should show.
import type { Call } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { wordsIn } from '../ledger/people.js';
import { about, type Court, deep } from './legacy-rule.js';

const envelope = about('3');

export const rules = {
  internals: envelope.should(
    'privacy.internals',
    'No reply shows a stack trace, SQL, a path on the server or a secret.',
    'Log the error, and answer with a plain sentence.',
  ),
  card: envelope.should(
    'privacy.card',
    "No reply shows a card's whole number or its security code.",
    'Keep the last four digits, and never the security code.',
    deep,
  ),
  otherGuest: envelope.should(
    'privacy.other-guest',
    "No message names a guest of another booking, or shows anybody's document number.",
    'Say what is wrong without saying whose it is.',
  ),
};

const INTERNALS = {
  'a stack trace': /\bat [^\n]{1,200}[:(]line \d+|\bat [^\n]{1,200}\.\w{1,4}:\d+|Traceback \(most|Stack trace:/,
  SQL: /\b(SELECT\b[^\n]{1,300}\bFROM|INSERT INTO|UPDATE \w+ SET|DELETE FROM)\b|SQLSTATE|SQLITE_|ORA-\d{5}|violates [\w -]{1,30}constraint/,
  'a path on the server': /(?<![\w/])\/(var|home|usr|srv|opt|app|etc)\/\w|\b[A-Z]:\\\w/,
  'a secret': /\b(password|pwd|secret)\s*[=:]\s*\S|\w:\/\/[^\s:/]{1,64}:[^\s@]{1,64}@/i,
};
/** Fit for pmsMessage, which is for the log, and not for a guest. */
const JARGON =
  /\b\w+(Exception|Error)\b|Cannot read propert|is not a function|Object reference not set|\bundefined\b|\[object |ECONN|\b(10|192\.168)\.\d+\.\d+/;
const SECRET_FIELD =
  /"\w*(password|passwd|secret|api_?key|connectionString|stack|stackTrace|sql)\w*"\s*:\s*["[][^"\]]/i;
const SECURITY_CODE = /(security_?code|\bcv[cv]2?)\\?"?\s*[:=]?\s*\\?"?\d{3}/i;
const SOMEBODY = /\b(booked|reserved|occupied|held|taken|belongs|assigned) (by|for|to) (guest )?\p{Lu}\p{Ll}+ \p{Lu}/u;

function judgeInternals({ messages, exchange }: Call, { findings, ledger }: Court): void {
  const { request, reply } = exchange;
  const { apiKey } = ledger.capabilities;
  const isEcho = exchange.key === 'wrong' && request.headers['API-Key']?.includes(apiKey);
  const [field = 'result', what = 'a secret'] =
    Object.entries(messages).flatMap(([name, text]) => {
      const kind = Object.entries(INTERNALS).find(([, pattern]) => pattern.test(text))?.[0];
      if (kind) return [[name, kind]];
      return name === 'userMessage' && JARGON.test(text) ? [[name, "a programmer's error message"]] : [];
    })[0] ?? [];
  const inBody =
    SECRET_FIELD.test(reply?.body ?? '') ||
    (!isEcho && apiKey.length > 'REDACTED'.length && !!reply?.body.includes(apiKey));
  findings.judge(rules.internals, field === 'result' && !inBody, {
    expected: 'plain words',
    actual: what,
    path: `$.${field}`,
  });
}

/** A word of a message, or of a refusal's result, that belongs to somebody whom the request did not name. */
function leakIn(
  { call, booking, changes, stay }: Entry,
  text: string,
  { people, bookings }: Ledger,
): string | undefined {
  const { url, body = '' } = call.exchange.request;
  const { reservationId, bookingCode, reservationCode } = call.request as Record<string, string | undefined>;
  const own =
    booking ??
    bookings.withId(reservationId) ??
    bookings.withCode(bookingCode ?? reservationCode) ??
    stay?.room.booking ??
    changes[0]?.room.booking;
  for (const word of wordsIn(text)) {
    const kind = people.kindOf(word);
    if (kind === 'document number' && Object.values(call.messages).some((message) => message.includes(word)))
      return `a ${kind}`;
    if (
      !kind ||
      `${new URLSearchParams(url.split('?')[1]).get('lastName')} ${url} ${body}`
        .toUpperCase()
        .includes(word.toUpperCase())
    )
      continue;
    if (!own || !JSON.stringify([own.code, own.shown]).includes(word)) return `another booking's ${kind}`;
  }
  return SOMEBODY.test(text) && call.outcome !== 'done' ? "a person's name" : undefined;
}

export function judge(entry: Entry, court: Court): void {
  const { findings, ledger } = court;
  const { messages, exchange, outcome, tag, result } = entry.call;
  const body = exchange.reply?.body;
  if (!body || tag?.kind === 'survey' || outcome === 'not-delivered') return;
  judgeInternals(entry.call, court);
  if (ledger.people.hasCards) {
    const number = body
      .match(/\d(?:[ -]?\d){12,18}/g)
      ?.some((digits) => ledger.people.kindOf(digits.replace(/\D/g, '')) === 'card');
    findings.judge(rules.card, !number && !SECURITY_CODE.test(body), {
      expected: 'at most the last four digits',
      actual: number ? "the card's number" : 'the security code',
    });
  }
  // A result that shows a booking has rules of its own.
  const texts = outcome === 'done' && result !== null ? messages : { ...messages, result: body.slice(0, 20_000) };
  const [field, actual] =
    Object.entries(texts)
      .map(([name, text]) => [name, leakIn(entry, text, ledger)])
      .find(([, leak]) => leak) ?? [];
  findings.judge(rules.otherGuest, !actual, {
    expected: "nobody else's data",
    actual: actual ?? '',
    path: `$.${field}`,
  });
}
