// Converts one HAR entry to an exchange. Tools differ in what they record. Data that a tool left out is not checked.
import { unescape as percentDecode } from 'node:querystring';
import { isObject, type JsonObject } from '../../../contract/json.js';
import type { OperationName } from '../../../contract/operations/index.js';
import { type Exchange, failureCodes } from '../../transcript/exchange.js';
import { requestHeaders } from '../../transcript/headers.js';
import type { Recorded } from '../ledger/call.js';
import { bodyIn, type Sizes } from './har-body.js';
import type { Flaw } from './har-notes.js';

export const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});

const pairsIn = (headers: unknown): [name: string, value: string][] =>
  (Array.isArray(headers) ? headers : [])
    .map(objectIn)
    .map(({ name, value }): [string, string] => [String(name), String(value ?? '')])
    .filter(([name]) => !name.startsWith(':'));

function sizesOf(headers: Record<string, string>, saved: unknown): Sizes {
  const length = headers['content-length'] ?? '';
  const isZipped = (headers['content-encoding'] ?? 'identity') !== 'identity';
  return {
    sent: /^\d+$/.test(length) && !isZipped ? Number(length) : undefined,
    // Tools also write 0 for a size that they did not measure.
    saved: Number(saved) > 0 ? Number(saved) : undefined,
  };
}

function urlOf({ url, queryString }: JsonObject, note: (flaw: Flaw) => void): string {
  const { origin, pathname, search } = new URL(String(url));
  const listed = pairsIn(queryString).filter(([name]) => name !== '');
  if (search || listed.length === 0) return origin + pathname + search;
  note('query');
  // Some tools list the values with their percent escapes, and others without.
  const query = new URLSearchParams(listed.map(([name, value]): [string, string] => [name, percentDecode(value)]));
  return `${origin}${pathname}?${query}`;
}

type OwnFields = Pick<Exchange, 'key' | 'failure'>;

/** What our own files add to an entry. Undefined in the files of other tools and of earlier releases. */
function ownFieldsIn({ _keySent: key, _failure: failure }: JsonObject): OwnFields | undefined {
  if (key !== 'right' && key !== 'wrong' && key !== 'none') return undefined;
  return { key, failure: typeof failure === 'string' ? failure : undefined };
}

export const isOwnEntry = (entry: JsonObject): boolean =>
  ownFieldsIn(entry) !== undefined || /^Request \d+(:|$)/.test(String(entry.comment));

/** Earlier releases wrote these facts only in the comment. */
function fieldsInOldComment({ comment }: JsonObject): OwnFields {
  const [, wrongKey, failure] =
    /^Request \d+(?:: (a wrong|no) key(?: on purpose)?)?(?:: (.*))?$/.exec(String(comment)) ?? [];
  return { key: wrongKey === 'no' ? 'none' : wrongKey ? 'wrong' : 'right', failure };
}

export async function exchangeIn(
  entry: JsonObject,
  operation: OperationName | undefined,
  times: Pick<Recorded, 'startedAt' | 'milliseconds' | 'span'>,
  note: (flaw: Flaw) => void,
): Promise<Recorded> {
  const [request, response] = [objectIn(entry.request), objectIn(entry.response)];
  const content = objectIn(response.content);
  const method = String(request.method).toUpperCase();
  const headers = requestHeaders(pairsIn(request.headers).flat());
  const replyHeaders = Object.fromEntries([
    ['content-type', String(content.mimeType || 'application/json')],
    ...pairsIn(response.headers).map(([name, value]) => [name.toLowerCase(), value]),
  ]);
  const status = Number(response.status);
  const isAnswered = status >= 200 && status < 600;
  const sent =
    method === 'GET'
      ? { body: undefined }
      : await bodyIn(objectIn(request.postData), sizesOf(headers, request.bodySize), headers, note);
  const replySizes = sizesOf(replyHeaders, content.size);
  // Our own files are redacted, so Content-Length does not describe their text.
  if (isOwnEntry(entry) && replySizes.saved) replySizes.sent = undefined;
  const got = await bodyIn(content, replySizes, replyHeaders, note);
  const { key, failure } = ownFieldsIn(entry) ?? fieldsInOldComment(entry);
  const failureCode = failureCodes.find((code) => code === entry._failureCode) ?? (failure ? 'bad-http' : 'aborted');
  const isWhole = sent && (!isAnswered || (got && status !== 304));
  return {
    number: 0,
    operation,
    key,
    ...times,
    request: { method, url: urlOf(request, note), headers, body: sent?.body },
    ...(isAnswered
      ? { reply: { status, headers: replyHeaders, body: '', ...got } }
      : { failure: failure ?? 'The capture has no reply: it was aborted, or the capture ended first.', failureCode }),
    captured: true,
    ...(!isWhole && { tag: { kind: 'unjudged', what: 'incomplete-body' } }),
  };
}
