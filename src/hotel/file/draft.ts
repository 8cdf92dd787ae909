// Converts a booking in a hotel file to a draft with real dates, rooms and prices.
import { addDays, at, dayOf, type Moment, readable } from '../../../contract/dates.js';
import type { Path } from '../../../contract/json.js';
import { limits } from '../../../contract/limits.js';
import { InvalidField } from '../../../contract/parse.js';
import { impossibleValue } from '../guest-checks.js';
import type { BookingDraft, StayDraft } from '../new-booking.js';
import { nightOf, nightsOf, type Period } from '../nights.js';
import { stayPrice } from '../pricing.js';
import { ROOM_ONLY, type Setup } from '../setup.js';
import { touristTax } from '../tourist-tax.js';
import { pick } from './check.js';
import { resolveDate } from './dates.js';
import type { BookingSpec, StaySpec } from './schema.js';

type Dates = Pick<StaySpec, 'arrival' | 'departure' | 'nights'>;

function stayDates(setup: Setup, now: Moment, spec: Dates, path: Path): { arrival: Moment; departure: Moment } {
  if (spec.departure && spec.nights)
    throw new InvalidField([...path, 'nights'], 'cannot be used together with departure');
  // At 01:30, "arrives today" means the night that began yesterday, and "leaves today" means this morning.
  const arrival = resolveDate(spec.arrival, nightOf(setup, now), setup.checkInTime, [...path, 'arrival']);
  const departure = spec.departure
    ? resolveDate(spec.departure, dayOf(now), setup.checkOutTime, [...path, 'departure'])
    : at(addDays(nightOf(setup, arrival), spec.nights ?? 1), setup.checkOutTime);
  if (departure <= arrival || nightsOf(setup, { arrival, departure }) > limits.nights) {
    throw new InvalidField(
      [...path, 'departure'],
      `is ${readable(departure)}; it must be after the arrival, ${readable(arrival)}, by at most ${limits.nights} nights`,
    );
  }
  return { arrival, departure };
}

function draftStay(setup: Setup, now: Moment, spec: StaySpec, path: Path): StayDraft {
  const room = spec.room ? pick(setup.roomsByName, spec.room.toUpperCase(), 'room', [...path, 'room']) : undefined;
  const type = spec.roomType ? pick(setup.roomTypes, spec.roomType, 'room type', [...path, 'roomType']) : room?.type;
  if (room && room.type !== type) throw new InvalidField([...path, 'roomType'], `is not the type of room ${room.name}`);
  const board = pick(setup.boards, spec.board ?? ROOM_ONLY, 'board', [...path, 'board']);
  const rate = spec.rate ? pick(setup.rates, spec.rate, 'rate', [...path, 'rate']) : setup.defaultRate;
  const dates = stayDates(setup, now, spec, path);
  const guests = spec.guests ?? [];
  const party = { adults: spec.adults ?? 1, children: spec.children ?? 0 };
  const size = Math.max(party.adults + party.children, guests.length);
  if (room && size > room.type.maxOccupancy)
    throw new InvalidField(path, `has ${size} guests, but room ${room.name} sleeps ${room.type.maxOccupancy}`);
  if (spec.checkedIn && nightOf(setup, dates.arrival) > dayOf(now)) {
    throw new InvalidField([...path, 'checkedIn'], `cannot be true before the arrival, ${readable(dates.arrival)}`);
  }
  for (const [index, guest] of guests.entries()) {
    const problem = impossibleValue(guest, dayOf(now));
    if (problem) throw new InvalidField([...path, 'guests', index], `is invalid: ${problem}`);
  }
  const nights = nightsOf(setup, dates);
  const first = nightOf(setup, dates.arrival);
  return {
    ...dates,
    ...party,
    room,
    types: (type ? [type] : [...setup.roomTypes.values()]).filter(({ maxOccupancy }) => maxOccupancy >= size),
    status: spec.checkedIn ? 'CheckIn' : 'Confirmed',
    boardId: board.id,
    rateId: rate.id,
    notes: spec.notes ?? '',
    billIn: (roomType) => ({
      price: spec.price ?? stayPrice(setup, { roomType, board, rate, ...party }, first, Math.max(nights, 1)),
      tax: touristTax(setup, { roomType, ...party }, first, nights),
    }),
    charges: spec.charges ?? [],
    guests,
  };
}

export function draftBooking(setup: Setup, now: Moment, spec: BookingSpec, path: Path): BookingDraft {
  if (spec.paidInFull && spec.paid)
    throw new InvalidField([...path, 'paid'], 'cannot be used together with paidInFull');
  const stays = spec.rooms.map((stay, index) => draftStay(setup, now, stay, [...path, 'rooms', index]));
  for (const [index, stay] of stays.entries()) {
    if (spec.cancelled) stay.status = 'Cancelled';
    // The kiosk tells the rooms of a booking apart by roomId alone.
    if (stay.room && stays.findIndex(({ room }) => room === stay.room) < index) {
      throw new InvalidField([...path, 'rooms', index, 'room'], `is ${stay.room.name}, which this booking has already`);
    }
  }
  const { id, company, name, lastName1, lastName2 } = spec.holder;
  return {
    code: spec.code.toUpperCase(),
    holder: { reservationHolderId: id, name, lastName1, lastName2, isACompany: company ?? false },
    partialPayments: spec.partialPayments ?? true,
    collectiveType: spec.collectiveType ?? '',
    prepaid: spec.paidInFull ? 'in full' : (spec.paid ?? 0),
    stays,
  };
}

interface Held extends Period {
  roomName: string;
  isIn: boolean;
  index: number;
  position: number;
}

/** Checks that every booking in a file is valid, and that no two bookings name the same room for the same night. */
export function checkBookings(setup: Setup, now: Moment, specs: BookingSpec[]): void {
  const held = specs.flatMap((spec, index) =>
    draftBooking(setup, now, spec, ['bookings', index]).stays.flatMap(
      ({ room, status, arrival, departure }, position): Held | [] =>
        room && status !== 'Cancelled'
          ? { roomName: room.name, isIn: status === 'CheckIn', arrival, departure, index, position }
          : [],
    ),
  );
  const latest = new Map<string, Held>();
  const inHouse = new Map<string, Held>();
  const codeOf = ({ index }: Held): string | undefined => specs[index]?.code.toUpperCase();
  for (const stay of held.sort(
    (one, other) => Number(one.arrival > other.arrival) - Number(one.arrival < other.arrival),
  )) {
    const { roomName, arrival, isIn, index, position } = stay;
    const before = latest.get(roomName);
    const clash = before && before.departure > arrival ? before : isIn && inHouse.get(roomName);
    if (clash) {
      throw new InvalidField(
        ['bookings', index, 'rooms', position, 'room'],
        `puts two bookings in room ${roomName}: ${codeOf(clash)} still has it on ${readable(arrival)}, when ${codeOf(stay)} arrives`,
      );
    }
    latest.set(roomName, stay);
    if (isIn) inHouse.set(roomName, stay);
  }
}
