import picocolors from 'picocolors';
import { expect, test } from 'vitest';
import { htmlReport } from '../../src/conformance/reports/html.js';
import { redactOwnText } from '../../src/conformance/reports/own-text.js';
import { terminalReport } from '../../src/conformance/reports/terminal.js';
import { Redactor } from '../../src/transcript/redact.js';
import { broken, on, otherPms } from '../support/proxy.js';

const ONE = { multiRoomCode: undefined, disposableCode: undefined, modules: ['basic'] };
const printed = (report, verbose = false) => terminalReport(picocolors.createColors(false), report, verbose);
const finding = (status, harm) => ({ rule: 'a.rule', status, harm, problem: `${status} ${harm}`, fix: 'Fix it.' });

test('a pass says what it does not prove, and findings are ordered by impact', async () => {
  const pms = await otherPms(on('touristTax', () => ({ status: 404, raw: '' })));
  const report = await pms.check({ ...ONE, name: 'Acme <PMS>' });
  expect(printed(report)).toContain('8 of 8 required Basic operations conform (optional: 0 of 1)');
  expect(printed(report)).toMatch(/Not tried without --deep: .*\nPASS: conforms\n/);
  expect(htmlReport(report)).toMatch(/<header class="pass">.*Acme &#60;PMS.*Standard, without --deep/s);

  const warnings = ['minor', 'other-guest', 'money'].map((harm) => finding('warn', harm));
  const warned = { ...report, results: warnings };
  expect(printed(warned)).toContain('PASS: conforms, with 3 warnings (1 can cost money, 1 can affect another guest)');
  expect(htmlReport(warned)).toMatch(/<header class="warn">.*1 can cost money/s);

  const failures = ['minor', 'wrong-data', 'money'].map((harm) => finding('fail', harm));
  const failed = { ...report, verdict: 'fail', results: [...warnings, ...failures] };
  expect(printed(failed).match(/(?<=^(FAIL|WARN) {2}).*/gm)).toEqual([
    'fail money',
    'fail wrong-data',
    'fail minor',
    'warn money',
    'warn other-guest',
    'warn minor (a.rule)',
  ]);
  expect([false, true].map((verbose) => printed(failed, verbose).match(/Fix it/g).length)).toEqual([5, 6]);
});

test('a finding starts with its problem, which stays readable when the API key is "key"', async () => {
  const pms = await otherPms(({ name, key, fields, send }) => (name && !key ? send(name, fields) : undefined));
  const [{ problem, message, impact, harm }] = broken(await pms.check(ONE));
  expect(problem).toContain('API-Key');
  expect([message.startsWith(problem), message.includes('REDACTED'), !!impact, !!harm]).toEqual([
    true,
    false,
    true,
    true,
  ]);
});

test.each([
  ['test', 'The test booking got "Bad key test".', 'The test booking got "Bad key REDACTED".'],
  ['key', 'A wrong key got "no \\" key here', 'A wrong key got "no \\" REDACTED here'],
  ['hunter', 'returnCode -1: Not hunter', 'returnCode -1: Not REDACTED'],
  ['key', 'returnCode -1 (Bad key here). Check --api-key.', 'returnCode -1 (Bad REDACTED here). Check --api-key.'],
  ['s3cret', 'It sent s3cret back.', 'It sent REDACTED back.'],
])('with the key %s, text from the PMS is still redacted', (key, text, expected) => {
  expect(redactOwnText(text, new Redactor([key], []))).toBe(expected);
});
