// The schema of a hotel file. hotels/hotel.schema.json is generated from it.
import type { Static } from '@sinclair/typebox';
import {
  closed,
  count,
  currency,
  flag,
  id,
  list,
  money,
  number,
  object,
  optional,
  text,
} from '../../../contract/fields.js';
import { limits } from '../../../contract/limits.js';
import { adults, children, guestDetails, notes, occupancy } from '../../../contract/models.js';

const name = text('Shown to the guest.');
const description = optional(name);
const percent = (what: string): ReturnType<typeof number> =>
  number(`${what}, as a percentage of the room type's price.`, 0, 1000);

const time = (what: string): ReturnType<typeof text> =>
  text(what, { pattern: '^([01]?\\d|2[0-3]):[0-5]\\d(:00)?$', 'x-expects': 'a time such as 15:00' });

const dayOfYear = (what: string): ReturnType<typeof text> =>
  text(what, { pattern: '^\\d\\d-\\d\\d$', 'x-expects': 'a month and day such as 06-15' });

const date = (what: string): ReturnType<typeof text> =>
  text(`${what}: today, today+7, today-2, 2027-03-08 or 20270308. A full date may have a time after it.`);

const RoomTypeSpec = object(
  {
    id: id('Sent to the kiosk as roomTypeId.'),
    name,
    description,
    maxOccupancy: occupancy,
    price: money('The price of one night, before season and rate are applied.'),
    includedGuests: optional(count('How many guests the price covers. Default: all.', 1, limits.partySize)),
    extraAdult: optional(money('The price per night for each adult that the room price does not cover.')),
    extraChild: optional(money('The price per night for each child that the room price does not cover.')),
    touristTax: optional(money("The tax per adult and night, if it differs from the hotel's general tax.")),
  },
  closed,
);

const RoomSpec = object(
  {
    name: id('What is written on the door.'),
    id: optional(id('Sent to the kiosk as roomId. Default: the name.')),
    type: id('The id of a room type.'),
    ready: optional(flag('False for a room that is not clean. Default: true.')),
  },
  closed,
);

const ExtraSpec = object(
  {
    id: id('Sent to the kiosk as upsellingId.'),
    name,
    description,
    price: money('For one unit.'),
    perGuest: optional(flag('Multiply the price by the guests.')),
    perDay: optional(flag('Multiply the price by the nights that are left.')),
    minUnits: optional(count('The minimum number of units in one order. Default: 1.', 1, limits.units)),
    maxUnits: optional(count('The maximum number of units in one order. Default: minUnits.', 1, limits.units)),
    service: optional(flag('True if the guest books it for a specific time.')),
    hours: optional(object({ from: time('Opens.'), to: time('Closes.') }, closed)),
    roomTypes: optional(
      list(id('The id of a room type.'), { description: 'Sold only with these room types. Default: all.' }),
    ),
  },
  closed,
);

/** A guest in a hotel file. The dates may be in any accepted format. */
const writtenGuest = Object.fromEntries(
  Object.entries(guestDetails).map(([name, field]) => [
    name,
    /date$/i.test(name) ? { ...field, 'x-written': true } : field,
  ]),
) as typeof guestDetails;

const levy = {
  perAdultNight: optional(money('The tax per adult and night.')),
  perChildNight: optional(
    money('The tax per child and night. Default: nothing, or the same as an adult if children pay as adults.'),
  ),
  percent: optional(
    number("A percentage of the room's price for the night, at the first rate and without board.", 0, 100),
  ),
  children: optional(
    flag(
      "True if children pay the same as adults. By default they pay no fixed amount, and their share of the room's price is exempt.",
    ),
  ),
};

const TouristTax = object(
  {
    ...levy,
    maxNights: optional(
      count('The maximum number of nights that are taxed. Later nights are free of tax.', 1, limits.nights),
    ),
    exceptions: optional(
      list(
        object(
          {
            from: optional(dayOfYear('First night. Default: all year.')),
            to: optional(dayOfYear('Last night.')),
            roomTypes: optional(list(id('The id of a room type.'), { description: 'Default: all.' })),
            ...levy,
          },
          closed,
        ),
        {
          description:
            'For each night, the first matching exception applies. It replaces only the fields that it sets.',
        },
      ),
    ),
  },
  closed,
);

