// Our own HAR files say which key was sent, and why there was no reply, although they are redacted.
import { expect, test } from 'vitest';
import { harReport } from '../../src/conformance/reports/har.js';
import { readCapture } from '../../src/conformance/traffic/har-file.js';
import { on, otherPms } from '../support/proxy.js';

const facts = ({ key, failure }) => ({ key, failure });

test('keys and failures are read from fields, and from the comment only in a file of an earlier release', async () => {
  const undecodable = { status: 200, raw: 'not zipped', headers: { 'content-encoding': 'gzip' } };
  const pms = await otherPms(on('touristTax', () => undecodable));
  const report = await pms.check({ modules: ['basic'], multiRoomCode: undefined, disposableCode: undefined });
  const expected = report.transcript.map(facts);
  expect(new Set(expected.map(({ key }) => key))).toEqual(new Set(['right', 'wrong', 'none']));
  expect(expected.some(({ failure }) => failure)).toBe(true);

  for (const change of [
    { comment: undefined },
    { comment: 'Request 1: a wrong key: edited by hand' },
    { _keySent: undefined, _failure: undefined, _failureCode: undefined },
  ]) {
    const har = JSON.parse(harReport(report));
    for (const entry of har.log.entries) Object.assign(entry, change);
    expect((await readCapture(har)).exchanges.map(facts)).toEqual(expected);
  }
});
