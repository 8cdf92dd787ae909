import type { Moment } from '../../contract/dates.js';
import { type HotelSource, parseHotel, withLines } from '../hotel/file/read.js';
import { kioskOpenApi } from '../server/documents.js';
import { type ListenOptions, listen } from '../server/listen.js';
import { cleanBasePath, kioskRoutes, notFound } from '../server/routes.js';
import { openStore } from '../store/open.js';
import type { SystemClock } from './clock.js';
import { demoSource, prepareFirstHotel } from './first-hotel.js';
import { Hotels } from './hotels.js';
import { kioskCalls } from './kiosk-calls.js';

export interface SandboxOptions extends ListenOptions {
  db: string;
  apiKey: string;
  /** Default: the hotel in the database, or else the demo. */
  hotel?: HotelSource;
  basePath?: string;
  now?: Moment;
  reset?: boolean;
  systemClock?: SystemClock;
}

export interface Sandbox {
  /** What a kiosk is pointed at: the origin and the base path. */
  url: string;
  hotels: Hotels;
  close(): Promise<void>;
}

async function openHotels({
  db,
  hotel,
  apiKey,
  now,
  reset = false,
  systemClock = Date.now,
}: SandboxOptions): Promise<Hotels> {
  return withLines(hotel ?? demoSource(), async () => {
    const file = hotel && parseHotel(hotel);
    const hotels = new Hotels(await openStore(db), systemClock);
    try {
      await prepareFirstHotel(hotels, { file, apiKey, now, reset });
      return hotels;
    } catch (error) {
      await hotels.store.close();
      throw error;
    }
  });
}

/** Starts the reference PMS. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const basePath = cleanBasePath(options.basePath);
  let hotels!: Hotels;
  const server = await listen(options, async () => {
    hotels = await openHotels(options);
    return [kioskRoutes(basePath, kioskCalls(hotels)), kioskOpenApi(basePath), notFound(basePath)];
  });
  return {
    url: server.origin + basePath,
    hotels,
    async close() {
      await server.close();
      await hotels.store.close();
    },
  };
}
