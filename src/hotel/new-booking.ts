import type { RoomStatus } from '../../contract/codes.js';
import { dayOf } from '../../contract/dates.js';
import type { Guest, ReservationHolder } from '../../contract/models.js';
import type { Money } from '../../contract/money.js';
import { Refusal } from '../../contract/refusal.js';
import { insert } from '../store/query.js';
import { announce } from './bookings.js';
import type { HotelContext } from './context.js';
import { post } from './folio.js';
import { addGuestToRoom } from './guests.js';
import { clearSpace, findSpace } from './inventory.js';
import { nightOf, type Period } from './nights.js';
import { announcePayment } from './payments.js';
import type { Room, RoomType } from './setup.js';
import { indexSurnames } from './surnames.js';

export interface StayDraft extends Period {
  /** If omitted, the hotel picks a room from the first of `types` that has a free one, and may move the stay later. */
  room?: Room;
  types: RoomType[];
  status: RoomStatus;
  adults: number;
  children: number;
  boardId: string;
  rateId: string;
  notes: string;
  billIn(type: RoomType): { price: Money; tax: Money };
  charges: { concept: string; amount: Money }[];
  guests: Guest[];
}

export interface BookingDraft {
  code: string;
  holder: ReservationHolder;
  partialPayments: boolean;
  collectiveType: string;
  prepaid: Money | 'in full';
  stays: StayDraft[];
}

async function roomFor(context: HotelContext, code: string, stay: StayDraft, taken: Room[]): Promise<Room> {
  const { room: named, types, status, arrival, departure } = stay;
  const accepts = (roomId: string): boolean => (named ? roomId === named.id : !taken.some(({ id }) => id === roomId));
  const anyRoom =
    status === 'Cancelled' &&
    [...context.setup.rooms.values()].find(({ id, type }) => types.includes(type) && accepts(id));
  if (anyRoom) return anyRoom;
  // An arrival today gets a ready room if there is one.
  const isDue = !named && nightOf(context.setup, arrival) <= dayOf(context.now) && departure > context.now;
  for (const vacant of status === 'CheckIn' ? [true] : isDue ? [true, false] : [false])
    for (const type of types) {
      const space = await findSpace(context, { type, arrival, departure, accepts, vacant, code });
      if (space) return clearSpace(context, space);
    }
  const what = named ? `Room ${named.name} is not` : `No matching room for ${stay.adults + stay.children} is`;
  throw new Refusal('soldOut', `${what} free from ${arrival} to ${departure}`);
}

/**
 * Stores a booking. `cleared` means that the caller has checked, in this transaction, that the named rooms are free.
 */
export async function book(context: HotelContext, draft: BookingDraft, cleared = false): Promise<void> {
  const { code, holder, partialPayments, collectiveType, prepaid, stays } = draft;
  const row = { code, holder: JSON.stringify(holder), partialPayments: Number(partialPayments), collectiveType };
  await insert(context.tx, 'bookings', row);
  context.events.push({ type: 'reservation.created', data: { reservationId: code } });

  // Place named rooms first, then the others by arrival, so that one stay does not block a later one.
  const turnOf = ({ room, arrival }: StayDraft): string => `${room ? 0 : 1} ${arrival}`;
  const placed = new Map<StayDraft, Room>();
  for (const stay of stays.toSorted((one, other) => turnOf(one).localeCompare(turnOf(other)))) {
    const { room: named, types: _types, billIn: _billIn, charges: _charges, guests: _guests, ...columns } = stay;
    const room = cleared && named ? named : await roomFor(context, code, stay, [...placed.values()]);
    placed.set(stay, room);
    await insert(context.tx, 'stays', {
      code,
      position: stays.indexOf(stay),
      roomId: room.id,
      movable: named ? 0 : 1,
      ...columns,
    });
  }

  let unassigned = prepaid;
  for (const [position, each] of stays.entries()) {
    const room = placed.get(each) as Room;
    const stay = { code, position, roomId: room.id };
    const { price, tax } = each.billIn(room.type);
    await post(context, stay, { kind: 'room', concept: 'Room and board', amount: price });
    await post(context, stay, { kind: 'tax', concept: 'Tourist tax', amount: tax });
    for (const charge of each.charges) await post(context, stay, { kind: 'extra', ...charge });

    // A prepayment pays for each room in order. The last room gets the remainder.
    let share = price + tax;
    if (unassigned !== 'in full') {
      share = position === stays.length - 1 ? unassigned : Math.min(unassigned, share);
      unassigned -= share;
    }
    await post(context, stay, { kind: 'payment', concept: 'Prepayment', amount: share });
    if (share > 0) announcePayment(context, stay, 'prepayment', share);

    for (const guest of each.guests) await addGuestToRoom(context, stay, guest);
    if (each.status === 'CheckIn') announce(context, 'reservation.checked_in', stay);
  }
  await indexSurnames(context, code);
}
