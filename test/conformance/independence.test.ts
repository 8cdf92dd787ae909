// The rules do not depend on each other. Recorded runs of broken PMSs are analyzed again with other lists of rules.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Analyzer } from '../../src/conformance/analyzer.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { otherPms } from '../support/proxy.js';
import { recordRun } from '../support/recorded-run.js';
import { cached, cancelDeletesPayments, optionExtends } from './broken/blame.js';
import { field, pretends, withCode } from './broken/rewrites.js';

const firstOf =
  (...faults) =>
  async (call) => {
    for (const fault of faults) {
      const reply = await fault(call);
      if (reply) return reply;
    }
  };

function analyzed(exchanges, rules) {
  const analyzer = new Analyzer({ slowMs: 600_000, rules });
  analyzer.analyze(exchanges);
  analyzer.conclude();
  expect(analyzer.errors.describe(String)).toEqual([]);
  return analyzer;
}

const symptomOf = ({ rule, exchange, count, expected, actual }) => [rule.id, exchange.number, count, expected, actual];

const reportOf = (analyzer) => ({
  findings: analyzer
    .diagnose()
    .map((each) => [...symptomOf(each), each.problem, each.operations, each.cause, each.consequences.map(symptomOf)]),
  checked: ruleList.filter((rule) => analyzer.wasChecked(rule)).map(({ id }) => id),
  notes: analyzer.notes(),
});

const violationsOf = (analyzer) =>
  analyzer
    .violations()
    .map(({ rule, call, ...rest }) => [...symptomOf({ ...rest, rule, exchange: call.exchange }), rest.suspects]);

test.each([
  [
    'a stale read and a lost extra',
    firstOf(cached('reservation', ['addPayment']), pretends('upselling', null), withCode('checkOut', -2, -1)),
  ],
  ['side effects', firstOf(optionExtends, pretends('newGuest', { guestId: 777 }), cancelDeletesPayments)],
  [
    'a lost check-in and wrong types',
    firstOf(pretends('checkIn', true), pretends('extendStay', null), field('deposit', String)),
  ],
])('with %s, neither the order of the rules nor a missing rule changes the others', async (_name, rewrite) => {
  const { exchanges } = await recordRun((await otherPms(rewrite)).url, { disposableCode: undefined });
  const whole = analyzed(exchanges, ruleList);
  const [report, violations] = [reportOf(whole), violationsOf(whole)];
  expect(report.findings.length).toBeGreaterThan(2);

  const orders = fc.sample(fc.shuffledSubarray([...ruleList], { minLength: ruleList.length }), {
    seed: 19,
    numRuns: 3,
  });
  for (const rules of [ruleList.toReversed(), ...orders]) expect(reportOf(analyzed(exchanges, rules))).toEqual(report);

  for (const removed of new Set(violations.map(([id]) => id))) {
    const others = ruleList.filter(({ id }) => id !== removed);
    expect(violationsOf(analyzed(exchanges, others))).toEqual(violations.filter(([id]) => id !== removed));
  }
  // The rules that found nothing here are removed all at once.
  const fired = ruleList.filter((rule) => violations.some(([id]) => id === rule.id));
  expect(violationsOf(analyzed(exchanges, fired))).toEqual(violations);
});
