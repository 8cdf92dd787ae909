// One attempt to deliver one event.
import { createHmac } from 'node:crypto';
import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { codeOf, messageOf } from '../../setup/errors.js';
import type { DeliveryRow, WebhookRow } from '../../store/tables.js';
import { retryAfterMs } from '../../text/retry-after.js';
import { isForbiddenAddress } from './targets.js';

export const ATTEMPT_MS = 10_000;
const LONGEST_PAUSE_MS = 24 * 3_600_000;

export interface Attempt {
  delivered: boolean;
  result: string;
  /** How long a busy receiver asked the sender to wait. */
  pauseMs?: number;
}

/** Checks the same addresses that the connection then uses, so the DNS answer cannot change after the check. */
const guardedLookup: LookupFunction = (hostname, options, done) => {
  lookup(hostname, { ...options, all: true }, (error, addresses) => {
    const first = addresses?.[0];
    if (error || !first) return done(error, []);
    if (addresses.some(({ address }) => isForbiddenAddress(address)))
      return done(new Error('The name resolves to a link-local address'), []);
    return options.all ? done(null, addresses) : done(null, first.address, first.family);
  });
};

function signature({ signing, secret }: WebhookRow, timestamp: string, body: string): string {
  return `${signing}=${createHmac(signing, secret)
    .update(signing === 'sha512' ? `${timestamp}.${body}` : body)
    .digest('hex')}`;
}

export function post(
  webhook: WebhookRow,
  { eventId, type, body }: DeliveryRow,
  now: number,
  closing: AbortSignal,
): Promise<Attempt> {
  const timestamp = String(Math.floor(now / 1000));
  const headers = {
    ...JSON.parse(webhook.headers),
    'Content-Type': 'application/json',
    'X-Webhook-Id': eventId,
    'X-Webhook-Event': type,
    'X-Webhook-Timestamp': timestamp,
    'X-Webhook-Signature': signature(webhook, timestamp, body),
  };
  const url = new URL(webhook.url);
  return new Promise((resolve) => {
    // Node's client follows no redirect, so a 3xx is a failure like any other.
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method: 'POST',
      headers,
      lookup: guardedLookup,
      signal: closing,
      agent: false,
    });
    const timer = setTimeout(() => request.destroy(new Error(`No answer in ${ATTEMPT_MS / 1000} s`)), ATTEMPT_MS);
    request.on('response', ({ statusCode = 0, headers: answered }) => {
      const asked = statusCode === 429 || statusCode === 503 ? retryAfterMs(answered['retry-after'], now) : Number.NaN;
      const pauseMs = asked >= 0 ? Math.round(Math.min(Math.max(asked, 1000), LONGEST_PAUSE_MS)) : undefined;
      resolve({ delivered: statusCode >= 200 && statusCode < 300, result: `HTTP ${statusCode}`, pauseMs });
      request.destroy();
    });
    request.on('error', (error) => resolve({ delivered: false, result: codeOf(error) || messageOf(error) }));
    request.on('close', () => clearTimeout(timer));
    request.end(body);
  });
}
