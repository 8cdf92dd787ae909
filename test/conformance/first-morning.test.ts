// A vendor builds a PMS one operation at a time, with the mistakes that PHP invites.
import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { junitReport } from '../../src/conformance/reports/junit.js';
import { booked, smallHotel } from '../support/hotel.js';
import { cli, start } from '../support/process.js';
import { broken, components, on, otherPms, refusal, replies, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { field, parts, set } from './broken/rewrites.js';

const WARNING =
  '<br />\n<b>Warning</b>:  Undefined array key "board" in <b>/var/www/pms.php</b> on line <b>41</b><br />\n';
const printing = (before, after = () => '') =>
  replies((reply, call) => ({ ...reply, raw: before(call) + JSON.stringify(reply.json) + after(call) }));
const built = (names, mistake?) => (call) =>
  names.split(' ').includes(call.name) ? mistake?.(call) : { status: 404, raw: '<h1>Not Found</h1>' };
const run = ({ url }, ...flags) => cli(['check', url, '--api-key', 'key', '--booking-code', 'DUE002', ...flags]);
const ONE = { multiRoomCode: undefined, disposableCode: undefined };

const TWO = 'dateTime reservation';
const FOUR = `${TWO} newGuest bookingFormId`;
const SEVEN = `${FOUR} addPayment checkIn cancelCheckIn`;

test('at each of six stages the count rises, and the next step is the right one', async () => {
  const stages = [
    [
      built(
        TWO,
        on(
          'reservation',
          printing(() => WARNING),
        ),
      ),
      1,
      /Fix Reservation .*PHP prints its warnings/,
    ],
    [built(TWO), 2, /Build NewGuest: POST \/v2\/basic\/NewGuest.* run: node \S+ explain NewGuest$/],
    [built(FOUR), 4, /Build AddPayment/],
    [
      built(
        SEVEN,
        parts((type) => ({ ...type, cardPayment: null, cashPayment: type.cashPayment ?? { amount: 0.01 } })),
      ),
      6,
      /Fix AddPayment/,
    ],
    [built(`${SEVEN} touristTax`), 7, /Build SelectedCultureName/],
    [built(`${SEVEN} selectedCultureName`), 8, /Nothing is required. The Walk-in module is optional/],
  ];
  for (const [rewrite, count, next] of stages) {
    const { stdout, code } = await run(await otherPms(rewrite));
    expect(stdout).toContain(`${count} of 8 required Basic operations conform`);
    expect(stdout.match(/^Next: .*/gm)).toEqual([expect.stringMatching(next)]);
    expect(stdout).toContain('Optional modules that are absent: Walk-in, Upselling, Stay');
    expect([code, stdout.split('\n').length < 50]).toEqual([count === 8 ? 0 : 1, true]);
    expect(stdout).toMatch(new RegExp(`^${stdout.match(/^FAIL {2}/gm)?.length ?? 0} failures?,`, 'm'));
  }
});

test('a pass fits in 40 lines, and --verbose adds the steps and the rules that did not run', async () => {
  const pms = await otherPms();
  const [plain, verbose] = [await run(pms), await run(pms, '--verbose')];
  expect([plain.code, plain.stdout.split('\n').length < 40]).toEqual([0, true]);
  for (const words of ['ok   Register a guest', 'multi-room.check-in'])
    expect([plain.stdout.includes(words), verbose.stdout.includes(words)]).toEqual([false, true]);
});

test('--operation sends only what it needs, and its verdict says what it covered', async () => {
  const pms = await otherPms(on('addPayment', () => success(true)));
  const { code, stdout } = await run(pms, '--operation', 'newguest', '--operation', 'DATETIME');
  expect([code, stdout]).toEqual([0, expect.stringContaining('PASS: no failure in DateTime, NewGuest;')]);
  expect(stdout).not.toMatch(/conform/);
  expect(new Set(pms.calls.map(({ name }) => name))).toEqual(
    new Set(['dateTime', 'reservation', 'newGuest', undefined]),
  );
  expect(await run(pms, '--only', 'check-in')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('PASS: no failure in the rules check-in;'),
  });
});

test.each(operationList.map(({ title }) => title))('--operation %s is enough to judge it', async (title) => {
  const report = await (await otherPms()).check({ operations: [title] });
  expect([report.verdict, report.operations]).toMatchObject(['pass', [{ operation: title, status: 'conforms' }]]);
  expect(report.leftBehind.join()).not.toMatch(/Walk-in [^.]*STILL/);
});

test.each([
  ['AddPaymnet', 'AddPayment'],
  ['walkin', 'Walk-in CheckIn'],
  ['Reservations', 'Reservation'],
])('--operation %s suggests %s', async (typed, meant) => {
  const pms = await otherPms();
  await expect(pms.check({ operations: [typed] })).rejects.toThrow(`Did you mean ${meant}?`);
  expect(pms.calls).toEqual([]);
});

test('a finding ends with a command that finds it again', async () => {
  const pms = await otherPms(
    on(
      'cancelCheckIn',
      replies(({ json }) => set(json, { result: true })),
    ),
  );
  const [, command] = /^ {2}check again +node \S+cli\.js (.*)\n\n/m.exec((await run(pms, '--modules', 'basic')).stdout);
  const again = await start('sh', ['-c', `node dist/cli.js ${command}`], { env: { ROOMMATIK_API_KEY: 'key' } }).ended;
  expect(again).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/wire.result[\s\S]*failures in Cancel CheckIn/),
  });
});

