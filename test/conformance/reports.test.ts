import { readFileSync, writeFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { cli, start } from '../support/process.js';
import { broken, on, otherPms, refusal, replies, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const KEY = 'top-secret-key-123';
const NASTY = '\u001b[2J\u0007<script>alert(1)</script>]]>\u202E\ud800';

/** Quotes the key, a card and a guest wherever a PMS can, and breaks in ways that make them evidence. */
async function talkative({ name, fields, key, send, request }) {
  if (key !== KEY) return refusal(-1, `Not ${KEY}`, 401);
  const reply = await send(name, fields);
  Object.assign(reply.headers, { 'set-cookie': 'session=cookie-secret', 'x-echo': key });
  reply.json.pmsMessage = `${key} ${request.headers.authorization} 4111 1111 1111 1111 ${fields.guest?.idNumber} Rodríguez`;
  if (name === 'rates') return refusal(-5, `${NASTY} for Andrés Quiroga, 00000102X`);
  if (name === 'stay' && fields.roomName === '202')
    return { status: 200, raw: JSON.stringify(reply.json).slice(0, -9) };
  const guest = reply.json.result?.reservationComponent?.[0]?.room.guest[0];
  if (guest) Object.assign(guest, { birthdate: '03/02/1979', dni: guest.idNumber });
  return reply;
}

test('every report is well formed, keeps secrets out, and keeps text as text', async () => {
  const path = scratch();
  const { url } = await otherPms(talkative);
  const formats = ['json', 'junit', 'html', 'har'];
  const files = formats.flatMap((format) => [`--${format}`, path(`out/${format}`)]);
  const { code, stdout } = await cli(
    [
      'check',
      url,
      '--booking-code',
      'DUE002',
      '--header',
      'Authorization: Bearer gate-token',
      '--verbose',
      '--name',
      NASTY.slice(0, -1),
      ...files,
    ],
    { env: { ROOMMATIK_API_KEY: KEY } },
  );
  const [json, junit, html, har] = formats.map((format) => readFileSync(path(`out/${format}`), 'utf8'));
  expect(code).toBe(1);

  for (const text of [stdout, json, junit, html, har]) {
    expect(text).toContain('alert(1)');
    expect(text).not.toMatch(
      /top-secret|gate-token|cookie-secret|4111|Rodr(í|%C3)|Andrés|Quiroga|00000102X|19790203|03\/02\/1979|andres@|ZZ\d{7}|Peñá/,
    );
  }
  for (const text of [stdout, junit, html]) expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202E\uFFFD]/u);
  expect(html).not.toMatch(/<script|<link|src=/);
  expect(stdout).toMatch(
    /FAIL {2}.*Reservation.*\n +expected .*\n +actual .*99\/99\/9999.*\n +JSON path +\$.result.*birthdate\n +reply (.*\n){5} +cause +The year comes last.*\n +impact .*\n +fix .*\n +rule +wire.dates, guide section 4/,
  );

  const validate = new Ajv().compile(JSON.parse(readFileSync('docs/report.schema.json', 'utf8')));
  validate(JSON.parse(json));
  expect(validate.errors).toBeNull();
  expect(XMLValidator.validate(junit)).toBe(true);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(junit);
  const { results, requests } = JSON.parse(json);
  expect([Number(testsuites.failures), testsuites.time]).toEqual([
    results.filter(({ status }) => status === 'fail').length,
    expect.stringMatching(/^\d+\.\d{3}$/),
  ]);
  expect(JSON.parse(har).log.entries).toHaveLength(requests);
});

test.each([
  ['a payment', on('addPayment', ({ fields }) => (fields.reservationId === 'DUE002' ? success(true) : undefined))],
  ['a DELETE', on('cancelCheckIn', () => refusal(-9, "it's $HOME"))],
  ['a surname', on('reservation', ({ fields }) => (fields.lastName ? success(null) : undefined))],
  ['a missing key', ({ name, key }) => (name === 'reservation' && key === undefined ? success(null) : undefined)],
])('the curl line of a finding about %s sends the same request', async (_name, rewrite) => {
  const pms = await otherPms(rewrite);
  const finding = broken(await pms.check({ modules: ['basic'], headers: { 'X-Gate': "o'pen" } })).find(
    ({ status }) => status === 'fail',
  );
  const { ended } = start('sh', ['-c', finding.curl], {
    env: { ROOMMATIK_API_KEY: 'key', GUEST_SURNAME: 'Rodríguez', HEADER_X_GATE: "o'pen" },
  });
  expect((await ended).code).toBe(0);
  const gist = ({ name, fields, key, request }) => [name, fields, key, request.headers['x-gate']];
  expect(gist(pms.calls.at(-1))).toEqual(gist(pms.calls[finding.exchanges[0] - 1]));
});

test('the curl line for a redacted guest is still a valid request', async () => {
  const pms = await otherPms(
    on(
      'newGuest',
      replies(({ json }) => void Object.assign(json.result ?? {}, { guestId: 999 })),
    ),
  );
  const [{ curl }] = broken(await pms.check({ modules: ['basic'] }));
  const { stdout } = await start('sh', ['-c', curl], { env: { ROOMMATIK_API_KEY: 'key' } }).ended;
  expect(JSON.parse(stdout)).toMatchObject({ returnCode: 0, result: { guestId: 999 } });
});

test('demo passes, in colour only where that is wanted', async () => {
  const runs = [{ CI: 'true' }, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map((env) =>
    cli(['demo', '--now', '20270308T0130'], { env }),
  );
  expect((await Promise.all(runs)).map(({ code, stdout }) => [code, stdout.includes('\u001b[')])).toEqual([
    [0, false],
    [0, true],
    [0, false],
  ]);
});

test('a config file gives the flags, and the command line wins', async () => {
  const path = scratch();
  const { url } = await otherPms(on('selectedCultureName', () => refusal(-7)));
  writeFileSync(path('known.txt'), '\uFEFF# until the next release\r\nculture.accepted\r\n');
  writeFileSync(
    path('check.yaml'),
    `url: ${url}\napiKey: wrong\nbooking-code: DUE002\nmodules: [basic]\nknownFailures: known.txt\njson: "-"\n`,
  );
  const { code, stdout } = await cli(['check', '--config', 'check.yaml', '--api-key', 'key'], { cwd: path() });
  expect([code, broken(JSON.parse(stdout))]).toMatchObject([0, [{ rule: 'culture.accepted', known: true }]]);

  writeFileSync(path('check.yaml'), 'bookingCod: X');
  expect(await cli(['check', url, '--config', path('check.yaml')])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"bookingCod" is not a flag'),
  });
});

test('rules lists them all, or explains one', async () => {
  expect((await cli(['rules'])).stdout).toMatch(/^check-out.mismatch +must +9.4/m);
  expect((await cli(['rules', 'payment.recorded'])).stdout).toMatch(
    /^payment.recorded \(must, guide section 6.6\)\n.*\n +Fix: /,
  );
  expect((await cli(['rules', 'nope'])).code).toBe(2);
});
