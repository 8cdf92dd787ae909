import type { Context, Middleware } from 'koa';
import type { Envelope } from '../../contract/envelope.js';
import { requestIdOf } from './request-id.js';

/** The logger methods that the server uses. Both pino and `console` have them. */
export interface Log {
  info(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

const unlogged = new WeakSet<Context>();

export const leaveOutOfLog = (ctx: Context): void => void unlogged.add(ctx);

/** Logs one line for each request. It omits the query, body and description, which can hold personal or card data. */
export function logRequest(log?: Log): Middleware {
  return async (ctx, next) => {
    const started = performance.now();
    await next();
    if (!log || unlogged.has(ctx)) return;
    const { method, path, status } = ctx;
    const returnCode = (ctx.body as Partial<Envelope> | undefined)?.returnCode;
    const ms = Math.round((performance.now() - started) * 10) / 10;
    log.info({ requestId: requestIdOf(ctx), method, path: path.slice(0, 200), status, returnCode, ms }, 'request');
  };
}
