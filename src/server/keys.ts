import { hash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Context } from 'koa';
import { Refusal } from '../../contract/refusal.js';

export const hashKey = (key: string): string => hash('sha256', key);

export const generateKey = (): string => randomBytes(20).toString('hex');

/** Compares in constant time, so the response time reveals nothing about the key. */
export const sameHash = (one: string, other: string): boolean => timingSafeEqual(Buffer.from(one), Buffer.from(other));

export function keyRefused(header: string, key: string): Refusal {
  return new Refusal('keyRefused', key ? `The ${header} header holds no valid key` : `The ${header} header is missing`);
}

/** Returns a function that throws unless a request has the admin key. */
export function adminGuard(adminKey: string): (ctx: Context) => void {
  const adminHash = hashKey(adminKey);
  return (ctx) => {
    if (!sameHash(hashKey(ctx.get('Admin-Key')), adminHash)) throw keyRefused('Admin-Key', ctx.get('Admin-Key'));
  };
}
