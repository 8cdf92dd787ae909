import { expect, test } from 'vitest';
import { checkConformance } from '../../src/conformance/check.js';
import { harReport } from '../../src/conformance/reports/har.js';
import { judgeTraffic } from '../../src/index.js';
import { also, field, parts, pascalCase, set, withRequest } from '../conformance/broken/rewrites.js';
import { DUE, kioskAt, NOW, openHotel, person } from '../support/hotel.js';
import { hotelWith } from '../support/house-rules.js';
import { runCollection } from '../support/newman.js';
import { broken, CODES, components, LONG, on, otherPms, results, success, values } from '../support/proxy.js';
import { visit, watching } from '../support/watch.js';

const gist = (report) =>
  broken(report).map(({ rule, status, operation, path }) => `${rule} ${status} ${operation} ${path}`);
const messages = (report) => [...broken(report), ...report.kioskFindings].map(({ message }) => message);
const lost = (name, result) => on(name, () => success(result));

test("Newman's run passes with no finding, and all 24 operations are seen", async () => {
  const { url, stop } = await watching((await openHotel()).url);
  expect((await runCollection(url)).failures).toEqual([]);
  const report = await stop();
  expect([report.verdict, messages(report), report.operations.filter(({ calls }) => !calls)]).toEqual(['pass', [], []]);
});

test('a whole visit has every write confirmed', async () => {
  const watch = await watching((await openHotel()).url);
  await visit(watch);
  const report = await watch.stop();
  expect([report.verdict, messages(report), report.unconfirmed, report.notes]).toEqual(['pass', [], [], []]);
});

test.each([
  ['the reference', async () => (await openHotel()).url, LONG],
  [
    'a hotel with house rules',
    async () =>
      (await hotelWith(['codesAreNotIds', 'wholePartyFirst', 'taxPriceIsVat', 'totalIsWhatIsLeft', 'noCash'])).url,
    false,
  ],
])(
  "a check's own traffic, with its races and wrong requests, gives %s no failure, live or from its HAR file",
  async (_name, open, deep) => {
    const { url, stop } = await watching(await open());
    const checked = await checkConformance({ url, apiKey: 'key', ...CODES, deep, seed: 1, slowMs: 600_000 });
    expect(checked.verdict).toBe('pass');
    for (const report of [await stop(), await judgeTraffic(harReport(checked))])
      expect(report.verdict, [...messages(report), report.internalErrors].join('\n')).toBe('pass');
  },
);

test.each([
  ['payment.recorded', 'a payment is dropped', lost('addPayment', true)],
  ['payment.recorded', 'a payment is doubled', also('addPayment', ({ forward }) => forward())],
  [
    'payment.recorded',
    'cents are cut off',
    parts(({ cashPayment }) => ({ cashPayment: { amount: Math.floor(cashPayment.amount) } })),
  ],
  ['guest.listed', 'a guest is dropped', lost('newGuest', { guestId: 77 })],
  ['check-in.unavailable', 'a check-in is dropped', lost('checkIn', true)],
  ['charge.posted', 'a charge is dropped', lost('extraChargeToFolio', null)],
  ['extension.departure', 'an extension is dropped', lost('extendStay', true)],
  ['check-out.ends-stay', 'a check-out is dropped', lost('checkOut', true)],
  ['stay.follows-money', 'Stay ignores payments', results('stay', (stay) => set(stay, { deposit: 202.6 }))],
  ['wire.types', 'amounts are strings', field('deposit', String)],
  ['wire.key-case', 'keys are PascalCase', values(pascalCase)],
  ['wire.dates', 'dates have dashes', field('pmsDateTime', () => '2027-03-08T16:45')],
  ['wire.fields', 'a room has no type', components(({ room }) => set(room, { roomType: undefined }))],
  ['wire.envelope', 'a crash is a page', on('extendStayOption', () => ({ status: 500, raw: '<html>Oops</html>' }))],
])('watch and judge agree on %s where %s', async (rule, _what, rewrite) => {
  const watch = await watching((await otherPms(rewrite)).url);
  await visit({ ...watch, call: (...request) => watch.call(...request).catch(() => ({})) });
  const report = await watch.stop();
  expect([report.verdict, broken(report).map((each) => each.rule)]).toEqual(['fail', expect.arrayContaining([rule])]);
  expect(watch.printed()).toContain(`${rule}, guide section`);
  const offline = await judgeTraffic(harReport(report), { slowMs: 600_000 });
  expect([gist(offline), offline.kioskFindings]).toEqual([gist(report), []]);
});

