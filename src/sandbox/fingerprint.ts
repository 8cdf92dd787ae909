import { hash } from 'node:crypto';
import { isObject } from '../../contract/json.js';

/** For JSON.stringify. Even a hash of a card would give it away, as there are so few to try. */
export function withoutCardData(key: string, value: unknown): unknown {
  if (!value || (key.length !== 12 && key.length !== 13)) return value;
  if (/^securityCode$/i.test(key)) return 'withheld';
  return /^accountNumber$/i.test(key) ? `ending ${String(value).slice(-4)}` : value;
}

/** The same for the same JSON, in whatever order its keys are written. */
export function fingerprint(json: unknown): string {
  const inOrder = (key: string, value: unknown): unknown =>
    isObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
      : withoutCardData(key, value);
  return hash('sha256', JSON.stringify(json, inOrder));
}
