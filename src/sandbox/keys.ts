import { hashKey, keyRefused, sameHash } from '../server/keys.js';
import { findKey } from '../store/keys.js';
import { ALL_HOTELS, type Store } from '../store/store.js';
import type { KeyRow } from '../store/tables.js';

/** Keys are stored and looked up as hashes, so neither the database nor the timing gives one away. */
export async function authenticate(store: Store, apiKey: string): Promise<KeyRow> {
  const hash = hashKey(apiKey);
  const [key] = await store.read(ALL_HOTELS, (tx) => findKey(tx, { hash }));
  if (!key || !sameHash(key.hash, hash)) throw keyRefused('API-Key', apiKey);
  return key;
}