test('a guest who is stored altered is a finding, which shows no name', async () => {
  const pms = await otherPms(withRequest('newGuest', ({ guest }) => ({ guest: { ...guest, lastName1: 'Branza' } })));
  const watch = await watching(pms.url);
  await visit(watch);
  const report = await watch.stop();
  expect(broken(report).map(({ rule }) => rule)).toEqual(['guest.stored']);
  expect(JSON.stringify(report)).not.toMatch(/Br[aâ]nz|Teodora|T7700123/);
});

test("the front desk's changes are notes, also beside the kiosk's own writes", async () => {
  const desk = await openHotel();
  const { booking, cash, call, stop } = await watching(desk.url);
  await booking('DUE002');
  await desk.call('extraChargeToFolio', { bookingCode: 'DUE002', extraCharge: [{ roomId: 1202, grossValue: 9 }] });
  await booking('DUE002');
  await cash(DUE, 10);
  await desk.cash(DUE, 57);
  await booking('DUE002');
  await call('checkIn', DUE);
  await call('stay', { roomName: '202' });
  await cash(DUE, 10.5);
  await desk.call('extraChargeToFolio', { bookingCode: 'DUE002', extraCharge: [{ roomId: 1202, grossValue: 4 }] });
  await call('stay', { roomName: '202' });
  const report = await stop();
  expect([report.verdict, messages(report), report.notes.length]).toEqual(['pass', [], 3]);
  expect(report.notes[0]).toMatch(/extrasPrice 0.00 EUR, as before, and got extrasPrice 9.00 EUR/);
});

test('a write that no read shows is unconfirmed, and the first Stay can show that it was lost', async () => {
  for (const [reads, unconfirmed, rules] of [
    [false, ['AddPayment on DUE002, call 2', 'CheckIn on DUE002, call 3'], []],
    [true, [], ['payment.recorded']],
  ]) {
    const { booking, cash, call, stop } = await watching((await otherPms(lost('addPayment', true))).url);
    await booking('DUE002');
    await cash(DUE, 10);
    await call('checkIn', DUE);
    if (reads) await call('stay', { roomName: '202' });
    const report = await stop();
    expect([report.unconfirmed, broken(report).map(({ rule }) => rule)]).toEqual([unconfirmed, rules]);
  }
});

test("a request that departs from the guide is the kiosk's finding, whatever the PMS makes of it", async () => {
  const echoing = components(({ room }) => room.guest.slice(1).map((guest) => set(guest, { nationality: 'RO' })));
  const { url, call, booking, stop } = await watching((await otherPms(echoing)).url);
  await booking('DUE002');
  await call('newGuest', { ...DUE, guest: person({ nationality: 'RO' }) });
  await call('newGuest', { ...DUE, guest: person({ birthdate: '17/05/1990' }) });
  await call('addPayment', { ...DUE, paymentType: { cashPayment: { amount: '5', currency: 'EUR', dateTime: NOW } } });
  await call('checkIn', { ReservationId: 'DUE002', roomId: '1202' });
  await call('extraChargeToFolio', { bookingCode: 'DUE002', extraCharge: [null] });
  await call('reservation', { lastName: 'Rodríguez' });
  await kioskAt(url, 'other').call('rates');
  await fetch(`${url}/v2/basic/Nothing`);
  await fetch(`${url}/favicon.ico`);
  await booking('DUE002');
  const report = await stop();
  expect([report.verdict, broken(report), report.requests]).toEqual(['pass', [], 10]);
  expect(report.kioskFindings.map(({ rule, path, actual }) => `${rule} ${path} ${actual}`)).toEqual([
    'kiosk.request $.guest.nationality "RO"',
    'kiosk.request $.guest.birthdate a value of the form "99/99/9999"',
    'kiosk.request $.paymentType.cashPayment.amount "5"',
    'kiosk.request $ "ReservationId"',
    'kiosk.request $.extraCharge[0] null',
    'kiosk.request $ lastName',
    'kiosk.key $ one that gets HTTP 401',
    'kiosk.path $ GET /v2/basic/Nothing',
  ]);
});

test('what is kept does not grow with the calls, and a finding keeps its exchange', async () => {
  const pms = await otherPms(
    on('dateTime', ({ memory }) => success({ pmsDateTime: memory.seen ? NOW : set(memory, { seen: true }) })),
  );
  const { call, stop } = await watching(pms.url);
  await call('dateTime');
  for (let round = 0; round < 210; round++) await Promise.all(Array.from({ length: 10 }, () => call('dateTime')));
  const { transcript, requests } = await stop();
  expect([requests, transcript.length, transcript[0].number]).toEqual([2101, 2001, 1]);
});
