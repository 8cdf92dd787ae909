// Says in one line which layer failed, since Node's own messages rarely do.
import { codeOf, messageOf } from '../setup/errors.js';

/** A name with several addresses fails once for each. */
const firstOf = (thrown: unknown): unknown => (thrown instanceof AggregateError ? thrown.errors[0] : thrown);

export const isReset = (error: unknown): boolean => /ECONNRESET|ECONNABORTED|EPIPE/.test(codeOf(error));

const isUntrusted = (code: string): boolean => /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code);

/** The proxy's doing, and not the PMS's. The message follows the proxy's name. */
export class ProxyFailure extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }

  static from(thrown: unknown): ProxyFailure {
    if (thrown instanceof ProxyFailure) return thrown;
    const code = codeOf(firstOf(thrown));
    if (isUntrusted(code))
      return new ProxyFailure(`has a certificate that is not trusted (${code}). Give its authority with --ca`);
    return new ProxyFailure(`${/^HPE_/.test(code) ? 'does not speak HTTP' : 'cannot be reached'} (${code})`);
  }
}

export const proxyRefusal = (status: number): ProxyFailure =>
  new ProxyFailure(
    `${status === 407 ? 'wants credentials that it accepts' : 'opens no tunnel to the PMS'} (HTTP ${status})`,
    status,
  );

/** `proxy` is the host:port of the one in use. */
export function describeFailure(thrown: unknown, url: URL, timeoutMs: number, proxy?: string): string {
  if (thrown instanceof ProxyFailure) return `Proxy: ${proxy} ${thrown.message}. NO_PROXY bypasses it.`;
  const line = describeLayer(firstOf(thrown), url, timeoutMs);
  return proxy ? `${line} The proxy ${proxy} is in use, and may be the cause; NO_PROXY bypasses it.` : line;
}

function describeLayer(error: unknown, url: URL, timeoutMs: number): string {
  const message = messageOf(error);
  const code = codeOf(error);
  if (error instanceof Error && error.name === 'TimeoutError')
    return `Timeout: no whole reply from ${url.host} in ${timeoutMs / 1000} s. --timeout allows more.`;
  if (/ENOTFOUND|EAI_/.test(code)) return `DNS: the name ${url.hostname} does not resolve.`;
  if (code === 'ECONNREFUSED') return `Connection refused: nothing listens at ${message.split(' ').at(-1)}.`;
  if (/HOSTUNREACH|HOSTDOWN|NETUNREACH|NETDOWN|TIMEDOUT|ADDRNOTAVAIL|EACCES|EPERM/.test(code))
    return `Network: ${url.host} cannot be reached (${code}).`;
  if (isUntrusted(code))
    return `TLS: the certificate of ${url.host} is not trusted (${code}). Give its authority with --ca.`;
  if (code === 'CERT_HAS_EXPIRED') return `TLS: the certificate of ${url.host} has expired.`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return `TLS: the certificate is not for ${url.hostname}.`;
  if (/WRONG_VERSION|PACKET_LENGTH/.test(code)) return `TLS: ${url.host} does not speak TLS. Try http://.`;
  if (/CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA/.test(code))
    return `TLS: ${url.host} wants a client certificate that it trusts. Give one with --cert and --key.`;
  if (/SSL|TLS|CERT/.test(code)) return `TLS: the handshake with ${url.host} failed (${code}).`;
  if (isReset(error)) {
    const hint =
      url.protocol === 'https:' ? 'it may want a TLS client certificate (--cert, --key)' : 'it may want https://';
    return `Connection reset: ${url.host} hung up before a whole reply. If that happens on every call, ${hint}.`;
  }
  return `HTTP: ${message}.`;
}
