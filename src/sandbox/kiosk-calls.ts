import { isWrite } from '../../contract/operations/index.js';
import { hotelAdapter } from '../hotel/adapter.js';
import { readInput } from '../server/body.js';
import { requestIdOf } from '../server/envelopes.js';
import { perform } from '../server/perform.js';
import type { Responder } from '../server/routes.js';
import { setLanguage } from '../store/keys.js';
import type { Hotels } from './hotels.js';
import { authenticate } from './keys.js';

/** A kiosk's call: its key names the hotel, and the operation runs in one transaction there. */
export function kioskCalls(hotels: Hotels): Responder {
  return async (ctx, operation) => {
    const { hotelId, keyId, language } = await authenticate(hotels.store, ctx.get('API-Key'));
    const input = await readInput(ctx);
    ctx.body = await hotels[isWrite(operation) ? 'write' : 'read'](hotelId, (desk) => {
      // A held or moved clock shows in the Date header too, so that the reply tells one time.
      if (desk.hotel.heldAt !== null || desk.hotel.clockOffset !== 0)
        ctx.set('Date', new Date(desk.instant).toUTCString());
      const kiosk = {
        language,
        rememberLanguage: (chosen: string) => setLanguage(desk.tx, { keyId, language: chosen }),
      };
      return perform(hotelAdapter(desk, kiosk), operation, input, requestIdOf(ctx));
    });
  };
}
