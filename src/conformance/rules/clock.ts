// The clock is judged against the PMS's own Date header and its own bookings, so that a test system on a
// held clock is not failed.
import { daysBetween, fromWallClock, type Moment, minutesBetween, timeOf, wallClock } from '../../../contract/dates.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { about, type Court } from './legacy-rule.js';

const clock = about('6.1', 'dateTime');

export const rules = {
  current: clock.must(
    'clock.current',
    'pmsDateTime is the present: it does not run backwards, and is not days away from both the bookings and the HTTP Date.',
    'Read the clock on each request, and check the order of month and day.',
  ),
  plausible: clock.should(
    'clock.plausible',
    "pmsDateTime is a time zone's wall clock.",
    "Send the hotel's local time, with a 24-hour HH. --time-zone makes this check exact.",
  ),
};

const HOUR = 60;
const DAY = 24 * HOUR;
const TOLERANCE = 3;
const path = '$.result.pmsDateTime';
const TWELVE_HOURS = 'The format probably has hh, a 12-hour clock, for HH.';

export function judge({ call }: Entry, { findings, ledger }: Court): void {
  const now = call.name === 'dateTime' && call.result?.pmsDateTime;
  const earlier =
    now && ledger.capabilities.results('dateTime').findLast(({ ended }) => ended <= call.started)?.result?.pmsDateTime;
  // An hour is allowed for the end of summer time.
  if (now && earlier)
    findings.judge(rules.current, minutesBetween(earlier, now) >= -HOUR, {
      expected: `${earlier} or later`,
      actual: now,
      path,
    });
}

/** Does this time fall within a booking that is ready to check in? */
const fitsBookings = ({ bookings }: Ledger, now: Moment): boolean =>
  bookings
    .rooms()
    .some(
      ({ first }) =>
        first?.room.isAvailable &&
        daysBetween(first.arrivalDateTime ?? '', now) >= -2 &&
        daysBetween(now, first.departureDateTime ?? '') >= -2,
    );

export function conclude({ findings, ledger, localTime }: Court): void {
  const call = ledger.capabilities.of('dateTime').done;
  const now = call?.result?.pmsDateTime;
  if (!call || !now) return;
  const instant = Date.parse(call.exchange.reply?.headers.date ?? '') || call.started;
  const offset = (wallClock(now) - instant) / 60_000;
  const agrees = fitsBookings(ledger, now);
  const testRooms = {
    exchange: call.exchange,
    expected: `a local time at ${new Date(instant).toISOString().slice(0, 16)} UTC`,
    actual: now,
    path,
  };
  const isPresent = Math.abs(offset) <= 2 * DAY || agrees || !fitsBookings(ledger, fromWallClock(instant));
  if (!findings.judge(rules.current, isPresent, testRooms)) return;

  const near = (minutes: number): boolean => Math.abs(minutes) <= TOLERANCE;
  if (localTime) {
    const off = minutesBetween(localTime(instant), now);
    const cause = near(off + 12 * HOUR) ? TWELVE_HOURS : near(offset) ? 'This is UTC.' : undefined;
    findings.judge(rules.plausible, near(off), {
      ...testRooms,
      expected: `${localTime(instant)}, the hotel's time`,
      cause,
    });
    return;
  }
  // Hardly anybody lives west of UTC-10, so a clock that seems to is far more likely 12 hours slow.
  const inSomeZone = offset > -10.5 * HOUR && offset < 14.5 * HOUR && near(offset - Math.round(offset / 15) * 15);
  const halfADaySlow = offset > -DAY + HOUR && offset < -10 * HOUR && timeOf(now) < '1300';
  const cause = halfADaySlow ? TWELVE_HOURS : 'The clock is wrong, or is a fixed value.';
  findings.judge(rules.plausible, inSomeZone || (agrees && Math.abs(offset) > 3 * DAY), { ...testRooms, cause });
}
