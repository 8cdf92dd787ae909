// The flags that set how to connect to a PMS.
import type { Command } from 'commander';
import type { ConnectionOptions } from '../src/kiosk/connection.js';
import { PASSPHRASE_VARIABLE } from '../src/kiosk/trust.js';
import { SetupError } from '../src/setup/errors.js';
import { numberFrom, readFlagFile, requireKey, setting } from './options.js';

export interface NetworkFlags {
  header?: string[];
  ca?: string;
  cert?: string;
  key?: string;
  insecure?: boolean;
  timeout: number;
}

export type TargetFlags = NetworkFlags & { apiKey?: string };

export const addTargetOptions = (command: Command): Command =>
  addNetworkOptions(command.addOption(setting('--api-key <key>', "the PMS's key for a kiosk")));

export function addNetworkOptions(command: Command): Command {
  return command
    .option(
      '--header <"Name: value">',
      'send this header, replacing one with the same name; repeat for more',
      (header: string, earlier: string[] = []) => [...earlier, header],
    )
    .option('--ca <file>', 'trust these certificate authorities too (PEM or DER)')
    .option('--cert <file>', 'a PEM client certificate')
    .option('--key <file>', `the client certificate's PEM key; set its passphrase in ${PASSPHRASE_VARIABLE}`)
    .option('--insecure', "do not verify the PMS's certificate")
    .option('--timeout <seconds>', 'the time limit for one complete reply', numberFrom(0.01, 86_400, false), 15);
}

function parseHeader(line: string): [name: string, value: string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+): *([ -~]*)$/.exec(line) ?? [];
  // The message does not show the header, because it can be a secret.
  if (!name || value === undefined)
    throw new SetupError('--header must be "Name: value", in printable ASCII on one line.');
  if (name.toLowerCase() === 'api-key') throw new SetupError('Give the key with --api-key, not --header.');
  if (/^(content-length|transfer-encoding)$/i.test(name))
    throw new SetupError(`--header cannot set ${name}, which depends on each request's body.`);
  return [name, value.trim()];
}

export const connectionFrom = (url: string, flags: TargetFlags): ConnectionOptions => ({
  ...networkFrom(url, flags),
  apiKey: requireKey('--api-key', flags.apiKey),
});

export function networkFrom(url: string, flags: NetworkFlags): Omit<ConnectionOptions, 'apiKey'> {
  const read = (name: 'ca' | 'cert' | 'key'): Buffer | undefined =>
    flags[name] === undefined ? undefined : readFlagFile(`--${name}`, flags[name]);
  if (!flags.cert !== !flags.key) throw new SetupError('--cert and --key must be used together.');
  return {
    url,
    headers: Object.fromEntries((flags.header ?? []).map(parseHeader)),
    timeoutMs: flags.timeout * 1000,
    tls: {
      ca: read('ca'),
      cert: read('cert'),
      key: read('key'),
      passphrase: process.env[PASSPHRASE_VARIABLE],
      insecure: flags.insecure,
    },
  };
}

/** The same TLS settings, for a command that repeats the check. */
export function tlsFlagsFrom({ ca, cert, key, insecure }: NetworkFlags): string[] {
  const files = Object.entries({ '--ca': ca, '--cert': cert, '--key': key }).flatMap(([flag, path]) =>
    path ? [flag, path] : [],
  );
  return insecure ? [...files, '--insecure'] : files;
}
