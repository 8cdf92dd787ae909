// Requests with unknown ids. They show whether an operation exists, and whether it checks the key.
// They do not change any booking.
import { addDays, at, dayOf } from '../../../contract/dates.js';
import type { OperationName, RequestOf } from '../../../contract/operations/index.js';
import type { Kiosk } from './kiosk.js';
import { testGuest } from './people.js';

/** It has only digits and fits in 32 bits, so it is a well-formed id for any PMS. */
export const UNKNOWN = '987650123';

export function requestsWithUnknownIds({ ledger }: Kiosk): { [N in OperationName]: RequestOf<N> } {
  const now = ledger.timeAt(Date.now()) ?? '20300101T1200';
  const currency = ledger.currency || 'EUR';
  const [arrivalDate, departureDate] = [dayOf(now), addDays(dayOf(now), 1)];
  const room = { reservationId: UNKNOWN, roomId: UNKNOWN };
  const party = { numberOfAdults: 1, numberOfChildren: 0, roomTypeId: UNKNOWN };
  const extension = { reservationCode: UNKNOWN, roomName: UNKNOWN, nights: 1 };
  const untimed = { count: 1, startDateTime: null, endDateTime: null };
  return {
    dateTime: {},
    bookingFormId: { reservationId: UNKNOWN, guestId: UNKNOWN },
    reservation: { bookingCode: UNKNOWN },
    newGuest: { ...room, guest: testGuest(UNKNOWN, now) },
    touristTax: { arrivalDate, departureDate, ...party },
    addPayment: { ...room, paymentType: { cashPayment: { amount: 1, currency, dateTime: now } } },
    checkIn: room,
    cancelCheckIn: room,
    selectedCultureName: { cultureName: 'EN' },
    guestTypes: {},
    roomTypes: {},
    boardTypes: { RoomTypeId: UNKNOWN, NumberGuests: 1, Nights: 1 },
    timeSlots: {},
    rates: {},
    totalPrice: {
      arrivalDate,
      numberOfNights: 1,
      ...party,
      boardTypeId: UNKNOWN,
      timeSlotId: UNKNOWN,
      rateId: UNKNOWN,
    },
    walkInCheckIn: {
      ...party,
      arrival: now,
      departure: at(departureDate, '1200'),
      price: 100,
      outstanding: 0,
      currency,
      boardTypeId: '0',
      guests: [testGuest(UNKNOWN, now)],
    },
    roomUpgradeOptions: room,
    upsellingOptions: {},
    upselling: {
      bookingCode: UNKNOWN,
      roomId: UNKNOWN,
      guestId: UNKNOWN,
      upsellingProduct: [{ upsellingId: UNKNOWN, ...untimed }],
    },
    extraChargeToFolio: {
      bookingCode: UNKNOWN,
      extraCharge: [
        {
          roomId: UNKNOWN,
          guestId: UNKNOWN,
          concept: 'Conformance check',
          netAmount: 1,
          taxAmount: 0,
          grossValue: 1,
          currency,
          ...untimed,
          chargeReference: UNKNOWN,
        },
      ],
    },
    stay: { roomId: UNKNOWN },
    extendStayOption: extension,
    extendStay: extension,
    checkOut: { bookingCode: UNKNOWN, roomId: UNKNOWN, roomName: UNKNOWN },
  };
}
