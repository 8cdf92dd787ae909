import { quote } from '../../contract/json.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { findOccupant } from '../store/rooms.js';
import { requireBooking, stayIn } from './bookings.js';
import type { HotelContext } from './context.js';
import { charged, folioTotals } from './folio.js';
import { loadRoomGuests } from './guests.js';
import { boardOf, type Room, roomNamed, type Setup } from './setup.js';
import { guestView } from './views.js';

type RoomRequest = RequestOf<'stay'>;

export function requireRoom(
  setup: Setup,
  { roomId, roomName }: RoomRequest,
  reason: 'unknownRoom' | 'roomNameNotFound',
): Room {
  const room = roomName ? roomNamed(setup, roomName) : setup.rooms.get(roomId ?? '');
  if (!room)
    throw new Refusal(reason, `No room has the ${roomName ? 'roomName' : 'roomId'} ${quote(roomName ?? roomId)}`);
  return room;
}

export async function currentStay(context: HotelContext, request: RoomRequest): Promise<ResultOf<'stay'>> {
  const { setup } = context;
  const room = requireRoom(setup, request, 'unknownRoom');
  if (request.roomId && request.roomId !== room.id)
    throw new Refusal(
      'unknownRoom',
      `Room ${room.name} has the roomId ${room.id}, but ${quote(request.roomId)} was received`,
    );
  const [occupant] = await findOccupant(context.tx, { roomId: room.id });
  if (!occupant) throw new Refusal('notCheckedIn', `Nobody is checked in to room ${room.name}`);
  const stay = stayIn(await requireBooking(context, occupant.code), room.id);
  const totals = (await folioTotals(context, stay.code))(stay);
  return {
    roomId: room.id,
    roomName: room.name,
    roomTypeId: room.type.id,
    roomTypeName: room.type.name,
    description: room.type.description ?? '',
    adults: stay.adults,
    children: stay.children,
    isAvailable: false,
    status: stay.status,
    price: charged(totals),
    deposit: totals.payment,
    currency: setup.currency,
    boardTypeId: stay.boardId,
    boardTypeName: boardOf(setup, stay.boardId).name,
    guests: (await loadRoomGuests(context, stay.code))(stay).map(guestView),
  };
}
