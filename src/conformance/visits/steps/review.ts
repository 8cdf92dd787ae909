// Reading a booking back, which is how every write gets judged.
import { type Day, dayOf } from '../../../../contract/dates.js';
import type { ReservationComponent } from '../../../../contract/models.js';
import type { Booking, Room } from '../../ledger/room.js';
import { Halt, haltAt } from '../halt.js';
import type { Kiosk } from '../kiosk.js';

export const idsOf = ({ booking, roomId }: Room): { reservationId: string; roomId: string } => ({
  reservationId: booking.id,
  roomId,
});

export const codeOf = ({ booking }: Room): string => booking.code ?? booking.id;

export function shownOf({ booked: { shown } }: Room): ReservationComponent {
  if (!shown) throw new Halt('The room could not be read.');
  return shown;
}

export function departureDay(room: Room): Day {
  const { departureDateTime } = shownOf(room);
  if (!departureDateTime) throw new Halt('The departure date could not be read.');
  return dayOf(departureDateTime);
}

/** By its code, or for a walk-in that has none, by its first guest's surname. */
export async function lookUp(kiosk: Kiosk, { id, code, sale, rooms }: Booking): Promise<void> {
  const departure = dayOf(rooms[0]?.booked.shown?.departureDateTime ?? '');
  const call = await kiosk.reservation(
    code ? { bookingCode: code } : { lastName: sale?.request.guests?.[0]?.lastName1, departure },
  );
  if (call.outcome !== 'done') throw haltAt(call);
  if (call.result?.reservationId !== id) throw new Halt(`Booking ${code ?? id} could not be read back.`);
}

export async function review(kiosk: Kiosk, room: Room): Promise<void> {
  await lookUp(kiosk, room.booking);
  if (room.state === 'in' && kiosk.ledger.service.has('stay')) await kiosk.stay({ roomId: room.roomId });
}

export async function reviewed<T>(kiosk: Kiosk, room: Room, work: Promise<T>): Promise<T> {
  const result = await work;
  await review(kiosk, room);
  return result;
}
