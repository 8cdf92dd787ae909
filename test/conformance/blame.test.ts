// One fault gives one finding, on the operation that needs the fix. Two faults give two.
import { describe, expect, test } from 'vitest';
import { broken, on, otherPms, refusal, results } from '../support/proxy.js';
import {
  blame,
  cached,
  cancelDeletesPayments,
  dropsEqualAmounts,
  optionExtends,
  prepaid,
  queued,
} from './broken/blame.js';
import { guestAs, oneBooking, parts, pretends, set, withCode } from './broken/rewrites.js';
import { testEachFires } from './fires.js';

testEachFires(blame.map((row) => ({ ...row, isOnlyFinding: true })));

const staleAfterPayment = cached('reservation', ['addPayment']);

test('the consequences of a stale read are listed, and their operations do not fail', async () => {
  const report = await (await otherPms(staleAfterPayment)).check();
  expect(broken(report)[0].consequences).toContainEqual(expect.objectContaining({ rule: 'payment.recorded' }));
  expect(report.results.find(({ rule }) => rule === 'payment.recorded')).toMatchObject({
    status: 'not-run',
    consequenceOf: 'read.current',
  });
  expect(report.operations.filter(({ status }) => status === 'fails')).toMatchObject([{ operation: 'Reservation' }]);
  expect(report.next).toMatch(/^Fix Reservation/);
});

test.each([
  [{ only: ['payment.recorded'] }, 'fail'],
  [{ operations: ['AddPayment'] }, 'fail'],
  [{ knownFailures: ['read.current'] }, 'pass'],
  // This file was written when each symptom was a finding.
  [
    { knownFailures: ['payment.recorded AddPayment', 'effect.only-own', 'refusal.no-effect', 'stay.follows-money'] },
    'pass',
  ],
])('a stale read with %o gets %s', async (options, verdict) => {
  expect((await (await otherPms(staleAfterPayment)).check({ ...oneBooking, ...options })).verdict).toBe(verdict);
});

test('a late write is reported with its delay, and the run goes on', async () => {
  const report = await (await otherPms(queued('addPayment', true, 60))).check({ ...oneBooking, lateReadMs: 20_000 });
  const statusOf = (id) => report.results.find(({ rule }) => rule === id).status;
  expect([broken(report)[0].delayMs > 0, statusOf('check-out.ends-stay')]).toEqual([true, 'pass']);
});

test('a lost write costs one wait, and is confirmed by the reads that missed it again', async () => {
  const pms = await otherPms(pretends('addPayment', true));
  const report = await pms.check({ ...oneBooking, modules: ['basic'], only: ['payment'], lateReadMs: 100 });
  expect(broken(report)).toMatchObject([{ rule: 'payment.recorded', certainty: 'confirmed', delayMs: undefined }]);
  const names = pms.calls.map(({ name, fields }) => (fields.reservationId === 'DUE002' ? name : name?.[0])).join(' ');
  expect(names.match(/addPayment r r r/g)).toHaveLength(1);
});

test('an extension that a company pays at once passes, and an extra that it pays is a warning', async () => {
  const extension = await (await otherPms(prepaid('extendStay'))).check();
  expect([extension.verdict, broken(extension)]).toEqual(['pass', []]);
  const extra = await (await otherPms(prepaid('upselling'))).check(oneBooking);
  expect([extra.verdict, broken(extra)]).toMatchObject(['pass', [{ operations: ['Upselling'] }]]);
});

describe('a second fault is not hidden behind the first', () => {
  const faults = {
    stale: ['Reservation', staleAfterPayment],
    deletes: ['Cancel CheckIn', cancelDeletesPayments],
    extends: ['ExtendStayOption', optionExtends],
    equalAmounts: ['AddPayment', dropsEqualAmounts],
    noCash: [
      'AddPayment',
      parts((type) => (type.cashPayment?.amount === 1.13 ? { cashPayment: { amount: 2.26 } } : type)),
    ],
    noExtras: ['Upselling', pretends('upselling', null)],
    accents: ['NewGuest', guestAs(({ firstName }) => ({ firstName: firstName.replace(/[^ -~]/g, '?') }))],
    noGuestsInStay: ['Stay', results('stay', (stay) => set(stay, { guests: [] }))],
    refusesExtras: ['Upselling', on('upselling', () => refusal(-9))],
    wrongCode: ['CheckOut', withCode('checkOut', -2, -1)],
  };

  /** The first fault stands in front of the second. */
  const both = (outer, inner) => async (call) => {
    const forward = async (changes = {}) => {
      const changed = {
        ...call,
        fields: { ...call.fields, ...changes },
        forward: (more) => call.forward({ ...changes, ...more }),
      };
      return (await inner(changed)) ?? changed.forward();
    };
    return (await outer({ ...call, forward })) ?? forward();
  };

  test.each([
    ['stale', 'deletes'],
    ['stale', 'noCash'],
    ['stale', 'refusesExtras'],
    ['stale', 'noGuestsInStay'],
    ['deletes', 'equalAmounts'],
    ['extends', 'noExtras'],
    ['accents', 'noGuestsInStay'],
    ['equalAmounts', 'wrongCode'],
  ])('%s and %s', async (...names) => {
    const [[first, outer], [second, inner]] = names.map((name) => faults[name]);
    const findings = broken(await (await otherPms(both(outer, inner))).check(oneBooking));
    expect(
      [...new Set(findings.flatMap(({ operations }) => operations))].sort(),
      findings.map(({ problem }) => problem).join('\n'),
    ).toEqual([first, second].sort());
  });
});
