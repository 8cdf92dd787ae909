// Serves the page at /console/, and the few calls that it needs beside the control API.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Context, Middleware } from 'koa';
import { operationList } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import type { ConnectionOptions } from '../kiosk/connection.js';
import { readBody, readFields } from '../server/body.js';
import { adminGuard } from '../server/keys.js';
import { leaveOutOfLog } from '../server/logging.js';
import { packageFile } from '../setup/package.js';
import type { Session, WatchedCalls } from './messages.js';

export interface ConsoleOptions extends Session {
  basePath: string;
  adminKey: string;
  /** How to reach the PMS that the kiosk drives. */
  connectionFor?(ctx: Context): Promise<ConnectionOptions>;
  /** Or else the calls that are being watched, after the one with this number. */
  watched?(after: number): Promise<WatchedCalls>;
}

const built = ['console.js', 'console.css', 'icon.svg', 'swagger-ui-bundle.js', 'swagger-ui.css'];

/** All that is served without the key. None of it holds a hotel's data. */
const files = new Map([
  ['', 'dist/console/index.html'],
  ...built.map((name): [string, string] => [name, `dist/console/${name}`]),
  ['postman_collection.json', 'postman/roommatik-pms.postman_collection.json'],
  ['postman_environment.json', 'postman/demo.postman_environment.json'],
]);

const securityHeaders = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
};

async function serveApi(ctx: Context, path: string, { target, connectionFor, watched }: ConsoleOptions): Promise<void> {
  if (path === 'session') {
    ctx.body = { target, watching: watched && true } satisfies Session;
    return;
  }
  if (path === 'calls' && watched) {
    ctx.body = await watched(Number(ctx.query.after) || 0);
    return;
  }
  if (!connectionFor) throw new Refusal('notFound');
  const byKiosk = operationList.find(({ name }) => ctx.method === 'POST' && path === `kiosk/${name}`);
  const tried = operationList.find((operation) => ctx.method === operation.method && path === `try${operation.path}`);
  // The client and the rules load on first use, and not with the server.
  const { kioskCall, plainCall } = await import('./bridge.js');
  if (byKiosk) return kioskCall(ctx, await connectionFor(ctx), byKiosk, await readBody(ctx));
  if (tried) return plainCall(ctx, await connectionFor(ctx), tried, await readFields(ctx));
  throw new Refusal('notFound');
}

export function consoleRoutes(options: ConsoleOptions): Middleware {
  const prefixes = [...new Set([`${options.basePath}/console`, '/console'])];
  // Another site can send no Admin-Key header here, as nothing answers its preflight.
  const requireAdmin = adminGuard(options.adminKey);
  return async (ctx, next) => {
    const prefix = prefixes.find((each) => ctx.path === each || ctx.path.startsWith(`${each}/`));
    if (!prefix) return next();
    // Relative, as a proxy may have taken a path off.
    if (ctx.path === prefix) return ctx.redirect('console/');
    ctx.set(securityHeaders);
    const path = ctx.path.slice(prefix.length + 1);
    const file = ctx.method === 'GET' ? files.get(path) : undefined;
    if (file) {
      ctx.type = extname(file);
      ctx.body = await readFile(packageFile(file));
    } else if (path.startsWith('api/')) {
      requireAdmin(ctx);
      await serveApi(ctx, path.slice('api/'.length), options);
    } else return next();
    leaveOutOfLog(ctx);
  };
}
