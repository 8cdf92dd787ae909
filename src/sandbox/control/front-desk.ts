import { roomStatuses } from '../../../contract/codes.js';
import { at } from '../../../contract/dates.js';
import {
  closed,
  count,
  currency,
  day,
  flag,
  id,
  list,
  moment,
  money,
  object,
  optional,
  text,
} from '../../../contract/fields.js';
import { Reservation, RoomType } from '../../../contract/models.js';
import { sum } from '../../../contract/money.js';
import { anyBooking } from '../../hotel/bookings.js';
import type { HotelContext } from '../../hotel/context.js';
import { cancelBooking, createBooking, NewBooking } from '../../hotel/front-desk.js';
import { markRoom } from '../../hotel/housekeeping.js';
import { roomOf } from '../../hotel/setup.js';
import { moveToUpgrade } from '../../hotel/upgrades.js';
import { reservationView, roomTypeView } from '../../hotel/views.js';
import { listCodes } from '../../store/bookings.js';
import { linesOfBooking } from '../../store/folio.js';
import { roomStates } from '../../store/rooms.js';
import { Done, route } from './route.js';

const view = async (context: HotelContext, code: string): Promise<Reservation> =>
  reservationView(context, await anyBooking(context, code));

const signed = (description: string): ReturnType<typeof money> => ({ ...money(description), minimum: undefined });

export const Folio = object(
  {
    currency: currency(),
    charged: money('All charges.'),
    paid: money('All payments.'),
    balance: signed('Charges minus payments. A negative value is credit.'),
    lines: list(
      object({
        roomName: text('The room.'),
        kind: text('room, tax, extra or payment.'),
        concept: text('What it was for.'),
        amount: signed('Below 0 for a credit.'),
        postedAt: moment("The time on the hotel's clock."),
      }),
    ),
  },
  { title: 'Folio' },
);

export const Rooms = object({
  rooms: list(
    object({
      roomId: id('The roomId that the kiosk uses.'),
      roomName: text('On the door.'),
      roomType: RoomType,
      ready: flag('True if it is clean.'),
      occupiedBy: optional(id('The booking that is checked in.')),
    }),
  ),
});

export const frontDeskRoutes = [
  route({
    name: 'createBooking',
    method: 'POST',
    path: '/bookings',
    summary:
      'Create a booking. A stay that is booked by room type may be moved to another room, to make space for other bookings.',
    request: NewBooking,
    example: {
      holder: { name: 'Alba', lastName1: 'Ferrer' },
      rooms: [{ roomType: '2', arrival: 'today', nights: 2, adults: 2 }],
    },
    status: 201,
    result: Reservation,
    takesMoney: true,
    handle: (call) => call.write(async (context) => view(context, await createBooking(context, call.input))),
  }),
  route({
    name: 'listBookings',
    method: 'GET',
    path: '/bookings',
    summary: 'List the bookings that have a room with these dates and this status, in the order of their codes.',
    request: object(
      {
        from: optional(day('Leaves on this day or later.')),
        to: optional(day('Arrives on this day or earlier.')),
        status: optional(text(`One of ${roomStatuses.join(', ')}.`, { enum: [...roomStatuses] })),
        limit: optional(count('Default: 50.', 1, 500)),
        cursor: optional(
          text('The nextCursor of the previous page.', {
            pattern: '^([\\da-f]{2})+$',
            maxLength: 2000,
            'x-expects': 'the nextCursor of an earlier page',
          }),
        ),
      },
      closed,
    ),
    result: object({ bookings: list(Reservation), nextCursor: optional(text('Null on the last page.')) }),
    handle: ({ input: { from, to, status, limit, cursor }, read }) =>
      read(async (context) => {
        const size = limit ?? 50;
        const after = Buffer.from(cursor ?? '', 'hex')
          .toString()
          .replaceAll('\0', '');
        const codes = await listCodes(context.tx, {
          after,
          from: from && at(from, '0000'),
          to: to && at(to, '2359'),
          status,
          limit: size + 1,
        });
        const bookings = [];
        for (const code of codes.slice(0, size)) bookings.push(await view(context, code));
        return {
          bookings,
          nextCursor: codes.length > size ? Buffer.from(codes[size - 1] ?? '').toString('hex') : null,
        };
      }),
  }),
  route({
    name: 'readBooking',
    method: 'GET',
    path: '/bookings/:code',
    summary: 'Read a booking, even a cancelled one.',
    result: Reservation,
    handle: ({ target, read }) => read((context) => view(context, target)),
  }),
  route({
    name: 'readFolio',
    method: 'GET',
    path: '/bookings/:code/folio',
    summary: "Read a booking's charges and payments.",
    result: Folio,
    handle: ({ target, read }) =>
      read(async (context) => {
        const booking = await anyBooking(context, target);
        const rows = await linesOfBooking(context.tx, { code: booking[0].code });
        const total = (payments: boolean): number =>
          sum(rows.filter(({ kind }) => (kind === 'payment') === payments).map(({ amount }) => amount));
        const lines = rows.map((row) => ({
          ...row,
          roomName: roomOf(context.setup, (booking[row.position] ?? booking[0]).roomId).name,
        }));
        return {
          currency: context.setup.currency,
          charged: total(false),
          paid: total(true),
          balance: total(false) - total(true),
          lines,
        };
      }),
  }),
  route({
    name: 'cancelBooking',
    method: 'POST',
    path: '/bookings/:code/cancel',
    summary: 'Cancel a booking that has not checked in, or one room of it, and free the rooms.',
    request: object({ roomId: optional(id('Default: every room.')) }, closed),
    result: Reservation,
    handle: ({ target, input, write }) =>
      write((context) => cancelBooking(context, target, input.roomId).then(() => view(context, target))),
  }),
  route({
    name: 'upgradeBooking',
    method: 'POST',
    path: '/bookings/:code/upgrade',
    summary: 'Move a room of a booking to a type that RoomUpgradeOptions offers, and charge what it quotes.',
    request: object(
      { roomTypeId: id('The better type.'), roomId: optional(id('Needed if the booking has several rooms.')) },
      closed,
    ),
    example: { roomTypeId: '4' },
    result: Reservation,
    handle: ({ target, input, write }) =>
      write((context) =>
        moveToUpgrade(context, target, input.roomId, input.roomTypeId).then(() => view(context, target)),
      ),
  }),
  route({
    name: 'listRooms',
    method: 'GET',
    path: '/rooms',
    summary: 'List the rooms as they are now.',
    result: Rooms,
    handle: ({ read }) =>
      read(async ({ tx, setup, now }) => ({
        rooms: (await roomStates(tx, { from: now })).map(({ roomId, ready, occupant }) => {
          const { name, type } = roomOf(setup, roomId);
          return { roomId, roomName: name, roomType: roomTypeView(type), ready: ready === 1, occupiedBy: occupant };
        }),
      })),
  }),
  route({
    name: 'markRoom',
    method: 'POST',
    path: '/rooms/:roomName/ready',
    summary: 'Mark a room as ready, or as not ready.',
    request: object({ ready: optional(flag('Default: true.')) }, closed),
    example: { ready: true },
    result: Done,
    handle: ({ target, input, write }) =>
      write((context) => markRoom(context, target, input.ready ?? true)).then(() => ({})),
  }),
];
