// Each principle of diagnosis by itself, on short lists of exchanges and with no server.
import { describe, expect, test } from 'vitest';
import { Analyzer } from '../../src/conformance/analyzer.js';
import { diagnose } from '../../src/conformance/diagnosis/diagnose.js';
import { lateChange } from '../../src/conformance/diagnosis/principles/late-change.js';
import { oneWrite } from '../../src/conformance/diagnosis/principles/one-write.js';
import { provenSuspect } from '../../src/conformance/diagnosis/principles/proven-suspect.js';
import { unreliableRead } from '../../src/conformance/diagnosis/principles/unreliable-read.js';
import { wrongRead } from '../../src/conformance/diagnosis/principles/wrong-read.js';
import { hiddenState, wrongValue } from '../../src/conformance/diagnosis/principles/wrong-state.js';
import { card, cash, charge, example, inSequence, read, reservation, stay } from '../support/exchanges.js';

const WATCHED = { othersWrite: true };
const CHECKED_IN = { isAvailable: false, status: 'CheckIn' };
const inHouse = (fields = {}) => reservation({ room: CHECKED_IN, ...fields });

function analyzed(exchanges, options = {}) {
  const analyzer = new Analyzer(options);
  analyzer.analyze(inSequence(exchanges));
  expect(analyzer.errors.describe(String)).toEqual([]);
  return analyzer;
}

const findingsWith = (principles, exchanges) =>
  diagnose(analyzed(exchanges).violations(), new Set(), principles).findings;

/** For each finding: "rule: operations + the rules of its consequences". */
const summary = (findings) =>
  findings.map(({ rule, operations, consequences }) =>
    [`${rule.id}: ${operations.join(', ')}`, ...consequences.map((each) => each.rule.id)].join(' + '),
  );

const blame = (principles, exchanges) => summary(findingsWith(principles, exchanges));

describe('a late change', () => {
  const latePayment = [read(80), cash(5), read(80), read(80), read(85)];

  test('is one finding, with the time from the reply of the write to the reply that showed it', () => {
    expect(findingsWith([], latePayment)).toHaveLength(2);
    expect(blame([lateChange], latePayment)).toEqual(['read.current: addPayment, reservation + payment.recorded']);
    expect(findingsWith([lateChange], latePayment)[0].delayMs).toBe(30);
    expect(findingsWith([lateChange], [read(80), cash(5), read(80), read(85)])[0].delayMs).toBe(20);
  });

  test('is undecided if nothing shows whether the write or the read is late', () => {
    expect(analyzed(latePayment).diagnose()).toMatchObject([
      { certainty: 'undecided', operations: ['addPayment', 'reservation'] },
    ]);
  });

  test('blames the read, and not the next write, if it appears after that write', () => {
    const exchanges = [read(80), cash(5), read(80), example('checkIn'), inHouse({ deposit: 85 })];
    expect(blame([lateChange], exchanges)).toEqual(['read.current: reservation + payment.recorded']);
  });

  test('blames the write if both reads missed it', () => {
    const exchanges = [inHouse(), stay(), cash(5), inHouse(), stay(), inHouse({ deposit: 85 }), stay({ deposit: 85 })];
    expect(blame([lateChange], exchanges)).toEqual([expect.stringMatching(/^read.current: addPayment \+ /)]);
  });

  test('does not explain another write that never appears', () => {
    expect(blame([lateChange], [...latePayment, example('checkIn'), read(85), read(85)])).toEqual([
      'read.current: addPayment, reservation + payment.recorded',
      'check-in.unavailable: checkIn',
    ]);
  });

  test('does not explain a lost payment, if the read showed a later payment', () => {
    expect(blame([lateChange], [...latePayment, card(7), read(85), cash(11), read(96)])).toEqual([
      'read.current: addPayment, reservation + payment.recorded',
      'payment.recorded: addPayment',
    ]);
  });
});

describe('a wrong value', () => {
  const doubledPayment = [read(80), cash(5), read(90), example('checkIn')];

  test('explains a later change by the same difference', () => {
    const exchanges = [...doubledPayment, inHouse({ deposit: 85 })];
    expect(findingsWith([], exchanges)).toHaveLength(2);
    expect(blame([wrongValue], exchanges)).toEqual(['payment.recorded: addPayment + effect.only-own']);
  });

  test('does not explain a change by another amount', () => {
    expect(blame([wrongValue], [...doubledPayment, inHouse({ deposit: 83 })])).toEqual([
      'payment.recorded: addPayment',
      'effect.only-own: checkIn',
    ]);
  });
});

