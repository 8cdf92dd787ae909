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

/** Of the routes at one path, the one for this request. */
export function byMethod<Route extends { method: string }>(ctx: Context, routes: Route[]): Route {
  const route = routes.find(({ method }) => method === ctx.method);
  if (route) return route;
  const methods = routes.map(({ method }) => method);
  ctx.set('Allow', methods.join(', '));
  throw new Refusal('wrongMethod', `This path takes ${methods.join(' or ')}, but ${ctx.method} came`);
}

/** The 24 operations. They have no parameters in their paths, so a table finds them. */
export function kioskRoutes(basePath: string, respond: Responder): Middleware {
  const served = new Map<string, Operation[]>();
  for (const operation of operationList) {
    const path = (basePath + operation.path).toLowerCase();
    served.set(path, [...(served.get(path) ?? []), operation]);
  }
  return (ctx, next) => {
    const operations = served.get(ctx.path.toLowerCase().replace(/\/$/, ''));
    return operations ? respond(ctx, byMethod(ctx, operations)) : next();
  };
}

export function notFound(basePath: string): Middleware {
  return (ctx) => {
    throw new Refusal(
      'notFound',
      `Nothing is served at ${quote(ctx.path, 120)}; the operations are under ${basePath}/v2/`,
    );
  };
}
