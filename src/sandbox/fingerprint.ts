import { hash } from 'node:crypto';
import { isObject } from '../../contract/json.js';

/** A replacer for JSON.stringify. Even a hash of card data is unsafe, because all possible values can be tried. */
export function withoutCardData(key: string, value: unknown): unknown {
  if (!value || (key.length !== 12 && key.length !== 13)) return value;
  if (/^securityCode$/i.test(key)) return 'withheld';
  return /^accountNumber$/i.test(key) ? `ending ${String(value).slice(-4)}` : value;
}

/** A hash of a JSON value that does not depend on the order of its keys. */
export function fingerprint(json: unknown): string {
  const inOrder = (key: string, value: unknown): unknown =>
    isObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
      : withoutCardData(key, value);
  return hash('sha256', JSON.stringify(json, inOrder));
}
