import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { CLI, start } from '../support/process.js';
import { broken, on, otherPms, refusal } from '../support/proxy.js';

const statuses = async (hotel) =>
  (await hotel.rows('stays')).filter(({ code }) => /DUE002|MULTI3/.test(code)).map(({ status }) => status);
const NOT_CHECKED_IN = ['Confirmed', 'Confirmed', 'Confirmed'];
const isReal = ({ fields }) => fields.reservationId === 'DUE002' && fields.roomId === '1202';

test('only the named bookings and its own walk-ins are touched, lightly, and all is listed', async () => {
  const { hotel, check } = await otherPms();
  const others = (await hotel.rows('bookings'))
    .map(({ code }) => code)
    .filter((code) => !/DUE002|MULTI3|FAMILY4/.test(code));
  const read = () => Promise.all(others.map(hotel.booking));
  const before = await read();
  const { leftBehind } = await check();
  expect([await read(), await statuses(hotel)]).toEqual([before, NOT_CHECKED_IN]);
  expect(await hotel.room('DUE002')).toMatchObject({
    deposit: 83.1,
    extrasPrice: 0,
    departureDateTime: '20270310T1200',
  });
  const made = (await hotel.rows('stays')).filter(({ code }) => code.length === 10);
  expect(made.map(({ status }) => status)).toEqual(['CheckOut', 'CheckOut']);
  for (const words of ['DUE002: payments of 3.10 EUR', ...made.map(({ code }) => code)])
    expect(leftBehind.join('\n')).toContain(words);
});

test('--read-only sends only GET, changes nothing, and is incomplete', async () => {
  const { hotel, check, calls } = await otherPms();
  const before = await hotel.state();
  const report = await check({ readOnly: true });
  expect([report.verdict, broken(report), report.leftBehind]).toEqual(['incomplete', [], []]);
  expect([[...new Set(calls.map(({ request }) => request.method))], await hotel.state()]).toEqual([['GET'], before]);
});

const appliedAndLost = async (call) => {
  if (!isReal(call)) return undefined;
  await call.forward();
  call.response.destroy();
  return refusal(-1);
};

test('a payment whose reply is lost is not sent again', async () => {
  const { check, calls } = await otherPms(on('addPayment', appliedAndLost));
  expect(broken(await check({ modules: ['basic'] }))).toMatchObject([{ rule: 'wire.answers' }]);
  const sent = calls.filter((call) => call.name === 'addPayment' && isReal(call)).map(({ body }) => body);
  expect(sent).toEqual([...new Set(sent)]);
});

test.each([
  ['the reply to CheckIn is lost', on('checkIn', appliedAndLost)],
  [
    'Reservation crashes once a room is checked in',
    on('reservation', async ({ forward }) =>
      JSON.stringify(await forward()).includes('"CheckIn"') ? { status: 500, raw: '' } : undefined,
    ),
  ],
])('the clean-up cancels the check-ins when %s', async (_name, rewrite) => {
  const { hotel, check } = await otherPms(rewrite);
  expect([(await check({ modules: ['basic'] })).verdict, await statuses(hotel)]).toEqual(['fail', NOT_CHECKED_IN]);
});

test('the report names a booking that the clean-up cannot restore', async () => {
  const { leftBehind } = await (await otherPms(on('cancelCheckIn', () => refusal(-9)))).check({ modules: ['basic'] });
  expect(leftBehind).toContainEqual(expect.stringMatching(/DUE002: room 1202 MAY STILL BE CHECKED IN/));
});

test('Ctrl-C in the middle of a check-in hands the booking back', async () => {
  const pms = await otherPms(
    on('checkIn', async (call) => {
      if (!isReal(call)) return;
      run.child.kill('SIGINT');
      await run.printed(/Interrupted/);
    }),
  );
  const run = start(process.execPath, [CLI, 'check', pms.url, '--api-key', 'key', '--booking-code', 'DUE002']);
  expect(await run.ended).toMatchObject({ code: 3, stdout: expect.stringContaining('interrupted') });
  expect([pms.calls.some((call) => call.name === 'checkIn' && isReal(call)), await statuses(pms.hotel)]).toEqual([
    true,
    NOT_CHECKED_IN,
  ]);
});

test('a host that is not loopback needs a yes, before any connection', async () => {
  // The signal would stop the first request, should the guard ever fail.
  await expect(
    checkConformance({ url: 'http://pms.invalid', apiKey: 'k', signal: AbortSignal.abort() }),
  ).rejects.toThrow(/--yes/);
});

test('a booking cannot be both reusable and disposable', async () => {
  await expect((await otherPms()).check({ disposableCode: 'due002' })).rejects.toThrow(/must be a different booking/);
});
