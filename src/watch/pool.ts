// The relay's connection pool. It reuses connections until the PMS closes one without warning.
import { Agent, type ClientRequestArgs } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

/** Each request opens its own socket, so that aborting the request also stops the connect. */
export interface PooledRequest extends ClientRequestArgs {
  openSocket(): Promise<Socket>;
}

export class Pool extends Agent {
  constructor() {
    // Close idle connections early. A write is lost if the PMS closes the connection at the same moment.
    super({ keepAlive: true, timeout: 500 });
  }

  override createConnection(
    { openSocket }: PooledRequest,
    done: (error: Error | null, socket: Duplex) => void,
  ): undefined {
    openSocket().then(
      (socket) => {
        socket.once('end', () => {
          if (this.idle().includes(socket)) this.stopReusing();
        });
        done(null, socket);
      },
      done as (error: Error) => void,
    );
  }

  /** After this call, each request gets a new connection. */
  stopReusing(): void {
    this.maxFreeSockets = 0;
    for (const socket of this.idle()) socket.destroy();
  }

  private idle(): Socket[] {
    return Object.values(this.freeSockets).flatMap((sockets) => sockets ?? []);
  }
}
