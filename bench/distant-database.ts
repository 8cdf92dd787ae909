// A loopback relay that delays the database's replies, as a network would.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';

export async function withDistantDatabase(
  db: string,
  delayMs: number,
  use: (db: string) => Promise<void>,
): Promise<void> {
  const url = new URL(db);
  const target = { host: url.hostname, port: Number(url.port), noDelay: true };
  const relay = createServer({ noDelay: true }, (client) => {
    const database = connect(target);
    client.pipe(database);
    database.on('data', (bytes) => setTimeout(() => client.write(bytes), delayMs));
    client.on('error', () => database.destroy());
    database.on('error', () => client.destroy());
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  await use(url.href).finally(() => relay.close());
}
