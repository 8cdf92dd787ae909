import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { serveExample } from '../support/guesthouse.js';
import { hotelWith, switches } from '../support/house-rules.js';
import { cli } from '../support/process.js';
import { broken, LONG, on, otherPms, refusal, success } from '../support/proxy.js';

const seeds = Array.from({ length: LONG ? 50 : 1 }, (_seed, index) => index + 1);
const messages = (report) => broken(report).map(({ message }) => message);
const basic = { deep: true, modules: ['basic'], disposableCode: undefined };

test.each(seeds)('the guesthouse passes with no warning on seed %i', async (seed) => {
  const report = await checkConformance({
    url: await serveExample(),
    apiKey: 'key',
    bookingCode: 'SEA-1001',
    slowMs: 600_000,
    deep: true,
    seed,
  });
  expect([report.verdict, messages(report)]).toEqual(['pass', []]);
});

test.each(seeds)('a combination of house rules passes on seed %i', async (seed) => {
  const [names] = fc.sample(fc.subarray(Object.keys(switches), { minLength: 2 }), { seed, numRuns: 1, unbiased: true });
  const report = await (await hotelWith(names)).check({ deep: true, seed });
  expect(report.verdict, `${names}: ${messages(report)} ${report.next}`).toBe('pass');
});

test('with only the Basic module it still races, within four requests at once, and a seed replays', async () => {
  let [inFlight, most] = [0, 0];
  const counting = ({ forward }) => {
    most = Math.max(most, ++inFlight);
    return forward().finally(() => inFlight--);
  };
  const runs = [];
  for (const seed of [7, 7, 8]) {
    const pms = await otherPms(counting);
    const report = await pms.check({ ...basic, seed });
    expect([report.verdict, messages(report), report.seed]).toEqual(['pass', [], seed]);
    runs.push(report.transcript.map(({ operation }) => operation).join());
  }
  expect([most > 1, most <= 4, runs[0] === runs[1], runs[0] === runs[2]]).toEqual([true, true, true, false]);
});

test('a fault that only a random visit shows is shrunk to its shortest sequence', async () => {
  // No listed visit pays straight after a second check-in.
  const pms = await otherPms(
    on('addPayment checkIn cancelCheckIn newGuest selectedCultureName', ({ name, fields, memory }) => {
      const isDropped = name === 'addPayment' && memory.checkIns > 1;
      memory.checkIns = name === 'checkIn' && fields.reservationId === 'DUE002' ? (memory.checkIns ?? 0) + 1 : 0;
      return isDropped ? success(true) : undefined;
    }),
  );
  const seed = 11;
  const [{ rule, steps, recheck }] = broken(await pms.check({ ...basic, multiRoomCode: undefined, seed }));
  expect([rule, recheck]).toEqual(['payment.recorded', expect.stringContaining(`--deep --seed ${seed}`)]);
  expect(steps.map((line) => /v2\/basic\/(\w+)/.exec(line)[1])).toEqual([
    'CheckIn',
    'CheckIn',
    'AddPayment',
    'Reservation',
  ]);
});

test('a value that is refused is a note, and no finding', async () => {
  const report = await (
    await otherPms(on('newGuest', ({ body }) => (/[Ͱ-\uFFFF]{3}/.test(body) ? refusal(-9) : undefined)))
  ).check({ ...basic, operations: ['NewGuest'] });
  expect([report.verdict, messages(report), report.notes]).toEqual([
    'pass',
    [],
    expect.arrayContaining([expect.stringMatching(/refused.*Cyrillic/)]),
  ]);
});

test('it says what it will do, stops at its budget, and leaves nobody checked in', async () => {
  const { url, hotel, calls } = await otherPms();
  const inHouse = async () =>
    (await hotel.rows('stays'))
      .filter(({ status }) => status === 'CheckIn')
      .map(({ code }) => code)
      .sort();
  const before = await inHouse();
  const { code, stdout, stderr } = await cli([
    'check',
    url,
    '--api-key',
    'key',
    '--booking-code',
    'DUE002',
    '--deep',
    '--max-requests',
    '400',
  ]);
  expect([code, stderr, stdout]).toEqual([
    0,
    expect.stringContaining('up to 400 requests'),
    expect.stringContaining('--deep reached its limit'),
  ]);
  expect([calls.length < 470, await inHouse()]).toEqual([true, before]);
});
