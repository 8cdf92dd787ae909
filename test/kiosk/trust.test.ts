import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certificate } from '../support/certificates.js';
import { cli } from '../support/process.js';
import { serve } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { connectTo, READ } from './peers.js';

const notFound = async (tls) => (await serve((_request, response) => response.writeHead(404).end(), tls)).url;

test('an authority is read in every form that it is saved in', async () => {
  const [tls, other] = [certificate(), certificate('other')];
  const url = await notFound(tls);
  const windows = `\uFEFF${tls.cert.replace(/\r?\n/g, '\r\n')}`;
  const bundle = `# Ours\n${other.cert.trim()}${windows}${other.key}`;
  for (const ca of [new X509Certificate(tls.cert).raw, Buffer.from(windows), Buffer.from(windows, 'utf16le'), bundle])
    expect((await connectTo(url, { tls: { ca } }).send(READ, {})).failure).toBeUndefined();
  expect(await connectTo(url, { tls: { ca: other.cert } }).send(READ, {})).toMatchObject({ unsent: true });
  expect((await connectTo(url, { tls: { insecure: true } }).send(READ, {})).failure).toBeUndefined();
  for (const ca of [Buffer.alloc(0), 'text', tls.key, tls.cert.slice(0, 200)])
    expect(() => connectTo(url, { tls: { ca } })).toThrow(/^The file of --ca/);
});

test('--ca and NODE_EXTRA_CA_CERTS are both trusted', async () => {
  const [given, extra, path] = [certificate('given'), certificate('extra'), scratch()];
  writeFileSync(path('ca.cer'), new X509Certificate(given.cert).raw);
  const check = async (tls, file) =>
    cli(['check', await notFound(tls), '--api-key', 'key', '--ca', path(file)], {
      env: { NODE_EXTRA_CA_CERTS: extra.certFile },
    });
  for (const tls of [given, extra]) expect((await check(tls, 'ca.cer')).stderr).toMatch(/^Not found/);
  expect((await check(given, 'missing')).stderr).toMatch(/^Cannot read the file of --ca: .*\n$/);
});
