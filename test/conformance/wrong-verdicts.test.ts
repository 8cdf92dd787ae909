// Only evidence decides: not the words of a refusal or a status, and not an obstacle or an error on the way.
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openReports } from '../../cli/reports.js';
import { operations } from '../../contract/operations/index.js';
import { harReport } from '../../src/conformance/reports/har.js';
import { ruleList } from '../../src/conformance/rules/index.js';
import { judgeTraffic } from '../../src/index.js';
import { DUE, person } from '../support/hotel.js';
import { start } from '../support/process.js';
import { broken, on, otherPms, refusal, success, values } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { watching } from '../support/watch.js';
import { isUnknown, pretends } from './broken/rewrites.js';

const ONE_BOOKING = { multiRoomCode: undefined, disposableCode: undefined };
const BASIC = { ...ONE_BOOKING, modules: ['basic'] };
const inStayModule = ({ name }) => operations[name]?.module === 'stay';
const stayVerdict = ({ modules }) => modules.find(({ module }) => module === 'stay').verdict;
const checkedIn = async (hotel) =>
  (await hotel.rows('stays'))
    .filter(({ code, status }) => status === 'CheckIn' && (code === 'DUE002' || code.length === 10))
    .map(({ code }) => code);

describe('a module is absent only by evidence', () => {
  const dropsExtensions = pretends('extendStay', true);
  test.each([
    ['one text', (reply) => refusal(reply.json.returnCode, 'Operation failed: room not found')],
    ['one text and one code, also for an unknown path', () => refusal(-1, 'Not implemented')],
    ['HTTP 404 in an envelope, also for an unknown path', () => refusal(-1, 'No such route', 404)],
  ])('a broken ExtendStay fails where every refusal has %s', async (_name, reword) => {
    const pms = await otherPms(async (call) => {
      const reply = (await dropsExtensions(call)) ?? (await call.forward());
      return reply.json.returnCode < 0 && reply.status !== 401 ? reword(reply) : reply;
    });
    const report = await pms.check(ONE_BOOKING);
    expect([stayVerdict(report), await checkedIn(pms.hotel)]).toEqual(['fail', []]);
    expect(broken(report).map(({ rule }) => rule)).toContain('extension.departure');
  });

  test('a Stay module that answers a plain 404 for unknown rooms is still checked', async () => {
    const pms = await otherPms((call) =>
      inStayModule(call) && isUnknown(call.fields) ? { status: 404, raw: '' } : dropsExtensions(call),
    );
    expect(broken(await pms.check(ONE_BOOKING)).map(({ rule }) => rule)).toContain('extension.departure');
  });

  test.each([
    ['HTTP 200', ({ name }) => refusal(-1, `${name} is not implemented`)],
    ['HTTP 500', () => refusal(-99, 'The method or operation is not implemented.', 500)],
    ['a mix of 404 and one refusal', ({ name }) => (name === 'stay' ? refusal(-7, 'Nein') : { status: 404, raw: '' })],
  ])('stubs that refuse with %s pass, and no real room gets a write', async (_name, stub) => {
    const pms = await otherPms((call) => (inStayModule(call) ? stub(call) : undefined));
    const report = await pms.check(ONE_BOOKING);
    expect([report.verdict, stayVerdict(report), broken(report)]).toEqual(['pass', 'not-applicable', []]);
    expect(pms.calls.filter((call) => inStayModule(call) && call.body && !isUnknown(call.fields))).toEqual([]);
  });

  test('a TouristTax that refuses everything is left out, with no warning', async () => {
    const report = await (await otherPms(on('touristTax', () => refusal(-1, 'Not implemented')))).check(BASIC);
    expect([report.verdict, broken(report)]).toEqual(['pass', []]);
  });

  test('if no real room can be read, the run is incomplete and names --modules', async () => {
    const pms = await otherPms((call) => {
      if (call.name === 'checkOut') return refusal(-1);
      return inStayModule(call) ? { status: 404, raw: '' } : undefined;
    });
    const report = await pms.check(ONE_BOOKING);
    expect([report.verdict, report.next]).toEqual(['incomplete', expect.stringContaining('--modules')]);
  });
});

