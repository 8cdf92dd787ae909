import { expect, test } from 'vitest';
import { broken, otherPms } from '../support/proxy.js';

test.each(['20270308T1645', '20270308T0130', '20270328T0559', '20271231T2359'])(
  'the reference passes at %s with no warning, twice',
  async (now) => {
    const pms = await otherPms(undefined, { now });
    for (const _run of [1, 2]) {
      const report = await pms.check({ strict: true });
      expect([report.verdict, broken(report), report.results.filter(({ status }) => status === 'not-run')]).toEqual([
        'pass',
        [],
        [],
      ]);
    }
  },
);
