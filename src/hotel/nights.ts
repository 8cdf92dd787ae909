// A hotel's day does not end at midnight. Times before the cut-off belong to the previous night.
import { addDays, type Day, dayOf, daysBetween, type Moment, timeOf } from '../../contract/dates.js';
import type { Setup } from './setup.js';

export interface Period {
  arrival: Moment;
  departure: Moment;
}

/** The date of the night that a moment belongs to. */
export function nightOf(setup: Setup, moment: Moment): Day {
  return timeOf(moment) < setup.nightCutOff ? addDays(dayOf(moment), -1) : dayOf(moment);
}

/** At 01:30, an arrival "today" means the current night, which began yesterday. */
export function firstNight(setup: Setup, now: Moment, arrivalDate: Day): Day {
  return arrivalDate === dayOf(now) ? nightOf(setup, now) : arrivalDate;
}

/** 0 for a stay within one day. */
export function nightsOf(setup: Setup, { arrival, departure }: Period): number {
  return daysBetween(nightOf(setup, arrival), departure);
}

/** The number of completed nights of a stay. The current night is not counted. */
export function nightsSpent(setup: Setup, now: Moment, stay: Period): number {
  return Math.min(Math.max(daysBetween(nightOf(setup, stay.arrival), nightOf(setup, now)), 0), nightsOf(setup, stay));
}
