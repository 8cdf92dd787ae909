// One visit gives the same findings, whichever tool saved it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { harReport } from '../../src/conformance/reports/har.js';
import { readCapture } from '../../src/conformance/traffic/har-file.js';
import { judgeTraffic } from '../../src/index.js';
import { kioskAt } from '../support/hotel.js';
import { broken, on, otherPms, success } from '../support/proxy.js';
import { visit } from '../support/watch.js';

const START = Date.parse('2027-03-08T15:45:00.123Z');
const iso = (instant) => new Date(instant).toISOString();
const latin1 = (text) => Buffer.from(text).toString('latin1');
const bodiesOf = ({ request, response }) => [request.postData ?? [], response.content].flat();

/** A visit without redaction, as an exact tool saves it. */
async function record(rewrite?) {
  const entries = [];
  const pms = await otherPms(rewrite);
  const send = globalThis.fetch;
  const recording = async (url, init) => {
    const reply = await send(url, init);
    if (!String(url).startsWith(pms.url)) return reply;
    const text = await reply.clone().text();
    entries.push({
      startedDateTime: iso(START + entries.length * 137),
      time: 90,
      timings: { send: 0, wait: 90, receive: 0 },
      request: {
        method: init.method,
        url: String(url),
        headers: [{ name: 'API-Key', value: 'key' }],
        queryString: [...new URL(url).searchParams].map(([name, value]) => ({ name, value })),
        ...(init.body && { bodySize: Buffer.byteLength(init.body), postData: { text: init.body } }),
      },
      response: { status: reply.status, headers: [], content: { size: Buffer.byteLength(text), text } },
    });
    return reply;
  };
  globalThis.fetch = recording;
  try {
    await visit(kioskAt(pms.url));
  } finally {
    globalThis.fetch = send;
  }
  return entries;
}

let recorded: Promise<object[][]> | undefined;
/** A correct PMS, and one that drops payments. */
const visits = () => {
  recorded ??= (async () => [await record(), await record(on('addPayment', () => success(true)))])();
  return recorded;
};

const rounded = (unit) => (entry) => {
  entry.startedDateTime = iso(Math.floor(Date.parse(entry.startedDateTime) / unit) * unit);
};
const habits = {
  queryOnly: ({ request }) => Object.assign(request, { url: request.url.split('?')[0] }),
  latin1: (entry) => bodiesOf(entry).map((body) => Object.assign(body, { text: latin1(body.text) })),
  falseBase64: ({ response }) => Object.assign(response.content, { encoding: 'base64' }),
  blocked: (entry, index) => {
    const blocked = 2500 + index * 40;
    Object.assign(entry, { startedDateTime: iso(Date.parse(entry.startedDateTime) - blocked), time: 90 + blocked });
    entry.timings.blocked = blocked;
  },
};
const clocks = {
  exact: () => undefined,
  oneTime: (entry) => Object.assign(entry, { startedDateTime: iso(START) }),
  exportTime: (entry, index) => Object.assign(entry, { startedDateTime: iso(START + (index >> 2)) }),
  seconds: rounded(1000),
  minutes: rounded(60_000),
  missing: (entry) => Object.assign(entry, { startedDateTime: undefined }),
  someMissing: (entry, index) => index % 3 === 0 && Object.assign(entry, { startedDateTime: undefined }),
};
const damages = {
  noReplyBody: ({ response }) => Object.assign(response.content, { text: undefined }),
  cutReply: ({ response: { content } }) => Object.assign(content, { text: content.text.slice(0, 25) }),
  cutWithoutSize: ({ response: { content } }) => Object.assign(content, { text: content.text.slice(0, 25), size: -1 }),
  noRequestBody: ({ request }) => Object.assign(request, { postData: undefined }),
};

function saved(entries, ...changes) {
  const copy = structuredClone(entries);
  for (const change of changes) copy.forEach(change);
  return { log: { entries: copy } };
}
const findings = (report) =>
  [...broken(report), ...report.kioskFindings].map(({ rule, operation, actual }) => `${rule} ${operation} ${actual}`);
const gist = (report) => [report.verdict, findings(report), report.unconfirmed];
const anyTool = fc
  .tuple(fc.subarray(Object.keys(habits)), fc.constantFrom(...Object.keys(clocks)))
  .map(([names, clock]) => [...names, clock]);
