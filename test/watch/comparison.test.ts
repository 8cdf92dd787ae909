// What works between a real HTTP client and a PMS must work the same through watch.
import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { tcpServer } from '../kiosk/peers.js';
import { oddReplies } from '../support/odd-replies.js';
import { watching } from '../support/watch.js';

const run = promisify(execFile);
const source = (name) => fileURLToPath(new URL(`clients/${name}`, import.meta.url));
const digestOf = (...parts) => createHash('sha256').update(parts.join('\n')).digest('hex');

/** Answers with a digest of the request, in the odd reply that the URL names. It accepts a space in the URL. */
function lenientPms() {
  const received = new WeakMap();
  return tcpServer((socket, text) => {
    const all = (received.get(socket) ?? '') + text;
    received.set(socket, all);
    const [head, body] = all.split('\r\n\r\n');
    if (body === undefined || body.length < Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0)) return;
    received.delete(socket);
    const [, method, target, index] = /^(\w+) (.*reply=(\d+).*) HTTP/.exec(head);
    const [, fault, build] = oddReplies[index];
    // A client that misreads the reply must not wait for more bytes, or spoil its next request.
    const reply = build(digestOf(method, decodeURIComponent(target), body));
    if (fault) socket.end(reply.replace(/OK(\r?\n)/, 'OK$1Connection: close$1'), 'latin1');
    else socket.write(reply, 'latin1');
  });
}

const requests = fc
  .sample(
    fc.record({
      method: fc.constantFrom('GET', 'POST', 'PUT', 'DELETE'),
      surname: fc.constantFrom('Roca', 'de la Roca', 'Mu%C3%B1oz', 'a+b'),
      body: fc.stringMatching(/^[a-z0-9 ]{1,40}$/),
    }),
    { seed: 1, numRuns: oddReplies.length * 3 },
  )
  .map(({ method, surname, body }, index) => ({
    method,
    path: `/v2/Rates?reply=${index % oddReplies.length}&surname=${surname}`,
    body: method === 'GET' ? '' : body,
  }));

function listIn(folder, calls) {
  const file = join(folder, 'calls.tsv');
  writeFileSync(file, calls.map(({ method, url, body }) => `${method}\t${url}\t${body}\n`).join(''));
  return file;
}

const clients = {
  async curl(calls) {
    const words = calls.flatMap(({ method, url, body }) => [
      ...['--next', '-s', '--noproxy', '*', '-w', '\t%{http_code} %{exitcode}\t', '-X', method, url],
      ...(body ? ['--data-raw', body] : []),
    ]);
    // curl refuses a URL with a space before it sends anything, so the target is given separately.
    const withTargets = words.flatMap((word) =>
      word.startsWith('http://') ? [new URL(word).origin, '--request-target', word.replace(/^.*?\/v2/, '/v2')] : word,
    );
    const { stdout } = await run('curl', withTargets.slice(1)).catch((failure) => failure);
    return [...stdout.matchAll(/([^\t]*)\t(\d+) (\d+)\t/g)].map(([, body, status, exitCode]) =>
      exitCode === '0' ? `${status} ${body.trim()}` : 'failed',
    );
  },
  async mcs(calls, folder) {
    const program = join(folder, 'Client.exe');
    await run('mcs', ['-r:System.Net.Http', `-out:${program}`, source('Client.cs')]);
    return (await run('mono', [program, listIn(folder, calls)])).stdout.trim().split(/\r?\n(?=\d{3} |failed)/);
  },
  async javac(calls, folder) {
    const { stdout } = await run('java', ['-XX:TieredStopAtLevel=1', source('Client.java'), listIn(folder, calls)]);
    return stdout.trim().split(/\r?\n(?=\d{3} |failed)/);
  },
};

for (const [name, program] of [
  ['curl', 'curl'],
  ["Mono's HttpClient", 'mcs'],
  ["Java's HttpURLConnection", 'javac'],
]) {
  const isMissing = spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0;
  test.skipIf(isMissing && !process.env.ROOMMATIK_TEST_ALL)(
    `${name} gets the same replies through watch`,
    async () => {
      const folder = mkdtempSync(join(tmpdir(), 'clients-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      const pms = await lenientPms();
      const watch = await watching(pms.url);
      const calls = [pms, watch].flatMap(({ url }) => requests.map((each) => ({ ...each, url: url + each.path })));
      const results = await clients[program](calls, folder);
      const [direct, relayed] = [results.slice(0, requests.length), results.slice(requests.length)];
      const correct = requests.map(
        ({ method, path, body }) => `200 ${digestOf(method, decodeURIComponent(path), body)}`,
      );
      expect(direct.filter((result, index) => result === correct[index]).length).toBeGreaterThan(requests.length / 3);
      expect(relayed).toEqual(correct);
    },
    60_000,
  );
}
