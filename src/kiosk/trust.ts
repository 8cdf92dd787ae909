// Turns the user's certificate files into TLS settings.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { type ConnectionOptions, createSecureContext, type SecureContextOptions } from 'node:tls';
import { messageOf, SetupError } from '../setup/errors.js';
import { systemAuthorities } from './system-authorities.js';

export interface TlsOptions {
  /** Authorities to trust beside the usual ones: a PEM bundle, or one certificate in DER. */
  ca?: string | Buffer;
  /** A client certificate, in PEM. */
  cert?: string | Buffer;
  /** Its key, in PEM. */
  key?: string | Buffer;
  /** The passphrase of an encrypted key. */
  passphrase?: string;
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

export const PASSPHRASE_VARIABLE = 'ROOMMATIK_KEY_PASSPHRASE';

export const isEncrypted = (key: string | Buffer): boolean =>
  /BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: 4,ENCRYPTED/.test(key.toString());

function requireMatchingPair({ cert, key, passphrase }: TlsOptions): void {
  try {
    if (key && isEncrypted(key)) createPrivateKey({ key, passphrase: passphrase ?? '' });
  } catch {
    throw new SetupError(
      `The client certificate's key is encrypted, and its passphrase is ${passphrase ? 'wrong' : 'missing'}. Set it in ${PASSPHRASE_VARIABLE}.`,
    );
  }
  try {
    createSecureContext({ cert, key, passphrase });
  } catch (error) {
    throw new SetupError(`The client certificate and key are not a matching pair in PEM form: ${messageOf(error)}`);
  }
}

/** Functions, because loading the system's authorities is slow, and http:// does not need them. */
export type TlsSettings = Record<
  'pms' | 'proxy',
  () => Pick<ConnectionOptions, 'secureContext' | 'rejectUnauthorized'>
>;

/** The client certificate and `insecure` apply only to the PMS, not to a proxy. */
export function tlsSettingsFor(tls: TlsOptions, proxy: { secure: boolean } | undefined): TlsSettings {
  const { ca, cert, key, passphrase, insecure } = tls;
  const given = ca ? authoritiesIn(ca) : [];
  if (cert) requireMatchingPair(tls);
  // As in curl, a trusted intermediate certificate is enough without its root.
  const trust = (): SecureContextOptions => ({ ca: [...systemAuthorities(), ...given], allowPartialTrustChain: true });
  return {
    pms: () => ({
      secureContext: createSecureContext({ ...(!insecure && trust()), cert, key, passphrase }),
      rejectUnauthorized: !insecure,
    }),
    proxy: () => (proxy?.secure ? { secureContext: createSecureContext(trust()) } : {}),
  };
}
