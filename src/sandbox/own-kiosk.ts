// Connects a kiosk in this process to the hotel, over a real socket and with its own key.
import { createHmac } from 'node:crypto';
import type { Context } from 'koa';
import { hashKey } from '../server/keys.js';
import { urlHost } from '../setup/hosts.js';
import { deleteKey, findKey } from '../store/keys.js';
import { FIRST_HOTEL, type Hotels } from './hotels.js';
import { saveKey } from './keys.js';

const KEY_ID = 'console';

export interface OwnKiosk {
  url: string;
  apiKey: string;
  direct: true;
  tls: { insecure: true };
}

export async function ownKiosk(ctx: Context, hotels: Hotels, adminKey: string, basePath: string): Promise<OwnKiosk> {
  const hotelId = String(ctx.query.hotel ?? FIRST_HOTEL);
  // The key is derived from the admin key. So it need not be saved, and all servers with this admin key share it.
  const apiKey = createHmac('sha256', adminKey).update(`${KEY_ID} ${hotelId}`).digest('hex');
  const [known] = await hotels.store.read(hotelId, (tx) => findKey(tx, { hash: hashKey(apiKey) }));
  if (!known)
    await hotels.write(hotelId, async ({ tx }) => {
      await deleteKey(tx, { keyId: KEY_ID });
      await saveKey(tx, KEY_ID, apiKey);
    });
  // The address comes from our own socket and not from the Host header, so there is no certificate name to check.
  const { localAddress = '', localPort } = ctx.socket;
  const host = urlHost(localAddress);
  return { url: `${ctx.protocol}://${host}:${localPort}${basePath}`, apiKey, direct: true, tls: { insecure: true } };
}
