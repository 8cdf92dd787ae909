// Sends one request and records what came back. It never repeats a request or follows a redirect.
import { isEmpty, type JsonObject } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { SetupError } from '../setup/errors.js';
import { version } from '../setup/package.js';
import type { Exchange, SentRequest } from '../transcript/exchange.js';
import { describeFailure } from './failures.js';
import { mergeHeaders } from './headers.js';
import { proxyFor } from './proxy.js';
import type { Transport } from './transport.js';
import { type TlsOptions, tlsSettingsFor } from './trust.js';

export interface ConnectionOptions {
  /** The PMS's base URL: everything before `/v2`. */
  url: string;
  apiKey: string;
  /** Sent with every request, for example for a gateway. Each replaces our header of the same name. */
  headers?: Record<string, string>;
  /** The time limit for one request and its reply. Default 15,000. */
  timeoutMs?: number;
  /** Ignore the proxy variables. */
  direct?: boolean;
  tls?: TlsOptions;
}

export type Target = Pick<Operation, 'method' | 'path'> & Partial<Pick<Operation, 'name'>>;

export interface Sending {
  /** A key to send in place of the configured one, or null to send no key. */
  apiKey?: string | null;
  signal?: AbortSignal;
  /** Extra headers for this request only. */
  headers?: Record<string, string>;
}

export function parseBaseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new SetupError('The URL must start with http:// or https:// and name a host.');
  if (url.username || url.password)
    throw new SetupError('The URL holds a user name. Pass it with --header "Authorization: Basic ..." instead.');
  if (url.search || url.hash) throw new SetupError('The URL must have no ? or # part.');
  return url;
}

/** Without a trailing slash. */
export const baseUrlOf = ({ href }: URL): string => href.replace(/\/+$/, '');

function queryOf(fields: JsonObject): string {
  const pairs = Object.entries(fields).filter(([, value]) => !isEmpty(value));
  return pairs
    .map(
      ([name, value], index) => `${index ? '&' : '?'}${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`,
    )
    .join('');
}

export class Connection {
  /** Without a trailing slash. */
  readonly baseUrl: string;
  /** The host:port of the proxy that the requests go through, if there is one. */
  readonly proxy: string | undefined;
  private readonly loadTransport: () => Promise<Transport>;
  private transport: Promise<Transport> | undefined;
  private readonly inFlight = new Set<AbortController>();
  private closed = false;
  private readonly timeoutMs: number;
  private sent = 0;

  constructor(private readonly options: ConnectionOptions) {
    const url = parseBaseUrl(options.url);
    this.baseUrl = baseUrlOf(url);
    this.timeoutMs = options.timeoutMs ?? 15_000;
    const proxy = options.direct ? undefined : proxyFor(url);
    this.proxy = proxy?.name;
    const tls = tlsSettingsFor(options.tls ?? {}, proxy);
    // undici loads with the first request, so a program that sends nothing does not wait for it.
    this.loadTransport = async () => new (await import('./transport.js')).Transport(url, proxy, tls);
  }

  /** `fields` are in their wire form. Never rejects: a failure is part of the record. */
  async send(
    target: Target,
    fields: JsonObject,
    { apiKey = this.options.apiKey, signal, headers }: Sending = {},
  ): Promise<Exchange> {
    const request = this.requestFor(target, fields, apiKey, headers);
    this.transport ??= this.loadTransport();
    const transport = await this.transport;
    const key = apiKey === this.options.apiKey ? 'right' : apiKey === null ? 'none' : 'wrong';
    const exchange: Exchange = {
      number: ++this.sent,
      operation: target.name,
      key,
      startedAt: new Date().toISOString(),
      milliseconds: 0,
      request,
    };
    const started = performance.now();
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = setTimeout(() => stop.abort(new DOMException('', 'TimeoutError')), this.timeoutMs);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted || this.closed) abort();
    this.inFlight.add(stop);
    const outcome = await transport.send(request, stop.signal);
    this.inFlight.delete(stop);
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    if ('reply' in outcome) Object.assign(exchange, outcome);
    else {
      const { error, ...marks } = outcome;
      const failure = describeFailure(error, new URL(request.url), this.timeoutMs, this.proxy);
      Object.assign(exchange, failure, marks);
    }
    exchange.milliseconds = Math.round((performance.now() - started) * 10) / 10;
    return exchange;
  }

  /** Also aborts the requests that are in progress. */
  async close(): Promise<void> {
    this.closed = true;
    for (const stop of this.inFlight) stop.abort();
    await (await this.transport)?.close();
  }

  requestFor(
    { method, path }: Target,
    fields: JsonObject,
    apiKey: string | null,
    own: Sending['headers'] = {},
  ): SentRequest {
    const ours = {
      Accept: 'application/json',
      'Accept-Encoding': 'gzip',
      'User-Agent': `roommatik-pms/${version}`,
      ...(method !== 'GET' && { 'Content-Type': 'application/json' }),
    };
    const headers = mergeHeaders(ours, own, this.options.headers ?? {}, apiKey === null ? {} : { 'API-Key': apiKey });
    const url = this.baseUrl + path;
    return method === 'GET'
      ? { method, url: url + queryOf(fields), headers }
      : { method, url, headers, body: JSON.stringify(fields) };
  }
}
