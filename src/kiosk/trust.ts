// Turns the user's certificate files into TLS settings.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type ConnectionOptions, createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { messageOf, SetupError } from '../setup/errors.js';

export interface TlsOptions {
  /** Authorities to trust beside the usual ones: a PEM bundle, or one certificate in DER. */
  ca?: string | Buffer;
  /** A client certificate, in PEM. */
  cert?: string | Buffer;
  /** Its key, in PEM. */
  key?: string | Buffer;
  insecure?: boolean;
}

/** Node silently ignores anything that is not clean PEM, so each certificate is parsed here. */
function authoritiesIn(file: string | Buffer): string[] {
  // Without its zero bytes, the UTF-16 that PowerShell writes is ASCII.
  const text = file.toString('latin1').replaceAll('\0', '');
  const blocks = [...text.matchAll(/-----BEGIN (?:TRUSTED |X509 )?CERTIFICATE-----([^-]*)/g)];
  const certificates = blocks.length > 0 ? blocks.map(([, base64 = '']) => Buffer.from(base64, 'base64')) : [file];
  try {
    return certificates.map((der) => new X509Certificate(der).toString());
  } catch {
    throw new SetupError('The file of --ca must hold certificates in PEM form, or one in DER form, and none damaged.');
  }
}

/** Node stops trusting these when it is given any other authority. */
function usualAuthorities(): (string | Buffer)[] {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return [...rootCertificates, ...(extra ? [readFileSync(extra)] : [])];
  } catch {
    // Node has already printed a warning about that file.
    return [...rootCertificates];
  }
}

/** Undefined if Node's defaults are enough. */
function secureContextFor({ ca, cert, key }: TlsOptions): SecureContext | undefined {
  if (!ca && !cert) return undefined;
  const authorities = ca ? [...usualAuthorities(), ...authoritiesIn(ca)] : undefined;
  try {
    return createSecureContext({ ca: authorities, cert, key });
  } catch (error) {
    throw new SetupError(`The client certificate and key are not a matching pair in PEM form: ${messageOf(error)}`);
  }
}

export type TlsSettings = Record<'pms' | 'proxy', Pick<ConnectionOptions, 'secureContext' | 'rejectUnauthorized'>>;

/** The client certificate and `insecure` apply only to the PMS, not to a proxy. */
export const tlsSettingsFor = (tls: TlsOptions, proxy: { secure: boolean } | undefined): TlsSettings => ({
  pms: { secureContext: secureContextFor(tls), rejectUnauthorized: !tls.insecure },
  proxy: proxy?.secure ? { secureContext: secureContextFor({ ca: tls.ca }) } : {},
});
