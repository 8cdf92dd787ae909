import Router, { type RouterContext } from '@koa/router';
import type { Context, Middleware } from 'koa';
import { quote } from '../../contract/json.js';
import { type Operation, operationList } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { SetupError } from '../setup/errors.js';

/** Checks the key of a kiosk's request and sets the reply. */
export type Responder = (ctx: Context, operation: Operation) => Promise<void>;

/** `pms/`, `/pms` and `/pms/` are all `/pms`; none is "". */
export function cleanBasePath(basePath = ''): string {
  const steps = basePath.split('/').filter(Boolean);
  if (steps.some((step) => !/^[\w~-][\w.~-]*$/.test(step))) {
    throw new SetupError(`The base path may hold only letters, digits, "/" and ".~_-", but it is ${quote(basePath)}`);
  }
  return steps.map((step) => `/${step}`).join('');
}

/** Serves each route under each prefix. Paths match in any case, with or without a last slash. */
export function routerFor<Route extends { method: string; path: string }>(
  prefixes: string[],
  routes: readonly Route[],
  serve: (ctx: RouterContext, route: Route) => Promise<void>,
): Middleware {
  const router = new Router();
  for (const path of new Set(routes.map((route) => route.path))) {
    const served = routes.filter((route) => route.path === path);
    const methods = served.map(({ method }) => method);
    const paths = prefixes.map((prefix) => prefix + path);
    router.all(paths, (ctx) => {
      const route = served.find(({ method }) => method === ctx.method);
      if (route) return serve(ctx, route);
      ctx.set('Allow', methods.join(', '));
      throw new Refusal('wrongMethod', `This path takes ${methods.join(' or ')}, but ${ctx.method} came`);
    });
  }
  return router.routes() as Middleware;
}

/** The 24 operations. */
export const kioskRoutes = (basePath: string, respond: Responder): Middleware =>
  routerFor([basePath], operationList, respond);

export function notFound(basePath: string): Middleware {
  return (ctx) => {
    throw new Refusal(
      'notFound',
      `Nothing is served at ${quote(ctx.path, 120)}; the operations are under ${basePath}/v2/`,
    );
  };
}
