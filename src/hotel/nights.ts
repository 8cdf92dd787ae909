// A hotel's day does not end at midnight: until the cut-off it is still last night.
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

/** A kiosk that asks at 01:30 about arriving today means the night that is under way. */
export function firstNight(setup: Setup, now: Moment, arrivalDate: Day): Day {
  return arrivalDate === dayOf(now) ? nightOf(setup, now) : arrivalDate;
}

/** 0 for a stay within one day. */
export function nightsOf(setup: Setup, { arrival, departure }: Period): number {
  return daysBetween(nightOf(setup, arrival), departure);
}

/** How many of a stay's nights are over. The one under way is not. */
export function nightsSpent(setup: Setup, now: Moment, stay: Period): number {
  return Math.min(Math.max(daysBetween(nightOf(setup, stay.arrival), nightOf(setup, now)), 0), nightsOf(setup, stay));
}
