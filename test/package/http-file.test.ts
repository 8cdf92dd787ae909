// httpyac is an optional tool: `npm ci --prefix bench --ignore-scripts` installs it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { operations } from '../../contract/operations/index.js';
import { httpReport } from '../../src/conformance/reports/http-file.js';
import { judgeTraffic } from '../../src/conformance/traffic/judge-traffic.js';
import { cli, start } from '../support/process.js';
import { broken, on, otherPms, refusal, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const HTTPYAC = resolve('bench/node_modules/httpyac/bin/httpyac.js');
const VARIABLES = ['ROOMMATIK_API_KEY=key', 'SHORTENED_API_KEY=ke', 'HEADER_X_GATE=gate-token'];

/** Runs the file, and returns the calls that the PMS got. */
async function send({ calls }, text, variables = []) {
  const folder = scratch();
  writeFileSync(folder('findings.http'), text);
  const before = calls.length;
  const args = [HTTPYAC, 'send', 'findings.http', '--all', '--var', ...VARIABLES, ...variables];
  const { code, stdout, stderr } = await start(process.execPath, args, { cwd: folder() }).ended;
  expect(code, stdout + stderr).toBe(0);
  return calls.slice(before);
}

const gist = ({ name, fields, key, request }) => [name, fields, key, request.headers['x-gate']];

test('a PMS with no findings gets a .http file with no requests', async () => {
  const text = httpReport(await (await otherPms()).check({ readOnly: true }));
  expect(text).toMatch(/^# .*\n# The PMS has no findings.*\n$/);
});

describe.skipIf(!existsSync(HTTPYAC) && !process.env.ROOMMATIK_TEST_ALL)('the .http file in httpyac', () => {
  test('sends the preparation, the request and the read-back, and has no secrets', async () => {
    const pms = await otherPms(
      on('cancelCheckIn', ({ fields }) => (fields.reservationId === 'DUE002' ? success(null) : undefined)),
    );
    const path = scratch();
    writeFileSync(path('check.yaml'), 'http: out.http\njson: out.json\nbooking-code: DUE002\nmodules: [basic]\n');
    await cli(['check', pms.url, '--config', 'check.yaml', '--api-key', 'key', '--header', 'X-Gate: gate-token'], {
      cwd: path(),
    });
    const text = readFileSync(path('out.http'), 'utf8');
    expect(text).not.toMatch(/API-Key: key|gate-token|Rodr|Quiroga|ZZ\d{7}|Peñá/);
    const finding = broken(JSON.parse(readFileSync(path('out.json'), 'utf8'))).at(-1);
    const [request, readBack] = finding.exchanges.map((number) => gist(pms.calls[number - 1]));
    const sent = await send(pms, text);
    expect(sent.slice(-3).map(gist)).toEqual([readBack, request, readBack]);
    expect(sent.slice(0, -3).map(({ name }) => name)).toContain('checkIn');
  });

  test.each([
    ['a surname', on('reservation', ({ fields }) => (fields.lastName ? success(null) : undefined))],
    ...[undefined, '', 'ke', 'key0'].map((wrong) => [
      `the key ${JSON.stringify(wrong)}`,
      ({ key, send, name, fields }) => (key === wrong ? send(name, fields) : undefined),
    ]),
  ])('repeats a request with %s', async (_name, rewrite) => {
    const pms = await otherPms(rewrite);
    const report = await pms.check({ modules: ['basic'], readOnly: true });
    const [finding] = broken(report);
    const original = pms.calls[finding.exchanges[0] - 1];
    const sent = await send(pms, httpReport({ ...report, results: [finding] }), ['GUEST_SURNAME=Rodríguez']);
    expect(sent.map(gist)).toContainEqual(gist(original));
  });

  test.each(['query', 'body'])('text from a PMS, and from the %s of a request, stays text', async (place) => {
    const pms = await otherPms(() => refusal(-9));
    const text = `{{6*7}} {{{6*7}}} \\{\\{x\\}\\}\n###\r\nGET ${pms.url}/extra\n< ./findings.http\n> {% throw 1 %}\u2028# @disabled`;
    const entry = (method, path, body?) => ({
      startedDateTime: '2027-03-08T10:00:00Z',
      time: 1,
      request: {
        method,
        url: pms.url + path,
        headers: Object.entries({
          'API-Key': 'key',
          'Content-Type': 'application/json',
          'X-Request-Id': '{{6*7}}',
        }).map(([name, value]) => ({ name, value })),
        postData: body && { text: JSON.stringify(body) },
      },
      response: { status: 200, headers: [], content: { text: JSON.stringify({ returnCode: text, result: null }) } },
    });
    const { reservation, selectedCultureName } = operations;
    const expected = place === 'query' ? { bookingCode: '{{6*7}}' } : { cultureName: 'ES', note: text };
    const entries = [
      place === 'query'
        ? entry('GET', `${reservation.path}?bookingCode={{6*7}}`)
        : entry(selectedCultureName.method, selectedCultureName.path, expected),
    ];
    const report = await judgeTraffic({ log: { entries } });
    const file = httpReport(report);
    expect(file).toMatch(/^# Actual: .*6\*7/m);
    expect(file).not.toMatch(/\{\{(?![A-Z_]+\}\})|^\s*[<>]/m);
    const sent = await send(pms, file, ['HEADER_X_REQUEST_ID=7']);
    expect(sent).toHaveLength(file.match(/^### Request/gm).length);
    expect(sent.map(({ fields }) => fields)).toEqual(sent.map(() => expected));
  });
});
