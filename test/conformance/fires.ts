import { expect, test } from 'vitest';
import { ruleList } from '../../src/conformance/rules/index.js';
import { broken, otherPms } from '../support/proxy.js';

/** The rule fires, once, at its level, and drags no other failure with it. */
export function testEachFires(pmss) {
  for (const [id, what, rewrite, cause, options] of pmss) {
    test(`${id}: ${what}`, async () => {
      const report = await (await otherPms(rewrite)).check(options);
      const isMust = ruleList.find((rule) => rule.id === id).level === 'must';
      const findings = broken(report);
      const decisive = findings.filter(({ rule, status }) => rule === id || status === 'fail');
      expect(
        decisive.map(({ rule, status }) => `${rule} ${status}`),
        findings.map(({ message }) => message).join('\n'),
      ).toEqual([`${id} ${isMust ? 'fail' : 'warn'}`]);
      expect(report.verdict === 'fail').toBe(isMust);
      expect(decisive[0]).toMatchObject({
        curl: expect.stringMatching(/^curl /),
        section: expect.stringMatching(/^\d/),
      });
      if (cause) expect(decisive[0].message).toMatch(cause);
    });
  }
}
