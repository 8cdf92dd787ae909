// The protocol's dates have no time zone. They are the hotel's local time (guide 4).
// They keep the protocol's format, because sorting that text also sorts by time.

/** A hotel-local date, `yyyyMMdd`. */
export type Day = string;
/** A hotel-local date and time, `yyyyMMddTHHmm`. */
export type Moment = string;
/** A time of day, `HHmm`. */
export type Time = string;

const MINUTE = 60_000;
export const MINUTES_A_DAY = 1440;

function isCalendarDate(year: number, month: number, day: number): boolean {
  // A shift of 400 years keeps the leap years, and stops Date from reading 0019 as 1919.
  const date = new Date(Date.UTC(2000 + (year % 400), month - 1, day));
  return year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function partsOf(day: Day): [year: number, month: number, day: number] {
  return [Number(day.slice(0, 4)), Number(day.slice(4, 6)), Number(day.slice(6, 8))];
}

export function isDay(text: string): boolean {
  return /^(19|2\d)\d{6}$/.test(text) && isCalendarDate(...partsOf(text));
}

export function isMoment(text: string): boolean {
  return /^\d{8}T([01]\d|2[0-3])[0-5]\d$/.test(text) && isDay(dayOf(text));
}

/** A passport writes an unknown day, or an unknown day and month, as zeros (ICAO 9303). */
export function isDocumentDay(text: string): boolean {
  if (!/^\d{8}$/.test(text)) return false;
  const [year, month, day] = partsOf(text);
  return day === 0 ? isCalendarDate(year, month || 1, 1) : isCalendarDate(year, month, day);
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** `12 April 2027` or `Apr 12, 2027` as `2027-4-12`. Any other text stays as it is. */
function withMonthAsNumber(text: string): string {
  const words = text.toLowerCase().split(/[\s,./-]+/);
  const month = MONTHS.findIndex((name) => words.some((word) => word.length > 2 && name.startsWith(word))) + 1;
  const [year, day] = [/^\d{4}$/, /^\d\d?$/].map((form) => words.find((word) => form.test(word)));
  return month && year && day && words.length === 3 ? `${year}-${month}-${day}` : text;
}

/** Converts an unambiguous date, such as `2027/4/12` or `27/04/2027`, to `yyyyMMdd`. The day may not exist. */
export function compactDay(text: string): Day | undefined {
  const [, first = '', , middle = '', last = ''] =
    /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)$/.exec(withMonthAsNumber(text)) ?? [];
  const day = (...parts: string[]): Day => parts.map((part) => part.padStart(2, '0')).join('');
  if (first.length === 4) return last.length < 4 ? day(first, middle, last) : undefined;
  if (last.length < 4) return undefined;
  if (Number(first) > 12 || Number(first) === Number(middle)) return day(last, middle, first);
  return Number(middle) > 12 ? day(last, first, middle) : undefined;
}

export const dayOf = (moment: Moment): Day => moment.slice(0, 8);
export const timeOf = (moment: Moment): Time => moment.slice(9);
export const latest = (...moments: Moment[]): Moment => moments.toSorted().at(-1) ?? '';
export const at = (day: Day, time: Time): Moment => `${day}T${time}`;

/** Milliseconds without daylight saving time, for calculations in local time. */
export function wallClock(value: Day | Moment): number {
  const [year, month, day] = partsOf(value);
  return Date.UTC(year, month - 1, day, Number(value.slice(9, 11)), Number(value.slice(11, 13)));
}

export function fromWallClock(milliseconds: number): Moment {
  return new Date(milliseconds).toISOString().slice(0, 16).replace(/[-:]/g, '');
}

export function addMinutes(moment: Moment, minutes: number): Moment {
  return fromWallClock(wallClock(moment) + minutes * MINUTE);
}

export function addDays(day: Day, days: number): Day {
  return dayOf(addMinutes(day, days * MINUTES_A_DAY));
}

export function minutesBetween(from: Moment, to: Moment): number {
  return (wallClock(to) - wallClock(from)) / MINUTE;
}

/** Calendar days from one date to another; times of day are ignored. */
export function daysBetween(from: Day | Moment, to: Day | Moment): number {
  return minutesBetween(dayOf(from), dayOf(to)) / MINUTES_A_DAY;
}

/** `20270308T1645` as `2027-03-08 16:45`, for people. */
export function readable(value: Day | Moment): string {
  const day = `${value.slice(0, 4)}-${value.slice(4, 6)}-${value.slice(6, 8)}`;
  return value.length > 8 ? `${day} ${value.slice(9, 11)}:${value.slice(11, 13)}` : day;
}
