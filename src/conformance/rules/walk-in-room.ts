// Does a walk-in get a room of its own?
import { isValidRequest } from '../ledger/call.js';
import { nameOf, type Room, sameDocument } from '../ledger/room.js';
import { type Evidence, verify, violation } from './outcome.js';
import type { Rule } from './rule.js';
import { saleIn, walkIn } from './walk-in.js';

const fresh: Rule = {
  ...walkIn,
  id: 'walk-in.fresh',
  level: 'should',
  deep: true,
  comparesState: true,
  text: "A walk-in does not get the charges of the room's previous guest.",
  problem: "Walk-in CheckIn returned a new stay with the charges of the room's previous guest.",
  impact: 'The guest pays for what another guest bought.',
  harm: 'money',
  fix: 'Link charges to the stay, not to the room.',
  *check(entry, ledger) {
    const sale = saleIn(entry);
    if (!sale) return;
    const previous = ledger.bookings
      .rooms()
      .findLast(
        (other) => other.state === 'out' && nameOf(other) === nameOf(sale.room) && other.booked.shown?.extrasPrice,
      );
    if (!previous?.booked.shown) return;
    yield verify(!(sale.is.extrasPrice >= previous.booked.shown.extrasPrice), {
      path: `${sale.path}.extrasPrice`,
      expected: `extrasPrice without the extras of booking ${previous.booking.id}`,
      actual: `extrasPrice ${ledger.money(sale.is.extrasPrice)}`,
      room: previous,
      assumesControl: true,
    });
  },
};

const doubleBooking = (room: Room, other: Room): Evidence => ({
  call: room.booking.sale,
  path: '$.result.reservationComponent[0].room.roomId',
  expected: 'a room that is free for the whole stay',
  actual: `room ${nameOf(room)}, which booking ${other.booking.id} also has`,
  room,
  topics: ['availability'],
  corrupts: 'room',
  // The front desk may have moved the other booking.
  assumesControl: true,
});

const ownRoom: Rule = {
  ...walkIn,
  id: 'walk-in.own-room',
  level: 'must',
  comparesState: true,
  text: 'A walk-in gets a new reservationId, and a room that no other booking has on those nights.',
  problem: 'Walk-in CheckIn sold a room that another booking has on the same nights.',
  impact: 'Two guests get a key card for the same room.',
  harm: 'other-guest',
  fix: 'Sell only a room that is free on every night of the stay. Check and take the room in one transaction.',
  *check(entry, { bookings }) {
    const sale = saleIn(entry);
    if (sale) {
      const id = sale.call.result?.reservationId;
      yield verify(sale.room.booking.id === id, {
        problem: 'Walk-in CheckIn returned the reservationId of another booking.',
        expected: 'a new reservationId',
        actual: `reservationId ${id}`,
        path: '$.result.reservationId',
      });
      // A booking that has not arrived may have moved to another room. Its next read will show that.
      const other = bookings.conflictingRoomOf(sale.room);
      if (other?.state === 'in') yield violation(doubleBooking(sale.room, other));
    }
    if (entry.call.name !== 'reservation' || !isValidRequest(entry.call)) return;
    for (const { room, is } of entry.observations.filter((each) => !each.room.booking.sale)) {
      const sold = bookings.walkInSharing(room);
      // If it has the same guest, it is the walk-in itself under another id.
      const [firstGuest = {}] = sold?.booking.sale?.request.guests ?? [];
      if (sold && !is.room.guest.some((guest) => sameDocument(guest, firstGuest)))
        yield violation(doubleBooking(sold, room));
    }
  },
};

export const rules = { fresh, ownRoom };