describe('a part of a status decides nothing', () => {
  const withStatuses = (names) => values((key, value) => (key === 'status' ? (names[value] ?? value) : value));
  test.each([
    { Confirmed: 'Confirmed (free cancellation)' },
    { CheckIn: 'PendingCheckOut' },
    { Confirmed: 'No-show risk', CheckIn: 'Confirmed, in the room', CheckOut: 'Reservation closed' },
  ])('a PMS with the statuses %o passes', async (names) => {
    const report = await (await otherPms(withStatuses(names))).check({ disposableCode: 'STAY05' });
    expect([report.verdict, broken(report), report.notes]).toEqual(['pass', [], []]);
  });

  test.each(['CHECKED_IN', 'Checked out', 'Canceled', 'no-show'])(
    'a booking that says %s gets no write',
    async (name) => {
      const pms = await otherPms(withStatuses({ Confirmed: name }));
      expect((await pms.check(BASIC)).verdict).toBe('incomplete');
      expect(pms.calls.filter(({ body }) => body.includes('DUE002'))).toEqual([]);
    },
  );
});

describe('the clean-up does not give up', () => {
  const busy = (status, seconds = '0') => ({ status, raw: 'Busy', headers: { 'retry-after': seconds } });

  /** Stops the run after `last` succeeds. From then on, the first calls to the named operations meet `obstacle`. */
  async function stoppedAfter(last, names, times, obstacle, options) {
    const stop = new AbortController();
    const left = Object.fromEntries(names.split(' ').map((name) => [name, times]));
    const pms = await otherPms(async (call) => {
      if (stop.signal.aborted && left[call.name]-- > 0) return obstacle(call);
      const reply = await call.forward();
      if (call.name === last && reply.json.returnCode === 0) stop.abort();
      return reply;
    });
    return { ...pms, report: await pms.check({ ...options, signal: stop.signal }) };
  }

  test('three cancels that get 429 and Retry-After: 1 cost only the wait', async () => {
    let left = 3;
    const pms = await otherPms(
      on('cancelCheckIn', ({ fields }) => (!isUnknown(fields) && left-- > 0 ? busy(429, '1') : undefined)),
    );
    expect([(await pms.check(BASIC)).verdict, await checkedIn(pms.hotel)]).toEqual(['pass', []]);
  });

  test.each([
    ['429', 8, () => busy(429)],
    ['503', 8, () => busy(503)],
    ['a crash', 2, () => ({ status: 500, raw: '' })],
  ])('it repeats reads and the cancel after %s', async (_name, times, obstacle) => {
    const { hotel, report } = await stoppedAfter('checkIn', 'reservation cancelCheckIn', times, obstacle, BASIC);
    expect([await checkedIn(hotel), report.leftBehind.join()]).toEqual([[], expect.not.stringContaining('STILL')]);
  });

  test.each([
    ['was not applied', () => busy(429)],
    ['was applied', async ({ forward }) => (await forward()) && busy(503)],
  ])('a walk-in is paid once and checked out when the first try %s', async (_name, obstacle) => {
    const { hotel, calls } = await stoppedAfter('walkInCheckIn', 'addPayment checkOut', 1, obstacle, ONE_BOOKING);
    const { code } = (await hotel.rows('stays')).find((stay) => stay.code.length === 10);
    const {
      reservationComponent: [{ deposit, room }],
    } = await hotel.booking(code);
    expect([room.status, deposit]).toEqual([
      'CheckOut',
      calls.findLast(({ name }) => name === 'walkInCheckIn').fields.price,
    ]);
  });

  test('if it fails, the report has the request that restores the booking', async () => {
    const { hotel, report } = await stoppedAfter('checkIn', 'cancelCheckIn', 4, () => busy(429, '3600'), BASIC);
    const [, request] = /DUE002.*MAY STILL BE CHECKED IN.*(curl .*)/.exec(report.leftBehind.join('\n'));
    expect(await checkedIn(hotel)).toEqual(['DUE002']);
    await start('sh', ['-c', request], { env: { ROOMMATIK_API_KEY: 'key' } }).ended;
    expect(await checkedIn(hotel)).toEqual([]);
  });
});

