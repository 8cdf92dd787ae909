// The hotel's configuration: rooms, prices and policies, with defaults applied. It has no bookings.
import type { Time } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import type { Reason } from '../../contract/return-codes.js';
import type { HotelFile } from './file/schema.js';

type ItemOf<List extends keyof HotelFile> = NonNullable<HotelFile[List]> extends (infer Item)[] ? Item : never;

export type RoomType = ItemOf<'roomTypes'>;
export type Board = ItemOf<'boards'>;
export type Rate = ItemOf<'rates'>;
export type TimeSlot = ItemOf<'timeSlots'>;
export type Extra = ItemOf<'extras'>;

export interface Room {
  id: string;
  name: string;
  type: RoomType;
  startsReady: boolean;
}

export interface Setup
  extends Pick<
    HotelFile,
    'name' | 'timeZone' | 'currency' | 'touristTax' | 'strictGuests' | 'housekeeping' | 'creditUnusedNights'
  > {
  checkInTime: Time;
  checkOutTime: Time;
  nightCutOff: Time;
  earliestCheckIn: Time;
  formSeries: string;
  roomTypes: Map<string, RoomType>;
  rooms: Map<string, Room>;
  /** By name in upper case. */
  roomsByName: Map<string, Room>;
  seasons: ItemOf<'seasons'>[];
  rates: Map<string, Rate>;
  defaultRate: Rate;
  /** Always contains "room only". A kiosk is offered that board only if the file lists it. */
  boards: Map<string, Board>;
  boardsOnSale: Board[];
  timeSlots: Map<string, TimeSlot>;
  guestTypes: ItemOf<'guestTypes'>[];
  extras: Map<string, Extra>;
}

export const ROOM_ONLY = '0';

/** `9:30` as `0930`. */
export const toTime = (text: string): Time => text.split(':').slice(0, 2).join('').padStart(4, '0');

const byId = <T extends { id: string }>(items: T[]): Map<string, T> => new Map(items.map((item) => [item.id, item]));
const orElse = <T>(items: T[] | null | undefined, fallback: T): T[] => (items?.length ? items : [fallback]);

function lookUp<T>(known: ReadonlyMap<string, T>, id: string, reason: Reason, field: string): T {
  const found = known.get(id);
  if (found === undefined)
    throw new Refusal(
      reason,
      `${field} is ${quote(id)}, but the hotel has only ${[...known.keys()].slice(0, 20).join(', ')}`,
    );
  return found;
}

export function setupOf(file: HotelFile): Setup {
  const roomTypes = byId(file.roomTypes);
  const rooms = file.rooms.map(({ id, name, type, ready }) => ({
    id: id ?? name,
    name,
    type: lookUp(roomTypes, type, 'unknownRoomType', 'type'),
    startsReady: ready ?? true,
  }));
  const standardRate = { id: '1', name: 'Standard', percent: 100 };
  const roomOnly = { id: ROOM_ONLY, name: 'Room only', price: 0 };
  const nightCutOff = toTime(file.nightCutOff ?? '06:00');
  return {
    name: file.name,
    timeZone: file.timeZone,
    currency: file.currency,
    touristTax: file.touristTax,
    strictGuests: file.strictGuests,
    housekeeping: file.housekeeping,
    creditUnusedNights: file.creditUnusedNights,
    checkInTime: toTime(file.checkInTime ?? '15:00'),
    checkOutTime: toTime(file.checkOutTime ?? '12:00'),
    nightCutOff,
    earliestCheckIn: file.earliestCheckIn ? toTime(file.earliestCheckIn) : nightCutOff,
    formSeries: file.formSeries ?? 'A',
    roomTypes,
    rooms: byId(rooms),
    roomsByName: new Map(rooms.map((room) => [room.name.toUpperCase(), room])),
    seasons: file.seasons ?? [],
    rates: byId(orElse(file.rates, standardRate)),
    defaultRate: file.rates?.[0] ?? standardRate,
    boards: byId([roomOnly, ...(file.boards ?? [])]),
    boardsOnSale: orElse(file.boards, roomOnly),
    timeSlots: byId(orElse(file.timeSlots, { id: '1', name: 'By the night' })),
    guestTypes: orElse(file.guestTypes, { id: '1', name: 'Standard' }),
    extras: byId(file.extras ?? []),
  };
}

export const roomTypeOf = (setup: Setup, id: string): RoomType =>
  lookUp(setup.roomTypes, id, 'unknownRoomType', 'roomTypeId');
export const roomOf = (setup: Setup, id: string): Room => lookUp(setup.rooms, id, 'unknownRoom', 'roomId');
export const boardOf = (setup: Setup, id?: string | null): Board =>
  lookUp(setup.boards, id ?? ROOM_ONLY, 'unknownBoard', 'boardTypeId');
export const rateOf = (setup: Setup, id: string): Rate => lookUp(setup.rates, id, 'unknownRate', 'rateId');
export const timeSlotOf = (setup: Setup, id: string): TimeSlot =>
  lookUp(setup.timeSlots, id, 'unknownTimeSlot', 'timeSlotId');
export const extraOf = (setup: Setup, id: string): Extra => lookUp(setup.extras, id, 'unknownExtra', 'upsellingId');
export const roomNamed = (setup: Setup, name: string): Room | undefined => setup.roomsByName.get(name.toUpperCase());

export function requireCurrency(setup: Setup, currency: string | null | undefined, field: string): void {
  if (currency && currency !== setup.currency) {
    throw new Refusal('wrongCurrency', `${field} must be ${setup.currency}, but ${quote(currency)} was received`);
  }
}

export function requireSpace(type: RoomType, guests: number): void {
  if (guests > type.maxOccupancy)
    throw new Refusal('roomFull', `${type.name} sleeps ${type.maxOccupancy}, and this would make ${guests} guests`);
}
