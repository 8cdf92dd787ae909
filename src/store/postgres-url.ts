// The driver reads only one host from a URL, and has its own meaning for `sslmode`. So both are taken out here.
import { SetupError } from '../setup/errors.js';
import { isSecurityParameter } from './postgres-tls.js';

export interface PostgresUrl {
  /** One URL for each host, without security parameters. The rest keeps its spelling, for the driver to decode. */
  hostUrls: string[];
  security: Map<string, string>;
}

export const invalidUrl = (): SetupError =>
  new SetupError(
    'The PostgreSQL URL is not valid. Write postgres://USER:PASSWORD@HOST:PORT/DATABASE, and percent-encode special characters in the password.',
  );

export function splitUrl(location: string): PostgresUrl {
  const [, start = '', authority = '', path = '', query = ''] =
    /^(\w+:\/\/(?:[^/?#]*@)?)([^/?#]*)([^?#]*)\??([^#]*)/.exec(location) ?? [];
  const hosts = authority.split(',');
  // A / in the password ends the host list early. A part of the password must not become a host in a message.
  if (hosts.length > 1 && path.includes('@')) throw invalidUrl();
  if (hosts.some((host) => host !== '' && !URL.canParse(`postgres://${host}`))) throw invalidUrl();

  const security = new Map<string, string>();
  const lists = new Map<string, string[]>();
  const others: string[] = [];
  for (const pair of query.split('&'))
    for (const [name, value] of new URLSearchParams(pair)) {
      if (isSecurityParameter(name)) security.set(name, value);
      else if (name === 'host' || name === 'port') lists.set(name, pair.replace(/^[^=]*=?/, '').split(/,|%2C/i));
      else others.push(pair);
    }

  const count = lists.get('host')?.length ?? hosts.length;
  if (![1, count].includes(lists.get('port')?.length ?? 1))
    throw new SetupError('The PostgreSQL URL must have one port, or one port for each host.');
  const hostUrls = Array.from({ length: count }, (_url, index) => {
    const own = [...lists].map(([name, values]) => `${name}=${values[index] ?? values[0]}`);
    return `${start}${hosts[index] ?? hosts[0]}${path || '/'}?${[...others, ...own].join('&')}`;
  });
  return { hostUrls, security };
}
