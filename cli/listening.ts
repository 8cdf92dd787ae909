// The flags that set the address where a kiosk connects.
import { networkInterfaces } from 'node:os';
import type { Command } from 'commander';
import type { ListenOptions } from '../src/server/listen.js';
import { SetupError } from '../src/setup/errors.js';
import { urlHost } from '../src/setup/hosts.js';
import { readFlagFile, setting } from './options.js';

export interface ListeningFlags {
  port: number;
  host: string;
  tlsCert?: string;
  tlsKey?: string;
}

export function addListeningOptions(command: Command): Command {
  return command
    .addOption(
      setting('--host <address>', 'address to listen on; 0.0.0.0 for a kiosk on the network').default('127.0.0.1'),
    )
    .addOption(setting('--tls-cert <file>', 'serve HTTPS with this PEM certificate'))
    .addOption(setting('--tls-key <file>', "the certificate's PEM key"));
}

export function listeningFrom({ port, host, tlsCert, tlsKey }: ListeningFlags): ListenOptions {
  if (!tlsCert && !tlsKey) return { port, host };
  if (!tlsCert || !tlsKey) throw new SetupError('--tls-cert and --tls-key must be used together.');
  return { port, host, tls: { cert: readFlagFile('--tls-cert', tlsCert), key: readFlagFile('--tls-key', tlsKey) } };
}

/** The URLs that a kiosk can use. A server that listens on every address has one for each network of this machine. */
export function kioskUrls(url: string, interfaces = networkInterfaces): string[] {
  const hostname = URL.parse(url)?.hostname;
  if (hostname !== '0.0.0.0' && hostname !== '[::]') return [url];
  const addresses = Object.values(interfaces())
    .flatMap((each) => each ?? [])
    // A link-local IPv6 address has a scope id, which differs on the kiosk's machine.
    .filter(({ internal, family, scopeid }) => !internal && (family === 'IPv4' || (hostname === '[::]' && !scopeid)))
    .sort((one, other) => one.family.localeCompare(other.family))
    .map(({ address }) => urlHost(address));
  return (addresses.length > 0 ? addresses : ['127.0.0.1']).map((host) =>
    url.replace(/\/\/[^/]*(:\d+)/, `//${host}$1`),
  );
}
