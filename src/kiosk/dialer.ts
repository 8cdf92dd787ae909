// Opens a socket that is ready for a request: connected, tunnelled and secured, as the route needs.
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type ConnectionOptions as TlsSettings } from 'node:tls';
import { urlHost } from '../setup/hosts.js';
import { ProxyFailure, proxyRefusal } from './failures.js';
import { type Endpoint, endpointOf, type ProxyServer } from './proxy.js';
import { secureContextFor, type TlsOptions } from './trust.js';

/** An address may not be sent as a server's name. */
const naming = (host: string): TlsSettings => ({ host, servername: isIP(host) ? undefined : host });

async function ready(socket: Socket, event: 'connect' | 'secureConnect', signal: AbortSignal): Promise<Socket> {
  // Between two stages nobody else listens, and an unheard error would end the process.
  socket.on('error', () => undefined);
  try {
    await once(socket, event, { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

const reach = ({ host, port }: Endpoint, signal: AbortSignal): Promise<Socket> =>
  ready(connect({ host, port, noDelay: true }), 'connect', signal);

async function tunnel(
  socket: Socket,
  proxy: ProxyServer,
  { host, port }: Endpoint,
  signal: AbortSignal,
): Promise<void> {
  const path = `${urlHost(host)}:${port}`;
  const asking = request({
    method: 'CONNECT',
    path,
    headers: { Host: path, Connection: 'keep-alive', ...proxy.headers },
    createConnection: () => socket,
  });
  asking.on('error', () => undefined).end();
  try {
    const [{ statusCode = 0 }] = (await once(asking, 'connect', { signal })) as [IncomingMessage];
    if (statusCode >= 300) throw proxyRefusal(statusCode);
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

export class Dialer {
  private readonly target: Endpoint;
  private readonly towardsPms: TlsSettings;
  private readonly towardsProxy: TlsSettings;
  /** Shortens the handshakes with a PMS that keeps no connection alive. */
  private session: Buffer | undefined;

  constructor(
    url: URL,
    private readonly proxy: ProxyServer | undefined,
    tls: TlsOptions,
  ) {
    this.target = endpointOf(url);
    this.towardsPms = { secureContext: secureContextFor(tls), rejectUnauthorized: !tls.insecure };
    // The client certificate and `insecure` are for the PMS alone.
    this.towardsProxy = proxy?.secure ? { ...naming(proxy.host), secureContext: secureContextFor({ ca: tls.ca }) } : {};
  }

  /** The certificate must be for `hostHeader`, if there is one. The signal ends any stage, and leaves nothing open. */
  async dial(hostHeader: string | undefined, signal: AbortSignal): Promise<Socket> {
    const socket = await (this.proxy ? this.throughProxy(this.proxy, signal) : reach(this.target, signal));
    if (!this.target.secure) return socket;
    const host = hostHeader?.replace(/^\[|\]?(:\d+)?$/g, '') || this.target.host;
    const secured = connectTls({ ...this.towardsPms, ...naming(host), socket, session: this.session });
    secured.on('session', (session) => {
      this.session = session;
    });
    return ready(secured, 'secureConnect', signal);
  }

  private async throughProxy(proxy: ProxyServer, signal: AbortSignal): Promise<Socket> {
    try {
      let socket = await reach(proxy, signal);
      if (proxy.secure) socket = await ready(connectTls({ ...this.towardsProxy, socket }), 'secureConnect', signal);
      if (this.target.secure) await tunnel(socket, proxy, this.target, signal);
      return socket;
    } catch (error) {
      throw ProxyFailure.from(error);
    }
  }
}
