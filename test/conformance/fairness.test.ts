// The reference PMS rewritten into each other reading of the guide. All must pass.

import { expect, test } from 'vitest';
import { operations } from '../../contract/operations/index.js';
import { booked, smallHotel } from '../support/hotel.js';
import {
  broken,
  components,
  on,
  otherPms,
  RESERVATIONS,
  refusal,
  replies,
  results,
  success,
  values,
} from '../support/proxy.js';
import { set } from './broken/rewrites.js';

const round = (amount) => Math.round(amount * 100) / 100;
const paid = (result) => result.reservationComponent.reduce((total, { deposit }) => total + deposit, 0);
const emptyAs = (empty) =>
  results('reservation', (result, _call, json) => result.reservationId === null && set(json, { result: empty }));
const isId = (key) => /Id$/.test(key) && key !== 'reservationId';

/** Booking codes that are not reservation ids: each is refused in the other's place. */
async function codesAreNotIds({ name, fields, key, forward }) {
  if (key !== 'key') return undefined;
  const given = (code) => /^(DUE002|MULTI3|FAMILY4)$/.test(code ?? '');
  const { reservationId } = fields;
  const reply = await forward(
    reservationId ? { reservationId: given(reservationId) ? 'wrong' : reservationId.replace('id-', '') } : {},
  );
  if (name === 'reservation' && given(reply.json.result?.reservationId))
    reply.json.result.reservationId = `id-${reply.json.result.reservationId}`;
  return reply;
}

const readings = {
  'ids as numbers': values((key, value) => (isId(key) && /^[1-9]\d*$/.test(value) ? Number(value) : value)),
  'ids as strings': values((key, value) => (isId(key) && typeof value === 'number' ? String(value) : value)),
  'only maxOcuppancy': results('roomTypes', ({ roomType }) =>
    roomType.map((type) => set(type, { maxOccupancy: undefined })),
  ),
  'only maxOccupancy': values((key, value) => (key === 'maxOcuppancy' ? undefined : value)),
  'empty fields as null': values((_key, value) => (value === '' ? null : value)),
  'empty fields as ""': values((key, value) => (value === null && !/^(result|reservation)/.test(key) ? '' : value)),
  'empty fields left out': values((key, value) =>
    value === '' || (value === null && !/result|Message/.test(key)) ? undefined : value,
  ),
  "only the guest fields of the guide's example": values((key, value) =>
    /^(loyalty|landline|mobile|street|city|state|country|zip|document|relation|c_|idIssue|idExp|lastName2)/.test(key)
      ? undefined
      : value,
  ),
  'no reservation as null': emptyAs(null),
  'no reservation as {}': emptyAs({}),
  'totalPrice less the deposit': results(RESERVATIONS, (result) =>
    set(result, { totalPrice: round(result.totalPrice - paid(result)) }),
  ),
  'a price that includes the tax': components((each) => set(each, { price: round(each.price + each.taxPrice) })),
  'a Stay price without the tax': on('stay', async ({ forward, send, memory }) => {
    const reply = await forward();
    const stay = reply.json.result;
    if (stay?.roomId === '1301') {
      memory.family = (await send('reservation', { bookingCode: 'FAMILY4' })).json.result;
      stay.price = round(stay.price - memory.family.reservationComponent[0].taxPrice);
    }
    return reply;
  }),
  'codes that are not ids': codesAreNotIds,
  'a second CheckIn that succeeds': on(
    'checkIn',
    replies((reply) => (reply.json.returnCode === -208 ? success(true) : reply)),
  ),
  'return codes of its own': values((key, value) => (key === 'returnCode' && value < -3 ? -99 : value)),
  'a wrong key as HTTP 200': ({ key }) => (key === 'key' ? undefined : refusal(-77, 'Who?')),
  'no check-in before payment': on('checkIn', async ({ fields, send }) => {
    const { result } = (await send('reservation', { bookingCode: fields.reservationId })).json;
    return result.totalPrice > round(paid(result)) ? refusal(-60, 'Pago pendiente') : undefined;
  }),
  // The suite's quotes for two nights and for one.
  'a walk-in price that must be its quote, with no tax': on('walkInCheckIn', ({ fields }) =>
    [674, 337].includes(fields.price) ? undefined : refusal(-61, 'Wrong price'),
  ),
  'no TouristTax': ({ name }) => (name === 'touristTax' ? { status: 404, raw: 'Not found' } : undefined),
  'null for ExtendStay and CheckOut': results('extendStay checkOut', (_result, _call, json) =>
    set(json, { result: null }),
  ),
  'a vacant room as a Stay': on(
    'stay',
    replies((reply) =>
      reply.json.returnCode === -210 ? success({ isAvailable: true, status: 'Vacant', guests: null }) : reply,
    ),
  ),
  'statuses of its own': values((key, value) =>
    key === 'status' ? { Confirmed: 'Reservada', CheckIn: 'Alojado', CheckOut: 'Salida' }[value] : value,
  ),
  'names in capitals': values((key, value) => (/^(first|last)Name/.test(key) ? value?.toUpperCase() : value)),
};

