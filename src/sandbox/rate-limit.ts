import type { Context } from 'koa';
import { Refusal } from '../../contract/refusal.js';
import { findKey, setWindow } from '../store/keys.js';
import type { KeyRow } from '../store/tables.js';
import type { Hotels } from './hotels.js';

type Window = Pick<KeyRow, 'windowEnd' | 'used'>;

/** A fixed window that starts with its first call. It is stored in the database, so all servers share the limit. */
export async function countCall({ store, systemClock }: Hotels, ctx: Context, key: KeyRow): Promise<void> {
  const now = systemClock();
  const counted = ({ windowEnd, used }: Window): Window =>
    windowEnd > now ? { windowEnd, used: used + 1 } : { windowEnd: now + key.windowSeconds * 1000, used: 1 };
  let window = counted(key);
  // Calls over the limit are refused without a database write.
  if (window.used <= key.rateLimit) {
    window = await store.write(key.hotelId, async (tx) => {
      const [current = key] = await findKey(tx, key);
      const next = counted(current);
      await setWindow(tx, { keyId: key.keyId, ...next });
      return next;
    });
  }
  const secondsLeft = String(Math.ceil((window.windowEnd - now) / 1000));
  ctx.set({
    'X-RateLimit-Limit': String(key.rateLimit),
    'X-RateLimit-Remaining': String(Math.max(key.rateLimit - window.used, 0)),
    'X-RateLimit-Reset': secondsLeft,
  });
  if (window.used <= key.rateLimit) return;
  ctx.set('Retry-After', secondsLeft);
  throw new Refusal('throttled', `This key may make ${key.rateLimit} calls in ${key.windowSeconds} seconds`);
}
