// One deliberately broken PMS for each rule, and more for some. A row is: the rule that must
// fire, what is wrong, the rewrite, and optionally the cause that the report must name.
import { setTimeout as sleep } from 'node:timers/promises';
import { components, on, RESERVATIONS, refusal, replies, results, success, values } from '../support/proxy.js';

const set = (object, changes) => void Object.assign(object, changes);
const field = (name, change) =>
  values((key, value) => (key === name && value !== '' && value !== null ? change(value) : value));
const withRequest = (names, change) => on(names, ({ forward, fields }) => forward(change(fields)));
const withCode = (names, from, to) =>
  on(
    names,
    replies(({ json }) => void (json.returnCode === from && set(json, { returnCode: to }))),
  );
const errors = (change) => replies((reply) => (reply.json.returnCode < 0 ? change(reply) : undefined));
const isUnknown = (fields) => JSON.stringify(fields).includes('987650123');
const pretends = (name, result) => on(name, ({ fields }) => (isUnknown(fields) ? undefined : success(result)));
const parts = (change) => withRequest('addPayment', ({ paymentType }) => ({ paymentType: change(paymentType) }));
const guestAs = (change) => withRequest('newGuest', ({ guest }) => ({ guest: { ...guest, ...change(guest) } }));
const cash = (call, reservationId, roomId, amount) =>
  call.send('addPayment', { reservationId, roomId, paymentType: { cashPayment: { amount } } });
const charge = (call, bookingCode, roomId) =>
  call.send('extraChargeToFolio', { bookingCode, extraCharge: [{ roomId, grossValue: 1 }] });

/** Does something more after each success of the named operations. */
const also = (names, more) =>
  on(names, async (call) => {
    const reply = await call.forward();
    if (reply.json.returnCode === 0) await more(call, call.fields);
    return reply;
  });

const pascalCase = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).map(([key, child]) => [key[0].toUpperCase() + key.slice(1), child]))
    : value;