describe('an internal error is contained', () => {
  const throwing = () => {
    throw new Error('Broken on purpose');
  };

  test.each(['check', 'checkRun'])('a rule that throws in %s stops no other rule and no clean-up', async (hook) => {
    const spy = vi
      .spyOn(
        ruleList.find((rule) => rule.check && rule.checkRun),
        hook,
      )
      .mockImplementation(throwing);
    onTestFinished(() => spy.mockRestore());
    const pms = await otherPms();
    const report = await pms.check(BASIC);
    expect(report).toMatchObject({ verdict: 'incomplete', internalErrors: [expect.stringContaining('on purpose')] });
    expect(report.results.find(({ rule }) => rule === 'cancel.reverts').status).toBe('pass');
    expect(await checkedIn(pms.hotel)).toEqual([]);
  });

  test('a report format that throws stops no other format, and the exit code is not 0', async () => {
    const report = await (await otherPms()).check(BASIC);
    Object.defineProperty(report, 'transcript', { get: throwing });
    const path = scratch();
    const printed = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    await (await openReports({ har: path('har'), json: path('json') })).write(report);
    const { exitCode } = process;
    process.exitCode = undefined;
    printed.mockRestore();
    expect([exitCode, JSON.parse(readFileSync(path('json'), 'utf8'))]).toMatchObject([
      3,
      { verdict: 'incomplete', internalErrors: [expect.stringContaining('--har')] },
    ]);
  });
});

describe('a write is confirmed only if a read showed it', () => {
  const read = ['reservation', { bookingCode: 'DUE002' }];
  const [register, checkIn] = [
    ['newGuest', { ...DUE, guest: person() }],
    ['checkIn', DUE],
  ];
  const stay = ['stay', { roomName: '202' }];
  async function watched(rewrite, calls) {
    const watch = await watching((await otherPms(rewrite)).url);
    for (const call of calls) await watch.call(...call);
    return watch.stop();
  }

  test.each([
    ['before the check-in', [read, register, checkIn, stay]],
    ['after the check-in', [read, checkIn, stay, register, stay]],
    ['with no Reservation in the capture', [register, checkIn, stay]],
  ])('a guest who is registered %s, and whom Stay does not list, is a finding', async (_name, calls) => {
    const report = await watched(
      on('newGuest', () => success({ guestId: 77 })),
      calls,
    );
    for (const each of [report, await judgeTraffic(harReport(report), { slowMs: 600_000 })])
      expect(broken(each).map(({ rule }) => rule)).toEqual(['guest.listed']);
    expect(broken(await watched(undefined, calls))).toEqual([]);
  });

  const extra = [
    'upselling',
    { bookingCode: 'DUE002', roomId: '1202', upsellingProduct: [{ upsellingId: 1, count: 1 }] },
  ];
  test.each([
    ['CheckIn', 'checkIn', true, [read, checkIn, stay]],
    ['Upselling', 'upselling', null, [read, extra, read]],
  ])('a lost %s that the next read does not show stays unconfirmed', async (title, name, result, calls) => {
    expect(
      (
        await watched(
          on(name, () => success(result)),
          calls,
        )
      ).unconfirmed,
    ).toEqual([expect.stringContaining(title)]);
    expect((await watched(undefined, calls)).unconfirmed).toEqual([]);
  });
});
