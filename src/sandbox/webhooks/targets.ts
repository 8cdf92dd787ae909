// Cloud providers serve credentials at link-local addresses, so webhooks may not use those addresses.
import { BlockList, isIP } from 'node:net';

const forbidden = new BlockList();
forbidden.addSubnet('169.254.0.0', 16);
forbidden.addSubnet('fe80::', 10, 'ipv6');
// The same IPv4 range behind NAT64, and the IPv6 address of the AWS metadata service.
forbidden.addSubnet('64:ff9b::a9fe:0', 112, 'ipv6');
forbidden.addSubnet('fd00:ec2::', 32, 'ipv6');

export function isForbiddenAddress(host: string): boolean {
  const address = host.replace(/^\[|(%.*)?\]?$/g, '');
  const family = isIP(address);
  return family !== 0 && forbidden.check(address, family === 6 ? 'ipv6' : 'ipv4');
}

/** Returns the problem with a receiver's URL, if any. A host name is checked again when it is resolved. */
export function problemWithTarget(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return 'must be an http:// or https:// URL';
  if (url.username || url.password) return 'must not contain a user name or password';
  return isForbiddenAddress(url.hostname) ? 'must not be a link-local address' : undefined;
}

const RESERVED_HEADERS =
  /^(x-webhook-.*|content-.*|host|connection|transfer-encoding|te|trailer|upgrade|expect|keep-alive)$/i;
const MOST_HEADERS = 20;

/** The message never contains a header's value, because it may be a secret. */
export function problemWithHeaders(headers: Record<string, unknown>): string | undefined {
  const entries = Object.entries(headers);
  if (entries.length > MOST_HEADERS) return `has more than the limit of ${MOST_HEADERS}`;
  for (const [name, value] of entries) {
    if (!/^[\w!#$%&'*+.^`|~-]{1,100}$/.test(name)) return 'has a name that no header can have';
    if (RESERVED_HEADERS.test(name)) return `cannot set ${name}, because the server sets that header`;
    if (typeof value !== 'string' || !/^[ -~]{1,4096}$/.test(value))
      return `must give ${name} as 1 to 4096 characters of printable ASCII`;
  }
  return undefined;
}
