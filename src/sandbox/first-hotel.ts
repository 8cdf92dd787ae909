// Prepares the database before `serve` accepts requests.
import { isDeepStrictEqual } from 'node:util';
import type { Moment } from '../../contract/dates.js';
import { fromMoment } from '../../contract/zones.js';
import { demoHotel } from '../hotel/file/demo.js';
import type { HotelFile } from '../hotel/file/schema.js';
import { hashKey } from '../server/keys.js';
import { SetupError } from '../setup/errors.js';
import { findHotel, setClock } from '../store/hotels.js';
import { deleteKey, findKey } from '../store/keys.js';
import type { Tx } from '../store/store.js';
import { runningClock } from './clock.js';
import { FIRST_HOTEL, type Hotels } from './hotels.js';
import { saveKey } from './keys.js';

const STARTUP_KEY = 'startup';

export interface FirstHotel {
  file: HotelFile | undefined;
  apiKey: string;
  adminKey: string;
  now: Moment | undefined;
  reset: boolean;
}

/** Revokes the previous start-up key, so the key `demo` stops working when the server is moved off loopback. */
async function useStartupKey(tx: Tx, apiKey: string): Promise<void> {
  const hash = hashKey(apiKey);
  const [known] = await findKey(tx, { hash });
  if (known && known.hotelId !== FIRST_HOTEL)
    throw new SetupError('That API key belongs to another hotel in this database.');
  if (known?.keyId === STARTUP_KEY) return;
  await deleteKey(tx, { keyId: STARTUP_KEY });
  if (!known) await saveKey(tx, STARTUP_KEY, apiKey);
}

const sameHotel = ({ $schema: _editorHint, ...file }: HotelFile, saved: HotelFile | undefined): boolean =>
  isDeepStrictEqual({ bookings: [], ...file }, saved);

export function prepareFirstHotel(hotels: Hotels, { file, apiKey, adminKey, now, reset }: FirstHotel): Promise<void> {
  return hotels.store.write(FIRST_HOTEL, async (tx) => {
    const [saved] = await findHotel(tx, {});
    if (saved && file && !reset && !sameHotel(file, await hotels.savedFile(tx))) {
      throw new SetupError(
        `The database holds "${saved.name}" from a different hotel file. Add --reset to replace it and lose its bookings, or use another --db.`,
      );
    }
    if (!saved || (reset && file)) await hotels.saveFile(tx, file ?? demoHotel());

    const { hotel, setup } = await hotels.contextIn(tx);
    if (now) await setClock(tx, { heldAt: fromMoment(now, setup.timeZone).getTime(), clockOffset: 0, heldByFlag: 1 });
    // --now applies only to the run that set it. Keep that clock only if the other server may still be running.
    else if (reset || (hotel.heldByFlag && !hotels.store.shared)) await setClock(tx, runningClock);

    if (!saved || reset) await hotels.reset(tx, file);
    await useStartupKey(tx, apiKey);
    if ((await findKey(tx, { hash: hashKey(adminKey) })).length > 0)
      throw new SetupError("The admin key must not be a kiosk's API key as well.");
  });
}
