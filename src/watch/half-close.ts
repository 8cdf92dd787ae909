// A kiosk may close its sending side after the request, and still wait for the reply.
import type { Server } from 'node:http';
import { Socket } from 'node:net';

/** A kiosk that has gone away looks the same, so the connection is closed after `waitMs` without a byte. */
export function allowHalfClose(server: Server, waitMs: number): void {
  // node:http has no public option for this.
  Object.assign(server, { allowHalfOpen: true, httpAllowHalfOpen: true });
  const limitWait = (socket: unknown): void => {
    if (socket instanceof Socket) socket.once('end', () => socket.setTimeout(waitMs));
  };
  server.on('connection', limitWait).on('secureConnection', limitWait);
}
