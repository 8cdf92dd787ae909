import Router, { type RouterMiddleware } from '@koa/router';
import type { Middleware } from 'koa';
import { type JsonObject, quote } from '../../contract/json.js';
import { type Operation, operationList } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { SetupError } from '../setup/errors.js';

/** `ctx.state` during a kiosk's call. */
export interface CallState {
  /** Set by the router. */
  operation: Operation;
  /** The request's fields, not yet validated. Set by `readInput`. */
  input: JsonObject;
}

/** Turns `pms/`, `/pms` and `/pms/` into `/pms`. An empty base path stays empty. */
export function cleanBasePath(basePath = ''): string {
  const segments = basePath.split('/').filter(Boolean);
  if (segments.some((segment) => !/^[\w~-][\w.~-]*$/.test(segment))) {
    throw new SetupError(`The base path may hold only letters, digits, "/" and ".~_-", but it is ${quote(basePath)}`);
  }
  return segments.map((segment) => `/${segment}`).join('');
}

/** One route for each declared operation. The router ignores case and one trailing slash. */
export function operationRoutes<State extends CallState>(basePath: string, steps: Middleware<State>[]): Middleware {
  const router = new Router();
  for (const operation of operationList) {
    const setOperation: Middleware<CallState> = (ctx, next) => {
      ctx.state.operation = operation;
      return next();
    };
    router.register(basePath + operation.path, [operation.method], [setOperation, ...steps] as RouterMiddleware[]);
  }
  return routesWith405(router);
}

/**
 * The router's routes, and 405 for a known path with another method. The router's own `allowedMethods()` does not fit:
 * it answers OPTIONS with 200 and an unusual method with 501, and those replies have no envelope.
 */
export function routesWith405(router: Router): Middleware {
  // The router adds HEAD to every GET route. We serve only the declared methods.
  for (const route of router.stack) route.methods = route.methods.filter((method) => method !== 'HEAD');
  const routes = router.routes() as Middleware;
  return (ctx, next) =>
    routes(ctx, () => {
      const allowed = [...new Set(router.match(ctx.path, ctx.method).path.flatMap(({ methods }) => methods))];
      if (allowed.length === 0) return next();
      ctx.set('Allow', allowed.join(', '));
      throw new Refusal('wrongMethod', `This path takes ${allowed.join(' or ')}, but ${ctx.method} came`);
    });
}

export function notFound(basePath: string): Middleware {
  return (ctx) => {
    throw new Refusal(
      'notFound',
      `Nothing is served at ${quote(ctx.path, 120)}; the operations are under ${basePath}/v2/`,
    );
  };
}
