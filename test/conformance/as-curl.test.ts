// The checker connects where curl does, and its curl lines repeat its requests.
import { execFileSync } from 'node:child_process';
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { request } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { curlWordsFrom } from '../../cli/curl-words.js';
import { checkConformance } from '../../src/conformance/check.js';
import { curlLine } from '../../src/transcript/curl.js';
import { connectTo, READ, WRITE } from '../kiosk/peers.js';
import { cli, start } from '../support/process.js';
import { broken, CODES, on, otherPms, refusal, serve } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { watching } from '../support/watch.js';

/** A certificate for 127.0.0.1 and pms.invalid, which can also sign others. */
function issue(name, issuer?) {
  const path = scratch();
  const [certFile, keyFile] = [path('cert.pem'), path('key.pem')];
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1,DNS:pms.invalid`;
  const signer = issuer ? ['-CA', issuer.certFile, '-CAkey', issuer.keyFile] : [];
  execFileSync('openssl', [...command.split(' '), '-out', certFile, '-keyout', keyFile, ...signer], { stdio: 'pipe' });
  return { cert: readFileSync(certFile, 'utf8'), key: readFileSync(keyFile, 'utf8'), certFile, keyFile };
}

const failureOf = async (url, options) => (await connectTo(url, options).send(READ, {})).failure;
const run = (line, env = {}) => start('sh', ['-c', line], { env: { ROOMMATIK_API_KEY: 'secret-key', ...env } }).ended;
const echo = ({ headers: { connection, ...headers }, socket }, response) =>
  response.writeHead(418).end(JSON.stringify({ ...headers, servername: socket.servername }));

function useProxy(url) {
  for (const [name, value] of Object.entries({ http_proxy: url, no_proxy: 'other.invalid' })) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

test('an intermediate certificate is enough, and its sibling is not', async () => {
  const root = issue('root');
  const [intermediate, sibling] = [issue('intermediate', root), issue('sibling', root)];
  const { url } = await serve(echo, issue('pms', intermediate));
  expect(await failureOf(url, { tls: { ca: intermediate.cert } })).toBeUndefined();
  expect(await failureOf(url, { tls: { ca: sibling.cert } })).toMatch(/not trusted/);
});

test("the system's authorities are trusted, with and without --ca", async () => {
  const [authority, other, bundle] = [issue('system'), issue('other'), scratch()('bundle.pem')];
  writeFileSync(bundle, `-----BEGIN CERTIFICATE-----\ndamaged\n-----END CERTIFICATE-----\n${authority.cert}`);
  const { url } = await serve(echo, issue('pms', authority));
  const nowhere = { SSL_CERT_FILE: `${bundle}.missing`, SSL_CERT_DIR: `${bundle}.missing` };
  const failure = (env, ca?) => failureOf(url, { env: { ...nowhere, ...env }, tls: { ca } });
  expect(await failure({})).toMatch(/not trusted/);
  expect(await failure({ SSL_CERT_FILE: bundle })).toBeUndefined();
  expect(await failure({ SSL_CERT_DIR: dirname(bundle) }, other.cert)).toBeUndefined();
});

test('an encrypted key and a DER authority work in a check and in its curl line', async () => {
  const [server, client, path, passphrase] = [issue('pms'), issue('kiosk'), scratch(), "open 'sesame"];
  const key = createPrivateKey(client.key).export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase });
  writeFileSync(path('key.pem'), key);
  writeFileSync(path('my ca.cer'), new X509Certificate(server.cert).raw);
  const tls = { ...server, ca: client.cert, requestCert: true };
  const { url } = await otherPms(
    on('touristTax', () => refusal(-9, 'Broken', 500)),
    { tls },
  );
  const files = ['--ca', path('my ca.cer'), '--cert', client.certFile, '--key', path('key.pem')];
  const flags = ['--api-key', 'key', '--booking-code', 'DUE002', '--modules', 'basic', '--json', path('report.json')];
  const env = { ROOMMATIK_KEY_PASSPHRASE: passphrase, ROOMMATIK_API_KEY: 'key' };
  const { stdout, stderr } = await cli(['check', url, ...files, ...flags], { env });
  const json = readFileSync(path('report.json'), 'utf8');
  expect(stdout + stderr + json).not.toContain('sesame');
  const { curl, recheck } = broken(JSON.parse(json)).find(({ status }) => status === 'fail');
  expect(await run(curl, env)).toEqual({ code: 0, stdout: expect.stringContaining('Broken'), stderr: '\nHTTP 500\n' });
  expect(recheck).toContain(`--ca '${path('my ca.cer')}' --cert ${client.certFile} --key ${path('key.pem')} --`);
  expect(() => connectTo(url, { tls: { ...client, key } })).toThrow(/missing. Set it in ROOMMATIK_KEY_PASSPHRASE/);
  expect(() => connectTo(url, { tls: { ...client, key, passphrase: 'no' } })).toThrow(/passphrase is wrong/);
});

test('a curl line sends the same headers and server name, with an authority in UTF-16', async () => {
  const [tls, ca] = [issue('pms'), scratch()('ca.pem')];
  writeFileSync(ca, `\uFEFF${tls.cert.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { url } = await serve(echo, tls);
  const headers = { Host: 'pms.invalid', 'Accept-Language': 'es', 'X-Empty': '' };
  const exchange = await connectTo(url, { headers, tls: { ca: tls.cert } }).send(WRITE, { a: 1 });
  const { stdout, stderr } = await run(curlLine(exchange, curlWordsFrom(url, { ca })));
  expect([JSON.parse(stdout), stderr]).toEqual([JSON.parse(exchange.reply.body), '\nHTTP 418\n']);
});

