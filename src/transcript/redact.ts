// Takes keys, card data and guests' identities out of exchanges. Every report and log reads its output.
import { isDocumentDay } from '../../contract/dates.js';
import { cutShort, isEmpty, isObject, nestsDeeperThan } from '../../contract/json.js';
import type { Exchange } from './exchange.js';
import { splitBody, withoutValues } from './stray-text.js';
import { fieldErrorsIn, isEchoField, validationErrorOf, withoutEchoes } from './validation-error.js';

export const REDACTED = 'REDACTED';

const bare = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, '');

const PRIVATE_ANYWHERE =
  /^((first|last|sur|full|guest)name\d?|birthdate|id(number|issuedate|expirationdate)|document\w*|passport\w*|landline|mobile|phone|email|street|address|city|stateorprovince|zipcode|loyaltyid|notesremarks|(account|card)number|securitycode|cv[cv]|\w*apikey|\w*token|\w*password|\w*secret)$/;
const PERSON = /^(guests?|\w*holder)$/;
/** All other fields of a person are private, so a field with a wrong name is redacted too. */
const SHOWN_IN_PERSON =
  /^(guestid|precheckin|isacompany|idtypename|gender|nationality|country|relationship|cproine|cmunine)$/;
const FREE_TEXT = /description|message|error|detail|stack|trace|concept|title/;
/** The other fields of an entry in a framework's list of errors can repeat the request's values. */
const SHOWN_IN_ERROR = /^(field|property(name|path)|objectname|(error)?codes?|(default|error)?message)$/;
const SHOWN_HEADER =
  /^(accept.*|content-.*|user-agent|host|date|server|connection|keep-alive|transfer-encoding|expect|allow|vary|location|cache-control|retry-after|x-request-id|x-powered-by|x-ratelimit-.*|x-dry-run|x-test-scenario|idempoten.*)$/i;

export const isPrivateField = (name: string): boolean => PRIVATE_ANYWHERE.test(bare(name));

export const secretsOf = ({ apiKey, headers }: { apiKey: string; headers?: Record<string, string> }): string[] => [
  apiKey,
  ...Object.values(headers ?? {}),
];

const isWordCharacter = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);

function replaceWords(text: string, word: string): string {
  const lower = text.toLowerCase();
  // A few letters change length when their case changes, which would make positions wrong.
  const searched = lower.length === text.length ? lower : text;
  let result = '';
  let from = 0;
  for (let index = searched.indexOf(word); index >= 0; index = searched.indexOf(word, index + word.length)) {
    // A short value is often part of an unrelated word. A long value is not.
    if (word.length < 8 && (isWordCharacter(text[index - 1]) || isWordCharacter(text[index + word.length]))) continue;
    result += text.slice(from, index) + REDACTED;
    from = index + word.length;
  }
  return result + text.slice(from);
}

export class Redactor {
  private readonly keys: string[];
  private learned: Set<string> | undefined;

  /** It needs all the exchanges at once: a name in one reply may be quoted in another's description. */
  constructor(
    keys: string[],
    private readonly exchanges: readonly Exchange[],
  ) {
    const forms = (key: string): string[] => [key, key.replace(/^(bearer|basic) /i, ''), encodeURIComponent(key)];
    this.keys = [...new Set(keys.flatMap(forms).map((key) => key.toLowerCase()))].filter(Boolean);
  }

  /** The private values in the exchanges, gathered when first needed. */
  private get values(): Set<string> {
    if (this.learned) return this.learned;
    const values = new Set<string>();
    const learn = (value: string): string => {
      if (value.length >= 3 && !/^(true|null)$/i.test(value)) values.add(value.toLowerCase());
      return value;
    };
    for (const exchange of this.exchanges) {
      const { request, reply } = exchange;
      const query = Object.fromEntries(new URLSearchParams(request.url.split('?')[1]));
      const same = (text: string): string => text;
      for (const fields of [query, this.parse(request.body)]) this.walk(fields, learn, same);
      this.walk(this.parse(reply?.body), learn, same, validationErrorOf(exchange) && same);
    }
    this.learned = values;
    return values;
  }

