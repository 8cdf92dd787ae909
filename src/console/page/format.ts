import { type Day, type Moment, wallClock } from '../../../contract/dates.js';
import type { Guest, ReservationHolder } from '../../../contract/models.js';
import { decimalsOf } from '../../../contract/money.js';

/** Takes a decimal amount. A PMS under test may name a currency that does not exist. */
export function amountIn(amount: number, currency: string, locale = 'en-GB'): string {
  const digits = { minimumFractionDigits: decimalsOf(currency), maximumFractionDigits: decimalsOf(currency) };
  return amount.toLocaleString(
    locale,
    /^[A-Z]{3}$/.test(currency) ? { style: 'currency', currency, ...digits } : digits,
  );
}

export function dateText(
  value: Day | Moment | undefined,
  parts: Intl.DateTimeFormatOptions = { day: 'numeric', month: 'short' },
  locale = 'en-GB',
): string {
  return value ? new Date(wallClock(value)).toLocaleString(locale, { ...parts, timeZone: 'UTC' }) : '?';
}

export const withTime: Intl.DateTimeFormatOptions = {
  weekday: 'short',
  day: 'numeric',
  month: 'short',
  hour: '2-digit',
  minute: '2-digit',
};

/** Converts between the protocol's date format and the format of an `<input>`. */
export const toInput = (value: Day | Moment): string =>
  new Date(wallClock(value)).toISOString().slice(0, value.length > 8 ? 16 : 10);
export const fromInput = (value = ''): string => value.replace(/[-:]/g, '');

export const guestName = ({ firstName, lastName1, lastName2 }: Guest): string =>
  [firstName, lastName1, lastName2].filter(Boolean).join(' ') || '(no name)';
export const holderName = (holder: ReservationHolder): string => guestName({ ...holder, firstName: holder.name });
