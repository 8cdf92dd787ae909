import { exampleGuest, exampleReservation, exampleRoomType } from '../examples.js';
import { count, currency, day, flag, id, list, moment, money, object, optional, text } from '../fields.js';
import { limits } from '../limits.js';
import { adults, children, Guest, notes, Reservation, roomTypeFields } from '../models.js';
import type { Declaration } from '../operation.js';

const roomTypeId = id('Id of the room type.', 'number');
const boardTypeId = id('Id of the board. 0 is room only.', 'number');
const timeSlotId = id('Id of the time slot.', 'number');
const rateId = id('Id of the rate.', 'number');
const nights = count('The number of nights.', 0, limits.nights);
const name = text('Shown to the guest.');
const description = optional(name);
const isAvailable = flag('True if it can be sold now.');

export const walkIn = {
  guestTypes: {
    title: 'GuestTypes',
    section: '7.1',
    method: 'GET',
    path: '/v2/GuestTypes',
    summary: 'Lists the guest types of the hotel.',
    request: object({}),
    result: object({
      guestType: list(
        object({ guestTypeId: id('Id of the guest type.', 'number'), guestTypeName: name }, { title: 'GuestType' }),
      ),
    }),
    example: { request: {}, result: { guestType: [{ guestTypeId: 1, guestTypeName: 'Visitor' }] } },
  },
  roomTypes: {
    title: 'RoomTypes',
    section: '7.2',
    method: 'GET',
    path: '/v2/RoomTypes',
    summary: 'Lists the room types, and whether each has a room to sell now.',
    request: object({}),
    result: object({
      roomType: list(
        object(
          {
            ...roomTypeFields,
            roomTypeId,
            // Table 5.2 and the example in 7.2 spell this name differently.
            maxOccupancy: count('The maximum number of guests in the room.', 1, limits.partySize, {
              'x-also': 'maxOcuppancy',
            }),
            isAvailable,
          },
          { title: 'RoomTypeOption' },
        ),
      ),
    }),
    example: {
      request: {},
      result: { roomType: [{ ...exampleRoomType, roomTypeId: 2, maxOcuppancy: 3, isAvailable: true }] },
    },
  },
  boardTypes: {
    title: 'BoardTypes',
    section: '7.3',
    method: 'GET',
    path: '/v2/BoardTypes',
    summary: 'Lists the meal plans, with prices for the given number of guests and nights.',
    request: object({
      RoomTypeId: roomTypeId,
      NumberGuests: count('The number of guests.', 1, limits.partySize),
      Nights: nights,
    }),
    result: object({
      boardType: list(
        object(
          {
            boardTypeId,
            boardTypeName: name,
            description,
            isAvailable,
            price: money('For all the guests and nights.'),
          },
          { title: 'BoardType' },
        ),
      ),
    }),
    example: {
      request: { RoomTypeId: 2, NumberGuests: 2, Nights: 2 },
      result: {
        boardType: [{ boardTypeId: 1, boardTypeName: 'AD', description: 'Breakfast', isAvailable: true, price: 46 }],
      },
    },
  },
  timeSlots: {
    title: 'TimeSlots',
    section: '7.4',
    method: 'GET',
    path: '/v2/TimeSlots',
    summary: 'Lists the units in which a room is sold: nights, or a number of hours.',
    request: object({}),
    result: object({
      timeSlots: list(object({ timeSlotId, timeSlotName: name, description, isAvailable }, { title: 'TimeSlot' })),
    }),
    example: {
      request: {},
      result: {
        timeSlots: [{ timeSlotId: 1, timeSlotName: 'By the night', description: 'Leave by noon', isAvailable: true }],
      },
    },
  },
  rates: {
    title: 'Rates',
    section: '7.5',
    method: 'GET',
    path: '/v2/Rates',
    summary:
      'Lists the rate plans. Unlike the other lists of this module, the result is an array with no object around it.',
    request: object({}),
    result: list(object({ rateId, name, isAvailable }, { title: 'Rate' })),
    example: { request: {}, result: [{ rateId: 1, name: 'Flexible', isAvailable: true }] },
  },
  totalPrice: {
    title: 'TotalPrice',
    section: '7.6',
    method: 'GET',
    path: '/v2/TotalPrice',
    summary: 'Quotes room and board for a walk-in.',
    request: object({
      arrivalDate: day('First day of the stay.'),
      numberOfNights: nights,
      roomTypeId,
      numberOfAdults: adults,
      numberOfChildren: optional(children),
      boardTypeId: optional(boardTypeId),
      timeSlotId: optional(timeSlotId),
      rateId: optional(rateId),
    }),
    result: object({ stayPrice: money('For the whole stay.'), currency: currency() }),
    example: {
      request: {
        arrivalDate: '20270308',
        numberOfNights: 2,
        roomTypeId: 2,
        numberOfAdults: 2,
        numberOfChildren: 0,
        boardTypeId: 0,
        timeSlotId: 1,
        rateId: 1,
      },
      result: { stayPrice: 196, currency: 'EUR' },
    },
  },
  walkInCheckIn: {
    title: 'Walk-in CheckIn',
    section: '7.7',
    method: 'POST',
    path: '/v2/walk-in/CheckIn',
    summary: 'Books a room for a guest who has no booking, and checks it in, in one step.',
    request: object({
      roomTypeId,
      arrival: moment('Start of the stay.'),
      departure: moment('End of the stay.'),
      numberOfAdults: adults,
      numberOfChildren: optional(children),
      notes_remarks: notes,
      price: money('The agreed total, tourist tax included.'),
      outstanding: money('The part of the price that is not yet paid.'),
      currency: optional(currency()),
      boardTypeId: optional(boardTypeId),
      guests: optional(list(Guest)),
    }),
    result: Reservation,
    refusals: ['soldOut'],
    example: {
      request: {
        roomTypeId: 2,
        arrival: '20270308T1645',
        departure: '20270310T1200',
        numberOfAdults: 2,
        numberOfChildren: 0,
        notes_remarks: 'Away from the lift',
        price: 202.6,
        outstanding: 0,
        currency: 'EUR',
        boardTypeId: 0,
        guests: [{ guestId: null, ...exampleGuest }],
      },
      result: exampleReservation('W7KQ2M9XHD', 'CheckIn', 202.6),
    },
  },
} satisfies Record<string, Declaration>;
