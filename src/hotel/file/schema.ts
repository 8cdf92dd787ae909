// What a hotel file may hold. hotels/hotel.schema.json is generated from this.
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
    price: money('One night, before season and rate.'),
    includedGuests: optional(count('How many guests the price covers. Default: all.', 1, limits.partySize)),
    extraAdult: optional(money('A night for each adult beyond those.')),
    extraChild: optional(money('A night for each child beyond those.')),
    touristTax: optional(money("For each adult and night, where it differs from the hotel's.")),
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
    minUnits: optional(count('The fewest units in one order. Default: 1.', 1, limits.units)),
    maxUnits: optional(count('The most units in one order. Default: minUnits.', 1, limits.units)),
    service: optional(flag('True if it is booked for a time.')),
    hours: optional(object({ from: time('Opens.'), to: time('Closes.') }, closed)),
    roomTypes: optional(list(id('The id of a room type.'), { description: 'Sold only with these. Default: all.' })),
  },
  closed,
);

/** A file may write a guest's dates as people do. */
const writtenGuest = Object.fromEntries(
  Object.entries(guestDetails).map(([name, field]) => [
    name,
    /date$/i.test(name) ? { ...field, 'x-written': true } : field,
  ]),
) as typeof guestDetails;

const levy = {
  perAdultNight: optional(money('For each adult and night.')),
  perChildNight: optional(money("For each child and night, where it differs from an adult's or from nothing.")),
  percent: optional(number("Of the room's price for the night at the first rate, without board.", 0, 100)),
  children: optional(
    flag("Children pay as adults do. Default: they pay no amount, and their share of the room's price is exempt."),
  ),
};

const TouristTax = object(
  {
    ...levy,
    maxNights: optional(count('Later nights are free of tax.', 1, limits.nights)),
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
        { description: 'The first that fits a night replaces the fields that it gives.' },
      ),
    ),
  },
  closed,
);

const staySpecFields = {
  room: optional(id('The name of a room, in which the stay then remains. Default: the hotel picks one.')),
  roomType: optional(id('The id of the type to pick from. Default: the first that has a room for the party.')),
  arrival: date('First day'),
  nights: optional(count('Give this or departure. Default: 1.', 1, limits.nights)),
  departure: optional(date('Last day')),
  adults: optional(adults),
  children: optional(children),
  board: optional(id('The id of a board. Default: room only.')),
  rate: optional(id('The id of a rate. Default: the first.')),
  price: optional(money('Room and board for the whole stay. Default: by the tariff.')),
  checkedIn: optional(flag('True for guests who are in the house.')),
  notes,
  guests: optional(list(object(writtenGuest, closed))),
  charges: optional(list(object({ concept: text('What it is for.'), amount: money('Still to pay.') }, closed))),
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
  paid: optional(money('A prepayment. It fills the rooms in order.')),
  paidInFull: optional(flag('Rooms and tourist tax are prepaid; charges are not.')),
  partialPayments: optional(flag('Whether the guest may pay a part. Default: true.')),
  collectiveType: optional(id('Passed on to the kiosk.')),
  cancelled: optional(flag('A cancelled booking holds no room.')),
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
    nightCutOff: optional(time('Until then it is still last night. Default: 06:00.')),
    earliestCheckIn: optional(
      time('No check-in before this on the day of arrival. Default: as soon as the room is free.'),
    ),
    strictGuests: optional(flag("Refuse guests that Spain's register of travellers would refuse.")),
    housekeeping: optional(flag('After check-out a room is not ready until it is marked so.')),
    creditUnusedNights: optional(
      flag('An early check-out credits room and board of the unused nights, beside their tax.'),
    ),
    formSeries: optional(text('The first part of a registration form number. Default: A.')),
    touristTax: optional(TouristTax),
    roomTypes: list(RoomTypeSpec, { minItems: 1 }),
    rooms: list(RoomSpec, { minItems: 1, maxItems: 5000 }),
    seasons: optional(
      list(
        object(
          { name, from: dayOfYear('First night.'), to: dayOfYear('Last night.'), percent: percent('A night in it') },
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
            price: money('For each guest and night.'),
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
