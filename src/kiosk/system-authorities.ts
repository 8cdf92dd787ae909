// Finds the certificate authorities that Node and the operating system trust.
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import tls from 'node:tls';

/** Debian and Alpine, Red Hat, SUSE, and macOS and the BSDs. */
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const DIRECTORY = '/etc/ssl/certs';
/** The system's directory can also hold servers' certificates. OpenSSL trusts only the files with these names. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;
const PEM_BLOCK = /-----BEGIN ((?:TRUSTED |X509 )?CERTIFICATE)-----[^-]*-----END \1-----/g;

/** Most systems have only some of these files and directories. */
function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

const certificatesIn = (file: string): string[] => orNothing(() => readFileSync(file, 'latin1').match(PEM_BLOCK) ?? []);

const filesIn = (directory: string, names = /./): string[] =>
  orNothing(() => readdirSync(directory).flatMap((name) => (names.test(name) ? join(directory, name) : [])));

/** Each certificate is a separate item, because Node ignores the rest of a bundle after a damaged one. */
export function systemAuthorities(): string[] {
  const { SSL_CERT_FILE, SSL_CERT_DIR, CURL_CA_BUNDLE = '', NODE_EXTRA_CA_CERTS = '' } = process.env;
  const files = [
    ...(SSL_CERT_FILE ? [SSL_CERT_FILE] : BUNDLES),
    ...(SSL_CERT_DIR
      ? SSL_CERT_DIR.split(delimiter).flatMap((path) => filesIn(path))
      : filesIn(DIRECTORY, HASHED_NAME)),
    CURL_CA_BUNDLE,
    NODE_EXTRA_CA_CERTS,
  ];
  // Since 22.15, Node can read the stores of Windows and macOS.
  const { getCACertificates } = tls as { getCACertificates?(store: 'default' | 'system'): string[] };
  const all = [
    ...(getCACertificates?.('default') ?? tls.rootCertificates),
    ...orNothing(() => getCACertificates?.('system') ?? []),
    ...[...new Set(files)].flatMap(certificatesIn),
  ];
  // The sources overlap, and parsing a certificate is slow.
  return [...new Map(all.map((pem) => [pem.replace(/\s/g, ''), pem])).values()];
}
