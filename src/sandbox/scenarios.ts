// The failures that the sandbox can simulate.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from 'koa';
import { quote } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { guestMessage } from '../hotel/messages.js';

export const MAX_DELAY_MS = 120_000;

export interface Stage {
  ctx: Context;
  operation: Operation;
  language: string;
  delayMs: number | undefined;
  /** Aborts when the server shuts down. */
  closing: AbortSignal;
  /** Does the real work and sets the real reply. */
  answer(): Promise<void>;
}

interface Scenario {
  description: string;
  /** Whether a write takes effect. */
  applied: boolean;
  play(stage: Stage): Promise<void> | void;
}

const ON_DEMAND = { pmsMessage: 'A test scenario.' };

/** Ends early if the kiosk disconnects or the server shuts down. */
async function wait({ ctx, closing }: Stage, milliseconds: number): Promise<void> {
  const over = new AbortController();
  const { signal } = over;
  if (!closing.aborted)
    await Promise.race([
      sleep(milliseconds, undefined, { signal }),
      once(ctx.res, 'close', { signal }),
      once(closing, 'abort', { signal }),
    ]);
  over.abort();
}

function hangUp(ctx: Context, abruptly = false): void {
  ctx.respond = false;
  // A TLS socket cannot send a reset.
  if (abruptly && !ctx.secure && !ctx.socket.destroyed) ctx.socket.resetAndDestroy();
  else ctx.socket.destroy();
}

function send(ctx: Context, status: number, type: string, body: string): void {
  Object.assign(ctx, { status, type, body });
}

export const scenarios = {
  throttled: {
    description: 'HTTP 429, with Retry-After: 2.',
    applied: false,
    play({ ctx }) {
      ctx.set('Retry-After', '2');
      throw new Refusal('throttled', undefined, { ...ON_DEMAND });
    },
  },
  unavailable: {
    description: 'HTTP 503, in an envelope.',
    applied: false,
    play() {
      throw new Refusal('unavailable', undefined, { ...ON_DEMAND });
    },
  },
  'server-error': {
    description: 'HTTP 500, in an envelope.',
    applied: false,
    play() {
      throw new Refusal('serverError', undefined, { ...ON_DEMAND });
    },
  },
  slow: {
    description: 'The real reply, after 4 seconds or the given delay.',
    applied: true,
    async play(stage) {
      await wait(stage, stage.delayMs ?? 4000);
      await stage.answer();
    },
  },
  timeout: {
    description: 'No reply. The connection is closed after 2 minutes or the given delay.',
    applied: false,
    async play(stage) {
      await wait(stage, stage.delayMs ?? MAX_DELAY_MS);
      hangUp(stage.ctx);
    },
  },
  'connection-reset': { description: 'The connection is reset.', applied: false, play: ({ ctx }) => hangUp(ctx, true) },
  'malformed-json': {
    description: 'HTTP 200, with JSON that is cut short.',
    applied: false,
    play: ({ ctx }) => send(ctx, 200, 'json', '{"returnCode":0,"description":"Success","result":{"'),
  },
  'html-error': {
    description: "HTTP 502, with a gateway's HTML page.",
    applied: false,
    play: ({ ctx }) =>
      send(
        ctx,
        502,
        'html',
        '<!doctype html><html><head><title>502 Bad Gateway</title></head><body><h1>Bad Gateway</h1></body></html>',
      ),
  },
  'business-refusal': {
    description: "HTTP 200, with a negative returnCode and a userMessage in the kiosk's language.",
    applied: false,
    play({ operation, language }) {
      const reason = operation.refusals?.[0] ?? 'declined';
      throw new Refusal(reason, undefined, { ...ON_DEMAND, userMessage: guestMessage(reason, language) });
    },
  },
  'lost-reply': {
    description:
      'The request is carried out, and the connection drops before the reply. A kiosk that then repeats a payment charges twice.',
    applied: true,
    async play({ ctx, answer }) {
      try {
        await answer();
      } finally {
        hangUp(ctx);
      }
    },
  },
} satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof scenarios;
export const scenarioNames = Object.keys(scenarios) as ScenarioName[];

export function scenarioCalled(name: string): ScenarioName {
  const found = scenarioNames.find((known) => known === name.toLowerCase().replace(/[_ ]/g, '-'));
  if (!found)
    throw new Refusal(
      'unknownScenario',
      `No scenario is called ${quote(name)}. There are: ${scenarioNames.join(', ')}`,
    );
  return found;
}
