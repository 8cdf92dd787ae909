// The recent kiosk calls of each hotel. In memory, so that a read costs no write.
import type { Context } from 'koa';
import type { JsonObject } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { requestIdOf } from '../server/request-id.js';
import type { Exchange } from '../transcript/exchange.js';
import { Redactor } from '../transcript/redact.js';
import { type ShownCall, shownCall } from '../transcript/shown-call.js';
import type { SystemClock } from './clock.js';
import { withoutCardData } from './fingerprint.js';

export const KEPT_CALLS = 500;
const KEPT_CHARACTERS = 16_000;

/** Filled in while a call is processed. A call with a refused key is logged under the first hotel. */
export interface CallNotes {
  hotelId: string;
  keyId?: string;
  scenario?: string;
  input?: JsonObject;
}

interface Entry extends Omit<CallNotes, 'input'> {
  number: number;
  operation: Operation | undefined;
  requestId: string;
  at: number;
  milliseconds: number;
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string | undefined;
  /** 0 if no reply was sent. */
  status: number;
  reply: unknown;
}

export interface LoggedCall extends ShownCall {
  requestId: string;
  keyId: string | null;
  scenario: string | null;
}

/** A call is redacted only when it is read, because few calls are read. Card data is removed at once. */
function shown(entry: Entry): LoggedCall {
  const { number, operation, requestId, at, milliseconds, method, url, headers, body, status, reply, keyId, scenario } =
    entry;
  const startedAt = new Date(at).toISOString();
  const raw: Exchange = {
    number,
    operation: operation?.name,
    key: keyId ? 'right' : headers['api-key'] ? 'wrong' : 'none',
    startedAt,
    milliseconds,
    request: { method, url, headers, body },
    reply: status
      ? { status, headers: {}, body: typeof reply === 'string' ? reply : JSON.stringify(reply ?? null) }
      : undefined,
  };
  const exchange = new Redactor([headers['api-key'] ?? ''], [raw]).exchange(raw);
  return { ...shownCall(exchange), requestId, keyId: keyId ?? null, scenario: scenario ?? null };
}

export class RequestLog {
  private readonly byHotel = new Map<string, Entry[]>();
  private count = 0;

  constructor(private readonly systemClock: SystemClock) {}

  /** Records the call when its response ends, whether it succeeded or not. */
  watch(ctx: Context, operation: Operation | undefined, notes: CallNotes): void {
    const [at, started] = [this.systemClock(), performance.now()];
    ctx.res.on('close', () => {
      const { hotelId, keyId, scenario, input } = notes;
      const body = input && ctx.method !== 'GET' ? JSON.stringify(input, withoutCardData) : undefined;
      const entries = this.byHotel.get(hotelId) ?? [];
      this.byHotel.set(hotelId, entries);
      const status = ctx.res.headersSent ? ctx.status : 0;
      entries.push({
        number: ++this.count,
        hotelId,
        keyId,
        scenario,
        operation,
        requestId: requestIdOf(ctx),
        at,
        milliseconds: Math.round((performance.now() - started) * 10) / 10,
        method: ctx.method,
        url: `${ctx.protocol}://${ctx.get('Host')}${ctx.url}`.slice(0, 2000),
        headers: ctx.req.headers as Record<string, string>,
        body: body?.slice(0, KEPT_CHARACTERS),
        status,
        reply: ctx.body,
      });
      if (entries.length > KEPT_CALLS) entries.shift();
    });
  }

  /** Newest first. */
  recent(hotelId: string, after: number, limit: number): LoggedCall[] {
    return (this.byHotel.get(hotelId) ?? [])
      .filter(({ number }) => number > after)
      .slice(-limit)
      .reverse()
      .map(shown);
  }

  clear(hotelId: string): void {
    this.byHotel.delete(hotelId);
  }
}
