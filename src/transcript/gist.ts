// Reads basic facts from a request or reply, without checking any rule.
import { isObject, type JsonObject, parseJson } from '../../contract/json.js';
import type { Exchange, ReceivedReply, SentRequest } from './exchange.js';
import { splitBody } from './stray-text.js';

interface Gist {
  status: number;
  returnCode: number | undefined;
  description: string;
}

function readGist(body: string): Omit<Gist, 'status'> {
  const { json } = splitBody(body);
  const field = (name: string): unknown =>
    isObject(json) ? Object.entries(json).find(([key]) => key.toLowerCase().replace('_', '') === name)?.[1] : undefined;
  const code = Number(field('returncode') ?? Number.NaN);
  return { returnCode: Number.isNaN(code) ? undefined : code, description: String(field('description') ?? '') };
}

/** Several steps ask about the same reply, one after another. It is parsed only for the first. */
let latest = { body: '', gist: readGist('') };

export function gistOf({ reply }: Exchange): Gist {
  const body = reply?.body ?? '';
  if (body !== latest.body) latest = { body, gist: readGist(body) };
  return { status: reply?.status ?? 0, ...latest.gist };
}

/** Equal for two replies that say the same thing about different paths. */
export function signatureOf(exchange: Exchange): string {
  const { status, returnCode, description } = gistOf(exchange);
  return `${status} ${returnCode} ${description.replace(/(\b(GET|POST|PUT|DELETE) )?\S*\/\S+/g, '')}`;
}

export const isHtml = ({ body }: ReceivedReply): boolean =>
  /^\s*<(!doctype html|html|head|body|form|h1)/i.test(body) && splitBody(body).json === undefined;

/** What a request carried: its JSON body, or else its query. */
export function fieldsOf({ url, body }: SentRequest): JsonObject {
  const json = body ? parseJson(body) : undefined;
  return isObject(json) ? json : Object.fromEntries(new URLSearchParams(url.split('?')[1]));
}