const wire = [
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
    replies((reply) => ({ ...reply, raw: Buffer.from(JSON.stringify(reply.json).replaceAll('’', "'"), 'latin1') })),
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

const basic = [
  ['clock.current', 'the clock is a constant', field('pmsDateTime', () => '20200101T1200')],
  ['clock.plausible', 'the clock is hh', field('pmsDateTime', () => '20270308T0445'), /hh/, { modules: ['basic'] }],
  [
    'clock.plausible',
    'the clock is UTC',
    field('pmsDateTime', () => '20270308T1545'),
    /UTC/,
    { timeZone: 'Europe/Madrid' },
  ],
  ['form.own-number', 'one number for all', field('bookingFormId', () => 'A/1')],
  [
    'form.same-number',
    'a new number each time',
    results('bookingFormId', (result, { memory }) =>
      set(result, { bookingFormId: `A/${Object.assign(memory, { n: (memory.n ?? 0) + 1 }).n}` }),
    ),
  ],
  [
    'reservation.by-code',
    'checked-in bookings vanish',
    results(
      'reservation',
      (result, _call, json) => result.reservationComponent[0]?.room.status === 'CheckIn' && set(json, { result: null }),
    ),
  ],
  [
    'reservation.unknown-is-empty',
    'a prefix matches',
    withRequest('reservation', ({ bookingCode }) => (bookingCode === 'DUE00' ? { bookingCode: 'DUE002' } : {})),
  ],
  [
    'reservation.empty-is-success',
    'an unknown surname is an error',
    results(
      'reservation',
      (result, { fields }, json) => fields.lastName && result.reservationId === null && set(json, refusal(-4).json),
    ),
  ],
  [
    'reservation.own-rooms',
    'two rooms share an id',
    components(({ room }) => room.roomId === '1204' && set(room, { roomId: '1203' })),
  ],
  [
    'reservation.unknown-is-empty',
    'an unknown code is an error',
    results('reservation', (result, _call, json) => result.reservationId === null && set(json, refusal(-4).json)),
  ],
  [
    'reservation.by-surname',
    'the search finds nothing',
    on('reservation', ({ fields }) => (fields.lastName ? success(null) : undefined)),
  ],
  [
    'reservation.by-surname',
    'the search is refused',
    on('reservation', ({ fields }) => (fields.lastName ? refusal(-9) : undefined)),
  ],
  [
    'reservation.by-guest-surname',
    'only the holder is searched',
    on('reservation', async ({ fields, forward }) => {
      if (fields.lastName === 'Müller') return success(null);
      const reply = await forward(fields.lastName === 'Holder' ? { lastName: 'Müller' } : {});
      if (reply.json.result?.reservationId === 'MULTI3')
        set(reply.json.result.reservationHolder, { isACompany: false, lastName1: 'Holder' });
      return reply;
    }),
  ],
  [
    'reservation.no-stranger',
    'the departure is ignored',
    withRequest('reservation', ({ lastName }) => (lastName === 'Rodríguez' ? { departure: '20270310' } : {})),
  ],
  [
    'reservation.dates',
    'a room leaves before it arrives',
    components((each) => each.room.roomId === '1203' && set(each, { arrivalDateTime: '20270311T1500' })),
  ],
  [
    'reservation.total',
    'the total is of the first room',
    results('reservation', (result) => result.reservationId === 'MULTI3' && set(result, { totalPrice: 160.1 })),
  ],
  [
    'reservation.coherent',
    'two currencies',
    results('reservation', (result) => result.reservationId === 'MULTI3' && set(result, { currency: 'USD' })),
  ],
  ['guest.listed', 'a guest is dropped', pretends('newGuest', { guestId: 777 }), /dropped/],
  [
    'guest.stored',
    'accents are lost',
    guestAs(({ firstName }) => ({ firstName: firstName.replace(/[^ -~]/g, '?') })),
    /UTF-8/,
  ],
  [
    'guest.stored',
    'the surnames are swapped',
    guestAs(({ lastName1, lastName2 }) => ({ lastName1: lastName2, lastName2: lastName1 })),
    /swapped/,
  ],
  [
    'guest.all-stored',
    'the Spanish fields are dropped',
    guestAs(() => ({ documentSupportNumber: null, c_pro_ine: null })),
  ],
  [
    'guest.own-id',
    "a new guest gets the first one's id",
    field('guestId', (id) => (id > 3 ? 2 : id)),
    undefined,
    { modules: ['basic'], multiRoomCode: undefined },
  ],
  ['guest.updated', 'an update is ignored', guestAs(({ lastName1 }) => ({ lastName1: lastName1.replace(/z$/, '') }))],
  [
    'guest.updated',
    'an update adds the guest again',
    guestAs(({ lastName1 }) => (lastName1.endsWith('z') ? { idNumber: 'OTHER' } : {})),
    /added again/,
  ],
  [
    'guest.empty-fields',
    'an empty e-mail is refused',
    on('newGuest', ({ fields }) => (fields.guest.email === '' ? refusal(-5) : undefined)),
  ],
  [
    'guest.validated',
    'any birthdate will do',
    guestAs(({ birthdate }) => (birthdate === '19841345' ? { birthdate: '' } : {})),
  ],
  [
    'tax.scales',
    'the nights are ignored',
    withRequest('touristTax', () => ({ departureDate: '20270309' })),
    undefined,
    { modules: ['basic'] },
  ],
  [
    'tax.matches-charge',
    'children are quoted',
    withRequest('touristTax', (fields) => ({
      numberOfAdults: Number(fields.numberOfAdults) + Number(fields.numberOfChildren),
    })),
  ],
  ['payment.recorded', 'payments are dropped', pretends('addPayment', true), /dropped/],
  [
    'payment.recorded',
    'cents are truncated',
    parts((type) =>
      JSON.parse(JSON.stringify(type, (key, value) => (key === 'amount' ? Math.trunc(value * 100) / 100 : value))),
    ),
    /truncated/,
  ],
  [
    'payment.recorded',
    'cash counts twice',
    also('addPayment', ({ forward }, { paymentType }) => paymentType.cashPayment && forward()),
    /twice/,
  ],
  [
    'payment.all-parts',
    'the generic part is an else',
    parts((type) => (type.cardPayment ? { ...type, genericPayment: null } : type)),
    /generic part/,
  ],
  [
    'payment.credit',
    'the deposit stops at the price',
    components((each) => set(each, { deposit: Math.min(each.deposit, 222.3) })),
    undefined,
    { bookingCode: 'PAID01', modules: ['basic'] },
  ],
  [
    'payment.null-parts',
    'a null part crashes',
    on('addPayment', ({ fields }) => (fields.paymentType.cardPayment === null ? refusal(-9, 'Error', 500) : undefined)),
  ],
  [
    'multi-room.payment',
    'payments go to the first room',
    withRequest('addPayment', ({ roomId }) => ({ roomId: roomId === '1204' ? '1203' : roomId })),
  ],
  [
    'check-in.offered',
    'no room is ever on offer',
    components(({ room }) => set(room, { isAvailable: false })),
    undefined,
    { modules: ['basic'] },
  ],
  ['check-in.unavailable', 'check-in is dropped', pretends('checkIn', true), /not stored/],
  [
    'check-in.unavailable',
    'isAvailable stays true',
    components(({ room }) => set(room, { isAvailable: room.status !== 'CheckOut' }), 'reservation'),
    /does not follow/,
    { modules: ['basic'] },
  ],
  ['check-in.status', 'the status never changes', field('status', () => 'Confirmed')],
  [
    'check-in.repeat',
    'a second check-in undoes the first',
    on('checkIn', async ({ forward, send, fields }) => {
      const reply = await forward();
      if (reply.json.returnCode === -208) await send('cancelCheckIn', fields);
      return reply;
    }),
    undefined,
    { modules: ['basic'] },
  ],
  [
    'multi-room.check-in',
    'all rooms check in',
    also('checkIn', ({ send }, { reservationId }) => send('checkIn', { reservationId, roomId: '1203' })),
  ],
  [
    'multi-room.check-in',
    'a cancel frees all rooms',
    also('cancelCheckIn', ({ send }, { reservationId }) => send('cancelCheckIn', { reservationId, roomId: '1203' })),
  ],
  ['cancel.reverts', 'a cancel is dropped', pretends('cancelCheckIn', null), /not stored/],
  ['culture.accepted', 'Spanish is refused', on('selectedCultureName', () => refusal(-7))],
];

const optional = [
  ['offers.lists', 'a rate is listed twice', results('rates', (rates) => rates.push(rates[0]))],
  [
    'offers.room-types',
    'the sizes differ',
    results('roomTypes', ({ roomType }) => set(roomType[1], { maxOccupancy: 2, maxOcuppancy: 2 })),
  ],
  [
    'offers.availability',
    'a type is on offer and sold out',
    on('walkInCheckIn', ({ fields }) => (fields.departure.startsWith('20270309') ? refusal(-30) : undefined)),
  ],
  ['quote.nights', 'the nights are ignored', withRequest('totalPrice', () => ({ numberOfNights: 1 }))],
  ['quote.choices', 'the board is ignored', withRequest('totalPrice', () => ({ boardTypeId: 0 }))],
  ['walk-in.sold', 'every walk-in is refused', on('walkInCheckIn', () => refusal(-30, 'No'))],
  [
    'walk-in.as-asked',
    'only the first guest is kept',
    withRequest('walkInCheckIn', ({ guests }) => ({ guests: guests.slice(0, 1) })),
  ],
  ['walk-in.as-asked', 'the board is dropped', withRequest('walkInCheckIn', () => ({ boardTypeId: 0 }))],
  [
    'walk-in.price',
    'the price is raised',
    withRequest('walkInCheckIn', ({ price, outstanding }) => ({ price: price + 1, outstanding: outstanding + 1 })),
  ],
  ['walk-in.price', 'outstanding is ignored', withRequest('walkInCheckIn', () => ({ outstanding: 0 }))],
  ['walk-in.deposit', 'nothing counts as paid', withRequest('walkInCheckIn', ({ price }) => ({ outstanding: price }))],
  [
    'walk-in.checked-in',
    'a walk-in says it is still to check in',
    components(
      ({ room }) => room.roomId.startsWith('14') && room.status === 'CheckIn' && set(room, { isAvailable: true }),
    ),
  ],
  [
    'walk-in.stored',
    'a walk-in is not kept',
    results('walkInCheckIn', (result) => set(result, { reservationId: `${result.reservationId}X` })),
  ],
  [
    'walk-in.found-by-id',
    'only a surname finds a walk-in',
    on('reservation', ({ fields }) => (fields.bookingCode?.length === 10 ? success(null) : undefined)),
  ],
  [
    'walk-in.own-room',
    'a booked room is sold',
    components(({ room }) => set(room, { roomId: '1202' }), 'walkInCheckIn'),
  ],
  ['upgrade.listed', 'no upgrade is an error', on('roomUpgradeOptions', () => refusal(-8, 'Nothing better'))],
  [
    'extras.options',
    'minUnits is above maxUnits',
    results('upsellingOptions', (options) => options.push({ ...options[0], upsellingId: 'x', price: 0, minUnits: 9 })),
  ],
  ['extras.charged', 'extras are dropped', pretends('upselling', null), /not charged/],
  [
    'extras.charged',
    'only the first product is charged',
    withRequest('upselling', ({ upsellingProduct }) => ({ upsellingProduct: upsellingProduct.slice(0, 1) })),
    /first product/,
  ],
  [
    'extras.charged',
    'a price per day is charged once',
    results('upsellingOptions', (options) => set(options[3], { appliesPerDay: true, maxUnits: 1 })),
    /appliesPerDay/,
  ],
  [
    'charge.posted',
    'the net amount is posted',
    withRequest('extraChargeToFolio', ({ extraCharge }) => ({
      extraCharge: extraCharge.map((line) => ({ ...line, grossValue: line.netAmount })),
    })),
    /netAmount/,
  ],
  [
    'charge.in-reservation',
    'charges show only in Stay',
    components((each, result) => {
      result.totalPrice = Math.round((result.totalPrice - each.extrasPrice) * 100) / 100;
      each.extrasPrice = 0;
    }),
  ],
  ['stay.current', 'Stay has no guests', results('stay', (stay) => set(stay, { guests: [] }))],
  ['stay.by-name', 'roomName is not read', on('stay', ({ fields }) => (fields.roomName ? refusal(-1) : undefined))],
  ['stay.in-house', 'an occupied room is available', results('stay', (stay) => set(stay, { isAvailable: true }))],
  [
    'stay.follows-money',
    'the price is fixed at check-in',
    results('stay', (stay, { memory }) =>
      set(stay, { price: Object.assign(memory, { [stay.roomId]: memory[stay.roomId] ?? stay.price })[stay.roomId] }),
    ),
  ],
  [
    'extension.quote-nights',
    'one night is quoted as two',
    withRequest('extendStayOption', ({ nights }) => ({ nights: nights === '1' ? 2 : nights })),
  ],
  ['extension.failure-code', 'failure is -5', withCode('extendStay', -1, -5)],
  [
    'extension.as-quoted',
    'nights as a string is refused',
    on('extendStay', () => refusal(-1, 'nights must be a number')),
  ],
  ['extension.departure', 'an extension is dropped', pretends('extendStay', null), /not stored/],
  [
    'extension.charge',
    'the quote is too low',
    results('extendStayOption', (quote) => set(quote, { totalPriceIncrement: quote.totalPriceIncrement - 1 })),
  ],
  ['check-out.unknown-room', 'an unknown room is -3', withCode('checkOut', -1, -3)],
  ['check-out.unknown-booking', 'an unknown booking is -1', withCode('checkOut', -2, -1)],
  ['check-out.mismatch', 'a mismatch is -2', withCode('checkOut', -3, -2)],
  [
    'check-out.ends-stay',
    'check-out is dropped',
    on('checkOut', async ({ fields, send }) => {
      const { json } = await send('reservation', fields);
      return json.result.reservationComponent[0]?.room.roomName === fields.roomName ? success(null) : undefined;
    }),
    /not stored/,
  ],
  [
    'check-out.closes',
    'a room that has left is on offer',
    components(({ room }) => room.status === 'CheckOut' && set(room, { isAvailable: true }), RESERVATIONS),
  ],
];

export const brokenPmss = { wire, basic, optional };
