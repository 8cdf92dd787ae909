// The Koa application. Start reading here. The library and the sandbox both use it.
import Koa, { type Middleware } from 'koa';
import { readInput } from './body.js';
import { errorEnvelope } from './envelopes.js';
import { type Log, logRequest } from './logging.js';
import { assignRequestId } from './request-id.js';
import { type CallState, notFound, operationRoutes } from './routes.js';

/** The parts of a PMS that differ between the library and the sandbox. `State` is what they add to `ctx.state`. */
export interface PmsParts<State> {
  basePath: string;
  /** Checks the API key, and whatever else can refuse a request before its body is read. */
  authorize: Middleware<CallState & State>[];
  /** Performs the operation and sets `ctx.body`. */
  answer: Middleware<CallState & State>;
  /** Routes that are not part of the protocol. */
  otherRoutes?: Middleware[];
}

/** The 24 operations, then any other routes, then 404. */
export function pmsRoutes<State>({ basePath, authorize, answer, otherRoutes = [] }: PmsParts<State>): Middleware[] {
  return [operationRoutes(basePath, [...authorize, readInput, answer]), ...otherRoutes, notFound(basePath)];
}

/** Every request passes through these, in this order. */
export function appMiddleware(routes: Middleware[], log?: Log): Middleware[] {
  return [assignRequestId, forbidCaching, logRequest(log), errorEnvelope(log), ...routes];
}

export function createApp(routes: Middleware[], log?: Log): Koa {
  const app = new Koa();
  // errorEnvelope logs our errors. Koa would report only clients that disconnect.
  app.silent = true;
  app.use(serializeJson);
  for (const middleware of appMiddleware(routes, log)) app.use(middleware);
  return app;
}

const forbidCaching: Middleware = (ctx, next) => {
  ctx.set('Cache-Control', 'no-store');
  return next();
};

/** Koa would do this later. The sandbox keeps recent replies, and a string is cheaper to keep than an object. */
const serializeJson: Middleware = async (ctx, next) => {
  await next();
  if (ctx.body?.constructor === Object) ctx.body = JSON.stringify(ctx.body);
};
