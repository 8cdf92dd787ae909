// The ledger and the rules, fed with lists of exchanges and no socket.
import { expect, test } from 'vitest';
import { Analyzer } from '../../src/conformance/analyzer.js';
import { DONE, LOST, pay, REFUSED, read } from '../support/exchanges.js';
import { otherPms } from '../support/proxy.js';
import { recordRun } from '../support/recorded-run.js';
import { parts, pretends, withCode } from './broken/rewrites.js';

function findingsOf(judge) {
  judge.conclude();
  return judge.diagnose().map(({ rule, exchange, actual, count }) => [rule.id, exchange.number, actual, count]);
}

function judged(exchanges) {
  const judge = new Analyzer({ slowMs: 600_000 });
  judge.analyze(exchanges);
  return findingsOf(judge);
}

test('a recorded run gets the findings of the live one', async () => {
  const faults = [
    parts((type) => (type.cardPayment ? { ...type, genericPayment: null } : type)),
    pretends('extendStay', null),
    withCode('checkOut', -2, -1),
  ];
  const { url } = await otherPms((call) => faults.map((fault) => fault(call)).find(Boolean));
  const { analyzer: live, exchanges } = await recordRun(url);
  const findings = findingsOf(live);
  expect(findings.map(([id]) => id)).toEqual(['payment.all-parts', 'extension.departure', 'check-out.unknown-booking']);
  expect(judged(JSON.parse(JSON.stringify(exchanges)).reverse())).toEqual(findings);
});

test.each([
  ['an acknowledged payment shows', [pay(5, DONE, 3, 4), read(85, 5, 6)], []],
  ['it may not be missing', [pay(5, DONE, 3, 4), read(80, 5, 6)], ['payment.recorded']],
  ['a refused one may not show', [pay(5, REFUSED, 3, 4), read(85, 5, 6)], ['refusal.no-effect']],
  ['one with no reply may show', [pay(5, LOST, 3, 4), read(85, 5, 6)], []],
  ['or may not', [pay(5, LOST, 3, 4), read(80, 5, 6)], []],
  ['or may land late', [pay(5, LOST, 3, 4), read(80, 5, 6), read(85, 7, 8)], []],
  ['but not with another amount', [pay(5, LOST, 3, 4), read(90, 5, 6)], ['payment.recorded']],
  ['a read that overlaps it may show the state before', [pay(5, DONE, 3, 6), read(80, 4, 7), read(85, 8, 9)], []],
  ['or the state after', [pay(5, DONE, 3, 6), read(85, 4, 5), read(85, 8, 9)], []],
  ['of two at once both count', [pay(5, DONE, 3, 6), pay(7, DONE, 4, 5), read(87, 7, 8)], ['payment.recorded']],
  [
    'one fault is one finding',
    [pay(5, DONE, 3, 4), read(80, 5, 6), pay(7, DONE, 7, 8), read(87, 9, 10)],
    ['payment.recorded'],
  ],
])('%s', (_name, exchanges, rules) => {
  expect(judged([read(80, 1, 2), ...exchanges]).map(([id, , , count]) => [id, count])).toEqual(
    rules.map((id) => [id, 1]),
  );
});
