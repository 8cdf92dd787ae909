// The clock is compared with the PMS's own Date header and its own bookings. So a test system with a frozen clock
// does not fail.
import { daysBetween, fromWallClock, type Moment, minutesBetween, timeOf, wallClock } from '../../../contract/dates.js';
import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { type Evidence, verify } from './outcome.js';
import type { Rule } from './rule.js';

const HOUR = 60;
const DAY = 24 * HOUR;
const TOLERANCE_MINUTES = 3;
const path = '$.result.pmsDateTime';
const TWELVE_HOUR_CLOCK = 'The date format probably uses hh (12-hour clock) instead of HH.';

interface ClockReading {
  call: Call<'dateTime'>;
  pmsTime: Moment;
  /** When the reply was sent, in epoch milliseconds. */
  instant: number;
  /** Minutes by which pmsDateTime is ahead of UTC. */
  offset: number;
}

function lastReading({ capabilities }: Ledger): ClockReading | undefined {
  const call = capabilities.of('dateTime').done;
  const pmsTime = call?.result?.pmsDateTime;
  if (!call || !pmsTime) return undefined;
  const instant = Date.parse(call.exchange.reply?.headers.date ?? '') || call.started;
  return { call, pmsTime, instant, offset: (wallClock(pmsTime) - instant) / 60_000 };
}

/** True if the time is within two days of a booking that is ready for check-in. */
const fitsBookings = ({ bookings }: Ledger, time: Moment): boolean =>
  bookings
    .rooms()
    .some(
      ({ first }) =>
        first?.room.isAvailable &&
        daysBetween(first.arrivalDateTime ?? '', time) >= -2 &&
        daysBetween(time, first.departureDateTime ?? '') >= -2,
    );

/** True if the Date header and the bookings agree on the date, and pmsDateTime is days away from both. */
export function isClockDaysOff(ledger: Ledger): boolean {
  const reading = lastReading(ledger);
  if (!reading || !(Math.abs(reading.offset) > 2 * DAY)) return false;
  return !fitsBookings(ledger, reading.pmsTime) && fitsBookings(ledger, fromWallClock(reading.instant));
}

const isAboutZero = (minutes: number): boolean => Math.abs(minutes) <= TOLERANCE_MINUTES;

/** Almost no hotel is west of UTC-10. Such an offset is much more often a clock that is 12 hours slow. */
const isZoneOffset = (offset: number): boolean =>
  offset > -10.5 * HOUR && offset < 14.5 * HOUR && isAboutZero(offset - Math.round(offset / 15) * 15);

const evidenceOf = ({ call, instant, pmsTime }: ClockReading): Evidence => ({
  call,
  expected: `${fromWallClock(instant)} (UTC) in the hotel's time zone`,
  actual: pmsTime,
  path,
});

const current: Rule = {
  id: 'clock.current',
  level: 'must',
  section: '6.1',
  operation: 'dateTime',
  text: 'DateTime returns the current date and time, which never goes backwards.',
  problem: 'DateTime returned a date that is days away from the HTTP Date header and from the bookings.',
  impact: 'The kiosk uses the wrong date for arrivals, walk-ins and key cards.',
  harm: 'blocks-guest',
  fix: 'Read the clock on each request. Check the order of month and day in the format yyyyMMddTHHmm.',
  *check({ call }, { capabilities }) {
    if (call.name !== 'dateTime' || !call.result?.pmsDateTime) return;
    const now = call.result.pmsDateTime;
    const earlier = capabilities.results('dateTime').findLast(({ ended }) => ended <= call.started)
      ?.result?.pmsDateTime;
    if (!earlier) return;
    // Clocks go back one hour at the end of summer time.
    yield verify(minutesBetween(earlier, now) >= -HOUR, {
      problem: 'DateTime returned an earlier time than in its previous reply.',
      expected: `${earlier} or later`,
      actual: now,
      path,
    });
  },
  *checkRun(ledger) {
    const reading = lastReading(ledger);
    if (reading) yield verify(!isClockDaysOff(ledger), evidenceOf(reading));
  },
};

const plausible: Rule = {
  id: 'clock.plausible',
  level: 'should',
  section: '6.1',
  operation: 'dateTime',
  text: "DateTime returns the hotel's local time.",
  problem: 'DateTime returned a time that is not the current time in any likely time zone.',
  impact: 'The kiosk shows the wrong time, and sends it with payments and walk-ins.',
  harm: 'wrong-data',
  fix: "Return the hotel's local time, with a 24-hour clock (HH).",
  *checkRun(ledger) {
    const reading = lastReading(ledger);
    if (!reading || isClockDaysOff(ledger)) return;
    const { pmsTime, instant, offset } = reading;
    const fitsTwelveHourClock = timeOf(pmsTime) < '1300';
    const hotelTime = ledger.setting.localTime?.(instant);
    if (hotelTime) {
      const error = minutesBetween(hotelTime, pmsTime);
      const isTwelveHoursSlow = fitsTwelveHourClock && isAboutZero(error + 12 * HOUR);
      const utcCause = isAboutZero(offset) ? 'DateTime returns UTC.' : undefined;
      yield verify(isAboutZero(error), {
        ...evidenceOf(reading),
        problem: "DateTime returned a time that is not the hotel's local time.",
        expected: hotelTime,
        cause: isTwelveHoursSlow ? TWELVE_HOUR_CLOCK : utcCause,
      });
      return;
    }
    const isFrozenTestClock = Math.abs(offset) > 3 * DAY && fitsBookings(ledger, pmsTime);
    const isTwelveHoursSlow = fitsTwelveHourClock && offset < -10 * HOUR && isZoneOffset(offset + 12 * HOUR);
    yield verify(isZoneOffset(offset) || isFrozenTestClock, {
      ...evidenceOf(reading),
      cause: isTwelveHoursSlow ? TWELVE_HOUR_CLOCK : undefined,
    });
  },
};

export const rules = { current, plausible };
