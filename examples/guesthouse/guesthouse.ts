// Stands in for a vendor's own database: a guesthouse in memory, with ids of its own kinds.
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
  /** Of its payments and charges. */
  references: Set<string>;
}

export const PENCE_A_NIGHT = 8500;
const ROOMS = ['Heron', 'Curlew', 'Plover', 'Dunlin'];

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

  /** Adds a guest, or updates the one who has that document. Returns their id. */
  register(booking: Booking, guest: Guest): string {
    const known = booking.guests.find(({ idNumber }) => idNumber && idNumber === guest.idNumber);
    const guestId = known?.guestId ?? `guest_${randomUUID().slice(0, 8)}`;
    if (known) Object.assign(known, guest, { guestId });
    else booking.guests.push({ ...guest, guestId });
    return guestId;
  }
}
