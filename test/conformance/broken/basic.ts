import { components, on, refusal, results, success } from '../../support/proxy.js';
import { also, basicOnly, deeply, field, guestAs, oneBooking, parts, pretends, set, withRequest } from './rewrites.js';

export const basic = [
  ['clock.current', 'the clock is a constant', field('pmsDateTime', () => '20200101T1200'), undefined, basicOnly],
  ['clock.plausible', 'the clock is hh', field('pmsDateTime', () => '20270308T0445'), /hh/, { modules: ['basic'] }],
  [
    'clock.plausible',
    'the clock is UTC',
    field('pmsDateTime', () => '20270308T1545'),
    /UTC/,
    { ...basicOnly, timeZone: 'Europe/Madrid' },
  ],
  ['form.own-number', 'one number for all', field('bookingFormId', () => 'A/1'), undefined, oneBooking],
  [
    'form.same-number',
    'a new number each time',
    results('bookingFormId', (result, { memory }) =>
      set(result, { bookingFormId: `A/${Object.assign(memory, { n: (memory.n ?? 0) + 1 }).n}` }),
    ),
    undefined,
    oneBooking,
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
    undefined,
    basicOnly,
  ],
  [
    'reservation.empty-is-success',
    'an unknown surname is an error',
    results(
      'reservation',
      (result, { fields }, json) => fields.lastName && result.reservationId === null && set(json, refusal(-4).json),
    ),
    undefined,
    basicOnly,
  ],
  [
    'reservation.own-rooms',
    'two rooms share an id',
    components(({ room }) => room.roomId === '1204' && set(room, { roomId: '1203' })),
    undefined,
    basicOnly,
  ],
  [
    'reservation.unknown-is-empty',
    'an unknown code is an error',
    results('reservation', (result, _call, json) => result.reservationId === null && set(json, refusal(-4).json)),
    undefined,
    oneBooking,
  ],
  [
    'reservation.by-surname',
    'the search finds nothing',
    on('reservation', ({ fields }) => (fields.lastName ? success(null) : undefined)),
    undefined,
    oneBooking,
  ],
  [
    'reservation.by-surname',
    'the search is refused',
    on('reservation', ({ fields }) => (fields.lastName ? refusal(-9) : undefined)),
    undefined,
    oneBooking,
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
    undefined,
    basicOnly,
  ],
  [
    'reservation.no-stranger',
    'the departure is ignored',
    withRequest('reservation', ({ lastName }) => (lastName === 'Rodríguez' ? { departure: '20270310' } : {})),
    undefined,
    basicOnly,
  ],
  [
    'reservation.dates',
    'a room leaves before it arrives',
    components((each) => each.room.roomId === '1203' && set(each, { arrivalDateTime: '20270311T1500' })),
    undefined,
    basicOnly,
  ],
  [
    'reservation.total',
    'the total is of the first room',
    results('reservation', (result) => result.reservationId === 'MULTI3' && set(result, { totalPrice: 160.1 })),
    undefined,
    basicOnly,
  ],
  [
    'reservation.coherent',
    'two currencies',
    results('reservation', (result) => result.reservationId === 'MULTI3' && set(result, { currency: 'USD' })),
    undefined,
    basicOnly,
  ],
  ['guest.listed', 'a guest is dropped', pretends('newGuest', { guestId: 777 }), /dropped/],
  [
    'guest.stored',
    'accents are lost',
    guestAs(({ firstName }) => ({ firstName: firstName.replace(/[^ -~]/g, '?') })),
    /UTF-8/,
    oneBooking,
  ],
  [
    'guest.stored',
    'the surnames are swapped',
    guestAs(({ lastName1, lastName2 }) => ({ lastName1: lastName2, lastName2: lastName1 })),
    /swapped/,
    oneBooking,
  ],
  [
    'guest.all-stored',
    'the Spanish fields are dropped',
    guestAs(() => ({ documentSupportNumber: null, c_pro_ine: null })),
    undefined,
    oneBooking,
  ],
  [
    'guest.own-id',
    "a new guest gets the first one's id",
    field('guestId', (id) => (id > 3 ? 2 : id)),
    undefined,
    { modules: ['basic'], multiRoomCode: undefined },
  ],
  [
    'guest.updated',
    'an update is ignored',
    guestAs(({ lastName1 }) => ({ lastName1: lastName1.replace(/z$/, '') })),
    undefined,
    oneBooking,
  ],
  [
    'guest.updated',
    'an update adds the guest again',
    guestAs(({ lastName1 }) => (lastName1.endsWith('z') ? { idNumber: 'OTHER' } : {})),
    /added again/,
    oneBooking,
  ],
  [
    'guest.empty-fields',
    'an empty e-mail is refused',
    on('newGuest', ({ fields }) => (fields.guest.email === '' ? refusal(-5) : undefined)),
    undefined,
    basicOnly,
  ],
  [
    'guest.validated',
    'any birthdate will do',
    guestAs(({ birthdate }) => (birthdate === '19841345' ? { birthdate: '' } : {})),
    undefined,
    basicOnly,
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
    oneBooking,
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
    oneBooking,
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
    undefined,
    oneBooking,
  ],
  [
    'payment.once',
    'a payment is taken for a retry because it looks like the last',
    on('addPayment', ({ fields: { paymentType, reservationId }, memory }) => {
      const gist = `${reservationId} ${JSON.stringify(paymentType)}`;
      if (paymentType.cashPayment?.amount !== 0.1 || paymentType.cardPayment) return undefined;
      return memory[gist] ? success(true) : void set(memory, { [gist]: true });
    }),
    /retry/,
    deeply('AddPayment'),
  ],
  [
    'multi-room.payment',
    'payments go to the first room',
    withRequest('addPayment', ({ roomId }) => ({ roomId: roomId === '1204' ? '1203' : roomId })),
    undefined,
    basicOnly,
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
  ['check-in.status', 'the status never changes', field('status', () => 'Confirmed'), undefined, oneBooking],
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
    undefined,
    basicOnly,
  ],
  [
    'multi-room.check-in',
    'a cancel frees all rooms',
    also('cancelCheckIn', ({ send }, { reservationId }) => send('cancelCheckIn', { reservationId, roomId: '1203' })),
    undefined,
    basicOnly,
  ],
  ['cancel.reverts', 'a cancel is dropped', pretends('cancelCheckIn', null), /not stored/],
  ['culture.accepted', 'Spanish is refused', on('selectedCultureName', () => refusal(-7)), undefined, basicOnly],
];
