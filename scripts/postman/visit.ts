// The collection's requests, in the order of a guest's visit.
import type { ModuleName } from '../../contract/operation.js';
import { guestWith, lines, readBack, type Step, test } from './step.js';

const room = { reservationId: '{{reservationId}}', roomId: '{{roomId}}' };
const groupRoom = { reservationId: '{{groupReservationId}}', roomId: '{{groupRoomId}}' };
const paid = (amount: number | string): object => ({ amount, currency: '{{currency}}', dateTime: '{{now}}' });
const available = (roomId: string, value: boolean): string =>
  test(`isAvailable is ${value}`, `pm.expect(roomIn(result, get('${roomId}')).room.isAvailable).to.equal(${value})`);

/** Upselling and Stay act on these: the booking at first, and the walk-in once there is one. */
const rememberStay = (code: string): string =>
  `set({ stayCode: ${code}, stayReservationId: result.reservationId, stayRoomId: component.room.roomId, stayRoomIdJson: JSON.stringify(component.room.roomId), stayRoomName: component.room.roomName, stayGuestIdJson: JSON.stringify((component.room.guest[0] || {}).guestId || null) });`;

const basic: Step[] = [
  {
    operation: 'dateTime',
    after: lines(
      'const today = result.pmsDateTime.slice(0, 8);',
      "set({ now: result.pmsDateTime, today, tomorrow: addDays(today, 1), walkedIn: false, hasWalkIn: true, hasUpselling: true, hasStay: true, upsellingIdJson: '', extensionPrice: '', walkInDocument: 'ZZ' + String(Math.random()).slice(2, 9) });",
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
      'the guest is listed, accents and all',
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
    'the deposit has risen',
    'bookingCode',
    test(
      'all three parts count',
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

const pick = (list: string, id: string): string =>
  `const choice = ${list}.find(({ isAvailable }) => isAvailable);\nset({ walkIn_${id}: choice ? choice.${id} : 0, walkIn_${id}Json: JSON.stringify(choice ? choice.${id} : 0) });`;

const walkIn: Step[] = [
  { operation: 'guestTypes', detects: 'hasWalkIn' },
  {
    operation: 'roomTypes',
    after: lines(pick('result.roomType', 'roomTypeId'), test('a room type is on sale', 'pm.expect(choice).to.exist')),
  },
  {
    operation: 'boardTypes',
    fields: { RoomTypeId: '{{walkIn_roomTypeId}}', NumberGuests: 1, Nights: 1 },
    after: pick('result.boardType', 'boardTypeId'),
  },
  {
    operation: 'timeSlots',
    after: pick(
      '[...result.timeSlots.filter(({ timeSlotName }) => /night|noche/i.test(timeSlotName)), ...result.timeSlots]',
      'timeSlotId',
    ),
  },
  { operation: 'rates', after: pick('result', 'rateId') },
  {
    operation: 'totalPrice',
    fields: {
      arrivalDate: '{{today}}',
      numberOfNights: 1,
      roomTypeId: '{{walkIn_roomTypeId}}',
      numberOfAdults: 1,
      numberOfChildren: 0,
      boardTypeId: '{{walkIn_boardTypeId}}',
      timeSlotId: '{{walkIn_timeSlotId}}',
      rateId: '{{walkIn_rateId}}',
    },
    after: 'set({ walkInPrice: result.stayPrice });',
  },
  {
    operation: 'walkInCheckIn',
    fields: {
      roomTypeId: '<<walkIn_roomTypeIdJson>>',
      arrival: '{{now}}',
      departure: '{{tomorrow}}T1200',
      numberOfAdults: 1,
      numberOfChildren: 0,
      notes_remarks: 'Made by the Postman collection',
      price: '<<walkInPrice>>',
      outstanding: 0,
      currency: '{{currency}}',
      boardTypeId: '<<walkIn_boardTypeIdJson>>',
      guests: [guestWith('{{walkInDocument}}')],
    },
    after: lines(
      'const [component] = result.reservationComponent;',
      'set({ walkedIn: true });',
      rememberStay('result.reservationId'),
    ),
  },
  readBack('the walk-in is checked in', 'stayCode', available('stayRoomId', false), "get('walkedIn')"),
];

const stayRoom = "const component = roomIn(result, get('stayRoomId'));";
const noteStay = lines(
  stayRoom,
  'set({ charges: charges(component), stayDeparture: component.departureDateTime.slice(0, 8) });',
);
const chargesRose = (name: string, check: string): string =>
  lines(test(name, `pm.expect(charges(roomIn(result, get('stayRoomId'))) - get('charges')).to.be.${check}`), noteStay);
const before = (what: string): Step => ({ ...readBack('', 'stayCode', noteStay), name: `Reservation before ${what}` });

const upselling: Step[] = [
  {
    operation: 'upsellingOptions',
    detects: 'hasUpselling',
    fields: { bookingCode: '{{stayCode}}', roomId: '{{stayRoomId}}' },
    after: lines(
      'const extra = result.find(({ isAService, price }) => !isAService && price > 0);',
      'if (extra) set({ upsellingIdJson: JSON.stringify(extra.upsellingId), units: extra.minUnits || 1, unitPrice: extra.price });',
    ),
  },
  { operation: 'roomUpgradeOptions', fields: room },
  before('the extras'),
  {
    operation: 'upselling',
    when: "get('upsellingIdJson')",
    fields: {
      bookingCode: '{{stayCode}}',
      roomId: '{{stayRoomId}}',
      guestId: '<<stayGuestIdJson>>',
      upsellingProduct: [
        { upsellingId: '<<upsellingIdJson>>', count: '<<units>>', startDateTime: null, endDateTime: null },
      ],
    },
  },
  readBack(
    'the extra is charged',
    'stayCode',
    chargesRose('the charges rose by its price or a multiple', "at.least(get('unitPrice') * get('units') - 0.0001)"),
    "get('upsellingIdJson')",
  ),
  {
    operation: 'extraChargeToFolio',
    fields: {
      bookingCode: '{{stayCode}}',
      extraCharge: [
        {
          roomId: '<<stayRoomIdJson>>',
          guestId: '<<stayGuestIdJson>>',
          concept: 'Postcards',
          count: 1,
          netAmount: 5,
          taxAmount: 1,
          grossValue: 6,
          currency: '{{currency}}',
          startDateTime: '{{now}}',
          endDateTime: '{{now}}',
          chargeReference: '{{$guid}}',
        },
      ],
    },
  },
  readBack('the charge is posted', 'stayCode', chargesRose('the charges rose by grossValue', 'closeTo(6, 0.0001)')),
];

const extension = { reservationCode: '{{stayCode}}', roomName: '{{stayRoomName}}' };
const stayIds = { reservationId: '{{stayReservationId}}', roomId: '{{stayRoomId}}' };
const noteBalance = 'set({ balance: Math.round((result.price - result.deposit) * 1000) / 1000 });';

const stay: Step[] = [
  {
    operation: 'extendStayOption',
    name: 'ExtendStayOption that cannot be',
    detects: 'hasStay',
    fields: { reservationCode: '987650123', roomName: '987650123', nights: 1 },
    shapeless: true,
    mayRefuse: 'true',
    after: test('an unknown booking is not quoted', 'pm.expect(result).to.not.be.ok'),
  },
  { operation: 'checkIn', name: 'CheckIn, if there was no walk-in', when: "!get('walkedIn')", fields: stayIds },
  {
    operation: 'stay',
    fields: { roomName: '{{stayRoomName}}' },
    after: test('it is that room', "pm.expect(String(result.roomId)).to.equal(String(get('stayRoomId')))"),
  },
  before('the extension'),
  {
    operation: 'extendStayOption',
    fields: { ...extension, nights: 1 },
    mayRefuse: 'body.returnCode === -1',
    after: 'set({ extensionPrice: result.totalPriceIncrement, extensionTax: result.totalTouristTaxIncrement });',
  },
  { operation: 'extendStay', when: "get('extensionPrice') !== ''", fields: { ...extension, nights: '1' } },
  readBack(
    'the stay is a night longer',
    'stayCode',
    lines(
      test(
        'the departure moved',
        "pm.expect(roomIn(result, get('stayRoomId')).departureDateTime.slice(0, 8)).to.equal(addDays(get('stayDeparture'), 1))",
      ),
      chargesRose(
        'the quote was charged, with its tax inside or beside the price',
        "within(get('extensionPrice') - 0.0001, get('extensionPrice') + 2 * get('extensionTax') + 0.0001)",
      ),
    ),
    "get('extensionPrice') !== ''",
  ),
  { operation: 'stay', name: 'Stay, for the balance', fields: { roomId: '{{stayRoomId}}' }, after: noteBalance },
  {
    operation: 'addPayment',
    name: 'AddPayment of the balance',
    when: "get('balance') > 0",
    fields: { ...stayIds, paymentType: { cashPayment: paid('<<balance>>') } },
  },
  {
    operation: 'stay',
    name: 'Read back: nothing is owed',
    fields: { roomId: '{{stayRoomId}}' },
    after: test('the deposit covers the price', 'pm.expect(result.price - result.deposit).to.be.below(0.0001)'),
  },
  {
    operation: 'checkOut',
    fields: { bookingCode: '{{stayCode}}', roomId: '{{stayRoomId}}', roomName: '{{stayRoomName}}' },
  },
  {
    operation: 'stay',
    name: 'Read back: the guest has left',
    fields: { roomId: '{{stayRoomId}}' },
    shapeless: true,
    mayRefuse: 'true',
    after: test('the room is not checked in', "pm.expect((result || {}).status).to.not.equal('CheckIn')"),
  },
];

/** Each folder's steps, and the variable that says whether the PMS has its module. */
export const visit: Record<ModuleName, { steps: Step[]; needs?: string }> = {
  basic: { steps: basic },
  'walk-in': { steps: walkIn, needs: 'hasWalkIn' },
  upselling: { steps: upselling, needs: 'hasUpselling' },
  stay: { steps: stay, needs: 'hasStay' },
};