  /** For free text, which can quote any private value. */
  text(text: string): string {
    let scrubbed = this.keysOut(text).replace(
      /(?<=\b(?:password|pwd|secret|cv[cv]|securityCode)\W{1,4})[^\s;,"\\]+|(?<=:\/\/)[^\s/@]{1,130}(?=@)|(?<!\d\.)\b\d(?:[ -]?\d){12,18}\b|[\w.+-]{1,64}@[\w-]{1,63}\.[\w.-]{1,63}/gi,
      REDACTED,
    );
    const lower = scrubbed.toLowerCase();
    for (const value of this.values) if (lower.includes(value)) scrubbed = replaceWords(scrubbed, value);
    return scrubbed;
  }

  exchange(exchange: Exchange): Exchange {
    const { request, reply, failure } = exchange;
    const url = request.url.replace(/([?&])([^=&]*)=([^&]*)/g, (pair, lead, name) =>
      isPrivateField(name) ? `${lead}${name}=${REDACTED}` : pair,
    );
    return {
      ...exchange,
      request: {
        ...request,
        url,
        headers: this.headers(request.headers, (value) => value),
        body: request.body && this.body(request.body, 'request'),
      },
      reply: reply && {
        ...reply,
        headers: this.headers(reply.headers, (value) => this.text(value.replace(/\?.*/, '?…'))),
        body: this.body(reply.body, 'reply', validationErrorOf(exchange) && exchange),
      },
      failure: failure && this.keysOut(failure),
    };
  }

  keysOut(text: string): string {
    return this.keys.reduce(replaceWords, text);
  }

  private holdsCard(text: string): boolean {
    return text.match(/\d(?:[ -]?\d){12,18}/g)?.some((digits) => this.values.has(digits.replace(/\D/g, ''))) ?? false;
  }

  private headers(headers: Record<string, string>, scrub: (value: string) => string): Record<string, string> {
    const shown = ([name, value]: [string, string]): [string, string] => {
      if (!SHOWN_HEADER.test(name)) return [name, REDACTED];
      return [name, /^(location|server|x-powered-by|x-request-id)$/i.test(name) ? scrub(value) : value];
    };
    return Object.fromEntries(Object.entries(headers).map(shown));
  }

  private parse(body: string | undefined): unknown {
    const { json } = splitBody(body ?? '');
    return typeof json === 'object' && !nestsDeeperThan(json, 64) ? json : undefined;
  }

  /** `rejected` is set if the body is a framework's validation error. */
  private body(body: string, side: 'request' | 'reply', rejected?: Exchange): string {
    const json = this.parse(body);
    if (json === undefined) return this.unparsed(body, side);
    // An invalid date stays invalid, so that the request can be reproduced.
    const hide = (value: string, name: string): string =>
      name.endsWith('date') && !isDocumentDay(value) ? `${REDACTED}-INVALID` : REDACTED;
    const showMessage = rejected && ((text: string, field: string) => this.text(withoutEchoes(text, field, rejected)));
    const show = (text: string, name: string): string => {
      if (/^\s*[[{]"/.test(text)) return this.unparsed(text, side);
      if (side === 'request') return text;
      if (showMessage && FREE_TEXT.test(name) && name !== 'traceid') return showMessage(text, '');
      return FREE_TEXT.test(name) || this.holdsCard(text) ? this.text(text) : this.keysOut(text);
    };
    const { before, after } = splitBody(body);
    const stray = (text: string): string => text && cutShort(this.text(withoutValues(text)), 200);
    return stray(before) + JSON.stringify(this.walk(json, hide, show, showMessage)) + stray(after);
  }

  /** Private data cannot be found in a body without fields. So only a page's title or a short line is kept. */
  private unparsed(body: string, side: 'request' | 'reply'): string {
    if (body === '' || (side === 'reply' && body.length <= 200 && !/[<{[]/.test(body))) return this.text(body);
    const title = /<title>([^<]{1,120})</i.exec(body)?.[1];
    return `(${body.length} characters that are not JSON data, withheld${title ? `; a page titled "${this.text(title)}"` : ''})`;
  }

  private walk(
    root: unknown,
    hide: (value: string, name: string) => string,
    show: (text: string, name: string) => string,
    showMessage?: (text: string, field: string) => string,
  ): unknown {
    // In a list of errors, a private field's name has a message as its value, and not the private value.
    const visitErrors = (value: unknown, field: string, isEntry: boolean): unknown => {
      if (Array.isArray(value)) return value.map((item) => visitErrors(item, field, true));
      if (!isObject(value)) return typeof value === 'string' ? showMessage?.(value, field) : value;
      const shown = ([key, child]: [string, unknown]): [string, unknown] => {
        if (!isEntry) return [key, visitErrors(child, key, true)];
        if (SHOWN_IN_ERROR.test(bare(key))) return [key, visitErrors(child, String(value.field ?? ''), true)];
        return [key, isEmpty(child) || typeof child === 'boolean' ? child : REDACTED];
      };
      return Object.fromEntries(Object.entries(value).map(shown));
    };
    const visit = (value: unknown, name: string, inPerson: boolean): unknown => {
      if (isEchoField(name) && !isEmpty(value)) return REDACTED;
      if (showMessage && !inPerson && fieldErrorsIn(value, name)) return visitErrors(value, '', false);
      const hidden = PRIVATE_ANYWHERE.test(name) || PERSON.test(name) || (inPerson && !SHOWN_IN_PERSON.test(name));
      if (Array.isArray(value)) return value.map((item) => visit(item, name, inPerson));
      if (isObject(value))
        return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, visit(child, bare(key), hidden)]));
      if (isEmpty(value) || typeof value === 'boolean' || value === 0) return value;
      if (hidden || (typeof value === 'number' && value >= 1e12 && this.learned?.has(String(value))))
        return hide(String(value), name);
      return typeof value === 'string' ? show(value, name) : value;
    };
    return visit(root, '', false);
  }
}
