// Serves a vendor's adapter, as a separate server or inside the vendor's application.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context, Middleware, Next } from 'koa';
import compose from 'koa-compose';
import type { PmsAdapter } from '../../contract/adapter.js';
import { SetupError } from '../setup/errors.js';
import { appMiddleware, createApp, pmsRoutes } from './app.js';
import { kioskOpenApi } from './documents.js';
import { hashKey, keyRefused, sameHash } from './keys.js';
import { type ListenOptions, listen } from './listen.js';
import type { Log } from './logging.js';
import { perform } from './perform.js';
import { requestIdOf } from './request-id.js';
import { type CallState, cleanBasePath } from './routes.js';

/** Returns the adapter of the key's hotel. Returns nothing to refuse the key. */
export type AdapterForKey = (apiKey: string) => PmsAdapter | undefined | Promise<PmsAdapter | undefined>;

export interface PmsOptions {
  /** The valid keys for a single adapter. Not used with an `AdapterForKey`. */
  apiKeys?: readonly string[];
  /** A prefix for `/v2/...`, such as `/kiosk`. */
  basePath?: string;
  /** Default: failures go to `console.error`, and nothing else is logged. */
  log?: Log;
}

export interface PmsServer {
  /** The URL to configure in the kiosk. */
  url: string;
  /** Resolves when all running requests are answered. */
  close(): Promise<void>;
}

const failuresOnly: Log = { info: () => undefined, error: (fields, message) => console.error(message, fields) };

function singleAdapter(adapter: PmsAdapter, apiKeys: readonly string[] = []): AdapterForKey {
  if (apiKeys.length === 0 || !apiKeys.every(Boolean))
    throw new SetupError('apiKeys must hold at least one key, and no empty one.');
  if (!adapter.basic || !adapter.currency) throw new SetupError('An adapter needs a currency and a basic module.');
  const hashes = apiKeys.map(hashKey);
  return (apiKey) => {
    const received = hashKey(apiKey);
    return hashes.some((hash) => sameHash(hash, received)) ? adapter : undefined;
  };
}

type AdapterMiddleware = Middleware<CallState & { adapter: PmsAdapter }>;

function authenticate(adapterFor: AdapterForKey): AdapterMiddleware {
  return async (ctx, next) => {
    const apiKey = ctx.get('API-Key');
    const adapter = apiKey ? await adapterFor(apiKey) : undefined;
    if (!adapter) throw keyRefused('API-Key', apiKey);
    ctx.state.adapter = adapter;
    await next();
  };
}

const answer: AdapterMiddleware = async (ctx) => {
  const { adapter, operation, input } = ctx.state;
  ctx.body = await perform(adapter, operation, input, requestIdOf(ctx));
};

function routesFor(
  pms: PmsAdapter | AdapterForKey,
  { apiKeys }: PmsOptions,
  basePath: string,
  otherRoutes?: Middleware[],
): Middleware[] {
  const adapterFor = typeof pms === 'function' ? pms : singleAdapter(pms, apiKeys);
  return pmsRoutes({ basePath, authorize: [authenticate(adapterFor)], answer, otherRoutes });
}

/** Runs our middleware inside another Koa application, and leaves that application's `ctx.state` unchanged. */
function withOwnState(middleware: Middleware[]): Middleware {
  const run = compose(middleware);
  return (ctx) => {
    const hostState = ctx.state;
    ctx.state = {};
    return run(ctx).finally(() => {
      ctx.state = hostState;
    });
  };
}

/** For Koa, and for Express and plain `node:http`. */
export type PmsMiddleware = Middleware &
  ((request: IncomingMessage, response: ServerResponse, next?: () => void) => void);

/** Answers everything under `basePath/v2/`, and passes the rest on. A body parser may come before or after it. */
export function pmsMiddleware(pms: PmsAdapter | AdapterForKey, options: PmsOptions): PmsMiddleware {
  const basePath = cleanBasePath(options.basePath);
  const routes = routesFor(pms, options, basePath);
  const log = options.log ?? failuresOnly;
  const inKoa = withOwnState(appMiddleware(routes, log));
  const listener = createApp(routes, log).callback();
  const isOurs = (path = ''): boolean => path.toLowerCase().startsWith(`${basePath.toLowerCase()}/v2/`);
  // Koa calls this with (ctx, next). Express and node:http call it with (request, response, next).
  function mounted(first: Context | IncomingMessage, second: Next | ServerResponse, next?: () => void): unknown {
    if (typeof second === 'function')
      return isOurs((first as Context).path) ? inKoa(first as Context, second) : second();
    return next && !isOurs(first.url) ? next() : listener(first as IncomingMessage, second);
  }
  return mounted;
}

/** Serves the protocol, and its OpenAPI files at `/openapi.json` and `/openapi-3.0.json`. */
export async function servePms(
  pms: PmsAdapter | AdapterForKey,
  options: PmsOptions & ListenOptions,
): Promise<PmsServer> {
  const basePath = cleanBasePath(options.basePath);
  const routes = routesFor(pms, options, basePath, [kioskOpenApi(basePath)]);
  const { origin, close } = await listen({ log: failuresOnly, ...options }, async () => routes);
  return { url: origin + basePath, close };
}
