// Turns the network flags into the start of a curl line, as shell words.
import { proxyFor } from '../src/kiosk/proxy.js';
import { isEncrypted, PASSPHRASE_VARIABLE } from '../src/kiosk/trust.js';
import { shellWord } from '../src/text/escape.js';
import { readFlagFile } from './options.js';
import type { NetworkFlags } from './target.js';

/** curl reads only plain PEM. For another form, this command prints the file as plain PEM. */
function converterFor(ca: string): string | undefined {
  const text = readFlagFile('--ca', ca).toString('latin1');
  if (!text.replaceAll('\0', '').includes('-----BEGIN ')) return `openssl x509 -inform DER -in ${shellWord(ca)}`;
  // Windows tools write UTF-16, or a byte order mark.
  return /\0|\xEF\xBB\xBF/.test(text) ? `LC_ALL=C tr -cd '\\n -~' < ${shellWord(ca)}` : undefined;
}

/** curl has other rules for the variables: it ignores HTTP_PROXY in capitals, and uses a proxy for loopback. */
function proxyWords(url: string, pemFile: string | undefined): string[] {
  const proxy = URL.canParse(url) ? proxyFor(new URL(url)) : undefined;
  if (proxy)
    return ['--proxy', `"$${proxy.variable}"`, ...(proxy.secure && pemFile ? ['--proxy-cacert', pemFile] : [])];
  const hasProxy = Object.entries(process.env).some(([name, value]) => value && /^(https?|all)_proxy$/i.test(name));
  return hasProxy ? ['--noproxy', "'*'"] : [];
}

export function curlWordsFrom(url: string, { ca, cert, key, insecure }: NetworkFlags): string[] {
  const converter = ca && converterFor(ca);
  const pemFile = ca && !converter ? shellWord(ca) : undefined;
  const words = converter ? [converter, '|', 'curl', '--cacert', '/dev/stdin'] : ['curl'];
  if (pemFile) words.push('--cacert', pemFile);
  // In --cert, curl reads the text after a colon as a passphrase.
  if (cert) words.push('--cert', shellWord(cert.replace(/[\\:]/g, '\\$&')));
  if (key) words.push('--key', shellWord(key));
  if (key && isEncrypted(readFlagFile('--key', key))) words.push('--pass', `"$${PASSPHRASE_VARIABLE}"`);
  if (insecure) words.push('--insecure');
  return [...words, ...proxyWords(url, pemFile)];
}
