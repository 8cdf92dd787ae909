import { expect, test } from 'vitest';
import { operationList, operations } from '../../contract/operations/index.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { nameForFlag } from '../../src/conformance/scope.js';
import { operationPage } from '../../src/explain/operation-page.js';
import { subjectNamed } from '../../src/explain/subject.js';
import { cli } from '../support/process.js';

test.each(operationList)('the page of $title has its route, fields, examples and rules', (operation) => {
  const page = operationPage(operation);
  expect(page).toContain(`${operation.title}: ${operation.method} ${operation.path}\n`);
  for (const field of Object.keys(operation.request.properties)) expect(page).toMatch(new RegExp(`^  ${field}  `, 'm'));
  const [, reply] = /^Example reply \(HTTP 200\)\n(.*?)\n\n/ms.exec(page);
  expect(JSON.parse(reply).result).toEqual(operation.example.result);
  expect(page).toMatch(/^What the kiosk expects afterwards\n {2}\S/m);
  for (const rule of ruleList.filter((each) => !each.operation || each.operation === operation.name))
    expect(page).toContain(rule.id);
  expect(page).not.toMatch(/undefined|\[object/);
  for (const name of [operation.title, nameForFlag(operation), operation.name])
    expect(subjectNamed(name, 'operation').operation).toBe(operation);
});

test('a name can mean an operation or a topic', () => {
  expect(subjectNamed('stay', 'operation').operation).toBe(operations.stay);
  expect(subjectNamed('CheckIn Cancel', 'topic').operation).toBe(operations.cancelCheckIn);
  for (const subject of [
    subjectNamed('stay', 'topic'),
    subjectNamed('check-in.*', 'operation'),
    subjectNamed('payment', 'operation'),
  ])
    expect(Object.keys(subject)).toEqual(['rules']);
  expect(() => subjectNamed('NewGest', 'operation')).toThrow('Did you mean NewGuest?');
  expect(() => subjectNamed('payment.nope', 'operation')).toThrow('No rule is called');
});

test.each([
  ['NewGuest', /^NewGuest: POST .*^ {4}loyaltyId +id +no /ms],
  ['payment.recorded', /^payment.recorded \(must/],
])('explain and rules print the same for %s', async (name, start) => {
  const [explained, listed] = await Promise.all([cli(['explain', name]), cli(['rules', name])]);
  expect(explained).toMatchObject({ code: 0, stdout: expect.stringMatching(start) });
  expect(listed).toEqual(explained);
});

test('the test bookings have dates, as a table and as JSON', async () => {
  const [page, json, wrong] = await Promise.all(
    [['20271231'], ['20271231', '--json'], ['20270230']].map((more) =>
      cli(['explain', 'bookings', '--today', ...more]),
    ),
  );
  expect(page.stdout).toMatch(/Departure +20280102 +20280102 +20280102 +20271231\n/);
  expect(JSON.parse(json.stdout)).toMatchObject({
    multiRoomCode: { arrival: '20271231', rooms: 2, checkedIn: false },
    departingCode: { arrival: '20271229', departure: '20271231', checkedIn: true },
  });
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('a real date') });
});
