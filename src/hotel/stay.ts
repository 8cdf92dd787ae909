import { quote } from '../../contract/json.js';
import { formatMoney, sum } from '../../contract/money.js';
import type { RequestOf, ResultOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { updateStay } from '../store/bookings.js';
import { findOccupant, setReady } from '../store/rooms.js';
import { announce, findBooking, isCancelled, notCheckedOut, requireStay } from './bookings.js';
import type { Desk } from './desk.js';
import { charged, folioTotals, owed } from './folio.js';
import { lodgers } from './guests.js';
import { boardOf, type Room, roomNamed, type Setup } from './setup.js';
import { guestView } from './views.js';

type RoomRequest = RequestOf<'stay'>;

function requireRoom(
  setup: Setup,
  { roomId, roomName }: RoomRequest,
  reason: 'unknownRoom' | 'roomNameNotFound',
): Room {
  const room = roomName ? roomNamed(setup, roomName) : setup.rooms.get(roomId ?? '');
  if (!room)
    throw new Refusal(reason, `No room has the ${roomName ? 'roomName' : 'roomId'} ${quote(roomName ?? roomId)}`);
  return room;
}

export async function currentStay(desk: Desk, request: RoomRequest): Promise<ResultOf<'stay'>> {
  const { setup } = desk;
  const room = requireRoom(setup, request, 'unknownRoom');
  if (request.roomId && request.roomId !== room.id)
    throw new Refusal('unknownRoom', `Room ${room.name} has the roomId ${room.id}, but ${quote(request.roomId)} came`);
  const [occupant] = await findOccupant(desk.tx, { roomId: room.id });
  if (!occupant) throw new Refusal('notCheckedIn', `Nobody is checked in to room ${room.name}`);
  const stay = await requireStay(desk, occupant.code, room.id);
  const totals = (await folioTotals(desk, stay.code))(stay);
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
    guests: (await lodgers(desk, stay.code))(stay).map(guestView),
  };
}

export async function checkOut(desk: Desk, request: RequestOf<'checkOut'>): Promise<void> {
  const room = requireRoom(desk.setup, request, 'roomNameNotFound');
  const booking = await findBooking(desk, request.bookingCode);
  if (!booking || isCancelled(booking))
    throw new Refusal('bookingCodeNotFound', `No booking has the bookingCode ${quote(request.bookingCode)}`);
  const stay = booking.find(({ roomId }) => roomId === room.id);
  if (!stay) throw new Refusal('bookingRoomMismatch', `Room ${room.name} is not in booking ${booking[0].code}`);
  if (request.roomId && request.roomId !== room.id) {
    throw new Refusal(
      'bookingRoomMismatch',
      `Room ${room.name} has the roomId ${room.id}, but ${quote(request.roomId)} came`,
    );
  }
  if (notCheckedOut(stay).status !== 'CheckIn')
    throw new Refusal('notCheckedIn', `Room ${room.name} is not checked in`);

  // Credit on one room covers another of the same booking: nobody pays twice.
  const totalsOf = await folioTotals(desk, stay.code);
  const balance = Math.min(owed(totalsOf(stay)), sum(booking.map((each) => owed(totalsOf(each)))));
  if (balance > 0)
    throw new Refusal('balanceDue', `Room ${room.name} still owes ${formatMoney(balance, desk.setup.currency)}`);

  await updateStay(desk.tx, { ...stay, status: 'CheckOut' });
  if (desk.setup.housekeeping) await setReady(desk.tx, { roomId: room.id, ready: 0 });
  announce(desk, 'reservation.checked_out', stay);
}
