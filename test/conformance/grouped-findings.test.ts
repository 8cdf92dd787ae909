// From findings to a report, with made-up findings and no server.
import picocolors from 'picocolors';
import { describe, expect, test } from 'vitest';
import { operations } from '../../contract/operations/index.js';
import { Analyzer } from '../../src/conformance/analyzer.js';
import { htmlReport } from '../../src/conformance/reports/html.js';
import { junitReport } from '../../src/conformance/reports/junit.js';
import { isStale } from '../../src/conformance/reports/known-failures.js';
import { terminalReport } from '../../src/conformance/reports/terminal.js';
import { verdictOf } from '../../src/conformance/reports/verdict.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { selectionOf } from '../../src/conformance/selection.js';
import { Redactor } from '../../src/transcript/redact.js';

const SECRET = 'a-secret-api-key';

const symptom = (id, operation, more = {}) => ({
  rule: ruleList.find((rule) => rule.id === id),
  seenIn: [operation],
  count: 1,
  exchange: { number: 7, operation, key: 'right', request: { method: 'GET', url: 'http://127.0.0.1/v2', headers: {} } },
  expected: '81.13',
  actual: '80.00',
  ...more,
});

const finding = (id, operation, more = {}) => ({
  ...symptom(id, operation),
  key: id,
  problem: 'The deposit did not change.',
  level: 'must',
  operations: [operation],
  fix: 'Store it.',
  consequences: [],
  certainty: 'confirmed',
  rooms: [],
  ...more,
});

/** The report of a run in which every operation worked and every rule was checked. */
async function reportOf(findings, { scope, modules = ['basic', 'stay'], traffic, ...options } = {}) {
  const analyzer = Object.assign(new Analyzer({ modules }), { wasChecked: () => true });
  for (const name of Object.keys(operations)) analyzer.ledger.capabilities.of(name).done = {};
  const verdict = verdictOf(findings, analyzer, {
    ...(await selectionOf(options)),
    redactor: new Redactor([SECRET], []),
    curlWords: [],
    notes: [],
    obstacleTo: () => undefined,
    scope: scope?.map((name) => operations[name]),
    traffic,
  });
  expect(analyzer.errors.describe(String)).toEqual([]);
  return { ...verdict, url: '', startedAt: '', milliseconds: 0, requests: 0, leftBehind: [], transcript: [] };
}

const resultOf = ({ results }, id) => results.find(({ rule }) => rule === id);
const failing = (report) => report.operations.filter(({ status }) => status === 'fails').map((each) => each.operation);

const lostPayment = finding('payment.recorded', 'addPayment', {
  consequences: [symptom('check-out.ends-stay', 'checkOut'), symptom('effect.keeps-details', 'newGuest')],
});

describe('results', () => {
  test.each([undefined, { requests: 1, calls: new Map(), kioskFindings: [] }])(
    'only the root cause fails, and its consequences name it (traffic: %o)',
    async (traffic) => {
      const report = await reportOf([lostPayment], { traffic });
      expect([report.verdict, failing(report)]).toEqual(['fail', ['AddPayment']]);
      expect(report.next).toBe('Fix AddPayment (payment.recorded). Store it.');
      expect(resultOf(report, 'payment.recorded').consequences[0]).toEqual({
        rule: 'check-out.ends-stay',
        operations: ['CheckOut'],
        count: 1,
        expected: '81.13',
        actual: '80.00',
        exchanges: [7],
      });
      expect(resultOf(report, 'check-out.ends-stay')).toMatchObject({
        status: 'not-run',
        consequenceOf: 'payment.recorded',
        message: expect.stringContaining('payment.recorded in AddPayment'),
      });
    },
  );

  test('the operation and the level come from the finding', async () => {
    const report = await reportOf([finding('effect.keeps-details', 'newGuest', { operations: ['stay'] })]);
    expect(resultOf(report, 'effect.keeps-details')).toMatchObject({
      status: 'fail',
      level: 'must',
      operation: 'Stay',
      module: 'stay',
      certainty: 'confirmed',
    });
  });

  test.each([
    [{ only: ['check-out'] }, 'fail'],
    [{ skip: ['payment'] }, 'fail'],
    [{ skip: ['payment', 'check-out', 'effect'] }, 'pass'],
    [{ scope: ['addPayment'] }, 'fail'],
    [{ scope: ['checkOut'] }, 'fail'],
    [{ scope: ['dateTime'] }, 'pass'],
  ])('with %o the verdict is %s', async (options, verdict) => {
    expect((await reportOf([lostPayment], options)).verdict).toBe(verdict);
  });

  test("a finding is reported even if its rule's module is left out", async () => {
    const { verdict, modules } = await reportOf([finding('stay.current', 'reservation')], { modules: ['basic'] });
    expect([verdict, modules[0].verdict, modules[3].verdict]).toEqual(['fail', 'fail', 'not-applicable']);
  });

  test('every format shows the consequences, the delay and the doubt, and no secret', async () => {
    const report = await reportOf([
      finding('payment.recorded', 'addPayment', {
        operations: ['addPayment', 'reservation'],
        certainty: 'undecided',
        delayMs: 412.3,
        problem: `It sent ${SECRET}.`,
        cause: `It echoes ${SECRET}.`,
        consequences: [symptom('check-out.ends-stay', 'checkOut', { actual: SECRET })],
      }),
    ]);
    expect(report.next).toMatch(/^Fix AddPayment or Reservation \(payment.recorded\). The operations disagree/);
    expect(JSON.stringify(report)).not.toContain(SECRET);
    for (const text of [
      terminalReport(picocolors.createColors(false), report),
      junitReport(report),
      htmlReport(report),
    ])
      expect(text).toMatch(/412 ms.*Undecided: AddPayment or Reservation.*check-out.ends-stay in CheckOut/s);
  });
});

