// Maps addresses between the kiosk's URL (watch) and the PMS's URL: request paths, redirects and cookies.
import type { IncomingMessage } from 'node:http';
import { TLSSocket } from 'node:tls';

const API_PATH = /^\/v2\//i;

export const basePathOf = (url: URL): string => url.pathname.replace(/\/+$/, '');

/** Case is ignored, as IIS does. */
const isUnder = (path: string, base: string): boolean =>
  path.slice(0, base.length).toLowerCase() === base.toLowerCase() && /^($|[/?#])/.test(path.slice(base.length));

/** The part of a path that is the PMS's base path. It is empty if the kiosk's URL has no base path. */
function baseIn(path: string, base: string): string {
  // The base path can itself start with /v2.
  const isOperation = API_PATH.test(path) && !API_PATH.test(path.slice(base.length));
  return isUnder(path, base) && !isOperation ? path.slice(0, base.length) : '';
}

/** The addresses of one call. The kiosk's URL may have the PMS's base path, or no path. */
export class CallAddress {
  /** The path and query after the base path. */
  readonly path: string;
  private readonly pmsBase: string;
  private readonly kioskBase: string;

  /** `pmsHost` is the Host header that the PMS gets. */
  constructor(
    private readonly pms: URL,
    private readonly pmsHost: string,
    private readonly incoming: IncomingMessage,
  ) {
    // A client that uses the relay as a proxy sends a full URL. The request still goes to the PMS.
    const sent = (incoming.url ?? '').replace(/^https?:\/\/[^/?]*\/?/i, '/');
    this.pmsBase = basePathOf(pms);
    this.kioskBase = baseIn(sent, this.pmsBase);
    this.path = sent.slice(this.kioskBase.length);
  }

  /** False for a target that is not a path, such as `*`. */
  get isPath(): boolean {
    return (this.kioskBase + this.path).startsWith('/');
  }

  /** Takes and returns a reply's headers as a flat list of names and values. */
  headersForKiosk(headers: string[]): string[] {
    return headers.map((text, index) => {
      const name = index % 2 === 1 ? headers[index - 1]?.toLowerCase() : undefined;
      if (name === 'location') return this.location(text);
      return name === 'set-cookie' ? this.cookie(text) : text;
    });
  }

  private get kioskUsesTls(): boolean {
    return this.incoming.socket instanceof TLSSocket;
  }

  private location(value: string): string {
    const { origin, protocol } = this.pms;
    // Node reads each header byte as one character. URL would encode such a character as two bytes.
    const ascii = value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
    const target = URL.parse(ascii, origin + this.pmsBase + this.path);
    if (!target || ![origin, URL.parse(`${protocol}//${this.pmsHost}`)?.origin].includes(target.origin)) return value;
    // watch forwards nothing outside the base path, so the kiosk must go there directly.
    if (!isUnder(target.pathname, this.pmsBase)) return target.href;
    const namesHost = /^([a-z]+:|\/\/)/i.test(value);
    if (!namesHost && this.kioskBase === this.pmsBase) return value;
    const rest = (target.pathname + target.search + target.hash).slice(this.pmsBase.length);
    const needsBase = !rest.startsWith('/') || baseIn(rest, this.pmsBase) !== '';
    const path = (this.kioskBase || (needsBase ? this.pmsBase : '')) + rest;
    const { host } = this.incoming.headers;
    return host ? `${this.kioskUsesTls ? 'https' : 'http'}://${host}${path}` : path;
  }

  private cookie(value: string): string {
    const [pair, ...attributes] = value.split(';');
    return [pair, ...attributes.flatMap((attribute) => this.cookieAttribute(attribute) ?? [])].join(';');
  }

  /** Returns undefined for an attribute that the kiosk accepts from the PMS's address, but not from watch's. */
  private cookieAttribute(attribute: string): string | undefined {
    const [name = '', ...parts] = attribute.split('=');
    const value = parts.join('=').trim();
    switch (name.trim().toLowerCase()) {
      case 'domain':
        return this.isPmsDomain(value) ? undefined : attribute;
      case 'secure':
        return this.pms.protocol === 'https:' && !this.kioskUsesTls ? undefined : attribute;
      case 'path':
        return this.kioskBase === this.pmsBase ? attribute : `${name}=${this.cookiePath(value)}`;
      default:
        return attribute;
    }
  }

  private isPmsDomain(domain: string): boolean {
    const suffix = `.${domain.replace(/^\./, '').toLowerCase()}`;
    return [this.pms.hostname, this.pmsHost.replace(/:\d+$/, '')].some((host) =>
      `.${host.toLowerCase()}`.endsWith(suffix),
    );
  }

  private cookiePath(path: string): string {
    if (isUnder(path, this.pmsBase)) return this.kioskBase + path.slice(this.pmsBase.length) || '/';
    const coversBase = path !== '' && isUnder(this.pmsBase, path.replace(/\/$/, ''));
    return coversBase ? '/' : path;
  }
}
