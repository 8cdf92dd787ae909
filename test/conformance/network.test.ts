import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { describeFailure } from '../../src/kiosk/failures.js';
import { certificate } from '../support/certificates.js';
import { openHotel } from '../support/hotel.js';
import { cli } from '../support/process.js';
import { broken, CODES, on, otherPms, refusal, replies, serve } from '../support/proxy.js';

const basic = { modules: ['basic'] };
const checkAt = (url, more = {}) => checkConformance({ url, apiKey: 'key', ...CODES, ...basic, ...more });
const always = async (status, body, headers = {}) =>
  (await serve((_request, response) => response.writeHead(status, headers).end(body))).url;

async function closedPort() {
  const server = await serve(() => undefined);
  await new Promise((resolve) => server.close(resolve));
  return server.url;
}

test.each([
  ['nothing listening', closedPort, /^Connection refused: nothing listens at 127.0.0.1:\d+\.$/],
  [
    'an unknown authority',
    async () => (await serve(() => undefined, certificate())).url,
    /^TLS: .* not trusted .*--ca/,
  ],
  ['https on a plain port', async () => (await always(200, '')).replace('http', 'https'), /^TLS: .*Try http:/],
  ['a wrong key', async () => (await openHotel({ apiKey: 'other' })).url, /^Key refused: .*401/],
  [
    'a wrong key as HTTP 200',
    () => always(200, JSON.stringify(refusal(-7, 'Clave incorrecta').json)),
    /^Key refused: .*-7/,
  ],
  ['404 everywhere', () => always(404, 'no'), /^Not found: .*base path/],
  ['a URL that ends in /v2', async () => `${(await openHotel()).url}/v2/`, /Remove \/v2 from the URL/],
  ['a login page', () => always(200, '<!DOCTYPE html><title>Sign in</title>'), /^HTML: .*login page/],
  ['a redirect', () => always(302, '', { location: '/login?token=abc' }), /^Redirect: .*Location: \/login\. /],
  ['a gateway with no PMS behind it', () => always(502, 'Bad gateway'), /^Unavailable: .*502.*--wait/],
])('%s gets one line and exit code 2', async (_name, start, line) => {
  const { code, stdout, stderr } = await cli(['check', await start(), '--api-key', 'secret-key']);
  expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringMatching(line)]]);
});

test('a name that does not resolve is reported as a DNS failure', () => {
  const error = Object.assign(new Error('getaddrinfo'), { code: 'ENOTFOUND', hostname: 'pms.invalid' });
  expect(describeFailure(error, new URL('https://pms.invalid'), 1)).toEqual({
    failureCode: 'dns',
    failure: expect.stringMatching(/^DNS: the name pms.invalid does not resolve/),
  });
});

test('a reply that trickles for ever runs into the time limit', async () => {
  const { url } = await serve((_request, response) => response.writeHead(200).write('{'));
  await expect(checkAt(url, { timeoutMs: 50 })).rejects.toThrow(/^Timeout: .*--timeout/);
});

test.each(['/pms/api', '/pms/api/'])('the base path %s is kept', async (path) => {
  const { url } = await openHotel({ basePath: '/pms/api' });
  expect((await checkAt(new URL(url).origin + path)).verdict).toBe('pass');
});

test('a private authority, a client certificate and a header get through a gateway', async () => {
  const [server, client] = [certificate(), certificate('kiosk')];
  const tls = { ...server, ca: client.cert, requestCert: true };
  const { url } = await otherPms(
    ({ request }) => (request.headers['x-gate'] === 'open sesame' ? undefined : { status: 403, raw: '' }),
    { tls },
  );
  const args = [
    'check',
    url,
    '--api-key',
    'key',
    '--booking-code',
    'DUE002',
    '--modules',
    'basic',
    '--ca',
    server.certFile,
    '--header',
    'X-Gate: open sesame',
  ];
  expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(/client certificate/) });
  expect((await cli([...args, '--cert', client.certFile, '--key', client.keyFile])).code).toBe(0);
});

test('a whole check goes through a proxy', async () => {
  const proxy = await otherPms();
  const args = ['check', 'http://pms.invalid', '--yes', '--api-key', 'key', '--booking-code', 'DUE002'];
  expect((await cli([...args, '--modules', 'basic'], { env: { HTTP_PROXY: proxy.url } })).code).toBe(0);
  expect(proxy.calls[0].request.url).toBe('http://pms.invalid/v2/basic/DateTime');
});

const zipped = (body) => ({ status: 200, raw: gzipSync(body), headers: { 'content-encoding': 'gzip' } });

test('gzip is read', async () => {
  const report = await (
    await otherPms(replies((reply) => ({ ...zipped(JSON.stringify(reply.json)), status: reply.status })))
  ).check(basic);
  expect([report.verdict, broken(report).filter(({ rule }) => rule.startsWith('wire'))]).toEqual(['pass', []]);
});

test.each([
  ['plain', { status: 200, raw: ' '.repeat(3_000_000) }],
  ['zipped', zipped(' '.repeat(30_000_000))],
])('a %s reply past the size limit is a finding', async (_name, reply) => {
  expect(broken(await (await otherPms(on('touristTax', () => reply))).check(basic))).toMatchObject([
    { rule: 'wire.answers', actual: expect.stringContaining('limit') },
  ]);
});

const throttled = { status: 429, raw: 'Slow down', headers: { 'retry-after': '0' } };

test('a steady rate limit is waited out, and reads take the 429s for the writes', async () => {
  const pms = await otherPms(() => (pms.calls.length % 4 === 0 ? throttled : undefined));
  const report = await pms.check();
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
  expect(pms.calls.filter(({ request }, index) => index % 4 === 3 && request.method !== 'GET')).toEqual([]);
});

test('a throttled write is not sent again, and leaves the run incomplete', async () => {
  const pms = await otherPms(on('addPayment', () => throttled));
  const report = await pms.check(basic);
  const bodies = pms.calls
    .filter(({ name, fields }) => name === 'addPayment' && fields.reservationId !== '987650123')
    .map(({ body }) => body);
  expect([report.verdict, report.modules[0].reasons, new Set(bodies).size]).toEqual([
    'incomplete',
    [expect.stringContaining('429')],
    bodies.length,
  ]);
});
