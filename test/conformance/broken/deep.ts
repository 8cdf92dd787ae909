import { setTimeout as sleep } from 'node:timers/promises';
import { components, on, refusal, replies, results, success } from '../../support/proxy.js';
import { deeply, errors, guestAs, set, withRequest } from './rewrites.js';

const basic = { modules: ['basic'] };
const lent = (...operations) => ({ ...deeply(...operations), ...basic });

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
  [
    'payment.recorded',
    'one of two payments at once is lost',
    whenBusy('addPayment', () => success(true)),
    /lost/,
    lent('AddPayment'),
  ],
  [
    'reservation.by-code',
    'two look-ups at once share a variable',
    whenBusy('reservation', (_call, other) => other),
    undefined,
    lent('Reservation'),
  ],
  [
    'operation.one-wins',
    'two check-ins at once both win',
    whenBusy('checkIn', (_call, other) => other),
    undefined,
    { ...lent('CheckIn'), multiRoomCode: undefined },
  ],
  [
    'guest.stored',
    'letters beyond Latin-1 become question marks',
    guestAs(({ lastName1 }) => ({ lastName1: lastName1.replace(/[^ -ÿ]/gu, '?') })),
    undefined,
    lent('NewGuest'),
  ],
  [
    'guest.everyday',
    "O'Neill cannot be stored",
    on('newGuest', ({ fields }) => (fields.guest.lastName1.startsWith("O'") ? refusal(-9) : undefined)),
    /apostrophes/,
    basic,
  ],
  [
    'guest.documents',
    'residence permits are unknown',
    on('newGuest', ({ fields }) => (fields.guest.idTypeName === 'X' ? refusal(-9) : undefined)),
    /type X/,
    deeply('NewGuest'),
  ],
  [
    'guest.kept',
    'an empty field erases',
    async (call) => {
      if (call.name === 'newGuest') call.memory.blank = call.fields.guest.email === '';
      return components(({ room }) => call.memory.blank && room.guest.map((guest) => set(guest, { email: '' })))(call);
    },
    /email/,
    lent('NewGuest'),
  ],
  [
    'guest.returning',
    'a child with no document is added again',
    withRequest('newGuest', ({ guest }) =>
      guest.firstName === 'Ane' ? { guest: { ...guest, lastName2: `n${Math.random()}` } } : {},
    ),
    undefined,
    deeply('NewGuest'),
  ],
  [
    'guest.look-alike',
    'guests are matched by number alone',
    results('newGuest', (result, { fields: { guest }, memory }) => {
      memory[guest.idNumber] ??= result.guestId;
      if (guest.nationality === 'ITA') set(result, { guestId: memory[guest.idNumber] });
    }),
    undefined,
    { ...deeply('NewGuest'), only: ['guest.look-alike'] },
  ],
  [
    'privacy.internals',
    'a refusal shows SQL',
    errors(({ json }) => set(json, { userMessage: 'SELECT * FROM bookings gave no row' })),
    /SQL/,
    basic,
  ],
  [
    'privacy.card',
    'a payment is echoed',
    results('addPayment', (_result, { body }, json) => set(json, { pmsMessage: body })),
    undefined,
    lent('AddPayment'),
  ],
  [
    'privacy.other-guest',
    'a refusal says whose room it is',
    on(
      'checkOut',
      replies(({ json }) => void (json.returnCode === -3 && set(json, { userMessage: 'Ask Mr Rodríguez' }))),
    ),
    /another booking's surname/,
  ],
  [
    'reservation.near-miss',
    'the start of a surname is enough',
    withRequest('reservation', ({ lastName }) => (lastName === 'Rodrígu' ? { lastName: 'Rodríguez' } : {})),
    undefined,
    basic,
  ],
  [
    'reservation.namesakes',
    'the first of two namesakes is shown',
    async (call) => {
      const reply = await call.forward();
      if (call.name === 'walkInCheckIn' && reply.json.result) call.memory.last = reply.json.result.reservationId;
      return /^Several/.test(reply.json.description)
        ? call.send('reservation', { bookingCode: call.memory.last })
        : reply;
    },
    undefined,
    deeply('Reservation'),
  ],
  [
    'stay.no-stranger',
    'a room name is read as a number',
    withRequest('stay', ({ roomName }) => (roomName ? { roomName: Number.parseInt(roomName, 10) } : {})),
    undefined,
    deeply('Stay'),
  ],
  [
    'walk-in.fresh',
    "the last guest's extras stay on the room",
    components((each, result, { memory }) => {
      const { roomId, status } = each.room;
      memory[result.reservationId] ??= memory[roomId] ?? 0;
      if (status === 'CheckOut') memory[roomId] = each.extrasPrice;
      each.extrasPrice = Math.round((each.extrasPrice + memory[result.reservationId]) * 100) / 100;
    }, 'walkInCheckIn reservation'),
    undefined,
    { ...deeply('Walk-in CheckIn', 'ExtraChargeToFolio'), only: ['walk-in.fresh'] },
  ],
  [
    'quote.adds-up',
    'a night is lost at New Year',
    withRequest('totalPrice', ({ arrivalDate }) => (arrivalDate.endsWith('1231') ? { numberOfNights: 1 } : {})),
    undefined,
    deeply('TotalPrice'),
  ],
  [
    'tax.adds-up',
    'February always has 28 days',
    withRequest('touristTax', ({ arrivalDate, departureDate }) =>
      arrivalDate.endsWith('0228') && departureDate.endsWith('0301')
        ? { departureDate: `${arrivalDate.slice(0, 6)}29` }
        : {},
    ),
    undefined,
    lent('TouristTax'),
  ],
  [
    'extension.adds-up',
    'TouristTax has no cap on nights, and the extension has',
    results(
      'touristTax',
      (result, { fields }) => fields.departureDate > '20270320' && set(result, { price: result.price + 10 }),
    ),
    undefined,
    deeply('ExtendStayOption'),
  ],
  [
    'inventory.sold-out',
    'a type that is sold out is quoted',
    onceSoldOut('totalPrice', () => success({ stayPrice: 99, currency: 'EUR' })),
    undefined,
    deeply('TotalPrice'),
  ],
  [
    'inventory.given-back',
    'a type that has sold out stays so',
    results('roomTypes', ({ roomType }, { memory }) => {
      for (const type of roomType) {
        memory[type.roomTypeId] ||= !type.isAvailable;
        type.isAvailable = !memory[type.roomTypeId];
      }
    }),
    undefined,
    deeply('RoomTypes'),
  ],
  [
    'inventory.extension',
    'a walk-in is sold nights that could not be added',
    on('extendStayOption extendStay', ({ fields }) =>
      fields.roomName === '403' && fields.nights > 12 ? refusal(-1) : undefined,
    ),
    /first night/,
    deeply('Walk-in CheckIn', 'ExtendStayOption'),
  ],
  [
    'upgrade.fits',
    'the booked type is offered as an upgrade',
    results('roomUpgradeOptions', ([first]) => set(first.roomType, { roomTypeId: 2 })),
    /booked type/,
    { operations: ['RoomUpgradeOptions'] },
  ],
];
