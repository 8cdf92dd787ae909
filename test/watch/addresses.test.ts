import { once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { kioskUrls } from '../../cli/listening.js';
import { CallAddress } from '../../src/watch/base-path.js';
import { broken, on, otherPms, serve, success } from '../support/proxy.js';
import { watching } from '../support/watch.js';

async function get(url, headers = {}) {
  const [reply] = await once(request(url, { agent: false, headers: { 'API-Key': 'k', ...headers } }).end(), 'response');
  return Object.assign(reply, { bytes: Buffer.concat(await reply.toArray()) });
}

const addressOf = (pms, url) => new CallAddress(new URL(pms), new URL(pms).host, { url, headers: { host: 'watch:1' } });

describe('a PMS under a base path', () => {
  test.each(['/api', ''])('works with "%s" in the URL of the kiosk', async (base) => {
    const seen = [];
    const pms = await serve((incoming, response) => {
      seen.push(incoming.url);
      response.writeHead(307, { Location: `${pms.url}/api/v2/Rates/`, 'Set-Cookie': 's=1; Path=/api/v2' }).end();
    });
    const { url, stop } = await watching(`${pms.url}/api/`);
    const { origin, pathname } = new URL(url);
    const { headers } = await get(`${origin}${base}/v2/Rates`);
    expect([pathname, seen, headers.location, headers['set-cookie'], (await stop()).kioskFindings]).toEqual([
      '/api',
      ['/api/v2/Rates'],
      `${origin}${base}/v2/Rates/`,
      [`s=1; Path=${base}/v2`],
      [],
    ]);
  });

  test.each([
    ['/api', '/API/v2/Rates', '/v2/Rates'],
    ['/api', '/apiary', '/apiary'],
    ['/v2', '/v2/Rates', '/v2/Rates'],
    ['/v2', '/v2/v2/Rates', '/v2/Rates'],
  ])('under %s, the path %s means %s', (base, sent, path) => {
    expect(addressOf(`https://pms.test${base}`, sent).path).toBe(path);
  });

  test.each([
    ['/a/b', 'Location', '/a/b/v2/x', '/a/b/v2/x'],
    ['', 'Location', '/a/b/v2/x?q=%7e', 'http://watch:1/v2/x?q=%7e'],
    ['', 'Location', 'https://PMS.hotel.test:443/a/b', 'http://watch:1/a/b'],
    ['', 'Location', '/login', 'https://pms.hotel.test/login'],
    ['', 'Location', 'https://other.test/a/b/v2/x', 'https://other.test/a/b/v2/x'],
    ['', 'Location', 'http://[', 'http://['],
    ['/a/b', 'Set-Cookie', 'path=/a; Domain=.hotel.test; Secure; Path=/a/b', 'path=/a; Path=/a/b'],
    ['', 'set-cookie', 's=1;path=/a/b;HttpOnly', 's=1;path=/;HttpOnly'],
    ['', 'Set-Cookie', 's=1; Path=/a/', 's=1; Path=/'],
    ['', 'Set-Cookie', 's=1; Path=/a/bc; Domain=other.test', 's=1; Path=/a/bc; Domain=other.test'],
  ])('a kiosk at "%s" gets %s: %s as %s', (base, name, sent, received) => {
    const address = addressOf('https://pms.hotel.test/a/b', `${base}/v2/Rates`);
    expect(address.headersForKiosk([name, sent])).toEqual([name, received]);
  });
});

test('on every address, the URLs for the kiosk are those of the networks', () => {
  const lo = [{ address: '127.0.0.1', family: 'IPv4', internal: true }];
  const eth = [
    { address: 'fe80::1', family: 'IPv6', scopeid: 2 },
    { address: '2001:db8::1', family: 'IPv6', scopeid: 0 },
    { address: '192.0.2.7', family: 'IPv4' },
  ];
  const urls = (host, interfaces) => kioskUrls(`http://${host}:80/api`, () => interfaces);
  expect(urls('0.0.0.0', { lo, eth })).toEqual(['http://192.0.2.7:80/api']);
  expect(urls('[::]', { lo, eth })).toEqual(['http://192.0.2.7:80/api', 'http://[2001:db8::1]:80/api']);
  expect(urls('0.0.0.0', { lo })).toEqual(['http://127.0.0.1:80/api']);
  expect(urls('localhost', { lo, eth })).toEqual(['http://localhost:80/api']);
});

test('a 304 to a conditional request and a zstd reply are forwarded and not judged', async () => {
  const json = Buffer.from(JSON.stringify(success([]).json));
  // A zstd frame with one uncompressed block.
  const blockHeader = Buffer.alloc(3);
  blockHeader.writeUIntLE(json.length * 8 + 1, 0, 3);
  const zstd = Buffer.concat([Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, json.length]), blockHeader, json]);
  const pms = await serve(({ headers }, response) =>
    headers['if-none-match']
      ? response.writeHead(304).end()
      : response.writeHead(200, { 'Content-Type': 'application/json', 'Content-Encoding': 'zstd' }).end(zstd),
  );
  const { url, stop } = await watching(pms.url);
  expect((await get(`${url}/v2/Rates`, { 'If-None-Match': '"1"' })).statusCode).toBe(304);
  expect((await get(`${url}/v2/Rates`, { 'Accept-Encoding': 'zstd' })).bytes).toEqual(zstd);
  const report = await stop();
  expect([broken(report), report.kioskFindings, report.notes]).toEqual([
    [],
    [],
    [expect.stringMatching(/^1 call not judged.*304/), expect.stringMatching(/^1 call not judged.*unzipped/)],
  ]);
});

test.each(['{}', '{"returnCode":404}'])('a Stay module that only answers HTTP 404 with %s is absent', async (raw) => {
  const { call, stop } = await watching((await otherPms(on('stay', () => ({ status: 404, raw })))).url);
  await call('dateTime');
  for (const roomName of ['202', '203']) await call('stay', { roomName });
  const report = await stop();
  expect([report.verdict, broken(report), report.modules.find(({ module }) => module === 'stay')]).toEqual([
    'pass',
    [],
    { module: 'stay', verdict: 'not-applicable', reasons: ['The PMS has no Stay module, which is optional.'] },
  ]);
});
