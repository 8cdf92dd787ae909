import { expect, test } from 'vitest';
import { operations } from '../../contract/operations/index.js';
import { statements } from '../../scripts/coverage.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { broken, on, otherPms, success, values } from '../support/proxy.js';
import { basic } from './broken/basic.js';
import { blame } from './broken/blame.js';
import { catalogue } from './broken/catalogue.js';
import { deep } from './broken/deep.js';
import { optional } from './broken/optional.js';
import { wire } from './broken/wire.js';

const without =
  (...modules) =>
  ({ name }) =>
    modules.includes(operations[name]?.module) ? { status: 404, raw: '' } : undefined;
const statusOf = ({ results }, id) => results.find(({ rule }) => rule === id).status;
const verdicts = ({ verdict, modules }) => [verdict, ...modules.map((each) => each.verdict)];
const dropsPayments = on('addPayment', ({ body }) => (/987650123|CHF|:-/.test(body) ? undefined : success(true)));

test('every rule has a broken PMS that fires it', () => {
  const fired = new Set([...wire, ...basic, ...optional, ...deep, ...catalogue, ...blame].map(({ rule }) => rule));
  expect(ruleList.map(({ id }) => id).filter((id) => !fired.has(id))).toEqual([]);
});

test("every rule comes from a statement of the guide, and every operation's section has one", () => {
  const cited = new Set(statements.flatMap(([, , covered]) => (Array.isArray(covered) ? covered : [])));
  expect([...cited].sort()).toEqual(ruleList.map(({ id }) => id).sort());
  expect(Object.values(operations).filter(({ section }) => !statements.some(([cites]) => cites === section))).toEqual(
    [],
  );
});

test('with no multi-room code the run passes and says so, and is incomplete under --strict', async () => {
  const pms = await otherPms();
  const report = await pms.check({ multiRoomCode: undefined, disposableCode: undefined });
  expect([report.verdict, statusOf(report, 'multi-room.check-in'), report.notes]).toEqual([
    'pass',
    'not-run',
    [expect.stringContaining('--multi-room-code')],
  ]);
  expect((await pms.check({ multiRoomCode: undefined, strict: true })).verdict).toBe('incomplete');
});

test.each([
  [{ bookingCode: undefined, multiRoomCode: undefined, disposableCode: undefined }, /Supply --booking-code/],
  [{ bookingCode: 'TYPO' }, /--booking-code/],
  [{ bookingCode: 'LATER8', multiRoomCode: undefined, disposableCode: undefined }, /arrives today/],
  [{ bookingCode: 'STAY05', multiRoomCode: undefined, disposableCode: undefined }, /not checked in/],
  [{ multiRoomCode: 'PAID01' }, /one room/],
])('with %o the run is incomplete, and says what to supply', async (options, reason) => {
  const pms = await otherPms();
  const report = await pms.check(options);
  expect([report.verdict, broken(report), report.modules[0].reasons.join(' ')]).toEqual([
    'incomplete',
    [],
    expect.stringMatching(reason),
  ]);
  expect((await pms.hotel.room('STAY05')).room.status).toBe('CheckIn');
});

test('with no walk-in module, the irreversible steps need a disposable booking', async () => {
  const pms = await otherPms(without('walk-in'));
  const report = await pms.check({ disposableCode: undefined });
  expect(verdicts(report)).toEqual(['incomplete', 'pass', 'not-applicable', 'incomplete', 'incomplete']);
  expect(report.modules[3].reasons).toEqual([expect.stringContaining('--disposable-code')]);
  expect(verdicts(await pms.check({ disposableCode: 'STAY05' }))).toEqual([
    'pass',
    'pass',
    'not-applicable',
    'pass',
    'pass',
  ]);
});

test('a declared module that is absent fails, and an undeclared one is never called', async () => {
  const pms = await otherPms(without('stay'));
  expect(verdicts(await pms.check({ modules: ['basic', 'stay'] }))).toEqual([
    'fail',
    'pass',
    'not-applicable',
    'not-applicable',
    'fail',
  ]);
  expect(pms.calls.filter(({ name }) => /walk-in|upselling/.test(operations[name]?.module))).toEqual([]);
});

test('one fault hides no other, and says where it recurs', async () => {
  const strings = values((key, value) => (key === 'deposit' ? String(value) : value));
  const report = await (await otherPms((call) => dropsPayments(call) ?? strings(call))).check();
  expect(broken(report)).toMatchObject([
    { rule: 'wire.types', operations: ['Reservation', 'Stay', 'Walk-in CheckIn'] },
    { rule: 'payment.recorded' },
  ]);
  expect(broken(report)[0].count).toBeGreaterThan(50);
  expect([statusOf(report, 'extension.charge'), statusOf(report, 'check-out.ends-stay')]).toEqual(['pass', 'not-run']);
});

test.each([
  [{ skip: ['payment'] }, 'pass'],
  [{ only: ['wire.*', 'auth.wrong-key'] }, 'pass'],
  [{ only: ['payment.recorded'] }, 'fail'],
  [{ knownFailures: ['payment.recorded'] }, 'pass'],
  [{ knownFailures: ['payment.recorded AddPayment'] }, 'pass'],
  [{ knownFailures: ['payment.recorded', 'wire.dates'] }, 'fail'],
])('a PMS that drops payments, with %o, gets %s', async (options, verdict) => {
  const report = await (await otherPms(dropsPayments)).check({ modules: ['basic'], ...options });
  expect([report.verdict, report.staleKnownFailures]).toEqual([verdict, options.knownFailures?.slice(1) ?? []]);
});

test('a misspelt rule is refused before anything is sent', async () => {
  const pms = await otherPms();
  await expect(pms.check({ skip: ['paymnet'] })).rejects.toThrow(/No rule is called "paymnet"/);
  expect(pms.calls).toEqual([]);
});