test('a curl line uses the proxy only if the checker did', async () => {
  const [pms, proxy] = [await serve(echo), await serve((_request, response) => response.end('proxy'))];
  const env = { HTTP_PROXY: proxy.url, all_proxy: proxy.url };
  for (const [url, status] of [
    [pms.url, 418],
    ['http://pms.invalid', 200],
  ]) {
    const exchange = await connectTo(url, { env }).send(READ, {});
    expect((await run(curlLine(exchange, curlWordsFrom(url, {})), env)).stderr).toBe(`\nHTTP ${status}\n`);
  }
});

const checkThroughProxy = () =>
  checkConformance({
    url: 'http://pms.invalid',
    apiKey: 'key',
    yes: true,
    ...CODES,
    modules: ['basic'],
    slowMs: 600_000,
    lateReadMs: 0,
  });

test('a proxy is named at first contact', async () => {
  const answering = async (status) => (await serve((_request, response) => response.writeHead(status).end('No'))).url;
  await expect(checkConformance({ url: await answering(407), apiKey: 'key' })).rejects.toThrow(/^Proxy: .*407/);
  useProxy(await answering(403));
  await expect(checkThroughProxy()).rejects.toThrow(/may come from the proxy 127/);
});

const proxyErrors = [
  { status: 407, raw: 'Log in' },
  { status: 511, raw: 'Log in' },
  { status: 403, raw: 'Denied', headers: { 'x-squid-error': 'ERR_ACCESS_DENIED 0' } },
];

test.each(proxyErrors)("a proxy's $status in the middle of a run is no finding", async (error) => {
  const proxy = await otherPms(() => (proxy.calls.length > 12 ? error : undefined));
  useProxy(proxy.url);
  const report = await checkThroughProxy();
  expect([report.verdict, broken(report)]).toEqual(['incomplete', []]);
  expect(report.notes.join('\n')).toMatch(new RegExp(`^Proxy: .*${error.status}`, 'm'));
  expect(JSON.stringify(report.results)).not.toContain('PMS stopped answering');
});

test.each(proxyErrors)("watch passes on a proxy's $status, and names the proxy", async (error) => {
  useProxy((await otherPms(() => error)).url);
  const watch = await watching('http://pms.invalid');
  const reply = await request(`${watch.url}/v2/basic/DateTime`, { headers: { 'API-Key': 'key' } });
  expect(await reply.body.text()).toBe(error.raw);
  const report = await watch.stop();
  expect([reply.statusCode, broken(report)]).toEqual([error.status, []]);
  expect(report.notes.join('\n')).toMatch(new RegExp(`Proxy: .*${error.status}`));
  expect(watch.printed()).toContain('Proxy: ');
  expect(curlLine(report.transcript[0])).not.toMatch(/host:/i);
});