describe('a write that a read hides', () => {
  const withStay = (fields) => [inHouse(), cash(5), inHouse(), stay(fields), inHouse({ deposit: 85 })];

  test('explains why the two reads disagree at that time', () => {
    const exchanges = withStay({ deposit: 85 });
    expect(findingsWith([lateChange], exchanges)).toHaveLength(2);
    expect(blame([lateChange, hiddenState], exchanges)).toEqual([
      'read.current: addPayment, reservation + payment.recorded + stay.in-house',
    ]);
  });

  test('does not explain a disagreement about something else', () => {
    expect(blame([lateChange, hiddenState], withStay({ deposit: 85, roomTypeId: 9 }))).toEqual([
      'read.current: addPayment, reservation + payment.recorded + stay.in-house',
      'stay.current: stay, reservation',
    ]);
  });
});

describe('a wrong read', () => {
  const paymentShownAs = (deposit) => [inHouse(), stay(), cash(5), stay({ deposit }), inHouse()];

  test('is blamed if the other read shows the write', () => {
    expect(blame([], paymentShownAs(85))).toContain('payment.recorded: addPayment');
    expect(blame([wrongRead], paymentShownAs(85))).toContain('payment.recorded: reservation');
  });

  test('is not blamed if both reads miss the write', () => {
    expect(blame([wrongRead], paymentShownAs(80))).toEqual(['payment.recorded: addPayment']);
  });

  const twoLostWrites = [read(80), cash(5), read(80), charge(3), read(80)];

  test('is suspected if it misses three kinds of write', () => {
    const exchanges = [...twoLostWrites, example('checkIn'), read(80)];
    expect(findingsWith([], exchanges)).toHaveLength(3);
    expect(findingsWith([wrongRead], exchanges)).toMatchObject([
      { certainty: 'undecided', operations: ['reservation', 'addPayment', 'extraChargeToFolio', 'checkIn'] },
    ]);
  });

  test('is not suspected for two lost writes', () => {
    expect(blame([wrongRead], twoLostWrites)).toEqual([
      'payment.recorded: addPayment',
      'charge.posted: extraChargeToFolio',
    ]);
  });
});

describe('one write', () => {
  test('has one fault if none of its effects shows', () => {
    const exchanges = [inHouse(), stay(), example('extendStayOption'), example('extendStay'), inHouse()];
    expect(findingsWith([], exchanges)).toHaveLength(2);
    expect(blame([oneWrite], exchanges)).toEqual(['extension.departure: extendStay + charge.in-reservation']);
  });

  test('has two faults if it records a wrong amount and also changes something else', () => {
    expect(blame([oneWrite], [read(80), cash(5), reservation({ deposit: 90, numberOfAdults: 1 })])).toEqual([
      'effect.only-own: addPayment',
      'payment.recorded: addPayment',
    ]);
  });
});

test('a write that stays missing for much longer than the measured delay is a second fault', () => {
  const exchanges = [read(80), cash(5), read(80), read(85), card(7), ...Array.from({ length: 12 }, () => read(85))];
  expect(blame([lateChange], exchanges)).toEqual([
    'read.current: addPayment, reservation + payment.recorded',
    'payment.recorded: addPayment',
  ]);
});

describe('a read that is stale after several kinds of write', () => {
  const paidLate = [read(80), cash(5), read(80), read(85)];
  const charged = (fields) => reservation({ deposit: 85, extrasPrice: 3, ...fields });
  const chargedLate = [charge(3), read(85), charged({})];
  const oddChange = [card(1), charged({ deposit: 86, numberOfAdults: 1 })];

  test('explains what only that read shows', () => {
    const exchanges = [...paidLate, ...chargedLate, ...oddChange];
    expect(findingsWith([lateChange], exchanges)).toHaveLength(2);
    expect(findingsWith([lateChange, unreliableRead], exchanges)).toMatchObject([{ operations: ['reservation'] }]);
  });

  test('explains nothing else if it is stale after one kind only', () => {
    const exchanges = [...paidLate, card(1), reservation({ deposit: 86, numberOfAdults: 1 })];
    expect(findingsWith([lateChange, unreliableRead], exchanges)).toHaveLength(2);
  });
});

describe('a proven suspect', () => {
  const charged = (fields) => reservation({ extrasPrice: 3, ...fields });
  const afterTwoWrites = [read(80), charge(3), cash(5), charged({ deposit: 85, numberOfAdults: 1 })];

  test('explains an earlier violation that had several suspects', () => {
    const exchanges = [...afterTwoWrites, cash(7), charged({ deposit: 92, numberOfAdults: 3 })];
    expect(
      analyzed(exchanges)
        .violations()
        .map(({ suspects }) => suspects.length),
    ).toEqual([2, 1]);
    expect(findingsWith([provenSuspect], exchanges)).toMatchObject([
      { operations: ['addPayment'], certainty: 'confirmed', count: 2, experiments: [] },
    ]);
  });

  test('does not explain a violation about another topic, which stays undecided and asks for experiments', () => {
    const exchanges = [...afterTwoWrites, cash(7), charged({ deposit: 92, numberOfAdults: 1, boardTypeId: '4' })];
    const both = ['addPayment', 'extraChargeToFolio'];
    expect(findingsWith([provenSuspect], exchanges)).toMatchObject([
      { operations: both, certainty: 'undecided', experiments: both },
      { operations: ['addPayment'], certainty: 'confirmed' },
    ]);
  });
});

