// Finds a field in an object, also if the PMS spelled its name differently.
import { type JsonObject, quote } from '../../../contract/json.js';
import type { Mistakes } from '../ledger/defects.js';
import type { ReplyField } from './reply-field.js';

/** A key without its case, separators and plural s. */
export const stemOf = (key: string): string => key.toLowerCase().replace(/[_-]/g, '').replace(/s$/, '');

const isPascalCase = (key: string): boolean => /^[A-Z].*[a-z]/.test(key);

function caseMistake(key: string): Mistakes['key-case'] {
  if (isPascalCase(key)) return 'pascal-case';
  return key === key.toLowerCase() || key === key.toUpperCase() ? 'single-case' : 'other';
}

function nameMistake(key: string): Mistakes['field'] {
  if (isPascalCase(key)) return 'pascal-case';
  return key.includes('_') ? 'snake-case' : 'other-name';
}

/** The value of the field `name`. `alias` is a second spelling that the guide also uses. */
export function findValue(parent: ReplyField, object: JsonObject, name: string, alias = name): unknown {
  if (name in object || alias in object) {
    parent.markInspected('key-case');
    return object[name in object ? name : alias];
  }
  const stems = [stemOf(name), stemOf(alias)];
  const key = Object.keys(object).find((sent) => stems.includes(stemOf(sent)));
  if (key === undefined) return undefined;
  const field = parent.child(name);
  const keys = { expected: `the field "${name}"`, actual: `the field ${quote(key)}` };
  const onlyCaseDiffers = [name, alias].some((spelling) => spelling.toLowerCase() === key.toLowerCase());
  if (onlyCaseDiffers) field.check('key-case', false, () => ({ mistake: caseMistake(key), ...keys }));
  else field.check('field', false, () => ({ mistake: nameMistake(key), ...keys }));
  return object[key];
}
