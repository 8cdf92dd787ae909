import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test, vi } from 'vitest';
import { replaceFile } from '../../cli/replace-file.js';
import { kioskAt } from '../support/hotel.js';
import { CLI, start } from '../support/process.js';
import { broken, on, otherPms, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { watching } from '../support/watch.js';

const invalidClock = on('dateTime', () => success({ pmsDateTime: 'soon' }));
const LARGE_TEXT = 'x'.repeat(2 * 1024 * 1024 - 10_000);

/** Each booking code finds another booking, in a reply of almost 2 MiB. */
async function pmsWithLargeReplies() {
  const booking = await kioskAt((await otherPms()).url).booking('DUE002');
  const large = on('reservation', ({ fields }) =>
    success({ ...booking, reservationId: fields.bookingCode, remarks: LARGE_TEXT }),
  );
  return otherPms((call) => invalidClock(call) ?? large(call));
}

/** Node's own heap flag also replaces the limit of a thread. */
async function watchProcess(url, heapMib, ...flags) {
  const file = scratch()('report.json');
  const words = ['watch', url, '--port', '0', '--slow', '600', '--json', file, ...flags];
  const running = start(process.execPath, [`--max-old-space-size=${heapMib}`, CLI, ...words]);
  const [, address] = await running.printed(/PMS URL to +(\S+)[\s\S]*page is at/);
  const report = () => JSON.parse(readFileSync(file, 'utf8'));
  const saved = (requests) => vi.waitFor(() => expect(report().requests).toBe(requests), { timeout: 40_000 });
  return { ...running, ...kioskAt(address), report, saved };
}

test('a stream of 2 MiB replies that is larger than the heap is judged to its end', async () => {
  const watch = await watchProcess((await pmsWithLargeReplies()).url, 160);
  for (let count = 1; count <= 100; count++) {
    await watch.booking(`LARGE${count}`);
    if (count % 10 === 0) await watch.printed(new RegExp(`LARGE${count} |analysis stopped`));
  }
  watch.child.kill('SIGTERM');
  await watch.ended;
  const { requests, internalErrors, notes } = watch.report();
  expect([requests, internalErrors]).toEqual([100, undefined]);
  expect(notes.join()).toContain('dropped from memory');
}, 180_000);

test('if the thread runs out of memory, calls are still forwarded and the report is no pass', async () => {
  const watch = await watchProcess((await pmsWithLargeReplies()).url, 64);
  for (let count = 1; count <= 30; count++) {
    await watch.booking(`LARGE${count}`);
    await watch.printed(new RegExp(`LARGE${count} |analysis stopped`));
  }
  expect((await watch.booking('AFTER')).reservationId).toBe('AFTER');
  watch.child.kill('SIGTERM');
  const { code, stdout } = await watch.ended;
  expect([code, stdout.match(/The analysis stopped/g)?.length]).toEqual([3, 1]);
  expect(watch.report().internalErrors).toEqual([expect.stringMatching(/ran out of memory.*forwarded 31 calls/)]);
});

test('a failed analysis is no pass, even if the other calls were correct', async () => {
  const { booking, stop } = await watching((await otherPms()).url, {
    changeWorker(worker) {
      const { analyze } = worker;
      worker.analyze = (...values) => analyze(...values).then(() => Promise.reject(new Error('private text')));
    },
  });
  await booking('DUE002');
  const report = await stop();
  expect([report.verdict, report.requests]).toEqual(['incomplete', 1]);
  expect(JSON.stringify(report)).not.toContain('private text');
});

test('a killed watch leaves complete reports with its findings', async () => {
  const folder = scratch();
  const watch = await watchProcess((await otherPms(invalidClock)).url, 512, '--html', folder('report.html'));
  await watch.call('dateTime');
  await watch.saved(1);
  const [{ rule }] = broken(watch.report());
  await vi.waitFor(() => expect(readFileSync(folder('report.html'), 'utf8')).toContain('soon'), { timeout: 40_000 });
  watch.child.kill('SIGKILL');
  await watch.ended;
  expect(watch.report()).toMatchObject({
    verdict: 'fail',
    notes: expect.arrayContaining([expect.stringContaining('still running')]),
  });
  expect(readFileSync(folder('report.html'), 'utf8')).toContain(rule);
});

test('a report file is replaced in one step, and keeps its link and its permissions', async () => {
  const folder = scratch();
  writeFileSync(folder('real'), 'old', { mode: 0o600 });
  symlinkSync(folder('real'), folder('link'));
  const before = statSync(folder('real'));
  await replaceFile(folder('link'), 'new');
  const after = statSync(folder('real'));
  expect([after.mode, after.ino === before.ino, lstatSync(folder('link')).isSymbolicLink()]).toEqual([
    before.mode,
    false,
    true,
  ]);
  expect([readFileSync(folder('real'), 'utf8'), readdirSync(dirname(folder('real')))]).toEqual([
    'new',
    ['link', 'real'],
  ]);
});