describe('the front desk', () => {
  test.each([
    ['a change with no call before it', [read(80), read(100)]],
    ['a payment with another amount on top', [read(80), cash(5), read(107)]],
  ])('may have made %s, but only in watched traffic', (_name, exchanges) => {
    const watched = analyzed(exchanges, WATCHED);
    expect(watched.diagnose()).toEqual([]);
    expect(watched.notes()).toEqual([expect.stringContaining('The front desk may have changed it.')]);
    expect(analyzed(exchanges).diagnose()).toHaveLength(1);
  });

  test.each([
    ['lost', 80],
    ['short', 82],
    ['doubled', 90],
  ])('does not explain a payment that is %s', (_name, deposit) => {
    const watched = analyzed([read(80), cash(5), reservation({ deposit, numberOfAdults: 1 })], WATCHED);
    expect(summary(watched.diagnose())).toEqual(['payment.recorded: addPayment']);
    expect(watched.notes()).toEqual([expect.stringContaining('numberOfAdults')]);
  });
});

describe('a cause', () => {
  const causesOf = (exchanges) =>
    analyzed(exchanges)
      .diagnose()
      .map(({ cause, count }) => [cause, count]);

  test('is withheld while two mistakes explain the violation', () => {
    expect(causesOf([read(80), cash(5), read(80)])).toEqual([[undefined, 1]]);
  });

  test('is named if a passed check rules out the other mistakes', () => {
    expect(causesOf([read(80), cash(5), read(80), card(7), read(87)])).toEqual([['cashPayment is dropped.', 1]]);
  });

  test('is named if it alone explains all the violations', () => {
    expect(causesOf([read(80), cash(5), read(90), card(7), read(104)])).toEqual([
      ['Every payment is recorded twice.', 2],
    ]);
  });

  test('that explains only one of two violations leaves a second finding', () => {
    expect(causesOf([read(80), cash(5), read(90), card(7), read(90)])).toEqual([
      [undefined, 1],
      [undefined, 1],
    ]);
  });
});

describe('a finding', () => {
  test('is only likely after one read has missed the write, and confirmed after two', () => {
    const missedOnce = [read(80), cash(5), read(80)];
    expect(analyzed(missedOnce, WATCHED).diagnose()).toMatchObject([{ certainty: 'likely' }]);
    expect(analyzed([...missedOnce, read(80)], WATCHED).diagnose()).toMatchObject([{ certainty: 'confirmed' }]);
  });

  test('takes the highest level of its symptoms', () => {
    // The balance is 122.60. The PMS first records only that much, and later the rest.
    const cappedPayment = [read(80), cash(130), read(202.6)];
    expect(analyzed(cappedPayment).diagnose()).toMatchObject([{ rule: { id: 'payment.credit' }, level: 'should' }]);
    expect(analyzed([...cappedPayment, example('checkIn'), inHouse({ deposit: 210 })]).diagnose()).toMatchObject([
      { rule: { id: 'payment.credit', level: 'should' }, level: 'must', consequences: [{ rule: { level: 'must' } }] },
    ]);
  });

  test('is still made if a principle throws, and the error is reported', () => {
    const exchanges = [read(80), cash(5), read(80), read(85)];
    const throws = () => {
      throw new Error('Broken principle.');
    };
    const analyzer = analyzed(exchanges, { principles: [lateChange, throws] });
    expect(summary(analyzer.diagnose())).toEqual(['payment.recorded: addPayment', 'read.current: addPayment']);
    expect(analyzer.errors.describe(String)).toEqual(['Internal error in the diagnosis: Broken principle.']);
  });

  test('counts 5,000 repeats of one fault in watched traffic, and keeps only a few of them', () => {
    const repeats = Array.from({ length: 5000 }, (_each, index) => [cash(5), read(90 + 10 * index)]);
    const analyzer = analyzed([read(80), ...repeats.flat()], WATCHED);
    expect(analyzer.violations().length).toBeLessThanOrEqual(24);
    const findings = analyzer.diagnose();
    expect(findings).toHaveLength(1);
    const symptoms = [findings[0], ...findings[0].consequences];
    expect(symptoms.reduce((total, { count }) => total + count, 0)).toBe(5000);
    expect(findings[0].exchange.number).toBe(2);
  });
});
