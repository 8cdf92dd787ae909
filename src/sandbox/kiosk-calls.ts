// The middleware for a kiosk's call. With a plain key and no test header, only the key check and `performAtHotel` do
// anything.
import type { Context, Middleware } from 'koa';
import type { Envelope } from '../../contract/envelope.js';
import type { JsonObject } from '../../contract/json.js';
import { isWrite, type Operation } from '../../contract/operations/index.js';
import { hotelAdapter } from '../hotel/adapter.js';
import type { PmsParts } from '../server/app.js';
import { perform } from '../server/perform.js';
import { requestIdOf } from '../server/request-id.js';
import type { CallState } from '../server/routes.js';
import { setLanguage } from '../store/keys.js';
import type { KeyRow } from '../store/tables.js';
import { bookingCodeFrom } from './booking-codes.js';
import { type Failure, failureAskedFor, takeArmedFailure } from './failures.js';
import { fingerprint } from './fingerprint.js';
import { FIRST_HOTEL, type Hotels, type SandboxContext } from './hotels.js';
import { onlyOnce } from './idempotency.js';
import { authenticate } from './keys.js';
import { countCall } from './rate-limit.js';
import type { CallNotes } from './request-log.js';
import { scenarios } from './scenarios.js';
import type { Services } from './services.js';

interface SandboxState {
  /** What the request log shows of this call. */
  notes: CallNotes;
  key: Awaited<ReturnType<typeof authenticate>>;
  /** The failure that the X-Test-Scenario header asks for. */
  askedFailure: Failure | undefined;
}

type Step = Middleware<CallState & SandboxState>;

function performAtHotel(
  hotels: Hotels,
  ctx: Context,
  key: KeyRow,
  operation: Operation,
  input: JsonObject,
): Promise<Envelope> {
  const { hotelId, keyId, language } = key;
  const atDesk = (context: SandboxContext): Promise<Envelope> => {
    // The Date header also uses the hotel's clock, so all times in the reply agree.
    if (context.hotel.heldAt !== null || context.hotel.clockOffset !== 0)
      ctx.set('Date', new Date(context.instant).toUTCString());
    // A read may run twice. `removeHeader` would also turn off Node's own Date header.
    else if (ctx.res.hasHeader('Date')) ctx.set('Date', new Date().toUTCString());
    const kiosk = {
      language,
      rememberLanguage: (chosen: string) => setLanguage(context.tx, { keyId, language: chosen }),
    };
    return perform(hotelAdapter(context, kiosk), operation, input, requestIdOf(ctx));
  };
  if (!isWrite(operation)) return hotels.readOptimistically(hotelId, atDesk);
  const request = [operation.name, input];
  // A random booking code would be the one thing that differs between two dry runs.
  if (key.dryRun)
    return hotels.writeAndRollBack(hotelId, (context) =>
      atDesk({ ...context, newCode: () => bookingCodeFrom(Buffer.from(fingerprint(request), 'hex')) }),
    );
  return hotels.write(hotelId, (context) =>
    onlyOnce(context.tx, { ctx, keyId, request, now: hotels.systemClock() }, () => atDesk(context)),
  );
}

export function kioskCalls({
  hotels,
  requests,
  scenariosOn,
  closing,
}: Services): Pick<PmsParts<SandboxState>, 'authorize' | 'answer'> {
  const recordCall: Step = (ctx, next) => {
    ctx.state.notes = { hotelId: FIRST_HOTEL };
    requests.watch(ctx, ctx.state.operation, ctx.state.notes);
    return next();
  };

  const checkKey: Step = async (ctx, next) => {
    const key = await authenticate(hotels.store, ctx.get('API-Key'));
    ctx.state.key = key;
    ctx.state.notes.hotelId = key.hotelId;
    ctx.state.notes.keyId = key.keyId;
    if (key.dryRun) ctx.set('X-Dry-Run', 'true');
    if (key.rateLimit > 0) await countCall(hotels, ctx, key);
    await next();
  };

  const readScenario: Step = (ctx, next) => {
    ctx.state.askedFailure = failureAskedFor(ctx, scenariosOn);
    return next();
  };

  const answer: Step = async (ctx) => {
    const { operation, input, key, notes, askedFailure } = ctx.state;
    notes.input = input;
    const reply = async (): Promise<void> => {
      ctx.body = await performAtHotel(hotels, ctx, key, operation, input);
    };
    const mayBeArmed = scenariosOn && key.armed !== null && !key.dryRun;
    const failure =
      askedFailure ?? (mayBeArmed ? await takeArmedFailure(hotels.store, key.hotelId, operation) : undefined);
    if (!failure) return reply();
    notes.scenario = failure.scenario;
    await scenarios[failure.scenario].play({
      ctx,
      operation,
      language: key.language,
      delayMs: failure.delayMs,
      closing,
      answer: reply,
    });
  };

  return { authorize: [recordCall, checkKey, readScenario], answer };
}

/** Records calls to a wrong path in the hotel's request log. */
export function strayCalls({
  hotels,
  requests,
}: Services): (ctx: Context, next: () => Promise<unknown>) => Promise<unknown> {
  return async (ctx, next) => {
    const key = ctx.get('API-Key')
      ? await authenticate(hotels.store, ctx.get('API-Key')).catch(() => undefined)
      : undefined;
    if (key) requests.watch(ctx, undefined, { hotelId: key.hotelId, keyId: key.keyId });
    return next();
  };
}
