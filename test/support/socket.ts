import { once } from 'node:events';
import { connect } from 'node:net';

/** A bare connection, for what no HTTP client would send. `reply` is everything up to the close. */
export async function rawSocket(url) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let received = '';
  socket.setEncoding('utf8').on('data', (text) => {
    received += text;
  });
  socket.on('error', () => undefined);
  const reply = new Promise((resolve) => socket.on('close', () => resolve(received)));
  await once(socket, 'connect');
  return { socket, reply };
}
