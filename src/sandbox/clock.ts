import type { Moment } from '../../contract/dates.js';
import { toMoment } from '../../contract/zones.js';
import type { ClockColumns } from '../store/hotels.js';

/** The machine's time, in epoch milliseconds. Tests bring their own. */
export type SystemClock = () => number;

export const runningClock: ClockColumns = { heldAt: null, clockOffset: 0, heldByFlag: 0 };

/** A hotel's clock is held at an instant, or runs beside the machine's. */
export const instantOf = ({ heldAt, clockOffset }: ClockColumns, systemNow: number): number =>
  heldAt ?? systemNow + clockOffset;

/** Converting to a zone is slow, and its answer changes once a minute. */
export function wallClockIn(timeZone: string): (instant: number) => Moment {
  let last = { minute: Number.NaN, moment: '' };
  return (instant) => {
    const minute = Math.floor(instant / 60_000);
    if (minute !== last.minute) last = { minute, moment: toMoment(instant, timeZone) };
    return last.moment;
  };
}
