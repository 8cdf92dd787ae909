import { components, on, RESERVATIONS, refusal, results, success } from '../../support/proxy.js';
import { also, deeply, pretends, set, withCode, withRequest } from './rewrites.js';

export const optional = [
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
    'charge.posted',
    'each charge is posted twice',
    also('extraChargeToFolio', ({ forward }, { extraCharge }) =>
      forward({ extraCharge: extraCharge.map((line) => ({ ...line, chargeReference: null })) }),
    ),
    /twice/,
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
