import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, cli, start } from '../support/process.js';
import { connectTo, READ, tcpServer } from './peers.js';

const stages = {
  'an unanswered CONNECT': async () => {
    const { url, spokenTo } = await tcpServer();
    return { url: 'https://pms.invalid', env: { HTTPS_PROXY: url }, stalled: spokenTo };
  },
  'a handshake with the proxy': async () => {
    const { host, spokenTo } = await tcpServer();
    return { url: 'http://pms.invalid', env: { HTTP_PROXY: `https://${host}` }, stalled: spokenTo };
  },
  'a handshake in a tunnel': async () => {
    const hello = new EventTarget();
    const { url } = await tcpServer((socket, text) =>
      text.startsWith('CONNECT') ? socket.write('HTTP/1.1 200 OK\r\n\r\n') : hello.dispatchEvent(new Event('hello')),
    );
    return { url: 'https://pms.invalid', env: { HTTPS_PROXY: url }, stalled: once(hello, 'hello') };
  },
  'a handshake': async () => {
    const { host, spokenTo } = await tcpServer();
    return { url: `https://${host}`, env: {}, stalled: spokenTo };
  },
};

const argsFor = (url) => ['check', url, '--yes', '--api-key', 'key'];

describe.each(Object.entries(stages))('%s', (_name, stall) => {
  test.each(['the signal', 'close()'])('is ended by %s', async (how) => {
    const { url, env, stalled } = await stall();
    const [connection, stop] = [connectTo(url, { env }), new AbortController()];
    const sending = connection.send(READ, {}, { signal: stop.signal });
    await stalled;
    await (how === 'close()' ? connection.close() : stop.abort());
    expect(await sending).toMatchObject({ failure: expect.stringContaining('aborted'), unsent: true });
  });

  test('is ended by --timeout', async () => {
    const { url, env } = await stall();
    const { code, stderr } = await cli([...argsFor(url), '--timeout', '0.2'], { env });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^Timeout: .*\n$/)]);
    expect(/proxy 127.0.0.1:\d+/.test(stderr)).toBe(url.includes('invalid'));
  });

  test('is ended by Ctrl-C', async () => {
    const { url, env, stalled } = await stall();
    const run = start(process.execPath, [CLI, ...argsFor(url), '--timeout', '3600'], { env });
    await stalled;
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ code: 2, stderr: expect.stringContaining('interrupted') });
  });
});

// Linux leaves a connect unanswered once the queue of a server that accepts nothing is full.
test.runIf(process.platform === 'linux')('a stalled connect is ended by the time limit', async () => {
  const deaf = `const server = net.createServer().listen({ port: 0, host: '127.0.0.1', backlog: 1 }, () => {
    fs.writeSync(1, server.address().port + '\\n');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120000);
  })`;
  const [, port] = await start(process.execPath, ['-e', deaf]).printed(/(\d+)\n/);
  for (const _ of [1, 2]) {
    const socket = connect(Number(port), '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
  }
  const url = `http://127.0.0.1:${port}`;
  expect(await connectTo(url, { timeoutMs: 100 }).send(READ, {})).toMatchObject({
    failure: expect.stringMatching(/^Timeout/),
    unsent: true,
  });
  expect(await cli([...argsFor(url), '--timeout', '0.2'])).toMatchObject({ code: 2 });
});
