// The keys and JSON types of the guide's example replies, written out apart from contract/ so
// that a slip there shows here. A key that ends in ? is null in the example, or may be.
import { expect, test } from 'vitest';
import { DUE, NOW, openHotel, person, walkIn } from '../support/hotel.js';

const all = (type, keys) => Object.fromEntries(keys.split(' ').map((key) => [key, type]));
const text = (keys) => all('string', keys);
const numbers = (keys) => all('number', keys);
const flags = (keys) => all('boolean', keys);

function expectForm(value, form, path = 'result') {
  if (form === null || form === true) return expect(value, path).toBe(form);
  if (typeof form === 'string') return expect(typeof value, path).toBe(form);
  if (Array.isArray(form)) {
    expect(value.length, path).toBeGreaterThan(0);
    for (const item of value) expectForm(item, form[0], `${path}[]`);
    return;
  }
  for (const [key, child] of Object.entries(form)) {
    const name = key.replace('?', '');
    if (name === key || value[name] !== null) expectForm(value[name], child, `${path}.${name}`);
  }
}

const identity = text('firstName lastName1 nationality birthdate gender idTypeName idNumber email');
const reservation = {
  ...text('reservationId currency'),
  totalPrice: 'number',
  partialPaymentsAllowed: 'boolean',
  reservationHolder: { ...text('reservationHolderId name lastName1? lastName2?'), isACompany: 'boolean' },
  reservationComponent: [
    {
      ...text('arrivalDateTime departureDateTime notes_remarks currency boardTypeId boardTypeName collectiveType'),
      ...numbers('numberOfAdults numberOfChildren price deposit taxPrice extrasPrice'),
      room: {
        ...text('roomId roomName status'),
        isAvailable: 'boolean',
        roomType: { ...text('roomTypeId roomTypeName description'), maxOccupancy: 'number' },
        guest: [{ guestId: 'string', ...identity, precheckin: 'boolean' }],
      },
    },
  ],
};

const paid = { currency: 'EUR', dateTime: NOW };
const times = { startDateTime: '20270309T1700', endDateTime: '20270309T1900' };
const party = { numberOfAdults: 1, numberOfChildren: 0, roomTypeId: 1 };

const exchanges = [
  ['dateTime', {}, text('pmsDateTime')],
  ['bookingFormId', { reservationId: 'DUE002', guestId: '2' }, text('bookingFormId')],
  ['reservation', { bookingCode: 'DUE002' }, reservation],
  ['reservation', { lastName: 'Muñoz', departure: '20270310' }, reservation],
  [
    'newGuest',
    { ...DUE, guest: person({ lastName2: null, relationShip: 'HJ', c_pro_ine: '20', c_mun_ine: '100' }) },
    numbers('guestId'),
  ],
  [
    'touristTax',
    { arrivalDate: '20270308', departureDate: '20270310', ...party },
    { price: 'number', currency: 'string' },
  ],
  [
    'addPayment',
    {
      ...DUE,
      paymentType: {
        cardPayment: { amount: 1.5, ...paid, accountNumber: 0, securityCode: null, cardType: 'VISA' },
        cashPayment: { amount: 2, ...paid },
        genericPayment: { paymentType: 'Voucher', amount: 3, ...paid, transactionId: 'v1' },
      },
    },
    true,
  ],
  ['checkIn', DUE, true],
  ['cancelCheckIn', DUE, null],
  ['selectedCultureName', { cultureName: 'ES' }, true],
  ['guestTypes', {}, { guestType: [{ guestTypeId: 'number', guestTypeName: 'string' }] }],
  [
    'roomTypes',
    {},
    {
      roomType: [
        {
          ...numbers('roomTypeId maxOcuppancy maxOccupancy'),
          ...text('roomTypeName description'),
          isAvailable: 'boolean',
        },
      ],
    },
  ],
  [
    'boardTypes',
    { RoomTypeId: 2, NumberGuests: 2, Nights: 1 },
    { boardType: [{ ...numbers('boardTypeId price'), ...text('boardTypeName description'), isAvailable: 'boolean' }] },
  ],
  [
    'timeSlots',
    {},
    { timeSlots: [{ timeSlotId: 'number', ...text('timeSlotName description'), isAvailable: 'boolean' }] },
  ],
  ['rates', {}, [{ rateId: 'number', name: 'string', isAvailable: 'boolean' }]],
  [
    'totalPrice',
    { arrivalDate: '20270308', numberOfNights: 1, ...party, boardTypeId: 1, timeSlotId: 1, rateId: 1 },
    { stayPrice: 'number', currency: 'string' },
  ],
  ['walkInCheckIn', walkIn({ departure: '20270310T1645', guests: [person()] }), reservation],
  [
    'roomUpgradeOptions',
    DUE,
    [
      {
        roomType: {
          ...numbers('roomTypeId maxOccupancy'),
          ...text('roomTypeName description'),
          isAvailable: 'boolean',
        },
        ...numbers('priceIncrement touristTaxIncrement'),
        currency: 'string',
      },
    ],
  ],
  [
    'upsellingOptions',
    {},
    [
      {
        ...text('upsellingId name description currency startDateTime? endDateTime?'),
        ...numbers('price minUnits maxUnits'),
        ...flags('isAService appliesPerGuest appliesPerDay'),
      },
    ],
  ],
  [
    'upselling',
    {
      bookingCode: 'DUE002',
      roomId: '1202',
      guestId: '2',
      upsellingProduct: [
        { upsellingId: 1, count: 1, ...times },
        { upsellingId: 2, count: 1, startDateTime: null, endDateTime: null },
      ],
    },
    null,
  ],
  [
    'extraChargeToFolio',
    {
      bookingCode: 'DUE002',
      extraCharge: [
        {
          roomId: 1202,
          guestId: 2,
          concept: 'Kayak',
          count: 1,
          netAmount: 10,
          taxAmount: 2.1,
          grossValue: 12.1,
          currency: 'EUR',
          ...times,
          chargeReference: 'k1',
        },
      ],
    },
    null,
  ],
  [
    'stay',
    { roomName: '205' },
    {
      ...text('roomId roomName roomTypeName description status currency boardTypeName'),
      ...numbers('roomTypeId adults children price deposit boardTypeId'),
      isAvailable: 'boolean',
      guests: [{ guestId: 'number', ...identity, ...text('lastName2? city country') }],
    },
  ],
  [
    'extendStayOption',
    { reservationCode: 'STAY05', roomName: '205', nights: 2 },
    { ...numbers('totalPriceIncrement totalTouristTaxIncrement'), currency: 'string' },
  ],
  ['extendStay', { reservationCode: 'STAY05', roomName: '205', nights: '2' }, true],
  ['checkOut', { bookingCode: 'STAY05', roomId: '1205', roomName: '205' }, true],
];

test.each(exchanges)("%s answers in the form of the guide's example", async (name, request, form) => {
  const { status, headers, ...envelope } = await (await openHotel()).call(name, request);
  expect([status, headers.get('content-type')]).toEqual([200, 'application/json; charset=utf-8']);
  expect(envelope).toEqual({
    returnCode: 0,
    description: 'Success',
    result: envelope.result,
    pmsMessage: null,
    userMessage: null,
  });
  expectForm(envelope.result, form);
});