test('text around every reply is one finding for each side, with nothing private in it', async () => {
  const dump = ({ fields, key }) =>
    `Array\n(\n    [dni] => X9911223Q\n    [key] => ${key}\n)\nsaving ${fields.guest?.lastName1}`;
  const path = scratch();
  const { stdout } = await run(
    await otherPms(printing(() => WARNING, dump)),
    '--modules',
    'basic',
    '--har',
    path('har'),
  );
  expect(stdout.match(/^ {2}actual .*/gm)).toEqual([
    expect.stringContaining(
      'text before the JSON: Warning: Undefined array REDACTED "board" in /var/www/pms.php on line 41',
    ),
    expect.stringContaining('text after the JSON: Array ( [dni] =>…'),
  ]);
  expect(stdout + readFileSync(path('har'), 'utf8')).not.toMatch(/X9911223Q|Peñá|Rodríguez/);
});

test('the envelope behind a warning is still judged, and its lines are shown', async () => {
  const emptied = components(({ room }) => set(room, { roomType: [] }));
  const pms = await otherPms(async (call) => {
    const reply = await emptied(call);
    return reply && { ...reply, raw: WARNING + JSON.stringify(reply.json) };
  });
  const [, finding] = broken(await pms.check({ ...ONE, modules: ['basic'] }));
  expect(finding).toMatchObject({
    actual: 'an empty array',
    problem: expect.stringContaining('roomType'),
    excerpt: expect.stringMatching(/"status": "Confirmed"\n> +"roomType": \[\]/),
  });
});

test('one wrong type is one failing step, and one failing operation', async () => {
  const pms = await otherPms(on('reservation', field('deposit', String)));
  const steps = [];
  const { operations } = await pms.check({ modules: ['basic'], onStep: ({ outcome }) => steps.push(outcome) });
  expect(steps.filter((outcome) => outcome === 'fail')).toHaveLength(1);
  expect(operations.filter(({ status }) => status === 'fails')).toMatchObject([{ operation: 'Reservation' }]);
});

test('a booking that arrived five days ago is tried, and its refusal names both dates', async () => {
  const file = smallHotel({ bookings: [booked('OLD', 'A', { arrival: 'today-5', nights: 7, adults: 2 })] });
  const options = { ...ONE, bookingCode: 'OLD', modules: ['basic'] };
  expect((await (await otherPms(undefined, { file })).check(options)).verdict).toBe('pass');
  const report = await (
    await otherPms(
      on('checkIn', () => refusal(-9)),
      { file },
    )
  ).check(options);
  expect([report.verdict, broken(report), report.next]).toEqual([
    'incomplete',
    [],
    expect.stringMatching(/2027-03-03.*2027-03-08/),
  ]);
});

test.each([
  ['STAY05', /already checked in.*2027-03-07/],
  ['LATER8', /arrives later.*2027-03-15.*2027-03-08/],
])('the unfit booking %s gets no write', async (bookingCode, reason) => {
  const pms = await otherPms();
  const report = await pms.check({ bookingCode, modules: ['basic'] });
  expect([report.verdict, report.next]).toEqual(['incomplete', expect.stringMatching(reason)]);
  expect(pms.calls.filter(({ body }) => body.includes(bookingCode))).toEqual([]);
});

test('what was never acknowledged is not left behind, and a probe that was accepted is', async () => {
  const { leftBehind, results } = await (await otherPms(built(TWO))).check();
  expect([leftBehind, results.find(({ status }) => status === 'fail').fix]).toEqual([
    [],
    expect.stringContaining('The Basic module is required'),
  ]);
  const eager = await (
    await otherPms(
      built(
        `${TWO} addPayment`,
        on('addPayment', () => success(true)),
      ),
    )
  ).check(ONE);
  expect(eager.leftBehind).toContainEqual(expect.stringMatching(/AddPayment in request \d/));
});

test('a reusable booking is not checked in while there is no way to cancel', async () => {
  const { check, hotel } = await otherPms(built(`${FOUR} addPayment checkIn`));
  const { next } = await check(ONE);
  expect([next, (await hotel.room('DUE002')).room.status]).toEqual([
    expect.stringMatching(/^Build Cancel/),
    'Confirmed',
  ]);
});

test('the curl line for a surname in capitals sends it in capitals, and says whose it is', async () => {
  const pms = await otherPms(
    on('reservation', ({ fields }) => (/^RODR/.test(fields.lastName) ? success(null) : undefined)),
  );
  const [{ curl, first }] = broken(await pms.check({ ...ONE, modules: ['basic'] }));
  expect(first).toMatch(/GUEST_SURNAME to the lastName1 of .* DUE002/);
  const env = { ROOMMATIK_API_KEY: 'key', GUEST_SURNAME: 'Rodríguez' };
  expect(JSON.parse((await start('sh', ['-c', curl], { env }).ended).stdout).result).toBeNull();
});

test('JUnit cases have names of their own, and texts that stand alone', async () => {
  const pms = await otherPms(components((each) => set(each, { extrasPrice: undefined, currency: undefined })));
  const xml = junitReport(await pms.check({ ...ONE, modules: ['basic'] }));
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(xml);
  const cases = testsuites.testsuite.flatMap(({ testcase }) => testcase);
  expect(new Set(cases.map(({ name }) => name)).size).toBe(cases.length);
  expect(cases.flatMap(({ failure }) => failure?.['#text'] ?? [])).toEqual(
    Array(2).fill(expect.stringMatching(/^wire.fields: .*Reservation[\s\S]*actual: nothing/)),
  );
});
