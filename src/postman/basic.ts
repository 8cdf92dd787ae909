// The Basic folder's requests, in the order of a guest's arrival.
import { available, guestWith, lines, paid, readBack, rememberStay, room, type Step, test } from './step.js';

const groupRoom = { reservationId: '{{groupReservationId}}', roomId: '{{groupRoomId}}' };

export const basic: Step[] = [
  {
    operation: 'dateTime',
    after: lines(
      'const today = result.pmsDateTime.slice(0, 8);',
      "set({ now: result.pmsDateTime, today, tomorrow: addDays(today, 1), documentExpiry: addDays(today, 1000), walkedIn: false, hasWalkIn: true, hasUpselling: true, hasStay: true, upsellingIdJson: '', extensionPrice: '', walkInDocument: 'ZZ' + String(Math.random()).slice(2, 9) });",
    ),
  },
  { operation: 'selectedCultureName', fields: { cultureName: 'ES' } },
  {
    operation: 'reservation',
    name: 'Reservation by code',
    fields: { bookingCode: '{{bookingCode}}' },
    after: lines(
      'const component = result.reservationComponent.find(({ room }) => room.isAvailable) || result.reservationComponent[0];',
      "const surname = result.reservationHolder.lastName1 || (component.room.guest[0] || {}).lastName1 || '';",
      'set({ reservationId: result.reservationId, roomId: component.room.roomId, roomTypeId: component.room.roomType.roomTypeId, currency: result.currency, deposit: component.deposit });',
      'set({ lastName: encodeURIComponent(surname), departure: component.departureDateTime.slice(0, 8), mayPayPart: result.partialPaymentsAllowed && charges(component) - component.deposit >= 3 });',
      'set({ roomIsFull: component.room.guest.length >= component.numberOfAdults + component.numberOfChildren, guestId: (component.room.guest[0] || {}).guestId, registered: false, paid: false });',
      test('a room is ready to check in', 'pm.expect(component.room.isAvailable).to.equal(true)'),
    ),
  },
  {
    operation: 'reservation',
    name: 'Reservation by surname',
    when: "get('lastName')",
    fields: { lastName: '{{lastName}}', departure: '{{departure}}' },
    after: test(
      'it is the same booking',
      "pm.expect(String(result.reservationId)).to.equal(String(get('reservationId')))",
    ),
  },
  {
    operation: 'reservation',
    name: 'Reservation that does not exist',
    fields: { bookingCode: '987650123' },
    shapeless: true,
    mayRefuse: '!body.result',
    after: test('the reservation is empty', 'pm.expect((result && result.reservationComponent) || []).to.be.empty'),
  },
  {
    operation: 'touristTax',
    detects: 'hasTouristTax',
    fields: {
      arrivalDate: '{{today}}',
      departureDate: '{{tomorrow}}',
      numberOfAdults: 1,
      numberOfChildren: 0,
      roomTypeId: '{{roomTypeId}}',
    },
  },
  {
    operation: 'newGuest',
    fields: { ...room, guest: guestWith('ZZ7304519') },
    mayRefuse: "get('roomIsFull')",
    after: 'set({ guestId: result.guestId, registered: true });',
  },
  readBack(
    'the guest is on the room',
    'bookingCode',
    test(
      'the guest is listed, with the accents in the name',
      "pm.expect(roomIn(result, get('roomId')).room.guest.find(({ guestId }) => same(guestId, get('guestId'))).lastName1.toLowerCase()).to.equal('carvalhão')",
    ),
    "get('registered')",
  ),
  { operation: 'bookingFormId', fields: { reservationId: '{{reservationId}}', guestId: '{{guestId}}' } },
  {
    operation: 'addPayment',
    fields: {
      ...room,
      paymentType: {
        cardPayment: { ...paid(1), accountNumber: 0, securityCode: null, cardType: 'VISA' },
        cashPayment: paid(1),
        genericPayment: { paymentType: 'Bizum', ...paid(1), transactionId: '{{$guid}}' },
      },
    },
    mayRefuse: "!get('mayPayPart')",
    after: 'set({ paid: true });',
  },
  readBack(
    'the deposit has increased',
    'bookingCode',
    test(
      'all three parts are in the deposit',
      "pm.expect(roomIn(result, get('roomId')).deposit).to.be.closeTo(get('deposit') + 3, 0.0001)",
    ),
    "get('paid')",
  ),
  { operation: 'checkIn', fields: room },
  readBack('the room is checked in', 'bookingCode', available('roomId', false)),
  { operation: 'cancelCheckIn', fields: room },
  readBack(
    'the room is free again',
    'bookingCode',
    lines(
      available('roomId', true),
      "const component = roomIn(result, get('roomId'));",
      rememberStay("get('bookingCode')"),
    ),
  ),
  ...(
    [
      {
        operation: 'reservation',
        name: 'Reservation with several rooms',
        fields: { bookingCode: '{{multiRoomCode}}' },
        after: lines(
          'const rooms = result.reservationComponent.map(({ room }) => room.roomId);',
          'set({ groupReservationId: result.reservationId, groupRoomId: rooms[rooms.length - 1], otherRoomId: rooms[0] });',
          test('it has two rooms or more', 'pm.expect(rooms.length).to.be.above(1)'),
        ),
      },
      { operation: 'checkIn', name: 'CheckIn of one of the rooms', fields: groupRoom },
      readBack(
        'only that room is checked in',
        'multiRoomCode',
        lines(available('groupRoomId', false), available('otherRoomId', true)),
      ),
      { operation: 'cancelCheckIn', name: 'Cancel CheckIn of that room', fields: groupRoom },
      readBack('that room is free again', 'multiRoomCode', available('groupRoomId', true)),
    ] satisfies Step[]
  ).map((step) => ({ ...step, when: "get('multiRoomCode')" })),
];
