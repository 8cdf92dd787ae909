import { exampleGuest } from '../examples.js';
import { count, currency, flag, id, list, money, object, optional, text, unspecified } from '../fields.js';
import { limits } from '../limits.js';
import { adults, children, guestDetails } from '../models.js';
import type { Declaration } from '../operation.js';

const roomId = id("The PMS's id for the room.");
const roomName = text('The room name or number, as shown on the door.');
const extension = object({
  reservationCode: id('The code of the booking.'),
  roomName,
  nights: count('The number of nights to add.', 1, limits.nights, { 'x-sent-as': 'string' }),
});

export const stay = {
  stay: {
    title: 'Stay',
    section: '9.1',
    method: 'GET',
    path: '/v2/Stay',
    summary: 'Returns the current guests of a room, and the amounts. The balance is price minus deposit.',
    request: object({ roomId: optional(roomId), roomName: optional(roomName) }),
    needsOneOf: [['roomId'], ['roomName']],
    result: object(
      {
        roomId,
        roomName,
        roomTypeId: id('Id of the room type.', 'number'),
        roomTypeName: text('Name of the room type.'),
        description: optional(text('Shown to the guest.')),
        adults,
        children,
        isAvailable: flag('False while the room is checked in.'),
        status: text('CheckIn while the guests are checked in.'),
        price: money('Everything charged to the room.'),
        deposit: money('Paid so far on the room.'),
        currency: currency(),
        boardTypeId: optional(id('Id of the board. 0 is room only.', 'number')),
        boardTypeName: optional(text('Name of the board.')),
        guests: list(
          object(
            { guestId: optional(id("The PMS's id for the guest.", 'number')), ...guestDetails },
            { title: 'StayGuest' },
          ),
        ),
      },
      { title: 'Stay' },
    ),
    example: {
      request: { roomName: '202' },
      result: {
        roomId: '1202',
        roomName: '202',
        roomTypeId: 2,
        roomTypeName: 'Double',
        description: 'Balcony over the courtyard',
        adults: 2,
        children: 0,
        isAvailable: false,
        status: 'CheckIn',
        price: 202.6,
        deposit: 80,
        currency: 'EUR',
        boardTypeId: 0,
        boardTypeName: 'Room only',
        guests: [{ guestId: 41, ...exampleGuest }],
      },
    },
  },
  extendStayOption: {
    title: 'ExtendStayOption',
    section: '9.2',
    method: 'GET',
    path: '/v2/ExtendStayOption',
    summary: 'Quotes more nights in the same room. Return code -1 means that the nights are not available.',
    request: extension,
    refusals: ['cannotExtend'],
    result: object({
      totalPriceIncrement: money('Room and board for the added nights.'),
      totalTouristTaxIncrement: money('Tourist tax for the added nights.'),
      currency: currency(),
    }),
    example: {
      request: { reservationCode: 'DUE002', roomName: '202', nights: 1 },
      result: { totalPriceIncrement: 98, totalTouristTaxIncrement: 3.3, currency: 'EUR' },
    },
  },
  extendStay: {
    title: 'ExtendStay',
    section: '9.3',
    method: 'POST',
    path: '/v2/ExtendStay',
    summary: 'Adds the nights and charges them. Return code -1 means that the extension failed.',
    request: extension,
    refusals: ['cannotExtend'],
    result: unspecified(),
    example: { request: { reservationCode: 'DUE002', roomName: '202', nights: '1' }, result: true },
  },
  checkOut: {
    title: 'CheckOut',
    section: '9.4',
    method: 'POST',
    path: '/v2/CheckOut',
    summary:
      'Ends a stay. Return code -1 means an unknown room name. -2 means an unknown booking. -3 means that the room belongs to another booking.',
    request: object({
      bookingCode: id('The code of the booking.'),
      roomId: optional(roomId),
      roomName: optional(roomName),
    }),
    needsOneOf: [['roomName'], ['roomId']],
    refusals: ['roomNameNotFound', 'bookingCodeNotFound', 'bookingRoomMismatch', 'balanceDue'],
    result: unspecified(),
    example: { request: { bookingCode: 'STAY05', roomId: '1205', roomName: '205' }, result: true },
  },
} satisfies Record<string, Declaration>;
