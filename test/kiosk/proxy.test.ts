import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { certificate } from '../support/certificates.js';
import { cli } from '../support/process.js';
import { serve } from '../support/proxy.js';
import { connectTo, OK, READ, tcpServer } from './peers.js';

const PMS = 'http://pms.invalid';
const SECURE_PMS = 'https://pms.invalid';
const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;

test('loopback is reached directly, whatever the variables say', async () => {
  const [proxy, pms] = [await tcpServer(), await tcpServer((socket) => socket.write(OK))];
  const { reply } = await connectTo(pms.url, { env: { HTTP_PROXY: proxy.url, NO_PROXY: 'other' } }).send(READ, {});
  expect([reply.status, proxy.sockets]).toEqual([200, []]);
  await pms.close();
  expect((await connectTo(pms.url, { env: { HTTP_PROXY: proxy.url } }).send(READ, {})).failure).not.toMatch(/proxy/i);
});

// These tables only construct a connection, which opens no socket.
test.each(['localhost', 'LOCALHOST.', 'pms.localhost', '127.9.9.9', '127.1', '[::1]', '[::ffff:127.0.0.1]', '0.0.0.0'])(
  '%s is this machine',
  (host) => expect(connectTo(`http://${host}`, { env: { ALL_PROXY: 'socks5://p.invalid' } }).proxy).toBeUndefined(),
);

test.each([
  [PMS, { HTTP_PROXY: 'p.invalid:3128' }, 'p.invalid:3128'],
  [PMS, { HTTP_PROXY: ' u:pw@p.invalid:80/ ' }, 'p.invalid:80'],
  [PMS, { HTTP_PROXY: 'p.invalid' }, 'p.invalid:1080'],
  [PMS, { HTTP_PROXY: 'HTTPS://p.invalid' }, 'p.invalid:443'],
  [PMS, { HTTP_PROXY: '[::1]:3128' }, '[::1]:3128'],
  [PMS, { http_proxy: 'a.invalid:1', HTTP_PROXY: 'b.invalid:1', ALL_PROXY: 'c.invalid:1' }, 'a.invalid:1'],
  [PMS, { HTTP_PROXY: '', all_proxy: 'c.invalid:1' }, 'c.invalid:1'],
  [PMS, { HTTPS_PROXY: 'a.invalid:1' }, undefined],
  [SECURE_PMS, { HTTPS_PROXY: 'a.invalid:1', HTTP_PROXY: 'b.invalid:1' }, 'a.invalid:1'],
  [SECURE_PMS, { ALL_PROXY: 'a.invalid:1', HTTP_PROXY: 'b.invalid:1' }, 'a.invalid:1'],
])('%s with %j uses %s', (url, env, proxy) => expect(connectTo(url, { env }).proxy).toBe(proxy));

test.each([
  ['pms.invalid', '*', true],
  ['pms.invalid', 'a, PMS.invalid. b', true],
  ['a.pms.invalid', 'pms.invalid', true],
  ['pms.invalid', '.pms.invalid', true],
  ['pms.invalid', '*.invalid', true],
  ['pms.invalid', 'pms.invalid:80', true],
  ['pms.invalid', 'pms.invalid:81,ms.invalid,,', false],
  ['192.0.2.7', 'x/y,192.0.2.0/24', true],
  ['192.0.2.7', '2.7,192.0.2.8,192.0.2.0/30,192.0.2.0/99', false],
  ['[2001:db8::1]', '2001:db8::/32', true],
  ['[2001:db8::1]', '2001:db8:0::1', true],
  ['[2001:db8::1]:81', '[2001:db8::1]:81', true],
])('%s with no_proxy=%s is direct: %s', (host, no_proxy, direct) => {
  expect(connectTo(`http://${host}`, { env: { HTTP_PROXY: 'p.invalid:1', no_proxy } }).proxy === undefined).toBe(
    direct,
  );
});

test.each([
  'socks5://u:hunter2@p.invalid:1',
  'not a proxy',
  'http://',
  'u:12/hunter2@p.invalid',
  'p.invalid:x',
  '3128',
])('HTTP_PROXY=%s is one line', (HTTP_PROXY) =>
  expect(() => connectTo(PMS, { env: { HTTP_PROXY } })).toThrow(/^HTTP_PROXY (?!.*hunter2).*$/),
);

