import { expect, test } from 'vitest';
import { certificate } from '../support/certificates.js';
import { CLI, serveProcess, start } from '../support/process.js';
import { serve, success } from '../support/proxy.js';

const SECRET = 'the-vendors-secret';

async function kioskCommand() {
  const seen = [];
  const pms = await serve((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    const key = request.headers['api-key'];
    response
      .writeHead(200, { 'content-type': 'text/html' })
      .end(JSON.stringify({ ...success([{ rateId: 1, name: key, isAvailable: true }]).json, description: key }));
  });
  const { printed } = start(process.execPath, [
    CLI,
    'kiosk',
    `${pms.url}/api`,
    '--api-key',
    SECRET,
    '--port',
    '0',
    '--admin-key',
    'page',
  ]);
  const [, page] = await printed(/(http\S+)#key/);
  return { seen, ask: (path, init = {}) => fetch(page + path, { headers: { 'Admin-Key': 'page' }, ...init }) };
}

test('the page has a strict policy, no call works without its key, and no other site is let in', async () => {
  const { ask, seen } = await kioskCommand();
  expect((await ask('', { headers: {} })).headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'$/,
  );
  for (const [path, method] of [
    ['api/session', 'GET'],
    ['api/kiosk/rates', 'POST'],
    ['api/kiosk/rates', 'OPTIONS'],
    ['api/try/v2/Rates', 'GET'],
  ]) {
    const { status, headers } = await ask(path, { method, headers: { Origin: 'http://other.example' } });
    expect([status, headers.get('access-control-allow-origin')]).toEqual([401, null]);
  }
  expect([(await ask('..%2Fpackage.json')).status, seen]).toEqual([404, []]);
});

test("the page reaches only the 24 operations of the one PMS, and never learns that PMS's key", async () => {
  const { ask, seen } = await kioskCommand();
  const replies = [
    await ask('api/session'),
    await ask('api/kiosk/rates', { method: 'POST', body: '{"url": "/other"}' }),
    await ask('api/try/v2/Rates'),
  ];
  for (const reply of replies)
    expect([reply.status, reply.headers.get('content-type'), (await reply.text()).includes(SECRET)]).toEqual([
      200,
      'application/json; charset=utf-8',
      false,
    ]);
  expect([(await ask('api/try/admin')).status, seen]).toEqual([404, ['GET /api/v2/Rates', 'GET /api/v2/Rates']]);
});

test("the reference's own kiosk works over TLS, whatever proxy is set", async () => {
  const { certFile, keyFile } = certificate();
  const proxy = await serve((_request, response) => response.writeHead(502).end());
  const { url } = await serveProcess(
    ['--db', ':memory:', '--admin-key', 'page', '--tls-cert', certFile, '--tls-key', keyFile],
    { env: { HTTPS_PROXY: proxy.url } },
  );
  const { stdout } = await start('curl', [
    '-s',
    '--cacert',
    certFile,
    '-H',
    'Admin-Key: page',
    '-X',
    'POST',
    `${url}/console/api/kiosk/rates`,
  ]).ended;
  expect(JSON.parse(stdout)).toMatchObject({ outcome: 'success', findings: [] });
});
