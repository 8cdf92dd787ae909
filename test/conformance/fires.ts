import { expect, test } from 'vitest';
import { parseJson } from '../../contract/json.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { start } from '../support/process.js';
import { broken, LONG, otherPms } from '../support/proxy.js';
import { SHARED_CODE } from './broken/rewrites.js';

function shownAt({ answer: { status, body } = { status: 0, body: '' } }, path) {
  const steps = path.match(/\w+/g) ?? [];
  const value = steps.reduce((parent, step) => parent?.[step], parseJson(body));
  // Ids and sums have changed since the check, so only the keys of an object are compared.
  const shown = value instanceof Object ? Object.keys(value) : value;
  return status && [status, steps.length > 0 ? shown : body.slice(0, 16)];
}

/** Its curl line gets the faulty reply again, unless the finding names the calls that must come first. */
async function expectReplay({ calls }, { curl, readBack, first = '', exchanges, path }) {
  const original = calls[exchanges.at(-1) - 1];
  const env = { ROOMMATIK_API_KEY: 'key', GUEST_SURNAME: original.fields.lastName ?? '' };
  const sent = calls.length;
  await start('sh', ['-c', [curl, readBack].filter(Boolean).join('\n')], { env }).ended;
  expect(calls.slice(sent).map(({ name }) => name)).toEqual(exchanges.map((number) => calls[number - 1].name));
  if (!/First|before|same time/.test(first)) expect(shownAt(calls.at(-1), path)).toEqual(shownAt(original, path));
}

const replayedKinds = new Set();

/** Starting a shell and curl is slow. Lines are of one kind if they differ only in the values that they send. */
function isNewKind({ calls }, { curl, readBack, exchanges }) {
  const requests = exchanges.map((number) => calls[number - 1]).map(({ name, key }) => `${name} ${key}`);
  const kind = [...requests, ...`${curl} ${readBack}`.match(/ --?[a-z]+|\$\w+|\w+=/gi)].join();
  return !replayedKinds.has(kind) && !!replayedKinds.add(kind);
}

async function expectRecheck(rewrite, options, { recheck, rule }) {
  const operations = [...recheck.matchAll(/--operation (\S+)/g)].map(([, name]) => name);
  const report = await (await otherPms(rewrite)).check({ ...options, operations });
  expect(
    broken(report).map((each) => each.rule),
    recheck,
  ).toContain(rule);
}

/** No finding names an operation outside `blames`, and some finding names an operation. */
function expectBlame(findings, blames) {
  const named = findings.flatMap(({ rule, operations }) => operations.map((operation) => ({ rule, operation })));
  const innocent = named.filter(({ operation }) => blames !== SHARED_CODE && !blames.includes(operation));
  expect(
    innocent.map(({ rule, operation }) => `${rule} names ${operation}`),
    `Only ${blames.join(', ')} may be named`,
  ).toEqual([]);
  expect(named).not.toEqual([]);
}

/** The rule fires once, at its level, on the right operation. There is no other failure. */
export function testEachFires(pmss) {
  for (const { rule: fired, asConsequenceOf, isOnlyFinding, fault, blames, rewrite, cause, options } of pmss) {
    test(`${fired}: ${fault}`, async () => {
      const id = asConsequenceOf ?? fired;
      const pms = await otherPms(rewrite);
      const report = await pms.check(options);
      const isMust = ruleList.find((rule) => rule.id === id).level === 'must';
      const findings = broken(report);
      const decisive = findings.filter(({ rule, status }) => isOnlyFinding || rule === id || status === 'fail');
      expect(
        decisive.map(({ rule, status }) => `${rule} ${status}`),
        findings
          .map(({ problem, operations, expected, actual }) => `${problem} ${operations}: ${expected}, ${actual}`)
          .join('\n'),
      ).toEqual([`${id} ${isMust ? 'fail' : 'warn'}`]);
      expect(report.verdict === 'fail').toBe(isMust);
      expect(decisive[0]).toMatchObject({
        curl: expect.stringMatching(/^curl /),
        section: expect.stringMatching(/^\d/),
      });
      if (asConsequenceOf) expect(decisive[0].consequences.map(({ rule }) => rule)).toContain(fired);
      if (cause) expect(`${decisive[0].problem} ${decisive[0].message} ${decisive[0].fix}`).toMatch(cause);
      expectBlame(findings, blames);
      if (LONG || isNewKind(pms, decisive[0])) await expectReplay(pms, decisive[0]);
      if (LONG) await expectRecheck(rewrite, options, decisive[0]);
    });
  }
}
