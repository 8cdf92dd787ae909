// Limits the number of connections that wait for a request.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** Longer than the 100 or 120 seconds of common clients, so that the client closes first and loses no request. */
export const IDLE_MS = 130_000;
export const MAX_IDLE_CONNECTIONS = 1000;

export class IdleConnections {
  /** The longest idle first, each with the number of bytes that it had sent when it became idle. */
  private readonly idle = new Map<Socket, number>();
  private readonly latestRequest = new WeakMap<Socket, IncomingMessage>();

  constructor(private readonly limit: number) {}

  opened(socket: Socket): void {
    this.add(socket.once('close', () => this.idle.delete(socket)));
  }

  requested(request: IncomingMessage, response: ServerResponse): void {
    const { socket } = request;
    this.idle.delete(socket);
    this.latestRequest.set(socket, request);
    const release = (): void => {
      // A client may send its next request before this reply.
      if (this.latestRequest.get(socket) !== request) return;
      this.latestRequest.delete(socket);
      if (socket.writable) this.add(socket);
    };
    response.on('finish', () => (request.complete ? release() : request.once('end', release)));
  }

  private add(socket: Socket): void {
    this.idle.set(socket, socket.bytesRead);
    if (this.idle.size <= this.limit) return;
    const [oldest, bytesRead] = this.idle.entries().next().value ?? [socket, 0];
    this.idle.delete(oldest);
    // If it has sent more bytes, a request is arriving.
    if (oldest.bytesRead === bytesRead) oldest.destroy();
  }
}
