// Finds the rooms that a call is about.
import { dayOf } from '../../../contract/dates.js';
import type { Call } from './call.js';
import { Recent } from './recent.js';
import { type Booking, nameOf, type Room } from './room.js';

const BOOKINGS_KEPT = 500;

/** The guide's operations name a booking and a room under several names. */
interface Names {
  reservationId?: string;
  bookingCode?: string | null;
  reservationCode?: string;
  roomId?: string | null;
  roomName?: string | null;
  extraCharge?: Names[];
}

/** The id or code by which a call names its booking, whether or not we know that one. */
export function bookingNamedBy({ request }: Call): string | undefined {
  const { reservationId, bookingCode, reservationCode } = request as Names;
  return reservationId ?? bookingCode ?? reservationCode;
}

export class Bookings {
  private readonly byId = new Recent<string, Booking>(BOOKINGS_KEPT);
  private readonly byCode = new Recent<string, Booking>(2 * BOOKINGS_KEPT);
  /** By `id 12` and by `name 101`: who is behind that door, or else who was or will be. */
  private readonly doors = new Recent<string, Room>(4 * BOOKINGS_KEPT);

  forget(): void {
    this.byId.clear();
  }

  all(): Booking[] {
    return [...this.byId.values()];
  }

  rooms(): Room[] {
    return this.all().flatMap(({ rooms }) => rooms);
  }

  withId(id: string | undefined): Booking | undefined {
    return this.byId.get(id ?? '');
  }

  /** A walk-in's id is the only code that it has. */
  withCode(code: string | null | undefined): Booking | undefined {
    return this.kept(this.byCode.get(code?.toUpperCase() ?? '')) ?? this.withId(code ?? undefined);
  }

  open(id: string, code?: string | null): Booking {
    const booking = this.withId(id) ?? { id, rooms: [] };
    this.byId.set(id, booking);
    // A code that has found another booking is a fault of the reply, and no news about the code.
    if (!code || (this.kept(this.byCode.get(code.toUpperCase())) ?? booking) !== booking) return booking;
    this.byCode.set(code.toUpperCase(), booking);
    booking.code ??= code;
    return booking;
  }

  label(room: Room): void {
    for (const door of [`id ${room.roomId}`, nameOf(room) && `name ${nameOf(room)}`])
      if (door && (room.state === 'in' || (!this.doors.get(door)?.move && this.doors.get(door)?.state !== 'in')))
        this.doors.set(door, room);
  }

  behind({ roomId, roomName }: Names): Room | undefined {
    const room = this.doors.get(`id ${roomId}`) ?? this.doors.get(`name ${roomName}`);
    return this.kept(room?.booking) && room;
  }

  /** Another booking's room that has the same door on one of this room's nights. */
  rivalOf(room: Room): Room | undefined {
    const nights = ({ booked: { shown } }: Room): string[] =>
      [shown?.arrivalDateTime, shown?.departureDateTime].map((moment = '') => dayOf(moment));
    const [from = '', to = ''] = nights(room);
    return this.rooms().find((other) => {
      // A roomId of one character is the number of a line, which every booking has.
      const sameDoor =
        (!!nameOf(room) && nameOf(other) === nameOf(room)) || (other.roomId === room.roomId && room.roomId.length > 1);
      if (other.booking === room.booking || !sameDoor) return false;
      const [arrives = '', leaves = ''] = nights(other);
      return other.state === 'in'
        ? room.state === 'in'
        : other.state === 'due' && !other.booking.sale && arrives < to && from < leaves;
    });
  }

  /** The checked-in walk-in that got this booked room. */
  walkInSharing(room: Room): Room | undefined {
    const candidates = [this.doors.get(`name ${nameOf(room)}`), this.doors.get(`id ${room.roomId}`)];
    return candidates.find((each) => each?.booking.sale && each.state === 'in' && this.rivalOf(each) === room);
  }

  /** `sure` is false where the names do not agree on a room, and these are all that they might reach. */
  namedBy(call: Call): { rooms: Room[]; sure: boolean } {
    const names = call.request as Names;
    const booking = this.withId(names.reservationId) ?? this.withCode(names.bookingCode ?? names.reservationCode);
    const lines = Array.isArray(names.extraCharge) ? names.extraCharge : [names];
    const found = lines.map((line) => {
      const inBooking = booking?.rooms.find((room) =>
        line.roomId ? room.roomId === line.roomId : nameOf(room) === line.roomName,
      );
      // A stay that only Stay has shown has no code to compare.
      const behind = this.behind(line);
      return inBooking ?? (!booking && !behind?.booking.shown ? behind : undefined);
    });
    const sure = found.every(Boolean);
    const rooms = sure ? found : [...(booking?.rooms ?? []), ...lines.map((line) => this.behind(line))];
    return { rooms: [...new Set(rooms)].filter((room) => room !== undefined), sure };
  }

  private kept(booking: Booking | undefined): Booking | undefined {
    return booking && this.byId.get(booking.id) === booking ? booking : undefined;
  }
}
