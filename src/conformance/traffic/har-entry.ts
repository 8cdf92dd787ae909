// Converts one HAR entry to an exchange. Tools differ in what they record. Data that a tool left out is not checked.
import { isObject, type JsonObject, parseJson } from '../../../contract/json.js';
import type { OperationName } from '../../../contract/operations/index.js';
import { decodeBody, MAX_REPLY_BYTES } from '../../kiosk/reply-body.js';
import { isBlanked } from '../../transcript/blanks.js';
import { type Exchange, failureCodes, type ReceivedReply } from '../../transcript/exchange.js';
import { requestHeaders } from '../../transcript/headers.js';
import type { Recorded } from '../ledger/call.js';

export const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});

const pairsIn = (headers: unknown): [name: string, value: string][] =>
  (Array.isArray(headers) ? headers : [])
    .map(objectIn)
    .map(({ name, value }): [string, string] => [String(name), String(value ?? '')])
    .filter(([name]) => !name.startsWith(':'));

/** Returns undefined if the tool did not record the whole body. `size` is the body size that the tool reports. */
async function bodyIn(
  { text, encoding, comment }: JsonObject,
  size: number,
  headers: Record<string, string>,
): Promise<Pick<ReceivedReply, 'body' | 'misencoded'> | undefined> {
  if (typeof text !== 'string' || text === '') return size === 0 ? { body: '' } : undefined;
  if (text.length > 2 * MAX_REPLY_BYTES) return undefined;
  const bytes = encoding === 'base64' ? Buffer.from(text, 'base64') : undefined;
  // Most tools unzip a body and keep the header that says it is zipped.
  const read = bytes
    ? await decodeBody(bytes, headers).catch(() =>
        bytes[0] === 0x1f ? undefined : decodeBody(bytes, { 'content-type': headers['content-type'] }),
      )
    : { body: text };
  if (!read || (read.body.endsWith('}') && parseJson(read.body) !== undefined)) return read;
  const isCut =
    (bytes?.length ?? Buffer.byteLength(text)) < size ||
    /truncat|omitted|too (large|long|big)/i.test(String(comment)) ||
    (read.body.length < 40 && isBlanked(read.body.trim())) ||
    /(\.\.\.|…|truncated\W*)$/i.test(read.body.slice(-200));
  return isCut ? undefined : read;
}

type OwnFields = Pick<Exchange, 'key' | 'failure'>;

/** What our own files add to an entry. Undefined in the files of other tools and of earlier releases. */
function ownFieldsIn({ _keySent: key, _failure: failure }: JsonObject): OwnFields | undefined {
  if (key !== 'right' && key !== 'wrong' && key !== 'none') return undefined;
  return { key, failure: typeof failure === 'string' ? failure : undefined };
}

/** Earlier releases wrote these facts only in the comment. */
function fieldsInOldComment({ comment }: JsonObject): OwnFields {
  const [, wrongKey, failure] =
    /^Request \d+(?:: (a wrong|no) key(?: on purpose)?)?(?:: (.*))?$/.exec(String(comment)) ?? [];
  return { key: wrongKey === 'no' ? 'none' : wrongKey ? 'wrong' : 'right', failure };
}

export async function exchangeIn(
  entry: JsonObject,
  operation: OperationName | undefined,
  after: number,
): Promise<Recorded> {
  const [request, response] = [objectIn(entry.request), objectIn(entry.response)];
  const content = objectIn(response.content);
  const { origin, pathname, search } = new URL(String(request.url));
  const method = String(request.method).toUpperCase();
  const headers = requestHeaders(pairsIn(request.headers).flat());
  const replyHeaders = Object.fromEntries([
    ['content-type', String(content.mimeType || 'application/json')],
    ...pairsIn(response.headers).map(([name, value]) => [name.toLowerCase(), value]),
  ]);
  const status = Number(response.status);
  const isAnswered = status >= 200 && status < 600;
  const sizeIn = (...sizes: unknown[]): number => sizes.map(Number).find((size) => size >= 0) ?? Number.NaN;
  const sent =
    method === 'GET'
      ? { body: undefined }
      : await bodyIn(
          objectIn(request.postData),
          sizeIn(headers['content-length'], Number(request.bodySize) || -1),
          headers,
        );
  const got = await bodyIn(content, sizeIn(Number(content.size) || -1, replyHeaders['content-length']), replyHeaders);
  const { key, failure } = ownFieldsIn(entry) ?? fieldsInOldComment(entry);
  const failureCode = failureCodes.find((code) => code === entry._failureCode) ?? (failure ? 'bad-http' : 'aborted');
  const startedAt = Date.parse(String(entry.startedDateTime));
  const isWhole = sent && (!isAnswered || (got && status !== 304));
  return {
    number: 0,
    operation,
    key,
    startedAt: new Date(Number.isNaN(startedAt) ? after : startedAt).toISOString(),
    milliseconds: Math.min(Math.max(Number(entry.time) || 0, 0), 86_400_000),
    request: { method, url: origin + pathname + search, headers, body: sent?.body },
    ...(isAnswered
      ? { reply: { status, headers: replyHeaders, body: '', ...got } }
      : { failure: failure ?? 'The capture has no reply: it was aborted, or the capture ended first.', failureCode }),
    captured: true,
    ...(!isWhole && { tag: { kind: 'unjudged', what: 'incomplete-body' } }),
  };
}
