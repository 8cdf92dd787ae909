import { parse as parseQuery } from 'node:querystring';
import type { Context } from 'koa';
import { isObject, type JsonObject, nestsDeeperThan } from '../../contract/json.js';
import { limits } from '../../contract/limits.js';
import { Refusal } from '../../contract/refusal.js';
import { messageOf } from '../setup/errors.js';
import { TooLarge, unzip } from '../text/unzip.js';

/** Loaded with the first body: its tables of character sets would slow every start. */
let rawBody: Promise<{ default: typeof import('raw-body') }> | undefined;

/** Unzipped, and within the limit both before and after. */
export async function readBytes(ctx: Context, limit: number): Promise<Buffer> {
  rawBody ??= import('raw-body');
  try {
    const bytes = await (await rawBody).default(ctx.req, { limit, length: ctx.request.length });
    return unzip(bytes, ctx.get('Content-Encoding'), 'The body', limit);
  } catch (error) {
    // The rest of the body is discarded as it comes, so that the client gets to read our answer.
    ctx.req.resume();
    if (error instanceof TooLarge || (isObject(error) && error.status === 413))
      throw new Refusal('tooLarge', new TooLarge('The body', limit).message);
    throw new Refusal('malformedRequest', messageOf(error));
  }
}

function jsonIn(text: string): unknown {
  if (/"__proto__"\s*:/.test(text)) throw new Refusal('malformedRequest', 'The JSON may not have a key __proto__');
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '').trim() || '{}');
  } catch (error) {
    // The parser's message quotes the body, which may hold a card number. Only the position is passed on.
    const position = /position \d+/.exec(messageOf(error));
    throw new Refusal('malformedRequest', `The body is not valid JSON${position ? ` (at ${position[0]})` : ''}`);
  }
}

/** Reads JSON, whatever Content-Type it claims. No body reads as `{}`. */
export async function readBody(ctx: Context, limit: number = limits.bodyBytes): Promise<JsonObject> {
  // An application's own parser, in Koa or in Express, may have come first.
  const given: unknown = ctx.req.readableEnded
    ? (Reflect.get(ctx.request, 'body') ?? Reflect.get(ctx.req, 'body') ?? '')
    : await readBytes(ctx, limit);
  const body = typeof given === 'string' || Buffer.isBuffer(given) ? jsonIn(given.toString()) : given;
  if (!isObject(body))
    throw new Refusal(
      'malformedRequest',
      `The body must be a JSON object, but ${Array.isArray(body) ? 'an array' : 'a single value'} came`,
    );
  if (nestsDeeperThan(body, limits.nesting))
    throw new Refusal('invalidRequest', `The body nests deeper than the limit of ${limits.nesting} levels`);
  return body;
}

/** The fields of a kiosk's request, as they came. */
export async function readInput(ctx: Context): Promise<JsonObject> {
  // Koa's own ctx.query takes three times as long.
  if (ctx.method === 'GET') return parseQuery(ctx.querystring);
  const body = await readBody(ctx);
  // Some proxies drop the body of a DELETE, so its fields may come in the query.
  return ctx.method === 'DELETE' && Object.keys(body).length === 0 ? parseQuery(ctx.querystring) : body;
}