test('an unusable proxy stops the command with that line', async () => {
  const run = await cli(['check', PMS, '--yes', '--api-key', 'key'], { env: { ALL_PROXY: 'socks5h://127.0.0.1:1' } });
  expect(run).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(/^ALL_PROXY names a socks5h.*\n$/) });
});

test('the credentials go to the proxy, and not into the record', async () => {
  const proxy = await serve(({ url, headers }, response) =>
    response.end(`${url} ${headers.host} ${headers['proxy-authorization']}`),
  );
  const env = { http_proxy: proxy.url.replace('http://', 'me:p%40ss%@') };
  const { request, reply } = await connectTo(PMS, { env }).send(READ, {});
  expect(reply.body).toBe(`${PMS}/read pms.invalid ${basic('me:p@ss%')}`);
  expect(JSON.stringify(request)).not.toMatch(/proxy/i);
});

test.each(['http', 'https'])('an %s proxy carries a tunnel, and the certificate is checked', async (scheme) => {
  const tls = certificate();
  const pms = await serve(({ headers }, response) => response.end(String(headers['proxy-authorization'])), tls);
  const proxy = await serve(() => undefined, scheme === 'https' ? tls : undefined);
  const asked = [];
  proxy.on('connect', ({ url, headers }, socket) => {
    asked.push([url, headers['proxy-authorization'], headers['api-key']]);
    const onward = connect(pms.address().port, '127.0.0.1');
    for (const end of [socket, onward]) onTestFinished(() => void end.destroy());
    for (const end of [socket, onward]) end.on('error', () => undefined);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  const options = { env: { HTTPS_PROXY: proxy.url.replace('//', '//me:pw@') }, tls: { ca: tls.cert } };
  const connection = connectTo(SECURE_PMS, { ...options, headers: { host: '127.0.0.1' } });
  for (const _ of [1, 2]) expect((await connection.send(READ, {})).reply.body).toBe('undefined');
  expect(asked[0]).toEqual(['pms.invalid:443', basic('me:pw'), undefined]);
  expect(await connectTo(SECURE_PMS, options).send(READ, {})).toMatchObject({
    failure: expect.stringMatching(/^TLS: the certificate is not for pms.invalid/),
    unsent: true,
  });
});

const says = (status, more = '') => `HTTP/1.1 ${status} No\r\n${more}Content-Length: 2\r\n\r\nno`;

test.each([
  [PMS, says(407), /^Proxy: .*credentials/, true],
  [PMS, says(502), /^Proxy: .*502/, undefined],
  [PMS, says(403, 'X-Squid-Error: ERR_ACCESS_DENIED 0\r\n'), /^Proxy: .*403/, undefined],
  [PMS, '', /^Connection reset: /, undefined],
  [PMS, null, /^Proxy: .*ECONNREFUSED/, true],
  [SECURE_PMS, says(407), /^Proxy: .*credentials/, true],
  [SECURE_PMS, says(403), /^Proxy: .*no tunnel.*403/, true],
  [SECURE_PMS, 'SSH-2.0\r\n', /^Proxy: .*does not speak HTTP/, true],
  [SECURE_PMS, '', /^Proxy: .*ECONNRESET/, true],
])('%s through a proxy that says %j names it', async (url, answer, line, isUnsent) => {
  const proxy = await tcpServer((socket) => socket.end(answer));
  if (answer === null) await proxy.close();
  const { failure, unsent } = await connectTo(url, { env: { ALL_PROXY: `me:hunter2@${proxy.host}` } }).send(READ, {});
  expect([failure, unsent]).toEqual([expect.stringMatching(line), isUnsent]);
  expect([failure.includes(proxy.host), failure.includes('hunter2')]).toEqual([true, false]);
});

test("the PMS's own 503 comes through a proxy as a reply", async () => {
  const proxy = await tcpServer((socket) => socket.end(OK.replace('200', '503')));
  expect((await connectTo(PMS, { env: { HTTP_PROXY: proxy.url } }).send(READ, {})).reply.status).toBe(503);
});
