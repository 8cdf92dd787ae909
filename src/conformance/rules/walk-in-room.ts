// Is the room that a walk-in got its own?
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { nameOf, type Room, sameDocument } from '../ledger/room.js';
import { about, type Court, deep } from './legacy-rule.js';

const walkIn = about('7.7', 'walkInCheckIn');

export const rules = {
  fresh: walkIn.should(
    'walk-in.fresh',
    "The charges of a room's last guest do not reach the next.",
    'Keep the folio with the stay, not with the room.',
    deep,
  ),
  ownRoom: walkIn.must(
    'walk-in.own-room',
    'A walk-in gets a new reservation, and a room that no other booking has on those nights.',
    'Take only rooms that are free for the whole stay.',
  ),
};

function judgeClash(room: Room, other: string | undefined, { findings }: Court): void {
  const { sale, shown } = room.booking;
  findings.judge(rules.ownRoom, !other, {
    exchange: sale?.exchange,
    path: '$.result.reservationComponent[0].room.roomId',
    expected: 'a new reservation in a free room',
    actual: `reservation ${shown?.reservationId} in room ${nameOf(room)}, which clashes with ${other}`,
  });
}

function judgeOwnRoom(call: Call<'walkInCheckIn'>, { room, is, path }: Observation, court: Court): void {
  const { bookings, setting } = court.ledger;
  const id = call.result?.reservationId;
  // A booking that has yet to arrive may have been moved, which its next read shows. The front desk may move any.
  const rival = setting.othersWrite ? undefined : bookings.rivalOf(room);
  judgeClash(room, room.booking.id !== id ? id : rival?.state === 'in' ? rival.booking.id : undefined, court);
  const before = setting.othersWrite
    ? undefined
    : bookings
        .rooms()
        .findLast(
          (other) => other.state === 'out' && nameOf(other) === nameOf(room) && other.booked.shown?.extrasPrice,
        );
  if (!before) return;
  court.findings.rooms.push(before);
  court.findings.judge(rules.fresh, !(is.extrasPrice >= (before.booked.shown?.extrasPrice ?? 0)), {
    path: `${path}.extrasPrice`,
    expected: `none of the extras of booking ${before.booking.id}`,
    actual: court.ledger.money(is.extrasPrice),
  });
}

export function judge(entry: Entry, court: Court): void {
  const { ledger } = court;
  const {
    call,
    observations: [sold],
  } = entry;
  if (!isValidRequest(call)) return;
  if (call.name === 'walkInCheckIn' && sold) judgeOwnRoom(call, sold, court);
  if (call.name !== 'reservation') return;
  for (const { room, is } of ledger.setting.othersWrite ? [] : entry.observations) {
    const rival = room.booking.sale
      ? undefined
      : ledger.bookings
          .rooms()
          .find((other) => other.booking.sale && other.state === 'in' && ledger.bookings.rivalOf(other) === room);
    // With the same guest it is the walk-in itself, under another id than it was given.
    const [lead = {}] = rival?.booking.sale?.request.guests ?? [];
    if (rival && !is.room.guest.some((guest) => sameDocument(guest, lead))) judgeClash(rival, room.booking.id, court);
  }
}
