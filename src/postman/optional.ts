// The requests of the three optional folders.
import { available, guestWith, lines, paid, readBack, rememberStay, room, type Step, test } from './step.js';

const pick = (list: string, id: string): string =>
  `const choice = ${list}.find(({ isAvailable }) => isAvailable);\nset({ walkIn_${id}: choice ? choice.${id} : 0, walkIn_${id}Json: JSON.stringify(choice ? choice.${id} : 0) });`;

export const walkIn: Step[] = [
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
const chargesIncreased = (name: string, check: string): string =>
  lines(test(name, `pm.expect(charges(roomIn(result, get('stayRoomId'))) - get('charges')).to.be.${check}`), noteStay);
const before = (what: string): Step => ({ ...readBack('', 'stayCode', noteStay), name: `Reservation before ${what}` });

export const upselling: Step[] = [
  {
    operation: 'upsellingOptions',
    detects: 'hasUpselling',
    fields: { bookingCode: '{{stayCode}}', roomId: '{{stayRoomId}}' },
    after: lines(
      'const extra = result.find(({ isAService, price }) => !isAService && price > 0);',
      'if (extra) set({ upsellingIdJson: JSON.stringify(extra.upsellingId), units: extra.minUnits || 1, unitPrice: extra.price });',
    ),
  },
  {
    operation: 'upsellingOptions',
    name: 'UpsellingOptions for a room type and dates',
    fields: { RoomTypeId: '{{roomTypeId}}', Arrival: '{{today}}', Departure: '{{tomorrow}}' },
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
    chargesIncreased(
      'the charges increased by its price or a multiple',
      "at.least(get('unitPrice') * get('units') - 0.0001)",
    ),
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
  readBack(
    'the charge is posted',
    'stayCode',
    chargesIncreased('the charges increased by grossValue', 'closeTo(6, 0.0001)'),
  ),
];

const extension = { reservationCode: '{{stayCode}}', roomName: '{{stayRoomName}}' };
const stayIds = { reservationId: '{{stayReservationId}}', roomId: '{{stayRoomId}}' };
const noteBalance = 'set({ balance: Math.round((result.price - result.deposit) * 1000) / 1000 });';

export const stay: Step[] = [
  {
    operation: 'extendStayOption',
    name: 'ExtendStayOption for an unknown booking',
    detects: 'hasStay',
    fields: { reservationCode: '987650123', roomName: '987650123', nights: 1 },
    shapeless: true,
    mayRefuse: 'true',
    after: test('an unknown booking is not quoted', 'pm.expect(result).to.not.be.ok'),
  },
  {
    operation: 'checkIn',
    name: 'CheckIn, if there was no walk-in',
    when: "!get('walkedIn')",
    fields: stayIds,
    after: 'set({ checkedInForStay: true });',
  },
  {
    operation: 'stay',
    detects: 'hasStay',
    fields: { roomName: '{{stayRoomName}}' },
    after: test('it is that room', "pm.expect(String(result.roomId)).to.equal(String(get('stayRoomId')))"),
  },
  {
    operation: 'cancelCheckIn',
    name: 'Cancel CheckIn, if Stay is not offered',
    evenIfAbsent: true,
    when: "get('hasStay') === false && get('checkedInForStay')",
    fields: stayIds,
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
      chargesIncreased(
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
