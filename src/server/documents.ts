import { readFile } from 'node:fs/promises';
import type { Middleware } from 'koa';
import compose from 'koa-compose';
import { packageFile } from '../setup/package.js';

/** Serves one of the package's OpenAPI files, with this server's URL in it. The file has no hotel data, so it needs no key. */
export function openApiFile(path: string, file: string, basePath: string): Middleware {
  return async (ctx, next) => {
    if (ctx.method !== 'GET' || (ctx.path !== path && ctx.path !== basePath + path)) return next();
    // The URL is relative, so it also works behind a proxy that removes a path prefix.
    const root = path.split('/').length > 2 ? '..' : '.';
    const url = ctx.path === basePath + path ? root : root + basePath;
    ctx.body = { ...JSON.parse(await readFile(packageFile(file), 'utf8')), servers: [{ url }] };
  };
}

export const kioskOpenApi = (basePath: string): Middleware =>
  compose(['openapi.json', 'openapi-3.0.json'].map((name) => openApiFile(`/${name}`, `contract/${name}`, basePath)));
