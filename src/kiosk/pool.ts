// Keeps connections alive between requests, for as long as the PMS can be trusted to do the same.
import { Agent, type ClientRequestArgs } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

/** A request brings its own way to connect, so that its time limit covers that too. */
export interface Dialling extends ClientRequestArgs {
  dial(): Promise<Socket>;
}

export class Pool extends Agent {
  constructor() {
    // Idle connections are dropped early: a write sent down one that the PMS has just closed could not be repeated.
    super({ keepAlive: true, timeout: 500 });
  }

  override createConnection({ dial }: Dialling, done: (error: Error | null, socket: Duplex) => void): undefined {
    dial().then(
      (socket) => {
        socket.once('end', () => {
          if (this.idle().includes(socket)) this.stopReusing();
        });
        done(null, socket);
      },
      done as (error: Error) => void,
    );
  }

  /** For a PMS that closes connections unannounced: from now on each request gets a new one. */
  stopReusing(): void {
    this.maxFreeSockets = 0;
    for (const socket of this.idle()) socket.destroy();
  }

  private idle(): Socket[] {
    return Object.values(this.freeSockets).flatMap((sockets) => sockets ?? []);
  }
}
