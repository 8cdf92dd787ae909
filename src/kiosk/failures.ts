// Turns a network error into a code for programs and one line for people.
import { parseJson } from '../../contract/json.js';
import { codeOf, messageOf } from '../setup/errors.js';
import { TooLarge } from '../text/unzip.js';
import { type FailureCode, isGatewayStatus, isProxyLogin, type ReceivedReply } from '../transcript/exchange.js';
import { BadEncoding } from './reply-body.js';

const RESET = ['ECONNRESET', 'ECONNABORTED', 'EPIPE'];
const UNREACHABLE = [
  'EHOSTUNREACH',
  'EHOSTDOWN',
  'ENETUNREACH',
  'ENETDOWN',
  'ETIMEDOUT',
  'EADDRNOTAVAIL',
  'EACCES',
  'EPERM',
];
// OpenSSL has too many error codes to list, so these patterns match families of codes.
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;
const NOT_TLS = /WRONG_VERSION|PACKET_LENGTH/;
const NEEDS_CLIENT_CERTIFICATE = /CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA/;
const ANY_TLS = /SSL|TLS|CERT|CRL|INVALID_(CA|PURPOSE)|PATH_LENGTH/;

/** The statuses that only a proxy or a network's login page should send. */
const LOGIN_DEMANDS: Record<number, string> = { 407: 'needs valid credentials', 511: 'needs a network login' };

/** A host name with several addresses gives one error for each address. */
const firstError = (thrown: unknown): unknown => (thrown instanceof AggregateError ? thrown.errors[0] : thrown);

/** The peer sent something that is not a valid HTTP reply. */
export class BadHttp extends Error {}

/** The proxy failed, not the PMS. The message is printed after the proxy's name. */
export class ProxyFailure extends Error {
  constructor(
    message: string,
    /** The proxy certainly did not forward the request. */
    readonly unsent = false,
  ) {
    super(message);
  }

  static from(thrown: unknown): ProxyFailure {
    if (thrown instanceof ProxyFailure) return thrown;
    if (thrown instanceof BadHttp) return new ProxyFailure('does not speak HTTP');
    const code = codeOf(firstError(thrown));
    if (UNTRUSTED.test(code))
      return new ProxyFailure(`has a certificate that is not trusted (${code}). Give its authority with --ca`);
    return new ProxyFailure(`cannot be reached (${code})`);
  }
}

export const proxyRefusal = (status: number): ProxyFailure =>
  new ProxyFailure(`${LOGIN_DEMANDS[status] ?? 'opened no tunnel to the PMS'} (HTTP ${status})`, true);

/**
 * A proxy's own errors can arrive as replies. They must not be judged as replies of the PMS.
 * `isForwarded` means that a known proxy read the request. A network can also have a proxy that no variable names.
 */
export function proxyFailureIn(reply: ReceivedReply, isForwarded: boolean): ProxyFailure | undefined {
  const { status, headers, body } = reply;
  if (isProxyLogin(reply)) return proxyRefusal(status);
  const isMarked = 'x-squid-error' in headers || /\berror=/.test(headers['proxy-status'] ?? '');
  return isForwarded && (isMarked || (isGatewayStatus(status) && parseJson(body) === undefined))
    ? new ProxyFailure(`or a gateway behind it answered HTTP ${status} in place of the PMS`)
    : undefined;
}

export function failureCodeOf(thrown: unknown): FailureCode {
  const error = firstError(thrown);
  const code = codeOf(error);
  if (error instanceof ProxyFailure) return 'proxy';
  if (error instanceof TooLarge) return 'too-large';
  if (error instanceof BadEncoding) return 'bad-encoding';
  if (error instanceof Error && error.name === 'TimeoutError') return 'timeout';
  if (error instanceof Error && error.name === 'AbortError') return 'aborted';
  if (code === 'ENOTFOUND' || code.startsWith('EAI_')) return 'dns';
  if (code === 'ECONNREFUSED') return 'refused';
  if (UNREACHABLE.includes(code)) return 'unreachable';
  if (RESET.includes(code)) return 'reset';
  return UNTRUSTED.test(code) || ANY_TLS.test(code) ? 'tls' : 'bad-http';
}

function describeTls(code: string, { host, hostname }: URL): string {
  if (UNTRUSTED.test(code)) return `the certificate of ${host} is not trusted (${code}). Give its authority with --ca`;
  if (code === 'CERT_HAS_EXPIRED') return `the certificate of ${host} has expired`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return `the certificate is not for ${hostname}`;
  if (NOT_TLS.test(code)) return `${host} does not use TLS. Try http://`;
  if (NEEDS_CLIENT_CERTIFICATE.test(code))
    return `${host} needs a client certificate that it trusts. Give one with --cert and --key`;
  return `the handshake with ${host} failed (${code})`;
}

function sentenceFor(failureCode: FailureCode, error: unknown, url: URL, timeoutMs: number): string {
  switch (failureCode) {
    case 'timeout':
      return `Timeout: no complete reply from ${url.host} in ${timeoutMs / 1000} s. Use --timeout to wait longer.`;
    case 'dns':
      return `DNS: the name ${url.hostname} does not resolve.`;
    case 'refused': {
      const { address, port } = error as { address?: string; port?: number };
      return `Connection refused: nothing listens at ${address ? `${address}:${port}` : url.host}.`;
    }
    case 'unreachable':
      return `Network: ${url.host} cannot be reached (${codeOf(error)}).`;
    case 'tls':
      return `TLS: ${describeTls(codeOf(error), url)}.`;
    case 'reset': {
      const need = url.protocol === 'https:' ? 'a TLS client certificate (--cert, --key)' : 'https://';
      return `Connection reset: ${url.host} closed the connection before the reply was complete. If this happens on every call, the server may need ${need}.`;
    }
    default:
      return `HTTP: ${messageOf(error)}.`;
  }
}

/** `proxy` is the host:port of the proxy in use. */
export function describeFailure(
  thrown: unknown,
  url: URL,
  timeoutMs: number,
  proxy?: string,
): { failure: string; failureCode: FailureCode } {
  const failureCode = failureCodeOf(thrown);
  const bypass = 'To bypass it, list the PMS in NO_PROXY.';
  if (failureCode === 'proxy' && !proxy)
    return { failure: `Proxy: a proxy on the way to ${url.host} ${messageOf(thrown)}.`, failureCode };
  if (failureCode === 'proxy') return { failure: `Proxy: ${proxy} ${messageOf(thrown)}. ${bypass}`, failureCode };
  const line = sentenceFor(failureCode, firstError(thrown), url, timeoutMs);
  return { failure: proxy ? `${line} The proxy ${proxy} may be the cause. ${bypass}` : line, failureCode };
}
