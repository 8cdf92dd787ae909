import { printable, shellWord } from '../text/escape.js';
import type { Exchange } from './exchange.js';
import { REDACTED } from './redact.js';

/** Redacted fields that a PMS would refuse in their redacted form. */
export const placeholders = new Map(
  Object.entries({
    birthdate: '19800101',
    idIssueDate: '20200101',
    idExpirationDate: '20500101',
    email: 'redacted@example.com',
    landline: '+34900000000',
    mobile: '+34600000000',
  }),
);

export const OMITTED_HEADERS =
  /^(accept.*|user-agent|host|connection|content-length|transfer-encoding|expect|api-key|origin|referer|sec-.*|postman-token)$/i;

/** Environment variables supply the redacted values. */
export const variableFor = (header: string): string => `HEADER_${header.toUpperCase().replace(/\W/g, '_')}`;

interface Hints {
  /** The surname was sent in capitals. */
  capitals?: boolean;
  /** As a shell word, for a wrong key that is nearly the right one. */
  keyHeader?: string;
}

/** A shell line that sends a redacted exchange's request again. */
export function curlLine(
  { request, key }: Exchange,
  moreWords: string[] = [],
  { capitals, keyHeader = "'API-Key: not-the-key'" }: Hints = {},
): string {
  const [url = '', query] = request.url.split('?');
  const surname = new RegExp(`^(lastName)=${REDACTED}$`, 'i');
  const pairs = query?.split('&') ?? [];
  const kept = pairs.filter((pair) => !surname.test(pair));
  const words = ['curl', '-sS', ...moreWords.map(shellWord)];
  if (/[[\]{}]/.test(request.url)) words.push('--globoff');
  if (request.method !== 'GET') words.push('-X', shellWord(request.method));
  words.push(shellWord(kept.length > 0 ? `${url}?${kept.join('&')}` : url));
  const lastName = capitals ? '$(printf %s "$GUEST_SURNAME" | LC_ALL=C tr a-z A-Z)' : '$GUEST_SURNAME';
  if (kept.length < pairs.length) words.push('-G', '--data-urlencode', `"lastName=${lastName}"`);
  if (key !== 'none') words.push('-H', key === 'right' ? '"API-Key: $ROOMMATIK_API_KEY"' : keyHeader);
  for (const [name, value] of Object.entries(request.headers)) {
    if (OMITTED_HEADERS.test(name)) continue;
    words.push(
      '-H',
      value === REDACTED ? `${shellWord(`${name}: `)}"$${variableFor(name)}"` : shellWord(`${name}: ${value}`),
    );
  }
  if (request.body) {
    const body = request.body.replace(new RegExp(`"(\\w+)":"${REDACTED}"`, 'g'), (field, name) =>
      placeholders.has(name) ? `"${name}":"${placeholders.get(name)}"` : field,
    );
    words.push('--data-raw', shellWord(body));
  }
  return printable(words.join(' '));
}
