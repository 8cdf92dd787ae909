import type { Moment } from '../../contract/dates.js';
import { toMoment } from '../../contract/zones.js';
import type { ClockColumns } from '../store/hotels.js';

/** The system time, in epoch milliseconds. Tests supply their own clock. */
export type SystemClock = () => number;

export const runningClock: ClockColumns = { heldAt: null, clockOffset: 0, heldByFlag: 0 };

/** A hotel's clock is either stopped at an instant, or runs at an offset from the system clock. */
export const instantOf = ({ heldAt, clockOffset }: ClockColumns, systemNow: number): number =>
  heldAt ?? systemNow + clockOffset;

/** Cached, because converting to a time zone is slow and the result changes only once a minute. */
export function wallClockIn(timeZone: string): (instant: number) => Moment {
  let last = { minute: Number.NaN, moment: '' };
  return (instant) => {
    const minute = Math.floor(instant / 60_000);
    if (minute !== last.minute) last = { minute, moment: toMoment(instant, timeZone) };
    return last.moment;
  };
}
