import { Temporal } from 'temporal-polyfill';
import { type Moment, readable } from './dates.js';

/** The local time in an IANA time zone at an instant, as `yyyyMMddTHHmm`. */
export function toMoment(instant: Date | number, timeZone: string): Moment {
  return Temporal.Instant.fromEpochMilliseconds(Number(instant))
    .toZonedDateTimeISO(timeZone)
    .toPlainDateTime()
    .toString({ smallestUnit: 'minute' })
    .replace(/[-:]/g, '');
}

/** The instant of a local time (`yyyyMMddTHHmm`) in an IANA time zone. */
export function fromMoment(moment: Moment, timeZone: string): Date {
  return new Date(Temporal.PlainDateTime.from(readable(moment)).toZonedDateTime(timeZone).epochMilliseconds);
}

export function isTimeZone(name: string): boolean {
  try {
    toMoment(0, name);
    return true;
  } catch {
    return false;
  }
}
