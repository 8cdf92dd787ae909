// Every quote and every charge comes from here, so they cannot differ.
import { addDays, type Day } from '../../contract/dates.js';
import type { Money } from '../../contract/money.js';
import type { Board, Rate, RoomType, Setup, TimeSlot } from './setup.js';

export interface Terms {
  roomType: RoomType;
  rate: Rate;
  board: Board;
  adults: number;
  children: number;
  slot?: TimeSlot;
}

export function isInSeason({ from, to }: { from: string; to: string }, night: Day): boolean {
  const day = `${night.slice(4, 6)}-${night.slice(6)}`;
  // If a season includes New Year, its end is before its start.
  return from <= to ? from <= day && day <= to : from <= day || day <= to;
}

/** The guests that the room price covers are counted from the adults first. */
function occupiedPrice({ roomType, adults, children }: Omit<Terms, 'board'>): Money {
  const included = roomType.includedGuests ?? roomType.maxOccupancy;
  const extraAdults = Math.max(0, adults - included);
  const extraChildren = Math.max(0, adults + children - included) - extraAdults;
  return roomType.price + extraAdults * (roomType.extraAdult ?? 0) + extraChildren * (roomType.extraChild ?? 0);
}

export function boardPrice(board: Board, guests: number, nights: number): Money {
  return board.price * guests * nights;
}

/** Each night is rounded separately, so an extended stay costs the same as one booked at once. */
export function roomPrice(setup: Setup, terms: Omit<Terms, 'board'>, night: Day): Money {
  const season = setup.seasons.find((each) => isInSeason(each, night));
  const percents = (season?.percent ?? 100) * terms.rate.percent * (terms.slot?.percent ?? 100);
  return Math.round((occupiedPrice(terms) * percents) / 100 ** 3);
}

/** Room and board. */
export function stayPrice(setup: Setup, terms: Terms, first: Day, nights: number): Money {
  let total = boardPrice(terms.board, terms.adults + terms.children, nights);
  for (let night = 0; night < nights; night++) total += roomPrice(setup, terms, addDays(first, night));
  return total;
}
