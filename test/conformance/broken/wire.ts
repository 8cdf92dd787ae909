import { setTimeout as sleep } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { components, on, refusal, replies, results, success, values } from '../../support/proxy.js';
import { also, cash, charge, errors, field, isUnknown, parts, pascalCase, set } from './rewrites.js';

export const wire = [
  [
    'auth.missing-key',
    'no key is needed',
    ({ name, fields, key, send }) => (key === undefined ? send(name, fields) : undefined),
  ],
  [
    'auth.wrong-key',
    'any key opens AddPayment',
    ({ name, fields, key, send }) => (name === 'addPayment' && key ? send(name, fields) : undefined),
  ],
  [
    'auth.wrong-key',
    'only the start of the key is compared',
    ({ name, fields, key, send }) => (key?.startsWith('key') ? send(name, fields) : undefined),
    /only a part/,
  ],
  [
    'auth.wrong-key',
    'the key is checked after the check-in',
    async ({ name, fields, key, send }) => void (name === 'checkIn' && key !== 'key' && (await send(name, fields))),
  ],
  ['auth.health-check', 'DateTime is open', ({ name, send }) => (name === 'dateTime' ? send(name, {}) : undefined)],
  ['wire.answers', 'Rates hangs up', on('rates', ({ response }) => void response.destroy())],
  [
    'wire.no-redirect',
    'GuestTypes redirects',
    on('guestTypes', () => ({ status: 301, raw: '', headers: { location: '/v2/GuestTypes/' } })),
    /Location: \/v2\/GuestTypes\//,
  ],
  ['wire.envelope', 'errors have no result', errors(({ json }) => set(json, { result: undefined })), /no result/],
  [
    'wire.envelope',
    'a wrong key gets plain text',
    ({ key }) => (key === 'key' ? undefined : { status: 401, raw: 'Unauthorized' }),
    /framework or a gateway/,
  ],
  [
    'wire.envelope',
    'Rates is sent bare',
    on(
      'rates',
      replies((reply) => ({ ...reply, json: reply.json.result })),
    ),
    /bare/,
  ],
  ['wire.envelope', 'returnCode is a string', field('returnCode', String)],
  [
    'wire.messages',
    'the messages are left out',
    replies(({ json }) => set(json, { pmsMessage: undefined, userMessage: undefined })),
  ],
  [
    'wire.code-sign',
    'error codes are positive',
    errors(({ json }) => set(json, { returnCode: -json.returnCode })),
    /count upwards/,
  ],
  [
    'wire.code-sign',
    'success is 200',
    values((key, value) => (key === 'returnCode' && value === 0 ? 200 : value)),
    /HTTP status/,
  ],
  [
    'wire.status',
    'an unknown booking is HTTP 404',
    on(
      'reservation',
      replies((reply) => (reply.json.result?.reservationId === null ? { ...reply, status: 404 } : reply)),
    ),
    /REST habit/,
  ],
  [
    'wire.content-type',
    'JSON is labelled text',
    replies(({ headers }) => set(headers, { 'content-type': 'text/plain' })),
  ],
  [
    'wire.encoding',
    'replies are Latin-1',
    replies((reply) => ({ ...reply, raw: iconv.encode(JSON.stringify(reply.json), 'windows-1252') })),
    /Latin-1/,
  ],
  ['wire.garbled-text', 'a name is decoded twice', results('rates', ([rate]) => set(rate, { name: 'EconÃ³mica' }))],
  ['wire.speed', 'everything is slower than allowed', on('rates', () => sleep(5)), undefined, { slowMs: 1 }],
  ['wire.key-case', 'the keys are PascalCase', values(pascalCase), /PascalCase/],
  [
    'wire.fields',
    'guest is beside room',
    components((each) => set(each, { guest: each.room.guest, room: { ...each.room, guest: undefined } })),
    /beside room/,
  ],
  ['wire.fields', 'departureDateTime is missing', field('departureDateTime', () => undefined)],
  ['wire.fields', 'deposit is missing', field('deposit', () => undefined)],
  ['wire.fields', 'isAvailable is missing', components(({ room }) => set(room, { isAvailable: undefined }))],
  ['wire.usual-fields', 'the holder has no id', field('reservationHolderId', () => undefined)],
  [
    'wire.types',
    'amounts are strings',
    values((key, value) => (/price|deposit|increment/i.test(key) ? value.toFixed(2) : value)),
    /Amounts are serialized as strings/,
  ],
  ['wire.types', 'Rates is wrapped', results('rates', (rates, _call, json) => set(json, { result: { rates } }))],
  [
    'wire.result',
    'a cancel answers true',
    results('cancelCheckIn', (_result, _call, json) => set(json, { result: true })),
  ],
  [
    'wire.dates',
    'birthdates are day first',
    field('birthdate', (day) => day.replace(/(....)(..)(..)/, '$3$2$1')),
    /day comes first/,
  ],
  [
    'wire.dates',
    'times are ISO',
    values((key, value) =>
      /DateTime$/.test(key) && value ? value.replace(/(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:00') : value,
    ),
    /ISO 8601/,
  ],
  [
    'wire.dates',
    'hours are hh',
    field('arrivalDateTime', (moment) => moment.replace(/T1([3-9])/, (_all, hour) => `T0${hour - 2}`)),
    /hh/,
  ],
  ['wire.countries', 'countries are names', field('nationality', () => 'España'), /country's name/],
  ['wire.codes', 'men are H', field('gender', (gender) => (gender === 'M' ? 'H' : gender)), /hombre/],
  [
    'wire.doubtful-codes',
    'a guest is from the UK',
    components(
      ({ room }) => void (room.guest[0]?.guestId === '2' && set(room.guest[0], { nationality: 'UK' })),
      'reservation',
    ),
    undefined,
    { modules: ['basic'] },
  ],
  ['wire.amounts', 'floats are not rounded', field('totalPrice', (price) => price + 1e-9)],
  [
    'operation.served',
    'PUT and DELETE are blocked',
    ({ request }) => (/PUT|DELETE/.test(request.method) ? { status: 405, raw: '<html>405</html>' } : undefined),
    /WebDAV/,
  ],
  [
    'operation.served',
    'TimeSlots is not built',
    ({ name }) => (name === 'timeSlots' ? { status: 404, raw: 'Not found' } : undefined),
    /TimeSlots/,
  ],
  [
    'operation.succeeds',
    'the body of a DELETE is not read',
    on('cancelCheckIn', ({ send }) => send('cancelCheckIn', {})),
    /body of the DELETE/,
  ],
  [
    'operation.as-offered',
    'one listed extra is not sold',
    on('upselling', ({ fields }) =>
      fields.upsellingProduct.some(({ upsellingId }) => upsellingId === 2) ? refusal(-9) : undefined,
    ),
  ],
  ['operation.succeeds', 'no listed extra is sold', on('upselling', () => refusal(-9)), /UpsellingOptions lists it/],
  [
    'wire.no-cookie',
    'bookings live in a session',
    replies((reply, { request, name }) => {
      reply.headers['set-cookie'] = 'session=1';
      return name === 'reservation' && !request.headers.cookie && reply.json.result ? success(null) : reply;
    }),
    /cookie session/,
  ],
  [
    'effect.only-own',
    'check-in marks the room as paid',
    also(
      'checkIn',
      (call, { reservationId, roomId }) => reservationId === 'FAMILY4' && cash(call, reservationId, roomId, 50),
    ),
  ],
  [
    'effect.only-own',
    'an extension charges another booking',
    also('extendStay', (call) => charge(call, 'DUE002', '1202')),
  ],
  [
    'effect.keeps-details',
    'a new guest raises the party',
    components((each) =>
      set(each, { numberOfChildren: each.room.roomId === '1204' ? each.room.guest.length : each.numberOfChildren }),
    ),
  ],
  [
    'refusal.no-effect',
    'a refused order is charged',
    on(
      'upselling',
      async (call) =>
        void (
          call.fields.upsellingProduct[0].upsellingId === 987650123 &&
          (await charge(call, call.fields.bookingCode, call.fields.roomId))
        ),
    ),
  ],
  [
    'refusal.unknown-id',
    'an unknown booking checks in',
    on('checkIn', ({ fields }) => (isUnknown(fields) ? success(true) : undefined)),
  ],
  [
    'refusal.nonsense',
    'the currency is ignored',
    parts((type) => ({ ...type, cashPayment: type.cashPayment && { ...type.cashPayment, currency: 'EUR' } })),
  ],
];
