// Finds the rooms that a call is about.
import { dayOf } from '../../../contract/dates.js';
import type { Call } from './call.js';
import { sizeKeptBy } from './kept-size.js';
import { Recent } from './recent.js';
import { type Booking, nameOf, type Room } from './room.js';

const BOOKINGS_KEPT = 500;

/** The operations of the guide use different field names for a booking and a room. */
interface Names {
  reservationId?: string;
  bookingCode?: string | null;
  reservationCode?: string;
  roomId?: string | null;
  roomName?: string | null;
  extraCharge?: Names[];
}

/** The booking id or code in the request, even if the ledger does not know that booking. */
export function bookingNamedBy({ request }: Call): string | undefined {
  const { reservationId, bookingCode, reservationCode } = request as Names;
  return reservationId ?? bookingCode ?? reservationCode;
}

export class Bookings {
  private readonly byId = new Recent<string, Booking>(BOOKINGS_KEPT);
  private readonly byCode = new Recent<string, Booking>(2 * BOOKINGS_KEPT);
  /** The keys are like `id 12` and `name 101`. The value is the current occupant, or else a past or future one. */
  private readonly occupants = new Recent<string, Room>(4 * BOOKINGS_KEPT);

  forget(): void {
    this.byId.clear();
  }

  /** Keeps the latest bookings whose bodies fit in `characters`. Returns the number of the others. */
  shrinkTo(characters: number): number {
    const before = this.byId.size;
    let total = 0;
    for (const booking of this.all().reverse()) {
      const size = sizeKeptBy([booking]);
      if (total + size <= characters) total += size;
      else this.byId.delete(booking.id);
    }
    for (const [code, booking] of this.byCode) if (!this.kept(booking)) this.byCode.delete(code);
    for (const [key, room] of this.occupants) if (!this.kept(room.booking)) this.occupants.delete(key);
    return before - this.byId.size;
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
    // If a known code returns another booking, the reply is wrong. The code still belongs to the first booking.
    if (!code || (this.kept(this.byCode.get(code.toUpperCase())) ?? booking) !== booking) return booking;
    this.byCode.set(code.toUpperCase(), booking);
    booking.code ??= code;
    return booking;
  }

  indexRoom(room: Room): void {
    for (const key of [`id ${room.roomId}`, nameOf(room) && `name ${nameOf(room)}`])
      if (
        key &&
        (room.state === 'in' || (!this.occupants.get(key)?.lastStateChange && this.occupants.get(key)?.state !== 'in'))
      )
        this.occupants.set(key, room);
  }

  occupantOf({ roomId, roomName }: Names): Room | undefined {
    const room = this.occupants.get(`id ${roomId}`) ?? this.occupants.get(`name ${roomName}`);
    return this.kept(room?.booking) && room;
  }

  /** A room of another booking that uses the same physical room on one of this room's nights. */
  conflictingRoomOf(room: Room): Room | undefined {
    const nights = ({ booked: { shown } }: Room): string[] =>
      [shown?.arrivalDateTime, shown?.departureDateTime].map((moment = '') => dayOf(moment));
    const [from = '', to = ''] = nights(room);
    return this.rooms().find((other) => {
      // A roomId of one character is a line number, which is the same in every booking.
      const isSameRoom =
        (!!nameOf(room) && nameOf(other) === nameOf(room)) || (other.roomId === room.roomId && room.roomId.length > 1);
      if (other.booking === room.booking || !isSameRoom) return false;
      const [arrives = '', leaves = ''] = nights(other);
      return other.state === 'in'
        ? room.state === 'in'
        : other.state === 'due' && !other.booking.sale && arrives < to && from < leaves;
    });
  }

  /** The checked-in walk-in that got this booked room. */
  walkInSharing(room: Room): Room | undefined {
    const candidates = [this.occupants.get(`name ${nameOf(room)}`), this.occupants.get(`id ${room.roomId}`)];
    return candidates.find(
      (each) => each?.booking.sale && each.state === 'in' && this.conflictingRoomOf(each) === room,
    );
  }

  /** `sure` is false if the ids do not identify one room. Then `rooms` has every room that the call might affect. */
  namedBy(call: Call): { rooms: Room[]; sure: boolean } {
    const names = call.request as Names;
    const booking = this.withId(names.reservationId) ?? this.withCode(names.bookingCode ?? names.reservationCode);
    const lines = Array.isArray(names.extraCharge) ? names.extraCharge : [names];
    const found = lines.map((line) => {
      const inBooking = booking?.rooms.find((room) =>
        line.roomId ? room.roomId === line.roomId : nameOf(room) === line.roomName,
      );
      // A stay that is known only from Stay has no booking code to compare.
      const occupant = this.occupantOf(line);
      return inBooking ?? (!booking && !occupant?.booking.shown ? occupant : undefined);
    });
    const sure = found.every(Boolean);
    const rooms = sure ? found : [...(booking?.rooms ?? []), ...lines.map((line) => this.occupantOf(line))];
    return { rooms: [...new Set(rooms)].filter((room) => room !== undefined), sure };
  }

  private kept(booking: Booking | undefined): Booking | undefined {
    return booking && this.byId.get(booking.id) === booking ? booking : undefined;
  }
}
