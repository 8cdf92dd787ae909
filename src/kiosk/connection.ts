// Sends one request and records what came back. It never repeats one, and follows no redirect.
import { createSecureContext, rootCertificates } from 'node:tls';
import { type Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';
import { isEmpty, type JsonObject } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { messageOf, SetupError } from '../setup/errors.js';
import { version } from '../setup/package.js';
import type { Exchange, SentRequest } from '../transcript/exchange.js';
import { describeFailure, proxyFor } from './failures.js';
import { readReplyBody } from './reply-body.js';

export interface ConnectionOptions {
  /** The PMS's base URL: everything before `/v2`. */
  url: string;
  apiKey: string;
  /** Sent with every request, as for a gateway in front of the PMS. */
  headers?: Record<string, string>;
  /** For one whole exchange. Default 15,000. */
  timeoutMs?: number;
  /** Ignore the proxy variables. */
  direct?: boolean;
  /** PEM text: an authority to trust, and a client certificate with its key. */
  tls?: { ca?: string | Buffer; cert?: string | Buffer; key?: string | Buffer; insecure?: boolean };
}

export type Target = Pick<Operation, 'method' | 'path'> & Partial<Pick<Operation, 'name'>>;

export interface Sending {
  /** Another key than the right one; null for none. */
  apiKey?: string | null;
  signal?: AbortSignal;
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

function dispatcherFor(url: URL, { tls = {}, direct }: ConnectionOptions, timeout: number): Dispatcher {
  const { ca, cert, key, insecure } = tls;
  const connect = { ca: ca && [...rootCertificates, ca], cert, key, rejectUnauthorized: !insecure, timeout };
  try {
    if (cert) createSecureContext({ cert, key });
  } catch (error) {
    throw new SetupError(`The client certificate and key are not a matching pair in PEM form: ${messageOf(error)}`);
  }
  // Idle connections are dropped early: a write sent down one that the PMS has just closed could not be repeated.
  const options = { connect, keepAliveTimeout: 500, keepAliveMaxTimeout: 500, headersTimeout: 0, bodyTimeout: 0 };
  // Not an Agent: once a connection has closed, as after a DELETE, it opens a new one for every request.
  return !direct && proxyFor(url)
    ? new EnvHttpProxyAgent({ ...options, requestTls: connect, proxyTunnel: false })
    : new Pool(url.origin, options);
}

function queryOf(fields: JsonObject): string {
  const pairs = Object.entries(fields).filter(([, value]) => !isEmpty(value));
  return pairs
    .map(
      ([name, value], index) => `${index ? '&' : '?'}${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`,
    )
    .join('');
}

export class Connection {
  /** With no last slash. */
  readonly baseUrl: string;
  private readonly dispatcher: Dispatcher;
  private readonly timeoutMs: number;
  private sent = 0;

  constructor(private readonly options: ConnectionOptions) {
    const url = parseBaseUrl(options.url);
    this.baseUrl = url.href.replace(/\/+$/, '');
    this.timeoutMs = options.timeoutMs ?? 15_000;
    this.dispatcher = dispatcherFor(url, options, this.timeoutMs);
  }

  /** `fields` are in their wire form. Never rejects: a failure is part of the record. */
  async send(
    target: Target,
    fields: JsonObject,
    { apiKey = this.options.apiKey, signal }: Sending = {},
  ): Promise<Exchange> {
    const request = this.requestFor(target, fields, apiKey);
    const key = apiKey === this.options.apiKey ? 'right' : apiKey === null ? 'none' : 'wrong';
    const exchange: Exchange = {
      number: ++this.sent,
      operation: target.name,
      key,
      startedAt: new Date().toISOString(),
      milliseconds: 0,
      request,
    };
    const url = new URL(request.url);
    const started = performance.now();
    const stop = new AbortController();
    const abort = (): void => stop.abort(signal?.reason);
    const timer = setTimeout(() => stop.abort(new DOMException('', 'TimeoutError')), this.timeoutMs);
    signal?.addEventListener('abort', abort);
    try {
      const { method, body } = request;
      const response = await this.dispatcher.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        body,
        headers: { ...request.headers },
        // undici counts PUT and DELETE as safe to send again.
        idempotent: false,
        signal: stop.signal,
      });
      const headers = Object.fromEntries(
        Object.entries(response.headers).map(([name, value]) => [name, String(value)]),
      );
      exchange.reply = { status: response.statusCode, headers, ...(await readReplyBody(response.body, headers)) };
    } catch (error) {
      exchange.failure = describeFailure(error, url, this.timeoutMs);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
    exchange.milliseconds = Math.round((performance.now() - started) * 10) / 10;
    return exchange;
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }

  private requestFor({ method, path }: Target, fields: JsonObject, apiKey: string | null): SentRequest {
    const headers = {
      Accept: 'application/json',
      'Accept-Encoding': 'gzip',
      'User-Agent': `roommatik-pms/${version}`,
      ...(method !== 'GET' && { 'Content-Type': 'application/json' }),
      ...this.options.headers,
      ...(apiKey !== null && { 'API-Key': apiKey }),
    };
    const url = this.baseUrl + path;
    return method === 'GET'
      ? { method, url: url + queryOf(fields), headers }
      : { method, url, headers, body: JSON.stringify(fields) };
  }
}
