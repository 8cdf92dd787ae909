// Opens a socket to the PMS with undici's connector: directly, or through a proxy.
// undici's ProxyAgent cannot do this job. It cannot abort a stalled handshake, it reports a refused tunnel
// only as text, and it asks an https:// proxy for a tunnel even when the PMS uses http://.
import type { Socket } from 'node:net';
import { buildConnector, Client } from 'undici';
import { urlHost } from '../setup/hosts.js';
import { ProxyFailure, proxyRefusal } from './failures.js';
import { type Endpoint, endpointOf, type ProxyServer } from './proxy.js';
import type { TlsSettings } from './trust.js';
import { abortable, translateError } from './undici-workarounds.js';

/** The certificate must match `hostHeader`. The signal stops any step and closes the socket. */
export type OpenSocket = (hostHeader: string, signal: AbortSignal) => Promise<Socket>;

const addressOf = ({ host, port, secure }: Endpoint): buildConnector.Options => ({
  protocol: secure ? 'https:' : 'http:',
  hostname: host,
  host: urlHost(host),
  port: String(port),
});

export function connectorFor(url: URL, proxy: ProxyServer | undefined, tls: TlsSettings): OpenSocket {
  const pms = endpointOf(url);
  // undici's own time limits are off, because the caller's signal covers the whole exchange.
  const connectToPms = abortable(buildConnector({ ...(pms.secure && tls.pms()), timeout: 0 }));
  const connectToProxy = abortable(buildConnector({ ...tls.proxy(), timeout: 0 }));

  async function openTunnel(server: ProxyServer, signal: AbortSignal): Promise<Socket> {
    const client = new Client(`http://${server.name}`, {
      headersTimeout: 0,
      connect: (_address, done) =>
        void connectToProxy(addressOf(server), signal).then(
          (socket) => done(null, socket),
          (error) => done(error, null),
        ),
    });
    try {
      const path = `${urlHost(pms.host)}:${pms.port}`;
      const headers = { Host: path, ...server.headers };
      const { statusCode, socket } = await client.connect({ path, headers, signal });
      if (statusCode >= 200 && statusCode < 300) return socket as Socket;
      socket.destroy();
      throw proxyRefusal(statusCode);
    } finally {
      void client.destroy();
    }
  }

  async function openRoute(signal: AbortSignal): Promise<Socket> {
    if (!proxy) return connectToPms(addressOf({ ...pms, secure: false }), signal);
    try {
      return await (pms.secure ? openTunnel(proxy, signal) : connectToProxy(addressOf(proxy), signal));
    } catch (error) {
      throw ProxyFailure.from(translateError(error));
    }
  }

  return async (hostHeader, signal) => {
    const httpSocket = await openRoute(signal);
    if (!pms.secure) return httpSocket;
    const host = hostHeader.replace(/^\[|\]?(:\d+)?$/g, '') || pms.host;
    return connectToPms({ ...addressOf({ ...pms, host }), httpSocket }, signal);
  };
}
