import { printable, shellWord } from '../text/escape.js';
import type { Exchange, SentRequest } from './exchange.js';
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

/** These describe one connection or one tool. The key has its own variable. */
const OMITTED_HEADERS =
  /^(:.*|connection|keep-alive|upgrade|te|proxy-.*|content-length|transfer-encoding|expect|api-key|sec-.*|postman-token)$/i;

const headerIn = ({ headers }: SentRequest, wanted: string): string | undefined =>
  Object.entries(headers).find(([name]) => name.toLowerCase() === wanted)?.[1];

/** The origin that the Host header names, if it is not the origin of the URL. */
function customOrigin(request: SentRequest): URL | undefined {
  const host = headerIn(request, 'host');
  if (!host || !URL.canParse(request.url)) return undefined;
  const { protocol, origin } = new URL(request.url);
  const named = URL.canParse(`${protocol}//${host}`) ? new URL(`${protocol}//${host}`) : undefined;
  return named?.origin === origin ? undefined : named;
}

/** The headers that a client must be told to send, to repeat the request. */
export const repeatedHeaders = (request: SentRequest): [name: string, value: string][] =>
  Object.entries(request.headers).filter(([name]) =>
    /^host$/i.test(name) ? customOrigin(request) : !OMITTED_HEADERS.test(name),
  );

/** The checker asks for the certificate of the Host header's name. curl takes that name from its URL. */
function addressWords(request: SentRequest, address: string): string[] {
  const named = customOrigin(request);
  if (named?.protocol !== 'https:') return [address];
  const { hostname, port } = new URL(request.url);
  return [address.replace(/^https:\/\/[^/?]*/i, () => named.origin), '--connect-to', `::${hostname}:${port || 443}`];
}

function headerWord([name, value]: [string, string]): string {
  if (value === REDACTED) return `${shellWord(`${name}: `)}"$${variableFor(name)}"`;
  // curl sends an empty header only in this form.
  return shellWord(value === '' ? `${name};` : `${name}: ${value}`);
}

/** On stderr, so that stdout has only the body. */
const SHOW_STATUS = shellWord('%{stderr}\\nHTTP %{http_code}\\n');

/** Environment variables supply the redacted values. */
export const variableFor = (header: string): string => `HEADER_${header.toUpperCase().replace(/\W/g, '_')}`;

interface Hints {
  /** The surname was sent in capitals. */
  capitals?: boolean;
  /** As a shell word, for a wrong key that is nearly the right one. */
  keyHeader?: string;
}

/** A shell line that sends a redacted exchange's request again. `curlWords` start the line, and are already quoted. */
export function curlLine(
  { request, key }: Exchange,
  curlWords: string[] = [],
  { capitals, keyHeader = "'API-Key: not-the-key'" }: Hints = {},
): string {
  const [url = '', query] = request.url.split('?');
  const surname = new RegExp(`^(lastName)=${REDACTED}$`, 'i');
  const pairs = query?.split('&') ?? [];
  const kept = pairs.filter((pair) => !surname.test(pair));
  const words = [...(curlWords.length > 0 ? curlWords : ['curl']), '-sS', '-w', SHOW_STATUS];
  if (/[[\]{}]/.test(request.url)) words.push('--globoff');
  if (request.method !== 'GET') words.push('-X', shellWord(request.method));
  words.push(...addressWords(request, kept.length > 0 ? `${url}?${kept.join('&')}` : url).map(shellWord));
  const lastName = capitals ? '$(printf %s "$GUEST_SURNAME" | LC_ALL=C tr a-z A-Z)' : '$GUEST_SURNAME';
  if (kept.length < pairs.length) words.push('-G', '--data-urlencode', `"lastName=${lastName}"`);
  if (key !== 'none') words.push('-H', key === 'right' ? '"API-Key: $ROOMMATIK_API_KEY"' : keyHeader);
  for (const header of repeatedHeaders(request)) words.push('-H', headerWord(header));
  // Stop curl from adding its own value for a header that the request did not have.
  for (const name of request.body ? ['Accept', 'Content-Type'] : ['Accept'])
    if (headerIn(request, name.toLowerCase()) === undefined) words.push('-H', `${name}:`);
  if (headerIn(request, 'accept-encoding')) words.push('--compressed');
  if (request.body) {
    const body = request.body.replace(new RegExp(`"(\\w+)":"${REDACTED}"`, 'g'), (field, name) =>
      placeholders.has(name) ? `"${name}":"${placeholders.get(name)}"` : field,
    );
    words.push('--data-raw', shellWord(body));
  }
  return printable(words.join(' '));
}
