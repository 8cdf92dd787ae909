import { exampleRoom } from '../examples.js';
import {
  count,
  currency,
  dayOrMoment,
  flag,
  id,
  list,
  moment,
  money,
  nothing,
  object,
  optional,
  text,
} from '../fields.js';
import { limits } from '../limits.js';
import { roomTypeFields } from '../models.js';
import type { Declaration } from '../operation.js';
import { bookedRoom } from './basic.js';

const bookingCode = id('The code of the booking.');
const units = count('How many.', 1, limits.units);
const period = {
  startDateTime: optional(moment('When a service starts.')),
  endDateTime: optional(moment('When a service ends.')),
};

export const upselling = {
  roomUpgradeOptions: {
    title: 'RoomUpgradeOptions',
    section: '8.1',
    method: 'GET',
    path: '/v2/upselling/RoomUpgradeOptions',
    summary: 'Quotes the better room types for a booked room. The protocol has no operation that applies an upgrade.',
    request: object(bookedRoom),
    result: list(
      object(
        {
          roomType: object(
            {
              ...roomTypeFields,
              roomTypeId: id('Id of the room type.', 'number'),
              isAvailable: flag('True if a room of this type is free for the whole stay.'),
            },
            { title: 'UpgradeRoomType' },
          ),
          priceIncrement: money('Added to the price of the whole stay.'),
          touristTaxIncrement: money('Added to the tourist tax.'),
          currency: currency(),
        },
        { title: 'RoomUpgradeOption' },
      ),
    ),
    example: {
      request: exampleRoom,
      result: [
        {
          roomType: {
            roomTypeId: 4,
            roomTypeName: 'Suite',
            maxOccupancy: 4,
            description: 'Roof terrace',
            isAvailable: true,
          },
          priceIncrement: 184,
          touristTaxIncrement: 2.4,
          currency: 'EUR',
        },
      ],
    },
  },
  upsellingOptions: {
    title: 'UpsellingOptions',
    section: '8.2',
    method: 'GET',
    path: '/v2/upselling/UpsellingOptions',
    summary: 'Lists the extras on sale. Every parameter is optional, and only filters the list.',
    request: object({
      bookingCode: optional(bookingCode),
      roomId: optional(id('A room of that booking.')),
      RoomTypeId: optional(id('Id of the room type.')),
      Arrival: optional(dayOrMoment('First day of the stay.')),
      Departure: optional(dayOrMoment('Last day of the stay.')),
    }),
    result: list(
      object(
        {
          upsellingId: id('Id of the extra.'),
          name: text('Shown to the guest.'),
          description: optional(text('Shown to the guest.')),
          price: money('The price of one unit.'),
          currency: currency(),
          isAService: flag('True if it is booked for a time.'),
          ...period,
          minUnits: count('The minimum number of units in one order.', 0, limits.units),
          maxUnits: count('The maximum number of units in one order.', 0, limits.units),
          appliesPerGuest: flag('True if the price is multiplied by the number of guests.'),
          appliesPerDay: flag('True if the price is multiplied by the number of nights.'),
        },
        { title: 'UpsellingOption' },
      ),
    ),
    example: {
      request: { bookingCode: 'DUE002', roomId: '1202' },
      result: [
        {
          upsellingId: '3',
          name: 'Parking',
          description: 'A space in the garage',
          price: 14,
          currency: 'EUR',
          isAService: false,
          startDateTime: null,
          endDateTime: null,
          minUnits: 1,
          maxUnits: 2,
          appliesPerGuest: false,
          appliesPerDay: true,
        },
      ],
    },
  },
  upselling: {
    title: 'Upselling',
    section: '8.3',
    method: 'POST',
    path: '/v2/upselling/Upselling',
    summary: 'Buys extras from UpsellingOptions, and charges them to a room.',
    request: object({
      bookingCode,
      roomId: id('The room to charge.'),
      guestId: optional(id('The guest who ordered.')),
      upsellingProduct: list(
        object(
          { upsellingId: id('Id of the extra.', 'number'), count: units, ...period },
          { title: 'UpsellingProduct' },
        ),
        {
          minItems: 1,
        },
      ),
    }),
    result: nothing(),
    example: {
      request: {
        bookingCode: 'DUE002',
        roomId: '1202',
        guestId: '2',
        upsellingProduct: [{ upsellingId: 3, count: 1, startDateTime: null, endDateTime: null }],
      },
      result: null,
    },
  },
  extraChargeToFolio: {
    title: 'ExtraChargeToFolio',
    section: '8.4',
    method: 'POST',
    path: '/v2/upselling/ExtraChargeToFolio',
    summary: 'Charges a room for things that the kiosk priced itself.',
    request: object({
      bookingCode,
      extraCharge: list(
        object(
          {
            roomId: id('The room to charge.', 'number'),
            guestId: optional(id('The guest who ordered.', 'number')),
            concept: optional(text('What the charge is for.')),
            count: optional(units),
            netAmount: optional(money('Before tax.')),
            taxAmount: optional(money('The tax included in this line.')),
            grossValue: money('The total of this line.'),
            currency: optional(currency()),
            ...period,
            chargeReference: optional(id("The kiosk's reference for the charge.")),
          },
          { title: 'ExtraCharge' },
        ),
        { minItems: 1 },
      ),
    }),
    result: nothing(),
    example: {
      request: {
        bookingCode: 'DUE002',
        extraCharge: [
          {
            roomId: 1202,
            guestId: 2,
            concept: 'Umbrella',
            count: 1,
            netAmount: 10,
            taxAmount: 2.1,
            grossValue: 12.1,
            currency: 'EUR',
            startDateTime: null,
            endDateTime: null,
            chargeReference: 'K1-000417',
          },
        ],
      },
      result: null,
    },
  },
} satisfies Record<string, Declaration>;
