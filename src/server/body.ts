import type { Context, Middleware } from 'koa';
import { isObject, type JsonObject, nestsDeeperThan } from '../../contract/json.js';
import { limits } from '../../contract/limits.js';
import { Refusal } from '../../contract/refusal.js';
import { messageOf } from '../setup/errors.js';

export function unreadable(ctx: Context, error: unknown, maxBytes: number): Refusal {
  // The rest of the body is discarded as it comes, so that the client gets to read our answer.
  ctx.req.resume();
  if (isObject(error) && error.status === 413) {
    return new Refusal('tooLarge', `The body is larger than the limit of ${maxBytes} bytes`);
  }
  // A parser's message quotes the body, which may hold a card number. Only the position is passed on.
  const position = /position \d+/.exec(messageOf(error));
  return new Refusal('malformedRequest', `The body is not valid JSON${position ? ` (at ${position[0]})` : ''}`);
}

/** Makes a reader of JSON bodies, whatever Content-Type they claim. No body reads as `{}`. */
export function bodyReader(maxBytes: number = limits.bodyBytes): (ctx: Context) => Promise<JsonObject> {
  let parser: Middleware | undefined;
  return async (ctx) => {
    // Loaded with the first body: its tables of character sets would slow every start.
    parser ??= (await import('koa-bodyparser')).default({
      enableTypes: ['json'],
      detectJSON: () => true,
      jsonLimit: `${maxBytes}b`,
    });
    try {
      await parser(ctx, async () => undefined);
    } catch (error) {
      throw unreadable(ctx, error, maxBytes);
    }
    const { body } = ctx.request;
    if (!isObject(body)) throw new Refusal('malformedRequest', 'The body must be a JSON object, but an array came');
    if (nestsDeeperThan(body, limits.nesting)) {
      throw new Refusal('invalidRequest', `The body nests deeper than the limit of ${limits.nesting} levels`);
    }
    return body;
  };
}

export const readBody = bodyReader();

/** The fields of a kiosk's request, as they came. */
export async function readInput(ctx: Context): Promise<JsonObject> {
  if (ctx.method === 'GET') return ctx.query;
  const body = await readBody(ctx);
  // Some proxies drop the body of a DELETE, so its fields may come in the query.
  return ctx.method === 'DELETE' && Object.keys(body).length === 0 ? ctx.query : body;
}
