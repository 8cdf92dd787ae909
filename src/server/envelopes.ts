import { randomUUID } from 'node:crypto';
import type { Context, Middleware } from 'koa';
import { type Envelope, refused } from '../../contract/envelope.js';
import { Refusal } from '../../contract/refusal.js';
import { returnCodes } from '../../contract/return-codes.js';

/** The part of a logger that the server uses. pino has it, and so has `console`. */
export interface Log {
  info(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export const requestIdOf = (ctx: Context): string => ctx.response.get('X-Request-Id');

const unlogged = new WeakSet<Context>();

export const leaveOutOfLog = (ctx: Context): void => void unlogged.add(ctx);

/**
 * The outermost handler. Whatever is thrown below it leaves as an envelope, where Koa's own
 * handler would answer in plain text.
 */
export function envelopes(log?: Log): Middleware {
  return async (ctx, next) => {
    const started = performance.now();
    const offered = ctx.get('X-Request-Id');
    const requestId = /^[\w.-]{1,64}$/.test(offered) ? offered : randomUUID();
    ctx.set('X-Request-Id', requestId);
    ctx.set('Cache-Control', 'no-store');
    try {
      await next();
    } catch (error) {
      const known = error instanceof Refusal;
      if (!known || error.reason === 'unavailable') log?.error({ requestId, err: error }, 'request failed');
      const refusal = known
        ? error
        : new Refusal('serverError', undefined, { pmsMessage: `The log has it under ${requestId}` });
      ctx.status = returnCodes[refusal.reason].status;
      ctx.type = 'json';
      ctx.body = refused(refusal);
    }
    if (unlogged.has(ctx)) return;
    // No query, body or description: they hold names, documents and cards.
    const returnCode = (ctx.body as Partial<Envelope> | undefined)?.returnCode;
    const ms = Math.round((performance.now() - started) * 10) / 10;
    log?.info(
      { requestId, method: ctx.method, path: ctx.path.slice(0, 200), status: ctx.status, returnCode, ms },
      'request',
    );
  };
}