const changesOf = (names) => names.map((name) => habits[name] ?? clocks[name]);

test('any mix of habits gives the same findings', async () => {
  const results = [];
  for (const entries of await visits()) {
    const expected = gist(await judgeTraffic(saved(entries)));
    results.push(expected);
    const same = async (names) => {
      expect(gist(await judgeTraffic(saved(entries, ...changesOf(names))))).toEqual(expected);
    };
    await fc.assert(fc.asyncProperty(anyTool, same), { seed: 1, numRuns: 20 });
  }
  expect(results).toMatchObject([
    ['pass', [], []],
    { 0: 'fail', 1: { 0: expect.stringMatching(/^payment.recorded/) } },
  ]);
});

test('damage adds no finding, and a damaged write stays unconfirmed', async () => {
  const [entries] = await visits();
  const anyDamage = fc.tuple(fc.nat(entries.length - 1), fc.constantFrom(...Object.keys(damages)));
  const harmless = async (names, harms) => {
    const har = saved(entries, ...changesOf(names));
    for (const [index, name] of harms) damages[name](har.log.entries[index]);
    const report = await judgeTraffic(har);
    expect(findings(report)).toEqual([]);
    for (const [index] of harms.filter(([index]) => entries[index].request.postData))
      if (!/culture/i.test(entries[index].request.url))
        expect(report.unconfirmed).toContainEqual(expect.stringMatching(`call ${index + 1}$`));
  };
  const harms = fc.uniqueArray(anyDamage, { selector: ([index]) => index, minLength: 1, maxLength: 4 });
  await fc.assert(fc.asyncProperty(anyTool, harms, harmless), { seed: 1, numRuns: 40 });
});

test.each([
  ['Insomnia', ['queryOnly', 'oneTime'], ['order of the file', 'only in queryString']],
  ['Burp', ['latin1'], ['as Latin-1']],
  ['ZAP', ['falseBase64'], ['marked as base64']],
  ['a browser', ['blocked'], ['timings.blocked']],
])('a file from %s is repaired, and the report says so', async (_tool, names, repairs) => {
  const [correct, faulty] = await visits();
  const report = await judgeTraffic(saved(correct, ...changesOf(names)));
  expect(gist(report)).toEqual(['pass', [], []]);
  expect(report.notes.filter((note) => !note.includes('time of day'))).toEqual(
    repairs.map((words) => expect.stringMatching(`^Repaired \\d+ calls.*${words}`)),
  );
  expect(findings(await judgeTraffic(saved(faulty, ...changesOf(names))))[0]).toMatch(/^payment.recorded/);
});

test.each([
  ['a PMS that encodes twice', { text: latin1('{"a":"é"}'), size: 12 }, true],
  ['Latin-1 without a size', { text: latin1('{"a":"é"}') }, false],
  ['an error that ends with "truncated"', { text: 'Data would be truncated.', size: 24 }, true],
  ['broken JSON of the full size', { text: '{"a":', size: 5 }, true],
  ['a cut with the size of the kept text', { text: '{"a":...', size: 8 }, false],
  ['a cut that only a comment shows', { text: '{"a":', size: 5, comment: 'Truncated' }, false],
])('a body is judged only if it is certain: %s', async (_name, content, isJudged) => {
  const [[first]] = await visits();
  const { exchanges } = await readCapture(saved([{ ...first, response: { status: 200, content } }]));
  expect([exchanges[0].reply.body, !exchanges[0].tag]).toEqual([isJudged ? content.text : '', isJudged]);
});

test("the time of the export is not compared with the PMS's clock", async () => {
  const [entries] = await visits();
  const later = (entry) => Object.assign(entry, { startedDateTime: iso(START + 7 * 60_000) });
  const report = await judgeTraffic(saved(entries, later));
  expect([findings(report), report.notes.at(-1)]).toEqual([[], expect.stringContaining('time of day was not judged')]);
});

test('our own file has a page, and each entry refers to it', async () => {
  const { log } = JSON.parse(harReport(await judgeTraffic(saved((await visits())[0]))));
  expect(log.pages).toMatchObject([{ startedDateTime: iso(START), pageTimings: {} }]);
  expect(new Set(log.entries.map(({ pageref }) => pageref))).toEqual(new Set([log.pages[0].id]));
});
