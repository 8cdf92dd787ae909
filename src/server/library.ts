// A vendor's adapter, as a server of its own or inside their application.
import type { IncomingMessage, ServerResponse } from 'node:http';
import Koa, { type Context, type Middleware, type Next } from 'koa';
import type { PmsAdapter } from '../../contract/adapter.js';
import { SetupError } from '../setup/errors.js';
import { readInput } from './body.js';
import { kioskOpenApi } from './documents.js';
import { envelopes, type Log, requestIdOf } from './envelopes.js';
import { hashKey, keyRefused, sameHash } from './keys.js';
import { type ListenOptions, listen } from './listen.js';
import { perform } from './perform.js';
import { cleanBasePath, kioskRoutes, notFound } from './routes.js';

/** Gives the adapter of the hotel that a key opens, or nothing to refuse the key. */
export type AdapterForKey = (apiKey: string) => PmsAdapter | undefined | Promise<PmsAdapter | undefined>;

export interface PmsOptions {
  /** The keys that open a single adapter. Not used with an `AdapterForKey`. */
  apiKeys?: readonly string[];
  /** A prefix for `/v2/...`, such as `/kiosk`. */
  basePath?: string;
  /** Default: failures go to `console.error`, and nothing else is logged. */
  log?: Log;
}

export interface PmsServer {
  /** What a kiosk is pointed at. */
  url: string;
  /** Resolves when the requests in flight are answered. */
  close(): Promise<void>;
}

const failuresOnly: Log = { info: () => undefined, error: (fields, message) => console.error(message, fields) };

function behindKeys(adapter: PmsAdapter, apiKeys: readonly string[] = []): AdapterForKey {
  if (apiKeys.length === 0 || !apiKeys.every(Boolean))
    throw new SetupError('apiKeys must hold at least one key, and no empty one.');
  if (!adapter.basic || !adapter.currency) throw new SetupError('An adapter needs a currency and a basic module.');
  const hashes = apiKeys.map(hashKey);
  return (apiKey) => {
    const offered = hashKey(apiKey);
    return hashes.some((hash) => sameHash(hash, offered)) ? adapter : undefined;
  };
}

function routesFor(pms: PmsAdapter | AdapterForKey, { apiKeys }: PmsOptions, basePath: string): Middleware {
  const adapterFor = typeof pms === 'function' ? pms : behindKeys(pms, apiKeys);
  return kioskRoutes(basePath, async (ctx, operation) => {
    const apiKey = ctx.get('API-Key');
    const adapter = apiKey ? await adapterFor(apiKey) : undefined;
    if (!adapter) throw keyRefused('API-Key', apiKey);
    ctx.body = await perform(adapter, operation, await readInput(ctx), requestIdOf(ctx));
  });
}

/** For Koa, and for Express and plain `node:http`. */
export type PmsMiddleware = Middleware &
  ((request: IncomingMessage, response: ServerResponse, next?: () => void) => void);

/** Answers everything under `basePath/v2/`, and passes the rest on. A body parser may come before or after it. */
export function pmsMiddleware(pms: PmsAdapter | AdapterForKey, options: PmsOptions): PmsMiddleware {
  const basePath = cleanBasePath(options.basePath);
  const [enveloped, routes, nothing] = [
    envelopes(options.log ?? failuresOnly),
    routesFor(pms, options, basePath),
    notFound(basePath),
  ];
  const answer: Middleware = (ctx, next) => enveloped(ctx, () => routes(ctx, () => nothing(ctx, next)));
  const listener = Object.assign(new Koa(), { silent: true }).use(answer).callback();
  const isOurs = (path = ''): boolean => path.toLowerCase().startsWith(`${basePath.toLowerCase()}/v2/`);
  function mounted(first: Context | IncomingMessage, second: Next | ServerResponse, next?: () => void): unknown {
    if (typeof second === 'function')
      return isOurs((first as Context).path) ? answer(first as Context, second) : second();
    return next && !isOurs(first.url) ? next() : listener(first as IncomingMessage, second);
  }
  return mounted;
}

/** Serves the protocol, and its OpenAPI file at `/openapi.json`. */
export async function servePms(
  pms: PmsAdapter | AdapterForKey,
  options: PmsOptions & ListenOptions,
): Promise<PmsServer> {
  const basePath = cleanBasePath(options.basePath);
  const routes = routesFor(pms, options, basePath);
  const { origin, close } = await listen({ log: failuresOnly, ...options }, async () => [
    routes,
    kioskOpenApi(basePath),
    notFound(basePath),
  ]);
  return { url: origin + basePath, close };
}
