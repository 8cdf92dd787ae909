import { readFile } from 'node:fs/promises';
import type { Middleware } from 'koa';
import { packageFile } from '../setup/package.js';

/** Serves one of the package's OpenAPI files, pointed at this server. It holds no data, so it needs no key. */
export function openApiFile(path: string, file: string, basePath: string): Middleware {
  return async (ctx, next) => {
    if (ctx.method !== 'GET' || (ctx.path !== path && ctx.path !== basePath + path)) return next();
    // Relative to the file, so that it holds behind a proxy that takes a path off.
    const root = path.split('/').length > 2 ? '..' : '.';
    const url = ctx.path === basePath + path ? root : root + basePath;
    ctx.body = { ...JSON.parse(await readFile(packageFile(file), 'utf8')), servers: [{ url }] };
  };
}

export const kioskOpenApi = (basePath: string): Middleware =>
  openApiFile('/openapi.json', 'contract/openapi.json', basePath);
