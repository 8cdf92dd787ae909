import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { openHotel } from '../support/hotel.js';
import { broken, CODES, LONG } from '../support/proxy.js';

test.each(['20270308T1645', '20270308T0130', '20270328T0559', '20271231T2359'])(
  'the reference passes at %s with no warning, twice',
  async (now) => {
    const { url } = await openHotel({ now });
    for (const _run of [1, 2]) {
      const report = await checkConformance({ url, apiKey: 'key', ...CODES, strict: true, slowMs: 600_000 });
      expect([report.verdict, broken(report), report.results.filter(({ status }) => status === 'not-run')]).toEqual([
        'pass',
        [],
        [],
      ]);
    }
  },
);

test.each(Array.from({ length: LONG ? 50 : 1 }, (_seed, index) => index + 1))(
  'it passes --deep on seed %i with no warning, and only the named bookings are touched',
  async (seed) => {
    const hotel = await openHotel({ now: ['20270308T1645', '20270328T0130', '20271231T2359'][seed % 3] });
    const others = (await hotel.rows('bookings'))
      .map(({ code }) => code)
      .filter((code) => !Object.values(CODES).includes(code));
    const read = () => Promise.all(others.map(hotel.booking));
    const before = await read();
    const options = { url: hotel.url, apiKey: 'key', ...CODES, strict: true, slowMs: 600_000 };
    const report = await checkConformance({ ...options, deep: true, seed });
    expect([report.verdict, broken(report), await read()]).toEqual(['pass', [], before]);
    expect(report.leftBehind.join()).not.toMatch(/STILL/);
    expect((await checkConformance(options)).verdict).toBe('pass');
  },
);
