import { components, on, RESERVATIONS, refusal, results, success } from '../../support/proxy.js';
import { also, deeply, oneBooking, pretends, set, withCode, withRequest } from './rewrites.js';

export const optional = [
  ['offers.lists', 'a rate is listed twice', results('rates', (rates) => rates.push(rates[0])), undefined, oneBooking],
  [
    'offers.room-types',
    'the sizes differ',
    results('roomTypes', ({ roomType }) => set(roomType[1], { maxOccupancy: 2, maxOcuppancy: 2 })),
    undefined,
    oneBooking,
  ],
  [
    'offers.availability',
    'a type is on offer and sold out',
    on('walkInCheckIn', ({ fields }) => (fields.departure.startsWith('20270309') ? refusal(-30) : undefined)),
    undefined,
    oneBooking,
  ],
  [
    'quote.nights',
    'the nights are ignored',
    withRequest('totalPrice', () => ({ numberOfNights: 1 })),
    undefined,
    oneBooking,
  ],
  [
    'quote.choices',
    'the board is ignored',
    withRequest('totalPrice', () => ({ boardTypeId: 0 })),
    undefined,
    oneBooking,
  ],
  ['walk-in.sold', 'every walk-in is refused', on('walkInCheckIn', () => refusal(-30, 'No'))],
  [
    'walk-in.as-asked',
    'only the first guest is kept',
    withRequest('walkInCheckIn', ({ guests }) => ({ guests: guests.slice(0, 1) })),
    undefined,
    oneBooking,
  ],
  [
    'walk-in.as-asked',
    'the board is dropped',
    withRequest('walkInCheckIn', () => ({ boardTypeId: 0 })),
    undefined,
    oneBooking,
  ],
  [
    'walk-in.price',
    'the price is raised',
    withRequest('walkInCheckIn', ({ price, outstanding }) => ({ price: price + 1, outstanding: outstanding + 1 })),
    undefined,
    oneBooking,
  ],
  [
    'walk-in.price',
    'outstanding is ignored',
    withRequest('walkInCheckIn', () => ({ outstanding: 0 })),
    undefined,
    oneBooking,
  ],
  [
    'walk-in.deposit',
    'nothing counts as paid',
    withRequest('walkInCheckIn', ({ price }) => ({ outstanding: price })),
    undefined,
    oneBooking,
  ],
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
    results('walkInCheckIn', (result) => set(result, { reservationId: `${result.reservationId}XYZ` })),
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
    undefined,
    oneBooking,
  ],
  [
    'upgrade.listed',
    'no upgrade is an error',
    on('roomUpgradeOptions', () => refusal(-8, 'Nothing better')),
    undefined,
    oneBooking,
  ],
  [
    'extras.options',
    'minUnits is above maxUnits',
    results('upsellingOptions', (options) => options.push({ ...options[0], upsellingId: 'x', price: 0, minUnits: 9 })),
    undefined,
    oneBooking,
  ],
  ['extras.charged', 'extras are dropped', pretends('upselling', null), /not charged/],
  [
    'extras.charged',
    'only the first product is charged',
    withRequest('upselling', ({ upsellingProduct }) => ({ upsellingProduct: upsellingProduct.slice(0, 1) })),
    /first product/,
    oneBooking,
  ],
  [
    'extras.charged',
    'a price per day is charged once',
    results('upsellingOptions', (options) => set(options[3], { appliesPerDay: true, maxUnits: 1 })),
    /appliesPerDay/,
    oneBooking,
  ],
  [
    'charge.posted',
    'the net amount is posted',
    withRequest('extraChargeToFolio', ({ extraCharge }) => ({
      extraCharge: extraCharge.map((line) => ({ ...line, grossValue: line.netAmount })),
    })),
    /netAmount/,
    oneBooking,
  ],
  [
    'charge.posted',
    'each charge is posted twice',
    also('extraChargeToFolio', ({ forward }, { extraCharge }) =>
      forward({ extraCharge: extraCharge.map((line) => ({ ...line, chargeReference: null })) }),
    ),
    /twice/,
    oneBooking,
  ],
  [
    'charge.once',
    'a chargeReference counts each time',
    withRequest('extraChargeToFolio', ({ extraCharge }) => ({
      extraCharge: extraCharge.map((line) => ({ ...line, chargeReference: null })),
    })),
    /counted again/,
    deeply('ExtraChargeToFolio'),
  ],
  [
    'charge.in-reservation',
    'charges show only in Stay',
    components((each, result) => {
      result.totalPrice = Math.round((result.totalPrice - each.extrasPrice) * 100) / 100;
      each.extrasPrice = 0;
    }),
    undefined,
    oneBooking,
  ],
  ['stay.current', 'Stay has no guests', results('stay', (stay) => set(stay, { guests: [] })), undefined, oneBooking],
  [
    'stay.by-name',
    'roomName is not read',
    on('stay', ({ fields }) => (fields.roomName ? refusal(-1) : undefined)),
    undefined,
    oneBooking,
  ],
  [
    'stay.in-house',
    'an occupied room is available',
    results('stay', (stay) => set(stay, { isAvailable: true })),
    undefined,
    oneBooking,
  ],
  [
    'stay.follows-money',
    'the price is fixed at check-in',
    results('stay', (stay, { memory }) =>
      set(stay, { price: Object.assign(memory, { [stay.roomId]: memory[stay.roomId] ?? stay.price })[stay.roomId] }),
    ),
    undefined,
    oneBooking,
  ],
  [
    'extension.quote-nights',
    'one night is quoted as two',
    withRequest('extendStayOption', ({ nights }) => ({ nights: nights === '1' ? 2 : nights })),
    undefined,
    oneBooking,
  ],
  ['extension.failure-code', 'failure is -5', withCode('extendStay', -1, -5), undefined, oneBooking],
  [
    'extension.as-quoted',
    'nights as a string is refused',
    on('extendStay', () => refusal(-1, 'nights must be a number')),
    undefined,
    oneBooking,
  ],
  ['extension.departure', 'an extension is dropped', pretends('extendStay', null), /not stored/],
  [
    'extension.charge',
    'the quote is too low',
    results('extendStayOption', (quote) => set(quote, { totalPriceIncrement: quote.totalPriceIncrement - 1 })),
    undefined,
    oneBooking,
  ],
  ['check-out.unknown-room', 'an unknown room is -3', withCode('checkOut', -1, -3), undefined, oneBooking],
  ['check-out.unknown-booking', 'an unknown booking is -1', withCode('checkOut', -2, -1), undefined, oneBooking],
  ['check-out.mismatch', 'a mismatch is -2', withCode('checkOut', -3, -2), undefined, oneBooking],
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
    undefined,
    oneBooking,
  ],
];
