// An example of a vendor's own database: a guesthouse in memory, with its own id formats.
import { randomUUID } from 'node:crypto';
import { addDays, daysBetween, type Guest, toMoment } from 'roommatik-pms';

export interface Booking {
  id: string;
  code: string;
  holder: Guest;
  room: string;
  arrival: string;
  departure: string;
  adults: number;
  children: number;
  notes: string;
  status: 'Confirmed' | 'CheckIn' | 'CheckOut';
  /** In pence. */
  price: number;
  extras: number;
  paid: number;
  guests: Guest[];
  /** The references of its payments and charges. */
  references: Set<string>;
}

export const PENCE_A_NIGHT = 8500;
const ROOMS = ['Heron', 'Curlew', 'Plover', 'Dunlin'];
const DOCUMENT = ['idTypeName', 'idNumber', 'nationality'] as const;
const NAME = ['firstName', 'lastName1', 'birthdate'] as const;

export class Guesthouse {
  readonly bookings: Booking[] = [];

  constructor(private readonly clock: () => Date = () => new Date()) {
    const arrival = this.now();
    const departure = `${addDays(arrival, 2)}T1100`;
    const holder = { firstName: 'Morwenna', lastName1: 'Trevaskis' };
    this.book({
      code: 'SEA-1001',
      holder,
      room: 'Heron',
      arrival,
      departure,
      adults: 2,
      price: PENCE_A_NIGHT * daysBetween(arrival, departure),
    });
  }

  now(): string {
    return toMoment(this.clock(), 'Europe/London');
  }

  hasRoom(name: string): boolean {
    return ROOMS.includes(name);
  }

  freeRooms(from: string, to: string): string[] {
    const holds = (booking: Booking): boolean =>
      booking.status !== 'CheckOut' && booking.arrival < to && from < booking.departure;
    return ROOMS.filter((room) => !this.bookings.some((booking) => booking.room === room && holds(booking)));
  }

  book(
    details: Pick<Booking, 'holder' | 'room' | 'arrival' | 'departure' | 'adults' | 'price'> & Partial<Booking>,
  ): Booking {
    const id = randomUUID();
    // The kiosk is told only a walk-in's id, so that id is its code too.
    const booking: Booking = {
      id,
      code: id,
      children: 0,
      notes: '',
      status: 'Confirmed',
      extras: 0,
      paid: 0,
      guests: [],
      references: new Set(),
      ...details,
    };
    this.bookings.push(booking);
    return booking;
  }

  /** False for a payment or charge that the kiosk has sent before, as it does when a reply is lost. */
  isNew({ references }: Booking, reference: string | null | undefined): boolean {
    return !reference || references.size < references.add(reference).size;
  }

  /** Updates the guest with that document, or else with that name in this room. Otherwise adds one. Returns the id. */
  register(booking: Booking, guest: Guest): string {
    const fields = guest.idNumber ? DOCUMENT : NAME;
    const candidates = guest.idNumber ? this.bookings.flatMap(({ guests }) => guests) : booking.guests;
    const known = candidates.find((other) => fields.every((field) => other[field] === guest[field]));
    const guestId = known?.guestId ?? `guest_${randomUUID().slice(0, 8)}`;
    const record = Object.assign(known ?? {}, guest, { guestId });
    if (!booking.guests.includes(record)) booking.guests.push(record);
    return guestId;
  }
}
