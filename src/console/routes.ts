// Serves the page at /console/, and the routes that the page needs in addition to the control API.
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
  /** How to reach the PMS that the virtual kiosk calls. */
  connectionFor?(ctx: Context): Promise<ConnectionOptions>;
  /** For `watch`: gives the calls after the call with this number. */
  watched?(after: number): Promise<WatchedCalls>;
}

const built = ['console.js', 'console.css', 'icon.svg', 'swagger-ui-bundle.js', 'swagger-ui.css'];

/** These files are served without the admin key. They contain no hotel data. */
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
  const kioskOperation = operationList.find(({ name }) => ctx.method === 'POST' && path === `kiosk/${name}`);
  const referenceOperation = operationList.find(
    (operation) => ctx.method === operation.method && path === `try${operation.path}`,
  );
  // The client and the rules load on first use, so that the server starts faster.
  const { kioskCall, plainCall } = await import('./bridge.js');
  if (kioskOperation) return kioskCall(ctx, await connectionFor(ctx), kioskOperation, await readBody(ctx));
  if (referenceOperation) return plainCall(ctx, await connectionFor(ctx), referenceOperation, await readFields(ctx));
  throw new Refusal('notFound');
}

export function consoleRoutes(options: ConsoleOptions): Middleware {
  const prefixes = [...new Set([`${options.basePath}/console`, '/console'])];
  // Another site cannot send an Admin-Key header, because this server allows no CORS preflight here.
  const requireAdmin = adminGuard(options.adminKey);
  return async (ctx, next) => {
    const prefix = prefixes.find((each) => ctx.path === each || ctx.path.startsWith(`${each}/`));
    if (!prefix) return next();
    // The redirect is relative, because a proxy may have removed a path prefix.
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
