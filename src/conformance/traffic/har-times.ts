// Decides when each call of a capture ran. If the times cannot order two calls, the order of the file does.
import type { JsonObject } from '../../../contract/json.js';
import type { Recorded } from '../ledger/call.js';
import { isOwnEntry, objectIn } from './har-entry.js';
import type { CaptureFlaws } from './har-notes.js';

export type CallTimes = Required<Pick<Recorded, 'startedAt' | 'milliseconds' | 'span'>>;

interface Timed {
  entry: JsonObject;
  /** NaN if the file has no start time. */
  start: number;
  duration: number;
  blocked: number;
}

/** The units, in milliseconds, to which tools round a start time. */
const COARSE_UNITS = [60_000, 1000, 100, 10];
/** Separates calls that have the same start time. */
const STEP_MS = 0.001;

const millisecondsIn = (value: unknown): number => Math.min(Math.max(Number(value) || 0, 0), 86_400_000);

function timed(entry: JsonObject): Timed {
  const { blocked, send, wait, receive } = objectIn(entry.timings);
  const [time, queued] = [millisecondsIn(entry.time), millisecondsIn(blocked)];
  const onNetwork = millisecondsIn(send) + millisecondsIn(wait) + millisecondsIn(receive);
  const included = queued <= time && time - onNetwork > queued / 2 ? queued : 0;
  const start = Date.parse(String(entry.startedDateTime));
  // A tool without a clock writes the year 1 or 1970.
  return { entry, start: start > 0 ? start : Number.NaN, duration: time - included, blocked: included };
}

/** The precision of the start times. Infinite if they say nothing, for example if they are the time of the export. */
function precisionOf(calls: Timed[]): number {
  const first = calls.reduce((least, { start }) => Math.min(least, start), Number.POSITIVE_INFINITY);
  const last = calls.reduce((most, { start }) => Math.max(most, start), 0);
  if (calls.length === 1) return 1;
  if (calls.every(({ duration }) => last - first <= duration)) return Number.POSITIVE_INFINITY;
  return COARSE_UNITS.find((unit) => calls.every(({ start }) => (start - first) % unit === 0)) ?? 1;
}

function isNewestFirst(calls: Timed[]): boolean {
  const gaps = calls.slice(1).map(({ start }, index) => start - (calls[index]?.start ?? start));
  return gaps.every((gap) => gap <= 0) && gaps.some((gap) => gap < 0);
}

/** The entries in the order in which their calls started. */
export function inStartOrder(entries: JsonObject[], flaws: CaptureFlaws): [JsonObject, CallTimes, isDated: boolean][] {
  const calls = entries.map(timed);
  const dated = calls.filter(({ start }) => !Number.isNaN(start));
  const precision = precisionOf(dated);
  const hasClock = Number.isFinite(precision);
  if (hasClock && isNewestFirst(dated)) calls.reverse();

  let previousEnd = calls.find(({ start }) => !Number.isNaN(start))?.start ?? 0;
  const placed = calls.map(({ entry, start, duration, blocked }) => {
    if (blocked >= 1) flaws.add('blocked', entry);
    const isDated = hasClock && !Number.isNaN(start);
    if (!isDated) flaws.add('order', entry);
    const from = isDated ? start + (precision === 1 ? blocked : 0) : previousEnd;
    // Only the part of a call that is longer than the clock's unit is certain to overlap a later call.
    const to = isDated ? from + Math.max(duration - precision - 0.1, 0) : from;
    previousEnd = to;
    return { entry, from, to, duration, isDated };
  });
  placed.sort((one, other) => one.from - other.from);

  const byStart = new Map<number, typeof placed>();
  for (const call of placed) {
    const group = byStart.get(call.from) ?? [];
    group.push(call);
    byStart.set(call.from, group);
  }
  const groups = [...byStart];
  for (const [index, [from, group]] of groups.entries()) {
    // Our own files have exact times, and `check` sends some requests together.
    if (group.length < 2 || (precision === 1 && group.every(({ entry }) => isOwnEntry(entry)))) continue;
    const nextStart = groups[index + 1]?.[0] ?? Number.POSITIVE_INFINITY;
    const fitInSequence = group.reduce((end, { duration }) => end + duration, from) <= nextStart + precision;
    if (precision === 1 && !fitInSequence) continue;
    for (const call of group) {
      flaws.add('order', call.entry);
      if (fitInSequence) call.to = from;
    }
  }

  let started = Number.NEGATIVE_INFINITY;
  return placed.map(({ entry, from, to, duration, isDated }) => {
    started = Math.max(from, started + STEP_MS);
    const startedAt = new Date(Math.min(from, 8.64e15)).toISOString();
    return [entry, { startedAt, milliseconds: duration, span: [started, Math.max(to, started)] }, isDated];
  });
}
