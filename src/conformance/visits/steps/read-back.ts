// The read-back: the checker reads the booking after a write, so that the rules can check the write.
import { type Day, dayOf } from '../../../../contract/dates.js';
import type { ReservationComponent } from '../../../../contract/models.js';
import { type Booking, nameOf, type Room, type View } from '../../ledger/room.js';
import { PROBE, PROBE_WITH_REAL_DATA, type Tag } from '../../ledger/tags.js';
import { blockedBy, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';

export const idsOf = ({ booking, roomId }: Room): { reservationId: string; roomId: string } => ({
  reservationId: booking.id,
  roomId,
});

export const codeOf = ({ booking }: Room): string => booking.code ?? booking.id;

export function shownOf({ booked: { shown } }: Room): ReservationComponent {
  if (!shown) throw new VisitBlocked('The room could not be read.');
  return shown;
}

export function departureDay(room: Room): Day {
  const { departureDateTime } = shownOf(room);
  if (!departureDateTime) throw new VisitBlocked('The departure date could not be read.');
  return dayOf(departureDateTime);
}

/** Searches by code. If a walk-in has no code, searches by the surname of its first guest. */
export async function lookUp(kiosk: Kiosk, { id, code, sale, rooms }: Booking): Promise<void> {
  const departure = dayOf(rooms[0]?.booked.shown?.departureDateTime ?? '');
  const call = await kiosk.reservation(
    code ? { bookingCode: code } : { lastName: sale?.request.guests?.[0]?.lastName1, departure },
  );
  if (call.outcome !== 'done') throw blockedBy(call);
  if (call.result?.reservationId !== id) throw new VisitBlocked(`Booking ${code ?? id} could not be read back.`);
}

/** Asks the Stay module about a real room, with reads only, until the module has shown that it works. */
async function probeStayModule(kiosk: Kiosk, room: Room): Promise<void> {
  const { capabilities } = kiosk.ledger;
  const { roomId } = room;
  const tag = room.state === 'in' ? PROBE_WITH_REAL_DATA : PROBE;
  const { probe, recent } = capabilities.of('stay');
  const wasAsked = recent.some((call) => call.tag === tag && call.request.roomId === roomId);
  if (!probe || wasAsked) return;
  const roomName = nameOf(room);
  const reads = [
    () => kiosk.stay({ roomId }, tag),
    () => kiosk.stay({ roomName }, tag),
    () => kiosk.extendStayOption({ reservationCode: codeOf(room), roomName, nights: 1 }, tag),
  ];
  for (const read of reads) if (capabilities.needsProbe('stay')) await read();
}

/** Does nothing if the PMS has no Stay module. */
export async function readStay(kiosk: Kiosk, room: Room, tag?: Tag): Promise<void> {
  const { capabilities } = kiosk.ledger;
  if (capabilities.needsProbe('stay')) await probeStayModule(kiosk, room);
  if (capabilities.has('stay')) await kiosk.stay({ roomId: room.roomId }, tag);
}

/** If a read has missed a write, this reads again for a short time. The write may only be late. */
export async function waitForLateWrites(kiosk: Kiosk, room: Room): Promise<void> {
  const { booked, stay } = room;
  const writes = kiosk.lateReads.select([...new Set([...booked.overdue, ...stay.overdue])]);
  const misses = ({ overdue }: View<unknown>): boolean => writes.some((write) => overdue.includes(write));
  if (writes.length === 0) return;
  const kind = `${writes.at(-1)?.call.name} ${misses(booked)} ${misses(stay)}`;
  await kiosk.lateReads.wait(
    kind,
    () => !misses(booked) && !misses(stay),
    async () => {
      if (misses(booked)) await lookUp(kiosk, room.booking);
      if (misses(stay) || (room.state === 'in' && !stay.shown)) await readStay(kiosk, room);
    },
  );
}

export async function readBack(kiosk: Kiosk, room: Room): Promise<void> {
  await lookUp(kiosk, room.booking);
  // If Reservation misses a check-in, Stay shows whether the check-in or the read is wrong.
  const missesCheckIn = room.booked.overdue.some(({ effect, visibility }) => effect.state === 'in' && !visibility.stay);
  if (room.state === 'in' || missesCheckIn) await readStay(kiosk, room);
  await waitForLateWrites(kiosk, room);
}

export async function withReadBack<T>(kiosk: Kiosk, room: Room, work: Promise<T>): Promise<T> {
  const result = await work;
  await readBack(kiosk, room);
  return result;
}
