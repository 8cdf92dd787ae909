import type { Static } from '@sinclair/typebox';
import { isMoment } from '../../../contract/dates.js';
import { closed, count, flag, moment, object, optional, text } from '../../../contract/fields.js';
import { Refusal } from '../../../contract/refusal.js';
import { fromMoment } from '../../../contract/zones.js';
import { ageFirstReplies } from '../../store/first-replies.js';
import { type ClockColumns, setClock } from '../../store/hotels.js';
import { ageDeliveries } from '../../store/webhooks.js';
import { runningClock } from '../clock.js';
import type { SandboxContext } from '../hotels.js';
import { type ControlCall, route } from './route.js';

const Clock = object(
  {
    now: moment("The hotel's time."),
    held: flag('True if the clock is stopped.'),
    timeZone: text("The hotel's zone."),
  },
  { title: 'Clock' },
);

const clockOf = ({ now, hotel, setup }: SandboxContext): Static<typeof Clock> => ({
  now,
  held: hotel.heldAt !== null,
  timeZone: setup.timeZone,
});

/** Skipped time also counts as elapsed time for webhook retries and idempotency keys. */
async function moveClock(
  { hotels, write }: ControlCall<unknown>,
  to: (context: SandboxContext) => ClockColumns,
): Promise<Static<typeof Clock>> {
  const clock = await write(async (before) => {
    const { tx } = before;
    const columns = to(before);
    await setClock(tx, columns);
    const after = await hotels.contextIn(tx);
    if (!isMoment(after.now)) throw new Refusal('invalidRequest', 'The clock must stay within the years 1900 to 2999');
    const milliseconds = after.instant - before.instant;
    if (milliseconds > 0 && columns !== runningClock)
      for (const age of [ageDeliveries, ageFirstReplies]) await age(tx, { milliseconds });
    return clockOf(after);
  });
  hotels.onQueued();
  return clock;
}

export const clockRoutes = [
  route({
    name: 'readClock',
    method: 'GET',
    path: '/clock',
    summary: "Read the hotel's clock.",
    result: Clock,
    handle: ({ read }) => read(async (context) => clockOf(context)),
  }),
  route({
    name: 'setClock',
    method: 'PUT',
    path: '/clock',
    summary: 'Set the clock. By default it stays stopped at that time.',
    request: object(
      { now: moment("The hotel's new time."), running: optional(flag('Keep the clock running from the new time.')) },
      closed,
    ),
    example: { now: '20270309T0130' },
    result: Clock,
    handle: (call) =>
      moveClock(call, ({ setup }) => {
        const instant = fromMoment(call.input.now, setup.timeZone).getTime();
        return call.input.running
          ? { ...runningClock, clockOffset: instant - call.hotels.systemClock() }
          : { ...runningClock, heldAt: instant };
      }),
  }),
  route({
    name: 'advanceClock',
    method: 'POST',
    path: '/clock/advance',
    summary: 'Move the clock forward. A stopped clock stays stopped, and a running clock keeps running.',
    request: object(
      {
        days: optional(count('Of 24 hours.', 0, 3660)),
        hours: optional(count('Hours.', 0, 100_000)),
        minutes: optional(count('Minutes.', 0, 1_000_000)),
      },
      closed,
    ),
    example: { hours: 12 },
    result: Clock,
    handle(call) {
      const { days, hours, minutes } = call.input;
      const step = (((days ?? 0) * 24 + (hours ?? 0)) * 60 + (minutes ?? 0)) * 60_000;
      if (step === 0) throw new Refusal('invalidRequest', 'The body needs days, hours or minutes above 0');
      return moveClock(call, ({ hotel }) =>
        hotel.heldAt === null
          ? { ...runningClock, clockOffset: hotel.clockOffset + step }
          : { ...runningClock, heldAt: hotel.heldAt + step },
      );
    },
  }),
  route({
    name: 'releaseClock',
    method: 'DELETE',
    path: '/clock',
    summary: 'Go back to the real time.',
    result: Clock,
    handle: (call) => moveClock(call, () => runningClock),
  }),
];
