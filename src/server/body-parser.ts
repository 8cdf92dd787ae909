// koa-bodyparser reads every request body, and parses its JSON. All workarounds for that package are in this file.
import { Readable } from 'node:stream';
import type { Context, Middleware } from 'koa';
import type { Options } from 'koa-bodyparser';
import { isObject, parseJson } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import { messageOf } from '../setup/errors.js';
import { TooLarge, unzip } from '../text/unzip.js';

const parserOptions = {
  json: { enableTypes: ['json'], detectJSON: () => true, strict: false },
  // The parser cannot return bytes. The `binary` encoding keeps each byte as one character.
  bytes: { enableTypes: ['text'], encoding: 'binary' },
} satisfies Record<string, Options>;

type Format = keyof typeof parserOptions;

/** One parser for each format and limit. */
const parsers = new Map<string, Middleware>();

async function createParser(format: Format, limit: number): Promise<Middleware> {
  // Imported for the first body, because its character set tables would slow down start-up.
  const { default: bodyParser } = await import('koa-bodyparser');
  return bodyParser({ ...parserOptions[format], jsonLimit: String(limit), textLimit: String(limit) });
}

async function runParser(ctx: Context, format: Format, limit: number): Promise<void> {
  const key = `${format} ${limit}`;
  const parser = parsers.get(key) ?? (await createParser(format, limit));
  parsers.set(key, parser);
  // The parser reads Content-Length as a 32-bit number, so it would miss a length above 2 GiB.
  if (ctx.request.length > limit) throw new TooLarge('The body', limit);
  // Either of these makes the parser skip the request. A host application can set them and leave the body unread.
  ctx.disableBodyParser = false;
  Object.assign(ctx.request, { body: undefined, rawBody: undefined });
  await parser(ctx, async () => undefined);
}

function refuseUnreadable(ctx: Context, error: unknown, limit: number): never {
  // The parser pauses the request. Discard the rest of the body, so that the client can read our reply.
  ctx.req.resume();
  if (error instanceof TooLarge || (isObject(error) && error.status === 413))
    throw new Refusal('tooLarge', new TooLarge('The body', limit).message);
  throw new Refusal('malformedRequest', messageOf(error));
}

function refuseInvalidJson(error: SyntaxError, text: string): never {
  // The parser rejects valid JSON for only one reason.
  if (parseJson(text) !== undefined) throw new Refusal('malformedRequest', 'The JSON may not have a key __proto__');
  // The parser's message quotes the body, which can hold a card number. Only the position is passed on.
  const position = /position \d+/.exec(error.message);
  throw new Refusal('malformedRequest', `The body is not valid JSON${position ? ` (at ${position[0]})` : ''}`);
}

async function parseStream(ctx: Context, limit: number): Promise<unknown> {
  try {
    await runParser(ctx, 'json', limit);
    return ctx.request.rawBody === '' ? {} : ctx.request.body;
  } catch (error) {
    if (!(error instanceof SyntaxError && 'body' in error)) refuseUnreadable(ctx, error, limit);
    const text = String(error.body);
    // The parser rejects a blank body, and unusual white space around the JSON. We accept both.
    return text.trim() === text ? refuseInvalidJson(error, text) : parseText(text.trim());
  }
}

/** Parses a body that has been read already. The parser takes only a request stream, so this makes one. */
function parseText(text: string | Buffer): Promise<unknown> {
  const req = Object.assign(Readable.from([Buffer.from(text)]), { headers: {} });
  return parseStream({ req, request: {} } as unknown as Context, Number.MAX_SAFE_INTEGER);
}

/** With these headers the parser reads any body, and does not decompress it. */
const plainTextHeaders = {
  'content-type': 'text/plain',
  'content-encoding': 'identity',
  'transfer-encoding': 'chunked',
};

/**
 * The body as bytes, decompressed. The limit applies before and after decompression.
 * The parser's own decompression is not used. It does not limit the compressed size, and it
 * rejects `GZIP`, `x-gzip`, deflate without a zlib header, and a list of encodings.
 */
export async function readBytes(ctx: Context, limit: number): Promise<Buffer> {
  const { headers } = ctx.req;
  const original = { ...headers };
  Object.assign(headers, plainTextHeaders);
  try {
    await runParser(ctx, 'bytes', limit);
    return unzip(Buffer.from(ctx.request.rawBody, 'binary'), original['content-encoding'], 'The body', limit);
  } catch (error) {
    return refuseUnreadable(ctx, error, limit);
  } finally {
    for (const name in plainTextHeaders) delete headers[name];
    Object.assign(headers, original);
  }
}

/** Reads the body as JSON in UTF-8, whatever its Content-Type says. */
export async function readJson(ctx: Context, limit: number): Promise<unknown> {
  if (ctx.req.readableEnded) {
    // The host application, in Koa or Express, has read the body first.
    const body: unknown = ctx.request.body ?? Reflect.get(ctx.req, 'body') ?? '';
    return typeof body === 'string' || Buffer.isBuffer(body) ? parseText(body) : body;
  }
  return ctx.get('Content-Encoding') ? parseText(await readBytes(ctx, limit)) : parseStream(ctx, limit);
}