test.each(Object.entries(readings))('a PMS with %s passes with no warning', async (_name, rewrite) => {
  const report = await (await otherPms(rewrite)).check();
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});

test('a second run passes too, with the disposable booking used up under a status that we cannot read', async () => {
  const pms = await otherPms(readings['statuses of its own']);
  await pms.check();
  const report = await pms.check();
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});

test('one reusable booking may be given for both flags', async () => {
  const report = await (await otherPms()).check({ bookingCode: 'multi3', disposableCode: undefined });
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});

test.each([
  [
    'refusals as HTTP 404',
    replies((reply) => (reply.status === 200 && reply.json.returnCode < 0 ? { ...reply, status: 404 } : reply)),
    'wire.status',
  ],
  ['no pmsMessage or userMessage', values((key, value) => (/Message$/.test(key) ? undefined : value)), 'wire.messages'],
])('a PMS with %s passes with a warning, and fails under --strict', async (_name, rewrite, rule) => {
  const pms = await otherPms(rewrite);
  const report = await pms.check();
  expect([report.verdict, broken(report), (await pms.check({ strict: true })).verdict]).toMatchObject([
    'pass',
    [{ rule, status: 'warn' }],
    'fail',
  ]);
});

test.each([
  ['a plain 404', { status: 404, raw: '<html>Not found</html>' }],
  ['a 404 in an envelope', refusal(-404, 'Not found', 404)],
  ['501', refusal(-9, 'No', 501)],
  ['a refusal in Spanish', refusal(-50, 'Módulo no contratado')],
  ['a plain -1', refusal(-1, 'Error')],
])('modules that answer with %s are not applicable', async (_name, answer) => {
  const report = await (
    await otherPms(({ name }) => (name && operations[name].module === 'basic' ? undefined : answer))
  ).check();
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
  expect(report.modules.map(({ verdict }) => verdict)).toEqual([
    'pass',
    'not-applicable',
    'not-applicable',
    'not-applicable',
  ]);
});

test.each([
  ['JPY', 'Asia/Tokyo', 12_000],
  ['KWD', 'Asia/Kuwait', 30.125],
  ['USD', 'Pacific/Honolulu', 99.99],
])('a small, strict hotel in %s, in %s, with text ids, passes', async (currency, timeZone, price) => {
  const file = smallHotel({
    currency,
    timeZone,
    strictGuests: true,
    roomTypes: [{ id: 'DBL', name: 'Double', maxOccupancy: 2, price }],
    rooms: ['a 1', 'b/2'].map((name) => ({ name, id: `R&${name}`, type: 'DBL' })),
    extras: [{ id: 'x', name: 'Tea', price: 3, perGuest: true }],
    bookings: [booked('K#1', 'a 1', {}, { paidInFull: true })],
  });
  const report = await (await otherPms(undefined, { file })).check({
    bookingCode: 'k#1',
    multiRoomCode: undefined,
    disposableCode: undefined,
  });
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});
