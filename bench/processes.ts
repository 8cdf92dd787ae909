// The servers under measurement, each a process of its own on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const HEADERS = { 'API-Key': 'demo', 'Admin-Key': 'admin', 'Content-Type': 'application/json' };
export const LOOK_UP = '/v2/basic/Reservation?bookingCode=PAID01';

/** The arguments to node that start a server on a port. */
export type Launch = (port: string) => string[];

export interface Running {
  url: string;
  /** From the start of the process to the first answered look-up. */
  startMs: number;
  /** Resident memory, in MiB. Linux only. */
  memory(): number;
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

const answers = (url: string): Promise<boolean> =>
  new Promise((resolve) => {
    get(url + LOOK_UP, { headers: HEADERS, agent: false }, (response) =>
      resolve(response.resume().statusCode === 200),
    ).on('error', () => resolve(false));
  });

/** Runs work while a server is running. The server's output is discarded. */
export async function withServer<T>(launch: Launch, work: (server: Running) => Promise<T>): Promise<T> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const started = performance.now();
  const child = spawn(process.execPath, launch(port), { stdio: 'ignore' });
  const exited = once(child, 'exit');
  try {
    while (!(await answers(url))) {
      if (child.exitCode !== null || performance.now() - started > 300_000)
        throw new Error(`It did not start: node ${launch(port).join(' ')}`);
      await sleep(5);
    }
    const memory = (): number =>
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
    return await work({ url, startMs: performance.now() - started, memory });
  } finally {
    child.kill();
    await exited;
  }
}

export async function withServers<T>(
  [first, ...others]: Launch[],
  work: (servers: Running[]) => Promise<T>,
): Promise<T> {
  return first ? withServer(first, (server) => withServers(others, (rest) => work([server, ...rest]))) : work([]);
}

/** Milliseconds for a whole command, which must succeed. */
export async function timeCommand(args: string[]): Promise<number> {
  const started = performance.now();
  const [code] = await once(spawn(process.execPath, args, { stdio: 'ignore' }), 'exit');
  if (code !== 0) throw new Error(`It failed with ${code}: node ${args.join(' ')}`);
  return performance.now() - started;
}