const staySpecFields = {
  room: optional(id('The name of a room. The stay is never moved from this room. Default: the hotel picks a room.')),
  roomType: optional(
    id('The id of the room type to pick from. Default: the first type that has a room for these guests.'),
  ),
  arrival: date('First day'),
  nights: optional(count('Give this or departure. Default: 1.', 1, limits.nights)),
  departure: optional(date('Last day')),
  adults: optional(adults),
  children: optional(children),
  board: optional(id('The id of a board. Default: room only.')),
  rate: optional(id('The id of a rate. Default: the first.')),
  price: optional(
    money("The price of room and board for the whole stay. Default: calculated from the hotel's prices."),
  ),
  checkedIn: optional(flag('True if the guests are already checked in.')),
  notes,
  guests: optional(list(object(writtenGuest, closed))),
  charges: optional(list(object({ concept: text('What the charge is for.'), amount: money('Still to pay.') }, closed))),
};

export const bookingSpecFields = {
  code: id('What the guest types at the kiosk. Case is ignored.'),
  holder: object(
    {
      id: optional(id('Sent to the kiosk as reservationHolderId.')),
      name: optional(text('Given names, or the name of the company.')),
      lastName1: guestDetails.lastName1,
      lastName2: guestDetails.lastName2,
      company: optional(flag('True for a company.')),
    },
    closed,
  ),
  paid: optional(money('A prepayment. It pays for the rooms in the order in which they are listed.')),
  paidInFull: optional(flag('Rooms and tourist tax are prepaid; charges are not.')),
  partialPayments: optional(flag('Whether the guest may pay only part of the balance. Default: true.')),
  collectiveType: optional(id('Passed on to the kiosk.')),
  cancelled: optional(flag('A cancelled booking does not occupy a room.')),
  rooms: list(object(staySpecFields, closed), { minItems: 1 }),
};

export const MAX_BOOKINGS = 200_000;

export const BookingSpec = object(bookingSpecFields, closed);

export const HotelFile = object(
  {
    $schema: optional(text('Where an editor finds this schema.', { maxLength: 2000 })),
    name: text('The name of the hotel.'),
    timeZone: text('An IANA zone, such as Europe/Madrid.'),
    currency: currency(),
    checkInTime: optional(time('When a booked stay starts. Default: 15:00.')),
    checkOutTime: optional(time('When a stay ends. Default: 12:00.')),
    nightCutOff: optional(time('Times before this belong to the previous night. Default: 06:00.')),
    earliestCheckIn: optional(
      time('The earliest check-in time on the day of arrival. Default: as soon as the room is free.'),
    ),
    strictGuests: optional(flag("Refuse guests that Spain's register of travellers would refuse.")),
    housekeeping: optional(flag('After check-out, a room is not ready until it is marked as ready.')),
    creditUnusedNights: optional(
      flag('An early check-out credits room and board for the unused nights, in addition to their tax.'),
    ),
    formSeries: optional(text('The first part of a registration form number. Default: A.')),
    touristTax: optional(TouristTax),
    roomTypes: list(RoomTypeSpec, { minItems: 1 }),
    rooms: list(RoomSpec, { minItems: 1, maxItems: 5000 }),
    seasons: optional(
      list(
        object(
          {
            name,
            from: dayOfYear('First night.'),
            to: dayOfYear('Last night.'),
            percent: percent('The price of a night in this season'),
          },
          closed,
        ),
      ),
    ),
    rates: optional(
      list(
        object(
          {
            id: id('Sent to the kiosk as rateId.'),
            name,
            percent: percent('A night'),
            available: optional(flag('False if the kiosk may not sell it.')),
          },
          closed,
        ),
      ),
    ),
    boards: optional(
      list(
        object(
          {
            id: id('Sent to the kiosk as boardTypeId. 0 is room only.'),
            name,
            description,
            price: money('The price per guest and night.'),
          },
          closed,
        ),
      ),
    ),
    timeSlots: optional(
      list(
        object(
          {
            id: id('Sent to the kiosk as timeSlotId.'),
            name,
            description,
            hours: optional(count('Leave out for a slot that is sold by the night.', 1, 23)),
            percent: optional(percent('The slot')),
          },
          closed,
        ),
      ),
    ),
    guestTypes: optional(list(object({ id: id('Sent to the kiosk as guestTypeId.'), name }, closed))),
    extras: optional(list(ExtraSpec)),
    bookings: optional(list(BookingSpec, { maxItems: MAX_BOOKINGS })),
  },
  { ...closed, title: 'A roommatik-pms hotel' },
);

export type HotelFile = Static<typeof HotelFile>;
export type BookingSpec = Static<typeof BookingSpec>;
export type StaySpec = BookingSpec['rooms'][number];
