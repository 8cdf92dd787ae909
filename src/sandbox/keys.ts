import { randomBytes } from 'node:crypto';
import { generateKey, hashKey, keyRefused } from '../server/keys.js';
import { findKey } from '../store/keys.js';
import { insert } from '../store/query.js';
import { ALL_HOTELS, type Store, type Tx } from '../store/store.js';
import type { KeyRow } from '../store/tables.js';

/** Keys are stored and looked up as hashes, so neither the database nor response times reveal a key. */
export async function authenticate(store: Store, apiKey: string): Promise<KeyRow & { armed: number | null }> {
  const hash = hashKey(apiKey);
  const [key] = await store.readOne(ALL_HOTELS, (tx) => findKey(tx, { hash }));
  if (!key) throw keyRefused('API-Key', apiKey);
  return key;
}

interface KeySettings {
  dryRun?: boolean | null;
  rateLimit?: number | null;
  windowSeconds?: number | null;
}

export async function saveKey(
  tx: Tx,
  keyId: string,
  apiKey: string,
  { dryRun, rateLimit, windowSeconds }: KeySettings = {},
): Promise<void> {
  const limit = { rateLimit: rateLimit ?? 0, windowSeconds: windowSeconds ?? 60, windowEnd: 0, used: 0 };
  await insert(tx, 'apiKeys', {
    keyId,
    hash: hashKey(apiKey),
    language: 'en',
    dryRun: Number(dryRun ?? false),
    ...limit,
  });
}

export async function issueKey(tx: Tx, settings: KeySettings): Promise<{ keyId: string; apiKey: string }> {
  const key = { keyId: randomBytes(6).toString('hex'), apiKey: generateKey() };
  await saveKey(tx, key.keyId, key.apiKey, settings);
  return key;
}
