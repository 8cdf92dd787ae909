// Says in one line which layer failed, since Node's own messages rarely do.
import { codeOf, messageOf } from '../setup/errors.js';

export function proxyFor({ protocol }: URL): string | undefined {
  const { https_proxy, HTTPS_PROXY, http_proxy, HTTP_PROXY } = process.env;
  return (protocol === 'https:' && (https_proxy || HTTPS_PROXY)) || http_proxy || HTTP_PROXY || undefined;
}

export function describeFailure(thrown: unknown, url: URL, timeoutMs: number): string {
  const error = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  const code = codeOf(error);
  const message = messageOf(error);
  const proxied = proxyFor(url)
    ? ' A proxy is set in the environment, and may be the cause; NO_PROXY bypasses it.'
    : '';
  if (error instanceof Error && error.name === 'TimeoutError') {
    return `Timeout: no whole reply from ${url.host} in ${timeoutMs / 1000} s. --timeout allows more.${proxied}`;
  }
  if (/ENOTFOUND|EAI_/.test(code))
    return `DNS: the name ${Reflect.get(error, 'hostname') ?? url.hostname} does not resolve.${proxied}`;
  if (code === 'ECONNREFUSED') return `Connection refused: nothing listens at ${message.split(' ').at(-1)}.${proxied}`;
  if (/HOSTUNREACH|NETUNREACH|TIMEDOUT|CONNECT_TIMEOUT/.test(code))
    return `Network: ${url.host} cannot be reached (${code}).${proxied}`;
  if (/proxy/i.test(message)) return `Proxy: ${message}.`;
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code))
    return `TLS: the certificate of ${url.host} is not trusted (${code}). Give its authority with --ca.`;
  if (code === 'CERT_HAS_EXPIRED') return `TLS: the certificate of ${url.host} has expired.`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return `TLS: the certificate is not for ${url.hostname}.`;
  if (/WRONG_VERSION|PACKET_LENGTH/.test(code)) return `TLS: ${url.host} does not speak TLS. Try http://.`;
  if (/CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA/.test(code))
    return `TLS: ${url.host} wants a client certificate that it trusts. Give one with --cert and --key.`;
  if (/SSL|TLS|CERT/.test(code)) return `TLS: the handshake with ${url.host} failed (${code}).`;
  if (/ECONNRESET|EPIPE|UND_ERR_SOCKET/.test(code)) {
    const hint =
      url.protocol === 'https:' ? 'it may want a TLS client certificate (--cert, --key)' : 'it may want https://';
    return `Connection reset: ${url.host} hung up before a whole reply. If that happens on every call, ${hint}.`;
  }
  return `HTTP: ${message}`;
}
