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

function seasonPercent(setup: Setup, night: Day): number {
  const day = `${night.slice(4, 6)}-${night.slice(6)}`;
  // A season may run over New Year, and then it ends before it starts.
  const season = setup.seasons.find(({ from, to }) =>
    from <= to ? from <= day && day <= to : from <= day || day <= to,
  );
  return season?.percent ?? 100;
}

/** Adults take the included places first. */
function occupiedPrice({ roomType, adults, children }: Terms): Money {
  const included = roomType.includedGuests ?? roomType.maxOccupancy;
  const extraAdults = Math.max(0, adults - included);
  const extraChildren = Math.max(0, adults + children - included) - extraAdults;
  return roomType.price + extraAdults * (roomType.extraAdult ?? 0) + extraChildren * (roomType.extraChild ?? 0);
}

export function boardPrice(board: Board, guests: number, nights: number): Money {
  return board.price * guests * nights;
}

/** Room and board. Each night is rounded by itself, so a stay costs the same booked whole or extended. */
export function stayPrice(setup: Setup, terms: Terms, first: Day, nights: number): Money {
  let total = boardPrice(terms.board, terms.adults + terms.children, nights);
  for (let night = 0; night < nights; night++) {
    const percents = seasonPercent(setup, addDays(first, night)) * terms.rate.percent * (terms.slot?.percent ?? 100);
    total += Math.round((occupiedPrice(terms) * percents) / 100 ** 3);
  }
  return total;
}

export function touristTax(setup: Setup, roomType: RoomType | undefined, adults: number, nights: number): Money {
  const perAdultNight = roomType?.touristTax ?? setup.touristTax?.perAdultNight ?? 0;
  return perAdultNight * adults * Math.min(nights, setup.touristTax?.maxNights ?? nights);
}
