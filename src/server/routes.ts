import Router from '@koa/router';
import type { Context, Middleware } from 'koa';
import { quote } from '../../contract/json.js';
import { type Operation, operationList } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { SetupError } from '../errors.js';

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

export function wrongMethod(ctx: Context, methods: string[]): Refusal {
  ctx.set('Allow', methods.join(', '));
  return new Refusal('wrongMethod', `This path takes ${methods.join(' or ')}, but ${ctx.method} came`);
}

/** The 24 operations. Paths match in any case, with or without a last slash. */
export function kioskRoutes(basePath: string, respond: Responder): Middleware {
  const router = new Router();
  for (const path of new Set(operationList.map((operation) => operation.path))) {
    const served = operationList.filter((operation) => operation.path === path);
    router.all(basePath + path, (ctx) => {
      const operation = served.find(({ method }) => method === ctx.method);
      if (!operation)
        throw wrongMethod(
          ctx,
          served.map(({ method }) => method),
        );
      return respond(ctx, operation);
    });
  }
  return router.routes() as Middleware;
}

export function notFound(basePath: string): Middleware {
  return (ctx) => {
    throw new Refusal(
      'notFound',
      `Nothing is served at ${quote(ctx.path, 120)}; the operations are under ${basePath}/v2/`,
    );
  };
}
