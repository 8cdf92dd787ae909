import { randomUUID } from 'node:crypto';
import type { Context, Middleware } from 'koa';

/** Uses the client's X-Request-Id if it is safe to log. Otherwise makes a new one. */
export const assignRequestId: Middleware = (ctx, next) => {
  const fromClient = ctx.get('X-Request-Id');
  ctx.set('X-Request-Id', /^[\w.-]{1,64}$/.test(fromClient) ? fromClient : randomUUID());
  return next();
};

export const requestIdOf = (ctx: Context): string => ctx.response.get('X-Request-Id');
