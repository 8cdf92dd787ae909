import { components, on, refusal, results, success } from '../../support/proxy.js';
import { also, basicOnly, deeply, field, guestAs, oneBooking, parts, pretends, set, withRequest } from './rewrites.js';

export const basic = [
  {
    rule: 'clock.current',
    fault: 'the clock is a constant',
    blames: ['DateTime'],
    rewrite: field('pmsDateTime', () => '20200101T1200'),
    options: basicOnly,
  },
  {
    rule: 'clock.plausible',
    fault: 'the clock is hh',
    blames: ['DateTime'],
    rewrite: field('pmsDateTime', () => '20270308T0445'),
    cause: /hh/,
    options: { modules: ['basic'] },
  },
  {
    rule: 'clock.plausible',
    fault: 'the clock is UTC',
    blames: ['DateTime'],
    rewrite: field('pmsDateTime', () => '20270308T1545'),
    cause: /UTC/,
    options: { ...basicOnly, timeZone: 'Europe/Madrid' },
  },
  {
    rule: 'form.own-number',
    fault: 'one number for all',
    blames: ['BookingFormId'],
    rewrite: field('bookingFormId', () => 'A/1'),
    options: oneBooking,
  },
  {
    rule: 'form.same-number',
    fault: 'a new number each time',
    blames: ['BookingFormId'],
    rewrite: results('bookingFormId', (result, { memory }) =>
      set(result, { bookingFormId: `A/${Object.assign(memory, { n: (memory.n ?? 0) + 1 }).n}` }),
    ),
    options: oneBooking,
  },
  {
    rule: 'reservation.by-code',
    fault: 'checked-in bookings vanish',
    blames: ['Reservation'],
    rewrite: results(
      'reservation',
      (result, _call, json) => result.reservationComponent[0]?.room.status === 'CheckIn' && set(json, { result: null }),
    ),
  },
  {
    rule: 'reservation.unknown-is-empty',
    fault: 'a prefix matches',
    blames: ['Reservation'],
    rewrite: withRequest('reservation', ({ bookingCode }) =>
      bookingCode === 'DUE00' ? { bookingCode: 'DUE002' } : {},
    ),
    options: basicOnly,
  },
  {
    rule: 'reservation.empty-is-success',
    fault: 'an unknown surname is an error',
    blames: ['Reservation'],
    rewrite: results(
      'reservation',
      (result, { fields }, json) => fields.lastName && result.reservationId === null && set(json, refusal(-4).json),
    ),
    options: basicOnly,
  },
  {
    rule: 'reservation.own-rooms',
    fault: 'two rooms share an id',
    blames: ['Reservation'],
    rewrite: components(({ room }) => room.roomId === '1204' && set(room, { roomId: '1203' })),
    options: basicOnly,
  },
  {
    rule: 'reservation.unknown-is-empty',
    fault: 'an unknown code is an error',
    blames: ['Reservation'],
    rewrite: results(
      'reservation',
      (result, _call, json) => result.reservationId === null && set(json, refusal(-4).json),
    ),
    options: oneBooking,
  },
  {
    rule: 'reservation.by-surname',
    fault: 'the search finds nothing',
    blames: ['Reservation'],
    rewrite: on('reservation', ({ fields }) => (fields.lastName ? success(null) : undefined)),
    options: oneBooking,
  },
  {
    rule: 'reservation.by-surname',
    fault: 'the search is refused',
    blames: ['Reservation'],
    rewrite: on('reservation', ({ fields }) => (fields.lastName ? refusal(-9) : undefined)),
    options: oneBooking,
  },
  {
    rule: 'reservation.by-guest-surname',
    fault: 'only the holder is searched',
    blames: ['Reservation'],
    rewrite: on('reservation', async ({ fields, forward }) => {
      if (fields.lastName === 'Müller') return success(null);
      const reply = await forward(fields.lastName === 'Holder' ? { lastName: 'Müller' } : {});
      if (reply.json.result?.reservationId === 'MULTI3')
        set(reply.json.result.reservationHolder, { isACompany: false, lastName1: 'Holder' });
      return reply;
    }),
    options: basicOnly,
  },
  {
    rule: 'reservation.no-stranger',
    fault: 'the departure is ignored',
    blames: ['Reservation'],
    rewrite: withRequest('reservation', ({ lastName }) => (lastName === 'Rodríguez' ? { departure: '20270310' } : {})),
    options: basicOnly,
  },
  {
    rule: 'reservation.dates',
    fault: 'a room leaves before it arrives',
    blames: ['Reservation'],
    rewrite: components((each) => each.room.roomId === '1203' && set(each, { arrivalDateTime: '20270311T1500' })),
    options: basicOnly,
  },
  {
    rule: 'reservation.total',
    fault: 'the total is of the first room',
    blames: ['Reservation'],
    rewrite: results(
      'reservation',
      (result) => result.reservationId === 'MULTI3' && set(result, { totalPrice: 160.1 }),
    ),
    options: basicOnly,
  },
  {
    rule: 'reservation.coherent',
    fault: 'two currencies',
    blames: ['Reservation'],
    rewrite: results('reservation', (result) => result.reservationId === 'MULTI3' && set(result, { currency: 'USD' })),
    options: basicOnly,
  },
  {
    rule: 'guest.listed',
    fault: 'a guest is dropped',
    blames: ['NewGuest'],
    rewrite: pretends('newGuest', { guestId: 777 }),
    cause: /does not list the guest/,
  },
  {
    rule: 'guest.stored',
    fault: 'accents are lost',
    blames: ['NewGuest'],
    rewrite: guestAs(({ firstName }) => ({ firstName: firstName.replace(/[^ -~]/g, '?') })),
    cause: /UTF-8/,
    options: oneBooking,
  },
  {
    rule: 'guest.stored',
    fault: 'the surnames are swapped',
    blames: ['NewGuest'],
    rewrite: guestAs(({ lastName1, lastName2 }) => ({ lastName1: lastName2, lastName2: lastName1 })),
    cause: /swapped/,
    options: oneBooking,
  },
  {
    rule: 'guest.all-stored',
    fault: 'the Spanish fields are dropped',
    blames: ['NewGuest'],
    rewrite: guestAs(() => ({ documentSupportNumber: null, c_pro_ine: null })),
    options: oneBooking,
  },
  {
    rule: 'guest.own-id',
    fault: "a new guest gets the first one's id",
    blames: ['NewGuest', 'Reservation'],
    rewrite: field('guestId', (id) => (id > 3 ? 2 : id)),
    options: { modules: ['basic'], multiRoomCode: undefined },
  },
  {
    rule: 'guest.updated',
    fault: 'an update is ignored',
    blames: ['NewGuest'],
    rewrite: guestAs(({ lastName1 }) => ({ lastName1: lastName1.replace(/z$/, '') })),
    options: oneBooking,
  },
  {
    rule: 'guest.updated',
    fault: 'an update adds the guest again',
    blames: ['NewGuest'],
    rewrite: guestAs(({ lastName1 }) => (lastName1.endsWith('z') ? { idNumber: 'OTHER' } : {})),
    cause: /added a known guest again/,
    options: oneBooking,
  },
  {
    rule: 'guest.empty-fields',
    fault: 'an empty e-mail is refused',
    blames: ['NewGuest'],
    rewrite: on('newGuest', ({ fields }) => (fields.guest.email === '' ? refusal(-5) : undefined)),
    options: basicOnly,
  },
  {
    rule: 'guest.validated',
    fault: 'any birthdate will do',
    blames: ['NewGuest'],
    rewrite: guestAs(({ birthdate }) => (birthdate === '19841345' ? { birthdate: '' } : {})),
    options: basicOnly,
  },
  {
    rule: 'tax.scales',
    fault: 'the nights are ignored',
    blames: ['TouristTax'],
    rewrite: withRequest('touristTax', () => ({ departureDate: '20270309' })),
    options: { modules: ['basic'] },
  },
  {
    rule: 'tax.matches-charge',
    fault: 'children are quoted',
    blames: ['TouristTax', 'Walk-in CheckIn'],
    rewrite: withRequest('touristTax', (fields) => ({
      numberOfAdults: Number(fields.numberOfAdults) + Number(fields.numberOfChildren),
    })),
  },
  {
    rule: 'payment.recorded',
    fault: 'payments are dropped',
    blames: ['AddPayment'],
    rewrite: pretends('addPayment', true),
    cause: /dropped/,
  },
  {
    rule: 'payment.recorded',
    fault: 'cents are truncated',
    blames: ['AddPayment'],
    rewrite: parts((type) =>
      JSON.parse(JSON.stringify(type, (key, value) => (key === 'amount' ? Math.trunc(value * 100) / 100 : value))),
    ),
    cause: /truncated/,
    options: oneBooking,
  },
  {
    rule: 'payment.recorded',
    fault: 'cash counts twice',
    blames: ['AddPayment'],
    rewrite: also('addPayment', ({ forward }, { paymentType }) => paymentType.cashPayment && forward()),
    cause: /twice/,
  },
  {
    rule: 'payment.all-parts',
    fault: 'the generic part is an else',
    blames: ['AddPayment'],
    rewrite: parts((type) => (type.cardPayment ? { ...type, genericPayment: null } : type)),
    cause: /genericPayment is dropped if/,
    options: oneBooking,
  },
  {
    rule: 'payment.credit',
    fault: 'the deposit stops at the price',
    blames: ['Reservation', 'AddPayment'],
    rewrite: components((each) => set(each, { deposit: Math.min(each.deposit, 222.3) })),
    options: { bookingCode: 'PAID01', modules: ['basic'] },
  },
  {
    rule: 'payment.null-parts',
    fault: 'a null part crashes',
    blames: ['AddPayment'],
    rewrite: on('addPayment', ({ fields }) =>
      fields.paymentType.cardPayment === null ? refusal(-9, 'Error', 500) : undefined,
    ),
    options: oneBooking,
  },
  {
    rule: 'payment.once',
    fault: 'a payment is taken for a retry because it looks like the last',
    blames: ['AddPayment'],
    rewrite: on('addPayment', ({ fields: { paymentType, reservationId }, memory }) => {
      const gist = `${reservationId} ${JSON.stringify(paymentType)}`;
      if (paymentType.cashPayment?.amount !== 0.1 || paymentType.cardPayment) return undefined;
      return memory[gist] ? success(true) : void set(memory, { [gist]: true });
    }),
    cause: /retry/,
    options: deeply('AddPayment'),
  },
  {
    rule: 'multi-room.payment',
    fault: 'payments go to the first room',
    blames: ['AddPayment'],
    rewrite: withRequest('addPayment', ({ roomId }) => ({ roomId: roomId === '1204' ? '1203' : roomId })),
    options: basicOnly,
  },
  {
    rule: 'check-in.offered',
    fault: 'no room is ever on offer',
    blames: ['Reservation'],
    rewrite: components(({ room }) => set(room, { isAvailable: false })),
    options: { modules: ['basic'] },
  },
  {
    rule: 'check-in.unavailable',
    fault: 'check-in is dropped',
    blames: ['CheckIn'],
    rewrite: pretends('checkIn', true),
    cause: /is not checked in/,
  },
  {
    rule: 'check-in.unavailable',
    fault: 'isAvailable stays true',
    blames: ['Reservation'],
    rewrite: components(({ room }) => set(room, { isAvailable: room.status !== 'CheckOut' }), 'reservation'),
    cause: /still shows isAvailable: true/,
    options: { modules: ['basic'] },
  },
  {
    rule: 'check-in.status',
    fault: 'the status never changes',
    blames: ['Reservation', 'CheckIn'],
    rewrite: field('status', () => 'Confirmed'),
    options: oneBooking,
  },
  {
    rule: 'check-in.repeat',
    fault: 'a second check-in undoes the first',
    blames: ['CheckIn'],
    rewrite: on('checkIn', async ({ forward, send, fields }) => {
      const reply = await forward();
      if (reply.json.returnCode === -208) await send('cancelCheckIn', fields);
      return reply;
    }),
    options: { modules: ['basic'] },
  },
  {
    rule: 'multi-room.check-in',
    fault: 'all rooms check in',
    blames: ['CheckIn'],
    rewrite: also('checkIn', ({ send }, { reservationId }) => send('checkIn', { reservationId, roomId: '1203' })),
    options: basicOnly,
  },
  {
    rule: 'multi-room.check-in',
    fault: 'a cancel frees all rooms',
    blames: ['Cancel CheckIn'],
    rewrite: also('cancelCheckIn', ({ send }, { reservationId }) =>
      send('cancelCheckIn', { reservationId, roomId: '1203' }),
    ),
    options: basicOnly,
  },
  {
    rule: 'cancel.reverts',
    fault: 'a cancel is dropped',
    blames: ['Cancel CheckIn'],
    rewrite: pretends('cancelCheckIn', null),
    cause: /not back as it was/,
  },
  {
    rule: 'culture.accepted',
    fault: 'Spanish is refused',
    blames: ['SelectedCultureName'],
    rewrite: on('selectedCultureName', () => refusal(-7)),
    options: basicOnly,
  },
];
