import { setTimeout as sleep } from 'node:timers/promises';
import { components, on, refusal, replies, results, success } from '../../support/proxy.js';
import { deeply, errors, guestAs, SHARED_CODE, set, withRequest } from './rewrites.js';

const basic = { modules: ['basic'] };
const deepBasic = (...operations) => ({ ...deeply(...operations), ...basic });

/** Calls `clash` for a request that comes while another of its operation is under way. */
const whenBusy = (name, clash) =>
  on(name, async (call) => {
    const { memory } = call;
    if (memory.busy) return clash(call, memory.busy);
    memory.busy = sleep(3).then(() => call.forward());
    return memory.busy.finally(() => set(memory, { busy: undefined }));
  });

const onceSoldOut = (name, answer) =>
  on(
    name,
    replies((reply, call) => (reply.json.returnCode === -222 ? answer(call) : reply)),
  );

export const deep = [
  {
    rule: 'payment.recorded',
    fault: 'one of two payments at once is lost',
    blames: ['AddPayment'],
    rewrite: whenBusy('addPayment', () => success(true)),
    cause: /lost/,
    options: deepBasic('AddPayment'),
  },
  {
    rule: 'reservation.by-code',
    fault: 'two look-ups at once share a variable',
    blames: ['Reservation'],
    rewrite: whenBusy('reservation', (_call, other) => other),
    options: deepBasic('Reservation'),
  },
  {
    rule: 'operation.one-wins',
    fault: 'two check-ins at once both win',
    blames: ['CheckIn'],
    rewrite: whenBusy('checkIn', (_call, other) => other),
    options: { ...deepBasic('CheckIn'), multiRoomCode: undefined },
  },
  {
    rule: 'guest.stored',
    fault: 'letters beyond Latin-1 become question marks',
    blames: ['NewGuest'],
    rewrite: guestAs(({ lastName1 }) => ({ lastName1: lastName1.replace(/[^ -ÿ]/gu, '?') })),
    options: deepBasic('NewGuest'),
  },
  {
    rule: 'guest.everyday',
    fault: "O'Neill cannot be stored",
    blames: ['NewGuest'],
    rewrite: on('newGuest', ({ fields }) => (fields.guest.lastName1.startsWith("O'") ? refusal(-9) : undefined)),
    cause: /apostrophes/,
    options: basic,
  },
  {
    rule: 'guest.documents',
    fault: 'residence permits are unknown',
    blames: ['NewGuest'],
    rewrite: on('newGuest', ({ fields }) => (fields.guest.idTypeName === 'X' ? refusal(-9) : undefined)),
    cause: /idTypeName "X"/,
    options: deeply('NewGuest'),
  },
  {
    rule: 'guest.kept',
    fault: 'an empty field erases',
    blames: ['NewGuest'],
    rewrite: async (call) => {
      if (call.name === 'newGuest') call.memory.blank = call.fields.guest.email === '';
      return components(({ room }) => call.memory.blank && room.guest.map((guest) => set(guest, { email: '' })))(call);
    },
    cause: /email/,
    options: deepBasic('NewGuest'),
  },
  {
    rule: 'guest.returning',
    fault: 'a child with no document is added again',
    blames: ['NewGuest'],
    rewrite: withRequest('newGuest', ({ guest }) =>
      guest.firstName === 'Ane' ? { guest: { ...guest, lastName2: `n${Math.random()}` } } : {},
    ),
    options: deeply('NewGuest'),
  },
  {
    rule: 'guest.look-alike',
    fault: 'guests are matched by number alone',
    blames: ['NewGuest'],
    rewrite: results('newGuest', (result, { fields: { guest }, memory }) => {
      memory[guest.idNumber] ??= result.guestId;
      if (guest.nationality === 'ITA') set(result, { guestId: memory[guest.idNumber] });
    }),
    options: { ...deeply('NewGuest'), only: ['guest.look-alike'] },
    asConsequenceOf: 'guest.updated',
  },
  {
    rule: 'privacy.internals',
    fault: 'a refusal shows SQL',
    blames: SHARED_CODE,
    rewrite: errors(({ json }) => set(json, { userMessage: 'SELECT * FROM bookings gave no row' })),
    cause: /SQL/,
    options: basic,
  },
  {
    rule: 'privacy.card',
    fault: 'a payment is echoed',
    blames: ['AddPayment'],
    rewrite: results('addPayment', (_result, { body }, json) => set(json, { pmsMessage: body })),
    options: deepBasic('AddPayment'),
  },
  {
    rule: 'privacy.other-guest',
    fault: 'a refusal says whose room it is',
    blames: ['CheckOut'],
    rewrite: on(
      'checkOut',
      replies(({ json }) => void (json.returnCode === -3 && set(json, { userMessage: 'Ask Mr Rodríguez' }))),
    ),
    cause: /another booking's surname/,
  },
  {
    rule: 'reservation.near-miss',
    fault: 'the start of a surname is enough',
    blames: ['Reservation'],
    rewrite: withRequest('reservation', ({ lastName }) => (lastName === 'Rodrígu' ? { lastName: 'Rodríguez' } : {})),
    options: basic,
  },
  {
    rule: 'reservation.namesakes',
    fault: 'the first of two namesakes is shown',
    blames: ['Reservation'],
    rewrite: async (call) => {
      const reply = await call.forward();
      if (call.name === 'walkInCheckIn' && reply.json.result) call.memory.last = reply.json.result.reservationId;
      return /^Several/.test(reply.json.description)
        ? call.send('reservation', { bookingCode: call.memory.last })
        : reply;
    },
    options: deeply('Reservation'),
  },
  {
    rule: 'stay.no-stranger',
    fault: 'a room name is read as a number',
    blames: ['Stay'],
    rewrite: withRequest('stay', ({ roomName }) => (roomName ? { roomName: Number.parseInt(roomName, 10) } : {})),
    options: deeply('Stay'),
  },
  {
    rule: 'walk-in.fresh',
    fault: "the last guest's extras stay on the room",
    blames: ['Walk-in CheckIn'],
    rewrite: components((each, result, { memory }) => {
      const { roomId, status } = each.room;
      memory[result.reservationId] ??= memory[roomId] ?? 0;
      if (status === 'CheckOut') memory[roomId] = each.extrasPrice;
      each.extrasPrice = Math.round((each.extrasPrice + memory[result.reservationId]) * 100) / 100;
    }, 'walkInCheckIn reservation'),
    options: { ...deeply('Walk-in CheckIn', 'ExtraChargeToFolio'), only: ['walk-in.fresh'] },
  },
  {
    rule: 'quote.adds-up',
    fault: 'a night is lost at New Year',
    blames: ['TotalPrice'],
    rewrite: withRequest('totalPrice', ({ arrivalDate }) =>
      arrivalDate.endsWith('1231') ? { numberOfNights: 1 } : {},
    ),
    options: deeply('TotalPrice'),
  },
  {
    rule: 'tax.adds-up',
    fault: 'February always has 28 days',
    blames: ['TouristTax'],
    rewrite: withRequest('touristTax', ({ arrivalDate, departureDate }) =>
      arrivalDate.endsWith('0228') && departureDate.endsWith('0301')
        ? { departureDate: `${arrivalDate.slice(0, 6)}29` }
        : {},
    ),
    options: deepBasic('TouristTax'),
  },
  {
    rule: 'extension.adds-up',
    fault: 'TouristTax has no cap on nights, and the extension has',
    blames: ['TouristTax', 'ExtendStayOption'],
    rewrite: results(
      'touristTax',
      (result, { fields }) => fields.departureDate > '20270320' && set(result, { price: result.price + 10 }),
    ),
    options: deeply('ExtendStayOption'),
  },
  {
    rule: 'inventory.sold-out',
    fault: 'a type that is sold out is quoted',
    blames: ['TotalPrice'],
    rewrite: onceSoldOut('totalPrice', () => success({ stayPrice: 99, currency: 'EUR' })),
    options: deeply('TotalPrice'),
  },
  {
    rule: 'inventory.given-back',
    fault: 'a type that has sold out stays so',
    blames: ['RoomTypes', 'CheckOut'],
    rewrite: results('roomTypes', ({ roomType }, { memory }) => {
      for (const type of roomType) {
        memory[type.roomTypeId] ||= !type.isAvailable;
        type.isAvailable = !memory[type.roomTypeId];
      }
    }),
    options: deeply('RoomTypes'),
  },
  {
    rule: 'inventory.extension',
    fault: 'a walk-in is sold nights that could not be added',
    blames: ['ExtendStayOption', 'ExtendStay', 'Walk-in CheckIn'],
    rewrite: on('extendStayOption extendStay', ({ fields }) =>
      fields.roomName === '403' && fields.nights > 12 ? refusal(-1) : undefined,
    ),
    cause: /first night/,
    options: deeply('Walk-in CheckIn', 'ExtendStayOption'),
  },
  {
    rule: 'upgrade.fits',
    fault: 'the booked type is offered as an upgrade',
    blames: ['RoomUpgradeOptions'],
    rewrite: results('roomUpgradeOptions', ([first]) => set(first.roomType, { roomTypeId: 2 })),
    cause: /booked type/,
    options: { operations: ['RoomUpgradeOptions'] },
  },
];
