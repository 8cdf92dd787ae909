// Finds the proxy for a URL in the environment variables.
import { BlockList, isIP } from 'node:net';
import { unescape as percentDecode } from 'node:querystring';
import { SetupError } from '../setup/errors.js';

export interface Endpoint {
  /** IPv6 has no brackets. */
  host: string;
  port: number;
  secure: boolean;
}

export interface ProxyServer extends Endpoint {
  /** host:port, the only part that a message may show. */
  name: string;
  /** The environment variable that names it. */
  variable: string;
  /** Its credentials, if it has any. */
  headers: Record<string, string>;
}

/** A proxy would read these as its own machine. It would receive the key but never reach the PMS. */
const THIS_MACHINE = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0', '::'];

export function endpointOf({ hostname, port, protocol }: URL): Endpoint {
  const secure = protocol === 'https:';
  return { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || (secure ? 443 : 80)), secure };
}

/** The first of these variables that is set. The lower-case name has priority. */
function variable(env: NodeJS.ProcessEnv, names: string[]): { name: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => ({ name, value: env[name]?.trim() ?? '' }))
    .find(({ value }) => value);
}

function inNetwork(address: string, network: string): boolean {
  const [base = '', bits] = network.split('/');
  const family = (ip: string): 'ipv4' | 'ipv6' => (isIP(ip) === 6 ? 'ipv6' : 'ipv4');
  const list = new BlockList();
  try {
    if (bits) list.addSubnet(base, Number(bits), family(base));
    else list.addAddress(base, family(base));
  } catch {
    // A host name or a mistyped network matches no address.
    return false;
  }
  return list.check(address, family(address));
}

/** One entry of NO_PROXY: `*`, a domain, an address or a network, with an optional port. */
function exempts(entry: string, { host, port }: Endpoint): boolean {
  const [, pattern = entry, onlyPort] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  if (pattern === '*') return true;
  if (isIP(host)) return inNetwork(host, pattern);
  const dotted = (name: string): string => `.${name.replace(/^\*?\.|\.$/g, '')}`;
  return dotted(host).endsWith(dotted(pattern));
}

// No message repeats the value: it may hold a password.
function parseProxy(name: string, value: string): ProxyServer {
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(value)?.[1];
  if (scheme && !/^https?$/i.test(scheme)) {
    throw new SetupError(
      `${name} names a ${scheme}:// proxy, and only http:// and https:// ones work. Change it, or list the PMS in NO_PROXY.`,
    );
  }
  // Like curl: the default scheme is HTTP. With no scheme and no port, the port is 1080.
  const text = scheme ? value : `http://${value.replace(/\/$/, '')}${/:\d+\/?$/.test(value) ? '' : ':1080'}`;
  const url = URL.canParse(text) && !/^\d+$/.test(value) ? new URL(text) : undefined;
  if (url?.pathname !== '/' || url.search || url.hash || !/^([\w.-]+|\[.+\])$/.test(url.hostname)) {
    throw new SetupError(
      `${name} is not a proxy's address. It must be [http://][user:password@]host:port, with special characters in the password percent-encoded.`,
    );
  }
  const endpoint = endpointOf(url);
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString('base64');
  return {
    ...endpoint,
    name: `${url.hostname}:${endpoint.port}`,
    variable: name,
    headers: url.username || url.password ? { 'Proxy-Authorization': `Basic ${credentials}` } : {},
  };
}

/** A variable is validated only if it applies to this URL. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): ProxyServer | undefined {
  const target = endpointOf(url);
  const chosen = variable(
    env,
    target.secure ? ['https_proxy', 'all_proxy', 'http_proxy'] : ['http_proxy', 'all_proxy'],
  );
  const listed =
    variable(env, ['no_proxy'])
      ?.value.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (!chosen || [...THIS_MACHINE, ...listed].some((entry) => exempts(entry, target))) return undefined;
  return parseProxy(chosen.name, chosen.value);
}
