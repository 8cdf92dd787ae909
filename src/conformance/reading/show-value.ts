import { isObject, quote } from '../../../contract/json.js';
import { isPrivateField } from '../../transcript/redact.js';

export interface FieldLocation {
  /** A JSON path. */
  path: string;
  name: string;
}

export const isGuestData = ({ name, path }: FieldLocation): boolean =>
  isPrivateField(name) || /guest|holder/i.test(name) || /Holder\./.test(path);

/** A value for a report. For a guest's data it shows only the format, such as 99/99/9999. */
export function showValue(location: FieldLocation, value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  if (isObject(value)) return 'an object';
  if (!value || !isGuestData(location)) return quote(value);
  return `a value of the form ${quote(value).replace(/\d/g, '9').replace(/\p{L}/gu, 'x')}`;
}
