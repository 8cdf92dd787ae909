import { exampleGuest, exampleReservation, exampleRoom } from '../examples.js';
import { currency, day, done, id, moment, money, nothing, object, optional, text } from '../fields.js';
import { adults, CardPayment, CashPayment, children, GenericPayment, Guest, Reservation } from '../models.js';
import type { Declaration } from '../operation.js';

const reservationId = id('From the Reservation reply.');
export const bookedRoom = { reservationId, roomId: id('One of the rooms of that reservation.') };

export const basic = {
  dateTime: {
    title: 'DateTime',
    section: '6.1',
    method: 'GET',
    path: '/v2/basic/DateTime',
    summary: "Returns the hotel's local time. The kiosk uses it to set its clock, and to see that the PMS is running.",
    request: object({}),
    result: object({ pmsDateTime: moment('The current local time at the hotel.') }),
    example: { request: {}, result: { pmsDateTime: '20270308T1645' } },
  },
  bookingFormId: {
    title: 'BookingFormId',
    section: '6.2',
    method: 'GET',
    path: '/v2/basic/BookingFormId',
    summary: "The number to print on one guest's registration form.",
    writes: true,
    request: object({ reservationId, guestId: id('A guest of that reservation.') }),
    result: object({ bookingFormId: id('The form number.') }),
    example: { request: { reservationId: 'DUE002', guestId: '2' }, result: { bookingFormId: 'A/2027/1' } },
  },
  reservation: {
    title: 'Reservation',
    section: '6.3',
    method: 'GET',
    path: '/v2/basic/Reservation',
    summary:
      'Finds a booking by its code, or by surname and departure. If nothing matches, the reply is a success with an empty reservation.',
    request: object({
      bookingCode: optional(id('The code that the guest was given.')),
      lastName: optional(text('A surname of the holder or of a guest.')),
      departure: optional(day('The day the guest leaves.')),
    }),
    needsOneOf: [['bookingCode'], ['lastName', 'departure']],
    result: Reservation,
    emptyResult: {
      reservationId: null,
      totalPrice: 0,
      currency: null,
      partialPaymentsAllowed: false,
      reservationHolder: null,
      reservationComponent: [],
    },
    example: { request: { bookingCode: 'DUE002' }, result: exampleReservation('DUE002', 'Confirmed', 80) },
  },
  newGuest: {
    title: 'NewGuest',
    section: '6.4',
    method: 'POST',
    path: '/v2/basic/NewGuest',
    summary: 'Adds a guest to a room. If the guest already exists, the PMS updates the guest and keeps the same id.',
    request: object({ ...bookedRoom, guest: Guest }),
    result: object({ guestId: id("The PMS's id for the guest.", 'number') }),
    example: { request: { ...exampleRoom, guest: { guestId: null, ...exampleGuest } }, result: { guestId: 41 } },
  },
  touristTax: {
    title: 'TouristTax',
    section: '6.5',
    method: 'GET',
    path: '/v2/TouristTax',
    summary: 'Quotes the tourist tax of a stay. A PMS whose prices include the tax may leave it out.',
    optional: true,
    request: object({
      arrivalDate: day('First day of the stay.'),
      departureDate: day('Last day of the stay.'),
      numberOfAdults: adults,
      numberOfChildren: optional(children),
      roomTypeId: optional(id('Id of the room type.', 'number')),
    }),
    result: object({ price: money('The tax for all guests and the whole stay.'), currency: currency() }),
    example: {
      request: {
        arrivalDate: '20270308',
        departureDate: '20270310',
        numberOfAdults: 2,
        numberOfChildren: 0,
        roomTypeId: 2,
      },
      result: { price: 6.6, currency: 'EUR' },
    },
  },
  addPayment: {
    title: 'AddPayment',
    section: '6.6',
    method: 'POST',
    path: '/v2/basic/AddPayment',
    summary:
      'Records money that the kiosk has already collected. One request may contain a card, a cash and a generic part.',
    request: object({
      ...bookedRoom,
      paymentType: object(
        {
          cardPayment: optional(CardPayment),
          cashPayment: optional(CashPayment),
          genericPayment: optional(GenericPayment),
        },
        { title: 'PaymentParts' },
      ),
    }),
    result: done(),
    example: {
      request: {
        ...exampleRoom,
        paymentType: {
          cardPayment: {
            amount: 100.1,
            currency: 'EUR',
            dateTime: '20270308T1647',
            accountNumber: 0,
            securityCode: null,
            cardType: 'VISA',
          },
          cashPayment: { amount: 20, currency: 'EUR', dateTime: '20270308T1647' },
          genericPayment: {
            paymentType: 'Voucher',
            amount: 2.5,
            currency: 'EUR',
            dateTime: '20270308T1647',
            transactionId: 'V-88120',
          },
        },
      },
      result: true,
    },
  },
  checkIn: {
    title: 'CheckIn',
    section: '6.7',
    method: 'POST',
    path: '/v2/basic/CheckIn',
    summary: 'Checks in one room of a booking.',
    refusals: ['roomNotReady'],
    request: object(bookedRoom),
    result: done(),
    example: { request: exampleRoom, result: true },
  },
  cancelCheckIn: {
    title: 'Cancel CheckIn',
    section: '6.8',
    method: 'DELETE',
    path: '/v2/basic/CheckIn',
    summary:
      'Undoes a check-in that the kiosk could not finish, for example when the key card fails. This DELETE has a body.',
    request: object(bookedRoom),
    result: nothing(),
    example: { request: exampleRoom, result: null },
  },
  selectedCultureName: {
    title: 'SelectedCultureName',
    section: '6.9',
    method: 'PUT',
    path: '/v2/basic/SelectedCultureName',
    summary: 'Tells the PMS which language the guest chose.',
    request: object({ cultureName: text('A language, such as ES or es-ES.') }),
    result: done(),
    example: { request: { cultureName: 'FR' }, result: true },
  },
} satisfies Record<string, Declaration>;