describe('known failures', () => {
  const moved = finding('payment.recorded', 'addPayment', { operations: ['reservation'] });
  const minorRoot = { ...lostPayment, ...symptom('effect.keeps-details', 'checkIn'), operations: ['checkIn'] };
  const minorConsequence = { ...lostPayment, consequences: lostPayment.consequences.slice(1) };
  const inTwo = finding('wire.types', 'stay', { seenIn: ['stay', 'reservation'], operations: ['stay', 'reservation'] });
  const findings = { lostPayment, moved, minorRoot, minorConsequence, inTwo };

  test.each([
    ['lostPayment', ['payment.recorded'], 'pass'],
    ['lostPayment', ['payment.recorded AddPayment', 'check-out.ends-stay CheckOut'], 'pass'],
    ['lostPayment', ['check-out.ends-stay CheckOut'], 'pass'],
    ['lostPayment', ['effect.keeps-details'], 'fail'],
    ['lostPayment', ['payment.recorded', 'wire.dates'], 'fail'],
    ['moved', ['payment.recorded AddPayment'], 'pass'],
    ['moved', ['payment.recorded Reservation'], 'pass'],
    ['moved', ['payment.recorded CheckIn'], 'fail'],
    ['minorRoot', ['effect.keeps-details'], 'fail'],
    ['minorRoot', ['check-out.ends-stay'], 'pass'],
    ['minorConsequence', [], 'fail'],
    ['minorConsequence', ['effect.keeps-details'], 'fail'],
    ['inTwo', ['wire.types Stay'], 'fail'],
    ['inTwo', ['wire.types Stay', 'wire.types Reservation'], 'pass'],
  ])('%s with %j gets %s', async (name, knownFailures, verdict) => {
    expect((await reportOf([findings[name]], { knownFailures })).verdict).toBe(verdict);
  });

  test('a main rule that is a consequence does not make a narrowed run incomplete', async () => {
    const report = await reportOf([lostPayment], { knownFailures: ['check-out.ends-stay'], scope: ['checkOut'] });
    expect(report.verdict).toBe('pass');
  });

  test('a consequence that --skip leaves out needs no entry', async () => {
    const report = await reportOf([minorRoot], { knownFailures: ['effect.keeps-details'], skip: ['check-out'] });
    expect(report.verdict).toBe('pass');
  });

  const payment = { id: 'payment.recorded', comparesState: true };
  const effect = { id: 'effect.only-own', comparesState: true };
  const guest = { id: 'guest.listed', comparesState: true };
  const dates = { id: 'wire.dates' };

  test.each([
    ['a state rule, beside a late read', guest, { delayMs: 0 }, [], false],
    ['a state rule, beside consequences', guest, { consequences: [{ rule: effect }] }, [], false],
    ['a format rule, beside a late read', dates, { delayMs: 5 }, [], true],
    ['a follow-on rule, beside a listed state fault', effect, {}, [payment], false],
    ['a follow-on rule, beside an unlisted state fault', effect, {}, [], true],
    ['a follow-on rule, beside a listed format fault', effect, { rule: dates }, [dates], true],
    ['another state rule, beside a listed state fault', guest, {}, [payment], true],
  ])('staleness of %s', (_what, rule, more, listed, stale) => {
    const known = [rule, ...listed].map((each) => ({ rule: each }));
    expect(isStale(known[0], [{ rule: payment, consequences: [], ...more }], known)).toBe(stale);
  });
});
