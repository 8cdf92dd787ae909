import { setMaxListeners } from 'node:events';
import type { Context, Middleware } from 'koa';
import type { Moment } from '../../contract/dates.js';
import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import type { HotelSource } from '../hotel/file/read.js';
import type { HotelFile } from '../hotel/file/schema.js';
import { pmsRoutes } from '../server/app.js';
import { kioskOpenApi, openApiFile } from '../server/documents.js';
import { type ListenOptions, listen } from '../server/listen.js';
import { cleanBasePath } from '../server/routes.js';
import { SetupError } from '../setup/errors.js';
import { openStore } from '../store/open.js';
import type { SystemClock } from './clock.js';
import { prepareFirstHotel } from './first-hotel.js';
import { Hotels } from './hotels.js';
import { kioskCalls, strayCalls } from './kiosk-calls.js';
import { type OwnKiosk, ownKiosk } from './own-kiosk.js';
import { RequestLog } from './request-log.js';
import type { Services } from './services.js';
import { WebhookSender } from './webhooks/sender.js';

export interface SandboxOptions extends ListenOptions {
  db: string;
  apiKey: string;
  adminKey: string;
  /** Default true. */
  scenarios?: boolean;
  /** Default: the hotel in the database, or else the demo. */
  hotel?: HotelSource;
  basePath?: string;
  now?: Moment;
  reset?: boolean;
  systemClock?: SystemClock;
  /** Makes the routes of a web page that has a kiosk in it. */
  page?(basePath: string, connectionFor: (ctx: Context) => Promise<OwnKiosk>): Middleware;
}

export interface Sandbox {
  /** The URL to configure in a kiosk: the origin and the base path. */
  url: string;
  hotels: Hotels;
  close(): Promise<void>;
}

async function openHotels(options: SandboxOptions, file?: HotelFile): Promise<Hotels> {
  const { db, apiKey, adminKey, now, reset = false, systemClock = Date.now } = options;
  const hotels = new Hotels(await openStore(db), systemClock);
  try {
    await prepareFirstHotel(hotels, { file, apiKey, adminKey, now, reset });
    await hotels.finishMigration();
    return hotels;
  } catch (error) {
    await hotels.store.close();
    throw error instanceof Refusal && !(file && error instanceof InvalidField)
      ? new SetupError(`Cannot load the hotel: ${error.texts.pmsMessage ?? error.message}`)
      : error;
  }
}

async function openWithFile(options: SandboxOptions, source: HotelSource): Promise<Hotels> {
  const { parseHotel, withLines } = await import('../hotel/file/read.js');
  return withLines(source, async () => openHotels(options, parseHotel(source)));
}

/** Built at its first use, so that a kiosk need not wait for it at start-up. */
function lazyControlApi(basePath: string, adminKey: string, services: Services): Middleware {
  let api: Promise<Middleware> | undefined;
  return async (ctx, next) => {
    if (!ctx.path.includes('/sandbox/')) return next();
    api ??= import('./control/router.js').then(({ controlApi }) => controlApi(basePath, adminKey, services));
    return (await api)(ctx, next);
  };
}

/** Starts the reference PMS. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const basePath = cleanBasePath(options.basePath);
  const closing = new AbortController();
  // Every call that a scenario delays listens to this signal.
  setMaxListeners(0, closing.signal);
  let hotels!: Hotels;
  let sender!: WebhookSender;
  const server = await listen(options, async () => {
    hotels = await (options.hotel ? openWithFile(options, options.hotel) : openHotels(options));
    sender = new WebhookSender(hotels.store, hotels.systemClock, closing.signal, options.log);
    hotels.onQueued = () => sender.wake();
    const services = {
      hotels,
      requests: new RequestLog(hotels.systemClock),
      scenariosOn: options.scenarios ?? true,
      closing: closing.signal,
    };
    const otherRoutes = [
      kioskOpenApi(basePath),
      openApiFile('/sandbox/openapi.json', 'docs/sandbox.openapi.json', basePath),
      lazyControlApi(basePath, options.adminKey, services),
      ...(options.page ? [options.page(basePath, (ctx) => ownKiosk(ctx, hotels, options.adminKey, basePath))] : []),
      strayCalls(services),
    ];
    return pmsRoutes({ basePath, ...kioskCalls(services), otherRoutes });
  });
  return {
    url: server.origin + basePath,
    hotels,
    async close() {
      closing.abort();
      await Promise.all([server.close(), sender.stop()]);
      await hotels.store.close();
    },
  };
}
