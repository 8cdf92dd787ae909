// What the protocol requires of a request's fields, before they are validated.
import { parse as parseQuery } from 'node:querystring';
import type { Context, Middleware } from 'koa';
import { isObject, type JsonObject, nestsDeeperThan } from '../../contract/json.js';
import { limits } from '../../contract/limits.js';
import { Refusal } from '../../contract/refusal.js';
import { readJson } from './body-parser.js';
import type { CallState } from './routes.js';

/** Reads the body, which must be a JSON object. An empty body is read as `{}`. */
export async function readBody(ctx: Context, limit: number = limits.bodyBytes): Promise<JsonObject> {
  const body = await readJson(ctx, limit);
  if (!isObject(body))
    throw new Refusal(
      'malformedRequest',
      `The body must be a JSON object, but ${Array.isArray(body) ? 'an array' : 'a single value'} came`,
    );
  if (nestsDeeperThan(body, limits.nesting))
    throw new Refusal('invalidRequest', `The body nests deeper than the limit of ${limits.nesting} levels`);
  return body;
}

/** The fields of a kiosk's request: the query of a GET, or else the body. */
export async function readFields(ctx: Context): Promise<JsonObject> {
  // Koa's ctx.query takes three times as long as parseQuery.
  if (ctx.method === 'GET') return parseQuery(ctx.querystring);
  const body = await readBody(ctx);
  // Some proxies drop the body of a DELETE, so its fields may be in the query.
  return ctx.method === 'DELETE' && Object.keys(body).length === 0 ? parseQuery(ctx.querystring) : body;
}

export const readInput: Middleware<CallState> = async (ctx, next) => {
  ctx.state.input = await readFields(ctx);
  await next();
};
