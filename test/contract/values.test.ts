import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays, daysBetween, isDay, isDocumentDay, isMoment } from '../../contract/dates.js';
import { fitsCurrency, toDecimal, toMinorUnits } from '../../contract/money.js';
import { operationList } from '../../contract/operations/index.js';
import { returnCodes } from '../../contract/return-codes.js';
import { fromMoment, toMoment } from '../../contract/zones.js';

test('there are 24 operations, no two on one method and path', () => {
  expect(new Set(operationList.map(({ method, path }) => method + path)).size).toBe(24);
});

test('dates are checked against the calendar', () => {
  expect(['20280229', '20000229', '20271231'].filter(isDay)).toHaveLength(3);
  expect(['20270229', '21000229', '20270431', '20271301', '20270100', '2027031', '2027-03-08'].filter(isDay)).toEqual(
    [],
  );
  expect(
    ['20222601T1700', '20270308T2400', '20270308T1260', '20270308 1200', '20270308T120000'].filter(isMoment),
  ).toEqual([]);
  expect(['19700000', '19700500', '99991231'].filter(isDocumentDay)).toHaveLength(3);
  expect(['19700015', '19701300', '19700230', '00000000'].filter(isDocumentDay)).toEqual([]);
});

test('adding days and counting them agree', () => {
  const agree = (days) =>
    isDay(addDays('20270308', days)) && daysBetween('20270308', addDays('20270308', days)) === days;
  fc.assert(fc.property(fc.integer({ min: -4000, max: 4000 }), agree), { seed: 1 });
});

test('a zone has summer time', () => {
  expect(toMoment(Date.parse('2027-07-01T22:30Z'), 'Europe/Madrid')).toBe('20270702T0030');
  expect(fromMoment('20270102T0030', 'Europe/Madrid').toISOString()).toBe('2027-01-01T23:30:00.000Z');
});

test('every amount survives the trip through JSON', () => {
  const survives = (amount, currency) => {
    const decimal = JSON.parse(JSON.stringify(toDecimal(amount, currency)));
    return fitsCurrency(decimal, currency) && toMinorUnits(decimal, currency) === amount;
  };
  fc.assert(fc.property(fc.nat(), fc.constantFrom('EUR', 'JPY', 'KWD'), survives), { seed: 1, numRuns: 1000 });
  expect(['EUR', 'JPY', 'KWD'].map((currency) => toMinorUnits(12, currency))).toEqual([1200, 12, 12_000]);
});

test("every refusal but the guide's four has a code of its own, from -100 down", () => {
  const ours = Object.values(returnCodes)
    .slice(4)
    .map(({ code }) => code);
  expect(new Set(ours).size).toBe(ours.length);
  expect(Math.max(...ours)).toBe(-100);
});
