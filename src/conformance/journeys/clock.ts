// "Today" always comes from the PMS. Its clock is judged against its own Date header and its own
// bookings, so that a test system on a held clock is not failed.
import { daysBetween, minutesBetween, timeOf, wallClock } from '../../../contract/dates.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';

const HOUR = 60;
const DAY = 24 * HOUR;
const TOLERANCE = 3;
const path = '$.result.pmsDateTime';
const TWELVE_HOURS = 'The format probably has hh, a 12-hour clock, for HH.';

export async function readClock(run: Run): Promise<void> {
  const earlier = run.now;
  const { pmsDateTime } = await run.kiosk.dateTime();
  if (!pmsDateTime) throw new Halt("The PMS's time could not be read.");
  run.now = pmsDateTime;
  // An hour is allowed for the end of summer time.
  if (earlier)
    run.judge(rules.clockCurrent, minutesBetween(earlier, pmsDateTime) >= -HOUR, {
      expected: `${earlier} or later`,
      actual: pmsDateTime,
      path,
    });
}

/** Does the clock fall within a booking that is ready to check in? Undefined with no such booking. */
function bookingsAgree({ bookings, now }: Run): boolean | undefined {
  const ready = bookings
    .flatMap(({ first }) => first.reservationComponent)
    .filter(({ room, arrivalDateTime, departureDateTime }) => room.isAvailable && arrivalDateTime && departureDateTime);
  if (ready.length === 0) return undefined;
  return ready.some(
    ({ arrivalDateTime, departureDateTime }) =>
      daysBetween(arrivalDateTime, now) >= -2 && daysBetween(now, departureDateTime) >= -2,
  );
}

export async function judgeClock(run: Run): Promise<void> {
  await readClock(run);
  const { now, latest, options } = run;
  const instant = Date.parse(latest.reply?.headers.date ?? '') || Date.parse(latest.startedAt);
  const offset = (wallClock(now) - instant) / 60_000;
  const utc = new Date(instant).toISOString().slice(0, 16);
  const agree = bookingsAgree(run);
  const grounds = { expected: `a local time at ${utc} UTC`, actual: now, path };
  if (!run.judge(rules.clockCurrent, Math.abs(offset) <= 2 * DAY || agree !== false, grounds)) return;

  if (options.timeZone) {
    const { toMoment } = await import('../../../contract/zones.js');
    const local = toMoment(instant, options.timeZone);
    const off = minutesBetween(local, now);
    const cause =
      Math.abs(off + 12 * HOUR) <= TOLERANCE
        ? TWELVE_HOURS
        : Math.abs(offset) <= TOLERANCE
          ? 'This is UTC.'
          : undefined;
    run.judge(rules.clockPlausible, Math.abs(off) <= TOLERANCE, {
      ...grounds,
      expected: `${local}, the time in ${options.timeZone}`,
      cause,
    });
    return;
  }
  // Hardly anybody lives west of UTC-10, so a clock that seems to is far more likely 12 hours slow.
  const inSomeZone =
    offset > -10.5 * HOUR && offset < 14.5 * HOUR && Math.abs(offset - Math.round(offset / 15) * 15) <= TOLERANCE;
  const testClock = agree === true && Math.abs(offset) > 3 * DAY;
  const cause =
    offset > -DAY + HOUR && offset < -10 * HOUR && timeOf(now) < '1300'
      ? TWELVE_HOURS
      : 'The clock is wrong, or is a fixed value.';
  run.judge(rules.clockPlausible, inSomeZone || testClock, { ...grounds, cause });
}

/** Until the morning, a PMS may count the night under way as the first. */
export const isSmallHours = (run: Run): boolean => timeOf(run.now) < '0800';
