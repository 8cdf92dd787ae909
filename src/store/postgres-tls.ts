// Turns libpq's security parameters into the driver's TLS options. No message here repeats a value from the URL.
import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { codeOf, SetupError } from '../setup/errors.js';

export interface Security {
  /** What to try on each host, in order. `false` is a connection without TLS. */
  transports: (ConnectionOptions | false)[];
  verifies: 'nothing' | 'issuer' | 'issuer-and-host';
  needsChannelBinding: boolean;
  negotiation: 'postgres' | 'direct';
}

const FILES = ['sslrootcert', 'sslcert', 'sslkey'];
const VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];
/** `ssl` and `no-verify` come from the driver, not from libpq. */
const MODE_OF_SSL: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  false: 'disable',
  0: 'disable',
  'no-verify': 'no-verify',
};
const SUPPORTED = new Map([
  ['sslmode', ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify']],
  ['ssl', Object.keys(MODE_OF_SSL)],
  ['sslnegotiation', ['postgres', 'direct']],
  ['ssl_min_protocol_version', VERSIONS],
  ['channel_binding', ['disable', 'prefer', 'require']],
  // These values ask for nothing more than the driver already does.
  ['gssencmode', ['disable', 'prefer']],
  ['sslcertmode', ['allow']],
  ['sslcompression', ['0']],
  ['sslsni', ['1']],
  ['requiressl', ['0']],
]);

export const isSecurityParameter = (name: string): boolean => /^(ssl|gss|krb|require|channel_binding)/i.test(name);

function refuseUnsupported(name: string, value: string): void {
  if (value === '' || FILES.includes(name)) return;
  const values = SUPPORTED.get(name);
  if (!values)
    throw new SetupError(`The PostgreSQL security parameter ${name} is not supported. Remove it from the URL.`);
  if (!values.includes(value))
    throw new SetupError(`The PostgreSQL parameter ${name} has an unsupported value. Use: ${values.join(', ')}.`);
}

function read(name: string, path: string | undefined): Buffer | undefined {
  try {
    return path ? readFileSync(path) : undefined;
  } catch (error) {
    throw new SetupError(`Cannot read the file that the PostgreSQL parameter ${name} names (${codeOf(error)}).`);
  }
}

export function securityOf(parameters: Map<string, string>): Security {
  const { PGSSLMODE, PGSSLROOTCERT, PGSSLNEGOTIATION } = process.env;
  for (const [name, value] of parameters) refuseUnsupported(name, value);
  const root = parameters.get('sslrootcert') || PGSSLROOTCERT;
  const negotiation = (parameters.get('sslnegotiation') || PGSSLNEGOTIATION) === 'direct' ? 'direct' : 'postgres';
  const impliesTls = root === 'system' || negotiation === 'direct' || FILES.some((name) => parameters.get(name));
  const mode =
    parameters.get('sslmode') ||
    MODE_OF_SSL[parameters.get('ssl') ?? ''] ||
    PGSSLMODE ||
    (impliesTls ? 'verify-full' : 'prefer');
  refuseUnsupported('sslmode', mode);

  const needsChannelBinding = parameters.get('channel_binding') === 'require';
  if (mode === 'disable') return { transports: [false], verifies: 'nothing', needsChannelBinding, negotiation };

  const ca = root === 'system' ? undefined : read('sslrootcert', root);
  let verifies: Security['verifies'] = 'nothing';
  if (mode === 'require' || mode === 'verify-ca') verifies = ca ? 'issuer' : 'nothing';
  // Anyone can get a certificate from a public authority, so the issuer alone proves nothing.
  if (mode === 'verify-full' || root === 'system' || (mode === 'verify-ca' && !ca)) verifies = 'issuer-and-host';
  const tls: ConnectionOptions = {
    ca,
    cert: read('sslcert', parameters.get('sslcert')),
    key: read('sslkey', parameters.get('sslkey')),
    rejectUnauthorized: verifies !== 'nothing',
    ...(verifies === 'issuer' && { checkServerIdentity: () => undefined }),
    ...(parameters.get('ssl_min_protocol_version') === 'TLSv1.3' && { minVersion: 'TLSv1.3' }),
  };
  const transports: Security['transports'] = [tls];
  if (verifies === 'nothing' && !needsChannelBinding && negotiation === 'postgres') {
    if (mode === 'prefer') transports.push(false);
    if (mode === 'allow') transports.unshift(false);
  }
  return { transports, verifies, needsChannelBinding, negotiation };
}
