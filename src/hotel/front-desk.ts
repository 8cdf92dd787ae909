// What a receptionist does and a kiosk cannot.
import type { Static } from '@sinclair/typebox';
import { closed, id, list, object, optional } from '../../contract/fields.js';
import { quote } from '../../contract/json.js';
import { InvalidField } from '../../contract/parse.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { setReady } from '../store/rooms.js';
import { findBooking, requireBooking } from './bookings.js';
import type { Desk } from './desk.js';
import { pick } from './file/check.js';
import { draftBooking, stayDates } from './file/draft.js';
import { bookingSpecFields, staySpecFields } from './file/schema.js';
import { unsoldRooms, vacantRooms } from './inventory.js';
import { book } from './new-booking.js';
import { type Room, roomNamed } from './setup.js';
import { fileSurnames } from './surnames.js';

/** A booking as a hotel file has it, except that the hotel can pick the code and the rooms. */
export const NewBooking = object(
  {
    ...bookingSpecFields,
    code: optional(id('Default: a generated one.')),
    rooms: list(
      object(
        {
          ...staySpecFields,
          room: optional(id('The name of a room. Default: a free one.')),
          roomType: optional(id('The id of the type to pick from.')),
        },
        closed,
      ),
      { minItems: 1 },
    ),
  },
  closed,
);

export async function createBooking(desk: Desk, spec: Static<typeof NewBooking>): Promise<string> {
  const { setup, now } = desk;
  const code = spec.code ?? desk.newCode();
  if (await findBooking(desk, code)) throw new Refusal('codeTaken', `A booking has the code ${quote(code)} already`);
  const taken: Room[] = [];
  const rooms = [];
  for (const [index, stay] of spec.rooms.entries()) {
    const path = ['rooms', index];
    const { arrival, departure } = stayDates(setup, now, stay, path);
    if (departure <= now && stay.checkedIn)
      throw new InvalidField([...path, 'checkedIn'], 'cannot be true for a stay that is over');
    const named = stay.room && pick(setup.roomsByName, stay.room.toUpperCase(), 'room', [...path, 'room']);
    const type = stay.roomType && pick(setup.roomTypes, stay.roomType, 'room type', [...path, 'roomType']);
    const size = (stay.adults ?? 1) + (stay.children ?? 0);
    const fits = (room: Room): boolean =>
      (!type || room.type === type) && (named ? room === named : room.type.maxOccupancy >= size);
    const room = (await (stay.checkedIn ? vacantRooms : unsoldRooms)(desk, arrival, departure)).find(
      (free) => fits(free) && !taken.includes(free),
    );
    if (!room)
      throw new Refusal(
        'soldOut',
        `${named ? `Room ${named.name} is not` : `No such room for ${size} is`} free from ${arrival} to ${departure}`,
      );
    taken.push(room);
    rooms.push({ ...stay, room: room.name });
  }
  const draft = draftBooking(setup, now, { ...spec, code, rooms }, []);
  await book(desk, draft);
  return draft.code;
}

export async function cancelBooking(desk: Desk, code: string): Promise<void> {
  const booking = await requireBooking(desk, code);
  if (booking.some(({ status }) => status !== 'Confirmed'))
    throw new Refusal('alreadyCheckedIn', 'A booking cannot be cancelled once a room of it has checked in');
  for (const stay of booking) await updateStay(desk.tx, { ...stay, status: 'Cancelled' });
  await fileSurnames(desk, booking[0].code);
  desk.events.push({ type: 'reservation.cancelled', data: { reservationId: booking[0].code } });
}

export async function markRoom(desk: Desk, name: string, ready: boolean): Promise<void> {
  const room = roomNamed(desk.setup, name);
  if (!room) throw new Refusal('unknownRoom', `No room has the name ${quote(name)}`);
  await setReady(desk.tx, { roomId: room.id, ready: Number(ready) });
}
